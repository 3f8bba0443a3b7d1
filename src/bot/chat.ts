import type { Message, User } from 'discord.js';
import { tidyName } from '../views/text/game.ts';

const mentionOfBot = ({ client }: Message) => new RegExp(`<@!?${client.user.id}>`, 'g');

/** A direct message or a written mention. A reply to the bot is neither: members discuss reports that way. */
export const isAddressedToBot = (message: Message): boolean =>
  !message.inGuild() || mentionOfBot(message).test(message.content);

/** A message's text without the mention and without Markdown's code marks. A forwarded message's own text counts. */
export function textOf(message: Message): string {
  return (message.messageSnapshots.first() ?? message).content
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
