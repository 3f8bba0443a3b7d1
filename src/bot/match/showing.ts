// Where a board goes. The match's channel always has the latest, and whoever asked sees it where they asked.
import { type Client, type Message, MessageFlags, type RepliableInteraction, userMention } from 'discord.js';
import type { Show } from '../../play/host.ts';
import type { HostedMatch } from '../../play/hosted-match.ts';
import { secondsAllowed } from '../../play/match.ts';
import { postInChannel } from '../channel-reply.ts';
import type { Context } from '../command.ts';
import { needsNewMessage } from '../discord-errors.ts';
import type { Draft } from '../reply.ts';
import { kifName } from '../report-message.ts';
import { controlId, rematchId } from './ids.ts';
import { matchMessage, newsOf } from './message.ts';

const MESSAGES_SEARCHED = 20;
/** After a longer outage, a member whose clock is about to run again is called back. */
const FRESH_MS = 60_000;

/** The mention calls the member back, and adds them to a new thread. */
export async function callMember(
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
    callMember(client, match, await matchMessage(match, seconds, client));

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
export const showUnlessShown =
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
