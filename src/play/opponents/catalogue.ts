import { sharedPolicy } from '../../engine/policy.ts';
import type { Localized } from '../../language.ts';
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

const entry = (opponent: Opponent, en: string, ja: string): { name: Localized; reply: Opponent } => ({
  name: { en, ja },
  reply: withManners(opponent),
});

/** The keys are stored with matches and typed in commands, so they never change. */
export const OPPONENTS = {
  close: entry(close, 'Close game', '互角の相手'),
  'level-1': entry(level(1), 'Level 1 (first day)', 'レベル1（はじめて）'),
  'level-2': entry(level(2), 'Level 2', 'レベル2'),
  'level-3': entry(level(3), 'Level 3', 'レベル3'),
  'level-4': entry(level(4), 'Level 4', 'レベル4'),
  'level-5': entry(level(5), 'Level 5', 'レベル5'),
  'level-6': entry(level(6), 'Level 6', 'レベル6'),
  'level-7': entry(level(7), 'Level 7', 'レベル7'),
  full: entry(fullStrength, 'Full strength', '全力'),
  council: entry(council, 'The council', '合議制'),
  classic: entry(classic, 'The classic', 'クラシック'),
} as const;

export type OpponentId = keyof typeof OPPONENTS;
export const DEFAULT_OPPONENT: OpponentId = 'close';
