import { createHash } from 'node:crypto';
import {
  bold,
  type Client,
  ComponentType,
  DiscordAPIError,
  type Message,
  RESTJSONErrorCodes,
  SnowflakeUtil,
} from 'discord.js';
import type { Week } from '../club/leaderboard/calendar.ts';
import type { Standings } from '../club/leaderboard/standings.ts';
import type { PostPublisher } from '../club/leaderboard/weekly-post.ts';
import { type Language, TEXT } from '../locales/index.ts';
import { Refusal } from '../shared/refusal.ts';
import type { Entry, PostProblem } from '../store/records.ts';
import { PALETTE } from '../views/images/canvas.ts';
import { drawLeaderboard } from '../views/images/leaderboard.ts';
import { describeEmpty, formatPeriod, type Line, leaderboardNotes, sectionsOf } from '../views/text/leaderboard.ts';
import { makeCustomId } from './command.ts';
import { type Button, buttonRow, card, embedColour, together } from './components.ts';
import { isNotPermitted, sendPastFilters } from './discord-errors.ts';
import { postingChannel } from './permissions.ts';
import { plainTextWithin } from './plain-text.ts';
import type { Draft } from './reply.ts';

export const LEADERBOARD = 'leaderboard';

// With these, the tables stay inside the 4,096 characters of an embed's description.
const LENGTHS = { strongest: 10, improved: 5, active: 5, ratings: 10, solvers: 5 };
const MAX_NAME_LENGTH = 56;

/** Only the weekly post has this button, so it also identifies that post in a channel's history. */
const ownPlaceId = ({ end }: Week): string => makeCustomId(LEADERBOARD, 'place', end);

function describeTables(standings: Standings, language: Language, showsNames: boolean): string {
  const describe = ({ place, name, score, origins }: Line) => {
    const who = showsNames ? plainTextWithin(name, MAX_NAME_LENGTH) : '…';
    return TEXT.leaderboard.line(place, who, score, origins)[language];
  };
  const sections = sectionsOf(standings, LENGTHS, language).map(({ heading, needs, lines }) => {
    return `${bold(heading)}\n${lines.length > 0 ? lines.map(describe).join('\n') : needs}`;
  });
  return [...(standings.active.length === 0 ? [describeEmpty(standings, language)] : []), ...sections].join('\n\n');
}

/** Sends a period's tables as text and a picture. If AutoMod objects to a name, the picture alone has the names. */
export async function sendLeaderboard(
  standings: Standings<Entry>,
  language: Language,
  buttons: Button[],
  send: (draft: Draft) => Promise<void>,
): Promise<void> {
  const { period, bestGame } = standings;
  const label = TEXT.leaderboard.seeBestGame[language];
  const all = [...buttons];
  if (bestGame) all.push({ label, id: makeCustomId(LEADERBOARD, 'game', bestGame.result.reportId) });
  const components = all.length > 0 ? [buttonRow(all)] : [];
  const dates = plainTextWithin(formatPeriod(standings, language), MAX_NAME_LENGTH * 2);
  const embed = { title: TEXT.leaderboard.titles[period][language], color: embedColour(PALETTE.wood) };
  if (sectionsOf(standings, LENGTHS, language).length === 0)
    return send({
      embeds: [{ ...embed, description: `${dates}\n\n${describeEmpty(standings, language)}` }],
      components,
    });

  const picture = await drawLeaderboard(standings, language);
  const altText = TEXT.leaderboard.altText[language];
  const notes = leaderboardNotes(standings, language);
  const footer = notes.length > 0 ? { text: notes.join('\n') } : undefined;
  const sendWith = (showsNames: boolean) => () => {
    const description = `${dates}\n\n${describeTables(standings, language, showsNames)}`;
    const message = together([card({ ...embed, description, footer }, 'leaderboard.png', picture, altText)]);
    return send({ ...message, components });
  };
  await sendPastFilters(sendWith(true), sendWith(false));
}

const NONCE_LENGTH = 25;
const PAGE = 100;
/** Discord's clock may be behind ours. */
const CLOCK_SLACK_MS = 60_000;

/** Rethrows any error that the server's admins cannot fix. */
function problemOf(error: unknown): PostProblem {
  if (isNotPermitted(error) || error instanceof Refusal) return 'not-permitted';
  if (error instanceof DiscordAPIError && error.code === RESTJSONErrorCodes.UnknownChannel) return 'channel-gone';
  throw error;
}

const hasButton = ({ components }: Message, id: string): boolean =>
  components.some(
    (row) => row.type === ComponentType.ActionRow && row.components.some(({ customId }) => customId === id),
  );

export const channelPublisher = (client: Client<true>): PostPublisher => ({
  guildIds: () => [...client.guilds.cache.filter(({ available }) => available).keys()],

  check: (channelId) => postingChannel(client, channelId).then(() => undefined, problemOf),

  async post({ channelId, language, standings }) {
    const own = { label: TEXT.leaderboard.myPlace[language], id: ownPlaceId(standings.week) };
    // For a few minutes, Discord itself drops a second message with the same nonce.
    const nonce = createHash('sha256').update(`${channelId}:${own.id}`).digest('base64url').slice(0, NONCE_LENGTH);
    return sendLeaderboard(standings, language, [own], async (draft) => {
      await (await postingChannel(client, channelId)).send({ ...draft, nonce, enforceNonce: true });
    }).then(() => undefined, problemOf);
  },

  async wasPosted(channelId, week, sentAt) {
    const channel = await postingChannel(client, channelId);
    // With no way to look, a missed post is better than a second one.
    if (!channel.permissionsFor(client.user.id)?.has('ReadMessageHistory')) return true;
    const after = String(SnowflakeUtil.generate({ timestamp: sentAt - CLOCK_SLACK_MS }));
    const messages = await channel.messages.fetch({ after, limit: PAGE });
    return messages.some((message) => message.author.id === client.user.id && hasButton(message, ownPlaceId(week)));
  },
});
