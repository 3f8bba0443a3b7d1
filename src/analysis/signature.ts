// Knows a game again whatever its format, its names and its comments, and with moves cut off its end.
import { createHash } from 'node:crypto';
import type { Game } from '../kifu/game.ts';

const digest = (text: string): string => createHash('sha256').update(text).digest('base64url');

/** A character for each move, drawn from it and from all that came before it. */
export function signatureOf({ initialSfen, moves }: Pick<Game, 'initialSfen' | 'moves'>): string {
  let state = initialSfen.split(' ').slice(0, 3).join(' ');
  let signature = '';
  for (const { usi } of moves) {
    state = digest(state + usi);
    signature += state.charAt(0);
  }
  return signature;
}

/** Only for games too long to be just an opening. */
export const isSameGame = (one: string, other: string): boolean => one.startsWith(other) || other.startsWith(one);

/** Short enough for a button. */
export const gameIdOf = (signature: string): string => digest(signature).slice(0, 10);
