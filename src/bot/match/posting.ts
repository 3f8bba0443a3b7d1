// Where a board goes. The match's channel always has the latest, and whoever asked sees it where they asked.
import { type Client, type Message, MessageFlags, type RepliableInteraction, userMention } from 'discord.js';
import type { Report } from '../../analysis/game/report.ts';
import { settingsOf } from '../../club/members.ts';
import { TEXT } from '../../locales/index.ts';
import type { MatchOutput, Show } from '../../play/hosting/host.ts';
import type { HostedMatch } from '../../play/hosting/hosted-match.ts';
import { gameOf, hasMemberMoved, secondsAllowed } from '../../play/match/match.ts';
import { type Action, noMatch } from '../../play/match/turns.ts';
import { countsForTest, NEW_TEST, withGame } from '../../play/rating-test.ts';
import { readerOf } from '../../shogi/notation.ts';
import type { Context, Services } from '../command.ts';
import { needsNewMessage } from '../discord-errors.ts';
import { ChannelReply, type Draft, nonceFor, postInChannel } from '../reply.ts';
import { kifName } from '../report/message.ts';
import { reportOnGame } from '../report/request.ts';
import { controlId, rematchId, rematchRows } from './controls.ts';
import { matchMessage, newsOf, testMessage } from './message.ts';

const MESSAGES_SEARCHED = 20;
/** After a longer outage, a member whose clock is about to run again is called back. */
const FRESH_MS = 60_000;

/** The mention calls the member back, and adds them to a new thread. */
async function postWithMention(
  client: Client,
  { channelId, memberId }: HostedMatch,
  draft: Draft & { nonce?: string },
): Promise<void> {
  const mention = userMention(memberId);
  const content = draft.content?.includes(mention) ? draft.content : `${mention}\n${draft.content}`;
  await postInChannel(client, channelId, { ...draft, content, allowedMentions: { users: [memberId] } });
}

export const showInChannel =
  (client: Client): Show =>
  async (match, seconds) =>
    postWithMention(client, match, await matchMessage(match, seconds, client));

function isBoardOf(match: HostedMatch, message: Message): boolean {
  const { author, client, content, components, attachments } = message;
  if (author.id !== client.user.id || !content.includes(newsOf(match).join('\n'))) return false;
  const hasControl = (id: string) => JSON.stringify(components).includes(id);
  if (match.outcome) {
    const hasRecord = attachments.some(({ name }) => name === kifName(match.startedAt));
    return hasRecord && (match.testGame !== null || hasControl(rematchId(match)));
  }
  const isFresh = Date.now() - (message.editedTimestamp ?? message.createdTimestamp) < FRESH_MS;
  return hasControl(controlId(match, 'pick')) && (isFresh || secondsAllowed(match) === Infinity);
}

/** A kill or a failing store may have come between showing a board and noting so. The channel itself knows. */
const showUnlessShown =
  (client: Client): Show =>
  async (match, seconds) => {
    const recent = await client.channels
      .fetch(match.channelId)
      .then((channel) => (channel?.isTextBased() ? channel.messages.fetch({ limit: MESSAGES_SEARCHED }) : undefined))
      .catch(() => undefined);
    if (![...(recent?.values() ?? [])].some((message) => isBoardOf(match, message)))
      await showInChannel(client)(match, seconds);
  };

const isPrivate = (asker: RepliableInteraction | Message): boolean =>
  'ephemeral' in asker &&
  (asker.ephemeral === true || (asker.isMessageComponent() && asker.message.flags.has(MessageFlags.Ephemeral)));

/** As the answer to a chat message or an acknowledged interaction. A menu's board is replaced where it stands. */
export function showInAnswer(asker: RepliableInteraction | Message, { reply, log }: Context): Show {
  const { client } = asker;
  return async (match, seconds) => {
    const draft = await matchMessage(match, seconds, client);
    const post = () => postInChannel(client, match.channelId, draft);
    const passOver = (error: unknown) => log.warn({ error }, 'a board was shown in only one place');
    if (asker.channelId !== match.channelId) {
      await Promise.all([reply.show(draft), post().catch(passOver)]);
    } else if (isPrivate(asker)) {
      await post();
      await reply.show({ content: newsOf(match).join('\n'), components: [] }).catch(passOver);
    } else {
      await reply.show(draft).catch((error) => (needsNewMessage(error) ? post() : Promise.reject(error)));
    }
  };
}

/** Discord cannot be kept waiting for a slow store, a hint's search or a crowd. */
const STORE_MS = 100;

interface Asking {
  asker: RepliableInteraction;
  acknowledge(): Promise<unknown>;
}

/** Acknowledges an action once it is stored, so that no kill can lose one that the member saw taken. */
export async function actOn(seen: HostedMatch, action: Action, { asker, acknowledge }: Asking, context: Context) {
  let acknowledging: Promise<unknown> | undefined;
  const acknowledged = () => (acknowledging ??= acknowledge());
  // A failure is met when the board is to be shown.
  const begin = () => void acknowledged().catch(() => {});
  const show: Show = (match, seconds) => acknowledged().then(() => showInAnswer(asker, context)(match, seconds));
  const timer = setTimeout(begin, STORE_MS);
  try {
    await context.matches.act(seen, action, show, begin);
  } finally {
    clearTimeout(timer);
    await acknowledging?.catch(() => {});
  }
}

// What the bot does for a match with nobody asking, and what follows a match's end.

/** The report has added the match to its member's profile, and this adds it to their test. After a kill it may be given the same match again. */
async function recordMatch(match: HostedMatch, report: Report, { store }: Services): Promise<void> {
  if (match.testGame) await store.tests.update(match.memberId, (test) => test && withGame(test, match, report));
}

async function reportOnMatch(match: HostedMatch, client: Client, services: Services): Promise<Report> {
  const { memberId, guildId, channelId, language, pieces, terms, memberName } = match;
  const reply = new ChannelReply(client, { channelId, memberId, language, subject: `report ${match.id}` });
  const member = await settingsOf(memberId, services);
  const reader = readerOf({ ...member, language, pieces }, language);
  const load = () => gameOf(match, language);
  const request = { load, side: terms.side, origin: 'match', name: memberName, extraRows: rematchRows(match) } as const;
  try {
    // The member may have been forgotten while their settings were read.
    if (services.matches.matchesOf(memberId).length === 0) throw noMatch();
    return await reportOnGame(request, { ...services, ...reader, memberId, member, guildId, reply });
  } catch (error) {
    if (reply.hasPosted) await reply.showError(TEXT.match.reportDelayed[language]).catch(() => {});
    throw error;
  }
}

async function conclude(match: HostedMatch, client: Client, services: Services): Promise<void> {
  if (hasMemberMoved(match)) await recordMatch(match, await reportOnMatch(match, client, services), services);
  if (!match.testGame) return;
  const { content, ...draft } = testMessage((await services.store.tests.get(match.memberId)) ?? NEW_TEST, match);
  const lines = [content, ...(countsForTest(match) ? [] : [TEXT.test.notCounted[match.language]])];
  await postWithMention(client, match, { ...draft, content: lines.join('\n'), nonce: nonceFor(`test ${match.id}`) });
}

export const channelOutput = (client: Client, services: Services): MatchOutput => ({
  show: showUnlessShown(client),
  conclude: (match) => conclude(match, client, services),
});
