// Posts a match's boards and its report. The latest board goes to the match's channel, and to wherever it was asked for.
import { type Client, type Message, MessageFlags, type RepliableInteraction, userMention } from 'discord.js';
import { settingsOf } from '../../club/members.ts';
import { TEXT } from '../../locales/index.ts';
import type { MatchOutput, SaveReportMessage, Show } from '../../play/hosting/host.ts';
import type { HostedMatch } from '../../play/hosting/hosted-match.ts';
import { gameOf, hasMemberMoved, isReportable, secondsAllowed } from '../../play/match/match.ts';
import { type Action, noMatch } from '../../play/match/turns.ts';
import { countsForTest, NEW_TEST, withGame } from '../../play/rating-test.ts';
import { readerOf } from '../../shogi/notation.ts';
import type { Context, Services } from '../command.ts';
import { needsNewMessage } from '../discord-errors.ts';
import { missingPermissions } from '../permissions.ts';
import { channelFor, type Draft, nonceFor, postInChannel, type Reply } from '../reply.ts';
import { kifName } from '../report/message.ts';
import { reportOnGame } from '../report/request.ts';
import { controlId, rematchId, rematchRows } from './controls.ts';
import { matchMessage, statusLines, testMessage } from './message.ts';

const MESSAGES_SEARCHED = 20;
/** With a running clock, a board older than this is posted again, to notify the member. */
const FRESH_MS = 60_000;

/** The mention notifies the member, and adds them to a new thread. */
function postWithMention(client: Client, { channelId, memberId }: HostedMatch, draft: Draft & { nonce?: string }) {
  const mention = userMention(memberId);
  const content = draft.content?.includes(mention) ? draft.content : `${mention}\n${draft.content}`;
  return postInChannel(client, channelId, { ...draft, content, allowedMentions: { users: [memberId] } });
}

export async function showInChannel(client: Client, match: HostedMatch, seconds: number): Promise<void> {
  await postWithMention(client, match, await matchMessage(match, seconds, client));
}

function isBoardOf(match: HostedMatch, message: Message): boolean {
  const { content, components, attachments } = message;
  if (!content.includes(statusLines(match).join('\n'))) return false;
  const hasControl = (id: string) => JSON.stringify(components).includes(id);
  if (match.outcome) {
    const hasRecord = attachments.some(({ name }) => name === kifName(match.startedAt));
    return hasRecord && (match.testGame !== null || hasControl(rematchId(match)));
  }
  const isFresh = Date.now() - (message.editedTimestamp ?? message.createdTimestamp) < FRESH_MS;
  return hasControl(controlId(match, 'pick')) && (isFresh || secondsAllowed(match) === Infinity);
}

/** A kill can come between posting a message and storing that it was posted, so look in the channel. */
async function wasPosted(client: Client, channelId: string, isIt: (message: Message) => boolean): Promise<boolean> {
  const recent = await client.channels
    .fetch(channelId)
    .then((channel) => (channel?.isTextBased() ? channel.messages.fetch({ limit: MESSAGES_SEARCHED }) : undefined))
    .catch(() => undefined);
  return [...(recent?.values() ?? [])].some((message) => message.author.id === client.user?.id && isIt(message));
}

const isPrivate = (asker: RepliableInteraction | Message): boolean =>
  'ephemeral' in asker &&
  (asker.ephemeral === true || (asker.isMessageComponent() && asker.message.flags.has(MessageFlags.Ephemeral)));

/** Answers a chat message or an acknowledged interaction. A board whose menu was used is edited in place. */
export function showInAnswer(asker: RepliableInteraction | Message, { reply, log }: Context): Show {
  const { client } = asker;
  return async (match, seconds) => {
    const draft = await matchMessage(match, seconds, client);
    const post = async () => postInChannel(client, await channelFor(client, match), draft);
    const logFailure = (error: unknown) => log.warn({ error }, 'a board was shown in only one place');
    if (asker.channelId !== match.channelId) {
      await Promise.all([reply.show(draft), postInChannel(client, match.channelId, draft).catch(logFailure)]);
    } else if (isPrivate(asker)) {
      await post();
      await reply.show({ content: statusLines(match).join('\n'), components: [] }).catch(logFailure);
    } else {
      await reply.show(draft).catch((error) => (needsNewMessage(error) ? post() : Promise.reject(error)));
    }
  };
}

