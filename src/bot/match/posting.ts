// Posts the boards and the report of a match against the bot.
// The latest board goes to the match's channel, and to wherever it was asked for.
import { type Client, type Message, MessageFlags, type RepliableInteraction, userMention } from 'discord.js';
import { settingsOf } from '../../club/members.ts';
import { TEXT } from '../../locales/index.ts';
import type { MatchOutput, Show } from '../../play/hosting/base-host.ts';
import type { HostedMatch } from '../../play/hosting/hosted-match.ts';
import { isReportable, reportedGameOf } from '../../play/match/match.ts';
import { type Action, noMatch } from '../../play/match/turns.ts';
import { countsForTest, NEW_TEST, withGame } from '../../play/rating-test.ts';
import { readerOf } from '../../shogi/notation.ts';
import type { Context, Services } from '../command.ts';
import { needsNewMessage } from '../discord-errors.ts';
import { channelFor, type Draft, nonceFor, postInChannel, type Reply } from '../reply.ts';
import { reportOnGame } from '../report/request.ts';
import { rematchId, rematchRows } from './controls.ts';
import {
  acknowledgeOnceStored,
  editInChannel,
  findPosted,
  hasControl,
  isCurrentBoard,
  type Pending,
  postWithMentions,
  replaceBoard,
  reportReply,
  squaresMarked,
} from './delivery.ts';
import { matchMessage, statusLines, testMessage } from './message.ts';

export function showInChannel(client: Client, services: Services): Show<HostedMatch> {
  return async (match, seconds) => {
    const draft = await matchMessage(match, seconds, client, services);
    return replaceBoard(client, match, (await postWithMentions(client, match.channelId, [match.memberId], draft)).id);
  };
}

/** For a move on the web board. The last board is edited, since a new one would notify the member at every move. */
export function showInPlace(client: Client, services: Services): Show<HostedMatch> {
  return async (match, seconds) => {
    const { board } = match;
    const post = () => channelOutput(client, services).show(match, seconds);
    if (board?.channelId !== match.channelId) return post();
    const draft = await matchMessage(match, seconds, client, services);
    await squaresMarked(match);
    return editInChannel(client, board, draft).then(() => board, post);
  };
}

function isBoardOf(match: HostedMatch, message: Message): boolean {
  const hasRematch = !match.outcome || match.testGame !== null || hasControl(message, rematchId(match));
  return hasRematch && isCurrentBoard(match, statusLines(match), message);
}

const isPrivate = (asker: RepliableInteraction | Message): boolean =>
  'ephemeral' in asker &&
  (asker.ephemeral === true || (asker.isMessageComponent() && asker.message.flags.has(MessageFlags.Ephemeral)));

/** Answers a chat message or an acknowledged interaction. A board whose menu was used is edited in place. */
export function showInAnswer(asker: RepliableInteraction | Message, context: Context): Show<HostedMatch> {
  const { reply, log } = context;
  const { client } = asker;
  const logFailure = (error: unknown) => void log.warn({ error }, 'a board was shown in only one place');

  /** Gives the id of the board in the match's channel. */
  async function send(match: HostedMatch, draft: Draft): Promise<string | undefined> {
    const post = async () => (await postInChannel(client, await channelFor(client, match), draft)).id;
    if (asker.channelId !== match.channelId) {
      const copy = postInChannel(client, match.channelId, draft).catch(logFailure);
      await Promise.all([reply.show(draft), copy]);
      return (await copy)?.id;
    }
    if (isPrivate(asker)) {
      const id = await post();
      await reply.show({ content: statusLines(match).join('\n'), components: [] }).catch(logFailure);
      return id;
    }
    return reply.show(draft).then(
      () => reply.messageId,
      (error) => (needsNewMessage(error) ? post() : Promise.reject(error)),
    );
  }

  return async (match, seconds) => {
    const draft = await matchMessage(match, seconds, client, context);
    await squaresMarked(match);
    const id = await send(match, draft);
    return id === undefined ? undefined : replaceBoard(client, match, id);
  };
}

/** Applies an action that came by an interaction. */
export function actOn(seen: HostedMatch, action: Action, pending: Pending, context: Context): Promise<void> {
  const act = (show: Show<HostedMatch>, onStored: () => void) => context.matches.act(seen, action, show, onStored);
  return acknowledgeOnceStored(pending, act, showInAnswer(pending.asker, context), context.log);
}

/** Posts the report, and counts the match for the profile and any test. It is safe to run again. */
async function reportOnMatch(match: HostedMatch, reply: Reply, services: Services): Promise<void> {
  const { memberId, guildId, language, pieces, terms, memberName } = match;
  const member = await settingsOf(memberId, services);
  const reader = readerOf({ ...member, language, pieces }, language);
  const load = () => reportedGameOf(match, language);
  const request = { load, side: terms.side, origin: 'match', name: memberName, extraRows: rematchRows(match) } as const;
  // The member may have been forgotten while their settings were read.
  if (services.matches.matchesOf(memberId).length === 0) throw noMatch();
  const context = { ...services, ...reader, memberId, member, guildId, reply };
  const report = await reportOnGame(request, context).catch(async (error) => {
    await reply.showError(TEXT.match.reportDelayed[language]).catch(() => {});
    throw error;
  });
  if (match.testGame) await services.store.tests.update(memberId, (test) => test && withGame(test, match, report));
}

async function postTestProgress(match: HostedMatch, client: Client, { store }: Services): Promise<void> {
  const draft = testMessage((await store.tests.get(match.memberId)) ?? NEW_TEST, match);
  const content = [draft.content, ...(countsForTest(match) ? [] : [TEXT.test.notCounted[match.language]])].join('\n');
  const isIt = (message: Message) =>
    message.createdTimestamp >= match.changedAt && message.content === `${userMention(match.memberId)}\n${content}`;
  if (await findPosted(client, match.channelId, isIt)) return;
  await postWithMentions(client, match.channelId, [match.memberId], {
    ...draft,
    content,
    nonce: nonceFor(`test ${match.id}`),
  });
}

export const channelOutput = (client: Client, services: Services): MatchOutput<HostedMatch> => ({
  async show(stored, seconds) {
    const match = { ...stored, channelId: await channelFor(client, stored) };
    const posted = await findPosted(client, match.channelId, (message) => isBoardOf(match, message));
    return posted ? replaceBoard(client, match, posted.id) : showInChannel(client, services)(match, seconds);
  },
  async conclude(stored, save) {
    const match = { ...stored, channelId: await channelFor(client, stored) };
    if (isReportable(match)) await reportOnMatch(match, reportReply(match, [match.memberId], client, save), services);
    if (match.testGame) await postTestProgress(match, client, services);
  },
});
