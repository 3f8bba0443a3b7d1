import { type Message, MessageReferenceType, type User } from 'discord.js';
import { tidyName } from '../views/text/game.ts';

/** Discord gives a bot a role of the same name, and offers that first when a member types @. */
const roleOfBot = ({ client, guild }: Message) => guild?.roles.botRoleFor(client.user);

function mentionOfBot(message: Message): RegExp {
  const role = roleOfBot(message);
  return new RegExp(`<@!?${message.client.user.id}>${role ? `|<@&${role.id}>` : ''}`, 'g');
}

/** Without the Message Content intent, a mention of the bot's role arrives with no text and no files. */
export const isHiddenMention = (message: Message): boolean =>
  message.content === '' && message.mentions.roles.has(roleOfBot(message)?.id ?? '');

/** A direct message or a written mention. A reply to the bot is neither: members discuss reports that way. */
export const isAddressedToBot = (message: Message): boolean =>
  !message.inGuild() || mentionOfBot(message).test(message.content) || isHiddenMention(message);

const FORWARD_NOTE_MS = 10_000;
const MESSAGES_SEARCHED = 5;

/** The forward that this message is a note on. Discord posts the note as a message of its own, just after it. */
export async function forwardBefore(message: Message): Promise<Message | undefined> {
  const earlier = await message.channel.messages
    .fetch({ before: message.id, limit: MESSAGES_SEARCHED })
    .catch(() => undefined);
  const own = earlier?.find(({ id, author }) => author.id === message.author.id && BigInt(id) < BigInt(message.id));
  const isForward = own?.reference?.type === MessageReferenceType.Forward;
  return isForward && message.createdTimestamp - own.createdTimestamp < FORWARD_NOTE_MS ? own : undefined;
}

/** As it was sent, with its mentions and Markdown. */
export const contentOf = (message: Message): string => (message.messageSnapshots.first() ?? message).content;

/** A message's text without the mention and without Markdown's code marks. A forwarded message's own text counts. */
export function textOf(message: Message): string {
  return contentOf(message)
    .replace(mentionOfBot(message), '')
    .replace(/```(?:(?:kifu?|ki2|csa|jkf|json|usi|sfen|te?xt)\n)?|`/gi, '')
    .trim();
}

export const attachmentsOf = (message: Message) => [
  ...(message.messageSnapshots.first() ?? message).attachments.values(),
];

export const isEmpty = (message: Message): boolean => textOf(message) === '' && attachmentsOf(message).length === 0;

/** Records are in Japanese whoever posts them, but the only run of hiragana in one is まで. */
export const isWrittenInJapanese = (message: Message): boolean =>
  /[ぁ-ん]{2}/.test(message.content.replaceAll('まで', ' '));

/** An interaction or a message. */
export type Asker = ({ user: User } | { author: User }) & {
  member: { nickname: string | null } | { nick?: string | null } | null;
};

/** A member's nickname in the server, or else their display name. */
export function nameOf(asker: Asker): string {
  const { member } = asker;
  const user = 'author' in asker ? asker.author : asker.user;
  const nickname = member && ('nickname' in member ? member.nickname : member.nick);
  return tidyName(nickname ?? user.displayName) ?? user.username;
}
