import type { User } from 'discord.js';
import { tidyName } from '../report/names.ts';

/** An interaction or a message will do. */
export type Asker = ({ user: User } | { author: User }) & {
  member: { nickname: string | null } | { nick?: string | null } | null;
};

/** What the server calls a member. */
export function nameOf(asker: Asker): string {
  const { member } = asker;
  const user = 'author' in asker ? asker.author : asker.user;
  const nickname = member && ('nickname' in member ? member.nickname : member.nick);
  return tidyName(nickname ?? user.displayName) ?? user.username;
}
