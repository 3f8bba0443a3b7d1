import { logChances } from '../../engine/likelihood.ts';
import { sharedPolicy } from '../../engine/policy.ts';
import type { Turn } from './opponent.ts';

/** A legal move as a person sees it before any reading. */
export interface Idea {
  usi: string;
  /** The logarithm of the probability that a person plays it. */
  logChance: number;
  /** Pawns' worth of material that it gives up on its square. */
  sacrifice: number;
  /** It would end the game by repetition, in a draw or a loss. */
  repeats: boolean;
}

/** Every legal move, for a player of this Shogi Wars rank (1 dan = 1, 1 kyu = 0). */
export function ideasFor({ initialSfen, moves }: Pick<Turn, 'initialSfen' | 'moves'>, rank: number): Idea[] {
  const policy = sharedPolicy();
  const board = policy.board.set(initialSfen, moves);
  const weighing = policy.weigh();
  const chances = logChances(weighing, rank);
  return weighing.moves.map((usi, index) => {
    const sacrifice = board.sacrificeOf(usi);
    board.play(usi);
    const repeats = board.repetition === 'draw' || board.repetition === 'win';
    board.undo();
    return { usi, logChance: chances[index] ?? -Infinity, sacrifice, repeats };
  });
}
