// Getting a match's messages to Discord once each, whoever plays it: across retries, a kill and late edits.
import { type Client, type Message, type RepliableInteraction, Routes, userMention } from 'discord.js';
import { TEXT } from '../../locales/index.ts';
import type { SaveReportMessage, Show } from '../../play/hosting/base-host.ts';
import type { Hosted, PostedBoard } from '../../play/hosting/hosted-match.ts';
import type { Playing } from '../../play/hosting/playing.ts';
import { secondsAllowed } from '../../play/match/match.ts';
import type { Log } from '../../shared/log.ts';
import { needsNewMessage } from '../discord-errors.ts';
import { missingPermissions } from '../permissions.ts';
import { type Draft, nonceFor, postInChannel, type Reply } from '../reply.ts';
import { kifName } from '../report/message.ts';
import { controlId } from './controls.ts';

const MESSAGES_SEARCHED = 20;
/** With a running clock, a board older than this is posted again, to notify the member. */
const FRESH_MS = 60_000;
/** Discord needs a quick acknowledgement, so it is sent after this long even if the action is not yet stored. */
const STORE_MS = 100;

/** A mention notifies its member, and adds them to a new thread. */
export function postWithMentions(
  client: Client,
  channelId: string,
  users: string[],
  draft: Draft & { nonce?: string },
) {
  const missing = users.map((id) => userMention(id)).filter((mention) => !draft.content?.includes(mention));
  const content = [missing.join(' '), draft.content].filter(Boolean).join('\n');
  return postInChannel(client, channelId, { ...draft, content, allowedMentions: { users } });
}

export async function editInChannel(client: Client, { channelId, messageId }: PostedBoard, draft: Draft) {
  const channel = await client.channels.fetch(channelId);
  if (!channel?.isTextBased()) throw missingPermissions();
  await channel.messages.edit(messageId, { content: '', ...draft });
}

/** Deletes the match's previous board, now that this message has the latest. At worst the old one stays. */
export async function replaceBoard(
  client: Client,
  { board, channelId }: Hosted,
  messageId: string,
): Promise<PostedBoard> {
  if (board && board.messageId !== messageId)
    await client.rest.delete(Routes.channelMessage(board.channelId, board.messageId)).catch(() => {});
  return { channelId, messageId };
}

export const hasControl = ({ components }: Message, id: string): boolean => JSON.stringify(components).includes(id);

export function isCurrentBoard(match: Playing, statusLines: string[], message: Message): boolean {
  if (!message.content.includes(statusLines.join('\n'))) return false;
  if (match.outcome) return message.attachments.some(({ name }) => name === kifName(match.startedAt));
  const isFresh = Date.now() - (message.editedTimestamp ?? message.createdTimestamp) < FRESH_MS;
  return hasControl(message, controlId(match, 'pick')) && (isFresh || secondsAllowed(match) === Infinity);
}

/** A kill can come between posting a message and storing that it was posted, so look in the channel. */
export async function findPosted(client: Client, channelId: string, isIt: (message: Message) => boolean) {
  const recent = await client.channels
    .fetch(channelId)
    .then((channel) => (channel?.isTextBased() ? channel.messages.fetch({ limit: MESSAGES_SEARCHED }) : undefined))
    .catch(() => undefined);
  return [...(recent?.values() ?? [])].find((message) => message.author.id === client.user?.id && isIt(message));
}

/** By match: the last edit that marks a piece's squares. */
const markings = new Map<string, Promise<void>>();

/** Await this before editing a new position into a board, which a late marking would cover with the old one. */
export const squaresMarked = async ({ id }: Hosted): Promise<void> => markings.get(id);

/** Runs a match's markings in order. The menus work without them, so a failure is only logged. */
export async function markSquares(match: Hosted, edit: () => Promise<void>, log: Log): Promise<void> {
  const marking = squaresMarked(match)
    .then(edit)
    .catch((error) => log.debug({ error }, "a piece's squares were not shown"));
  markings.set(match.id, marking);
  await marking;
  if (markings.get(match.id) === marking) markings.delete(match.id);
}

export type Pending = { asker: RepliableInteraction; acknowledge(): Promise<unknown> };

/** Acknowledges an action once it is stored, so that a kill cannot lose one that the member saw accepted. */
export async function acknowledgeOnceStored<M>(
  { asker, acknowledge }: Pending,
  act: (show: Show<M>, onStored: () => void) => Promise<void>,
  show: Show<M>,
  log: Log,
): Promise<void> {
  let acknowledging: Promise<unknown> | undefined;
  const acknowledged = () => (acknowledging ??= acknowledge());
  // Showing reports any failure.
  const begin = () => void acknowledged().catch(() => {});
  const timer = setTimeout(() => {
    if (!acknowledging) log.debug({ interaction: asker.id }, 'acknowledged before the action was stored');
    begin();
  }, STORE_MS);
  try {
    await act((match, seconds) => acknowledged().then(() => show(match, seconds)), begin);
  } finally {
    clearTimeout(timer);
    await acknowledging?.catch(() => {});
  }
}

/** Stores the id of a placeholder before the report is edited into it, so that every retry edits the same message. */
export function reportReply(match: Playing, memberIds: string[], client: Client, save: SaveReportMessage): Reply {
  let messageId = match.reportMessageId;
  async function postPlaceholder(): Promise<void> {
    const draft = {
      content: TEXT.bot.oneMoment[match.language],
      nonce: nonceFor(`report ${match.id}${messageId ?? ''}`),
    };
    messageId = (await postWithMentions(client, match.channelId, memberIds, draft)).id;
    await save(messageId);
  }
  async function edit(draft: Draft): Promise<void> {
    if (messageId) await editInChannel(client, { channelId: match.channelId, messageId }, draft);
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
