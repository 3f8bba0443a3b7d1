import { sharedPolicy } from '../../engine/policy.ts';
import type { Localized } from '../../language.ts';
import { TEXT } from '../../language.ts';
import { bookMove } from './book.ts';
import { classic } from './classic.ts';
import { close } from './close.ts';
import { council } from './council.ts';
import { fullStrength, level } from './levels.ts';
import type { Opponent } from './opponent.ts';

/** Adds what every opponent does alike: it declares when it may, and follows the book if asked to. */
export function withManners(opponent: Opponent): Opponent {
  return async (turn, searcher, ticket, lineup) => {
    if (sharedPolicy().board.set(turn.initialSfen, turn.moves).canDeclare) return { move: 'win' };
    const move = turn.book ? bookMove(turn) : undefined;
    return move ? { move } : opponent(turn, searcher, ticket, lineup);
  };
}

const entry = (opponent: Opponent, name: Localized): { name: Localized; reply: Opponent } => ({
  name,
  reply: withManners(opponent),
});

/** The keys are stored with matches and typed in commands, so they never change. */
export const OPPONENTS = {
  close: entry(close, TEXT.opponents.close),
  'level-1': entry(level(1), TEXT.opponents['level-1']),
  'level-2': entry(level(2), TEXT.opponents['level-2']),
  'level-3': entry(level(3), TEXT.opponents['level-3']),
  'level-4': entry(level(4), TEXT.opponents['level-4']),
  'level-5': entry(level(5), TEXT.opponents['level-5']),
  'level-6': entry(level(6), TEXT.opponents['level-6']),
  'level-7': entry(level(7), TEXT.opponents['level-7']),
  full: entry(fullStrength, TEXT.opponents.full),
  council: entry(council, TEXT.opponents.council),
  classic: entry(classic, TEXT.opponents.classic),
} as const;

export type OpponentId = keyof typeof OPPONENTS;
export const DEFAULT_OPPONENT: OpponentId = 'close';
