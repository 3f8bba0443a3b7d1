// The weekly post's way into a channel.
import { createHash } from 'node:crypto';
import {
  type Client,
  ComponentType,
  DiscordAPIError,
  type Message,
  RESTJSONErrorCodes,
  SnowflakeUtil,
} from 'discord.js';
import type { Noticeboard } from '../club/weekly.ts';
import { TEXT } from '../language.ts';
import { Refusal } from '../refusal.ts';
import type { PostProblem } from '../store/records.ts';
import { isNotPermitted } from './discord-errors.ts';
import { ownPlaceId, sendLeaderboard } from './leaderboard-message.ts';
import { lacking, missingPermissions } from './permissions.ts';

const NONCE_LENGTH = 25;
const PAGE = 100;
/** Discord's clock may be behind ours. */
const CLOCK_SLACK_MS = 60_000;

/** Throws what is no fault of the server's. */
function problemOf(error: unknown): PostProblem {
  if (isNotPermitted(error) || error instanceof Refusal) return 'not-permitted';
  if (error instanceof DiscordAPIError && error.code === RESTJSONErrorCodes.UnknownChannel) return 'channel-gone';
  throw error;
}

/** Asked beforehand, because without Embed Links Discord drops the tables and reports no error. */
export async function postingChannel(client: Client<true>, channelId: string) {
  const channel = await client.channels.fetch(channelId);
  const instead = TEXT.permissions.chooseAnotherChannel;
  if (!channel?.isSendable() || channel.isDMBased()) throw missingPermissions(undefined, instead);
  const missing = lacking(channel.permissionsFor(client.user.id), channel.isThread());
  if (missing.length > 0) throw missingPermissions(missing, instead);
  return channel;
}

const hasButton = ({ components }: Message, id: string): boolean =>
  components.some(
    (row) => row.type === ComponentType.ActionRow && row.components.some(({ customId }) => customId === id),
  );

export const channelNoticeboard = (client: Client<true>): Noticeboard => ({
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

  async holds(channelId, week, sentAt) {
    const channel = await postingChannel(client, channelId);
    // With no way to look, a missed post is better than a second one.
    if (!channel.permissionsFor(client.user.id)?.has('ReadMessageHistory')) return true;
    const after = String(SnowflakeUtil.generate({ timestamp: sentAt - CLOCK_SLACK_MS }));
    const messages = await channel.messages.fetch({ after, limit: PAGE });
    return messages.some((message) => message.author.id === client.user.id && hasButton(message, ownPlaceId(week)));
  },
});