/** Discord needs a quick acknowledgement, so it is sent after this long even if the action is not yet stored. */
const STORE_MS = 100;

type Pending = { asker: RepliableInteraction; acknowledge(): Promise<unknown> };

/** Acknowledges an action once it is stored, so that a kill cannot lose one that the member saw accepted. */
export async function actOn(seen: HostedMatch, action: Action, { asker, acknowledge }: Pending, context: Context) {
  let acknowledging: Promise<unknown> | undefined;
  const acknowledged = () => (acknowledging ??= acknowledge());
  // `show` reports any failure.
  const begin = () => void acknowledged().catch(() => {});
  const show: Show = (match, seconds) => acknowledged().then(() => showInAnswer(asker, context)(match, seconds));
  const timer = setTimeout(() => {
    if (!acknowledging) context.log.debug({ interaction: asker.id }, 'acknowledged before the action was stored');
    begin();
  }, STORE_MS);
  try {
    await context.matches.act(seen, action, show, begin);
  } finally {
    clearTimeout(timer);
    await acknowledging?.catch(() => {});
  }
}

/** Stores the id of a placeholder before the report is edited into it, so that every retry edits the same message. */
function reportReply(match: HostedMatch, client: Client, save: SaveReportMessage): Reply {
  let messageId = match.reportMessageId;
  async function postPlaceholder(): Promise<void> {
    const nonce = nonceFor(`report ${match.id}${messageId ?? ''}`);
    messageId = (await postWithMention(client, match, { content: TEXT.bot.oneMoment[match.language], nonce })).id;
    await save(messageId);
  }
  async function edit(draft: Draft): Promise<void> {
    const channel = await client.channels.fetch(match.channelId);
    if (!channel?.isTextBased()) throw missingPermissions();
    if (messageId) await channel.messages.edit(messageId, { content: '', ...draft });
  }
  return {
    acknowledge: async () => (messageId ? undefined : postPlaceholder()),
    showProgress: (content) => edit({ content }),
    showError: (content) => edit({ content }),
    show: (draft) =>
      edit(draft).catch((error) => {
        if (!needsNewMessage(error)) throw error;
        return postPlaceholder().then(() => edit(draft));
      }),
  };
}

/** Posts the report, and counts the match for the profile and any test. It is safe to run again. */
async function reportOnMatch(match: HostedMatch, reply: Reply, services: Services): Promise<void> {
  const { memberId, guildId, language, pieces, terms, memberName } = match;
  const member = await settingsOf(memberId, services);
  const reader = readerOf({ ...member, language, pieces }, language);
  const game = gameOf(match, language);
  const load = () => (hasMemberMoved(match) ? game : (game.beforeHelp ?? game));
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
  if (await wasPosted(client, match.channelId, isIt)) return;
  await postWithMention(client, match, { ...draft, content, nonce: nonceFor(`test ${match.id}`) });
}

export const channelOutput = (client: Client, services: Services): MatchOutput => ({
  async show(stored, seconds) {
    const match = { ...stored, channelId: await channelFor(client, stored) };
    const isShown = await wasPosted(client, match.channelId, (message) => isBoardOf(match, message));
    if (!isShown) await showInChannel(client, match, seconds);
  },
  async conclude(stored, save) {
    const match = { ...stored, channelId: await channelFor(client, stored) };
    if (isReportable(match)) await reportOnMatch(match, reportReply(match, client, save), services);
    if (match.testGame) await postTestProgress(match, client, services);
  },
});
