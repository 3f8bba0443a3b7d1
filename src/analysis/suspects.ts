import type { Game } from '../kifu/game.ts';
import { type Evaluation, itemAt } from './evaluation.ts';
import { dropFor, searchedWinRates, seriesOf } from './series.ts';

/** Points of the mover's win rate that make a move worth a deep look. Lower values find more, and cost more. */
const SUSPECT = {
  /** It may be a mistake, even if the quick search chose it too. */
  drop: 4,
  /** The engine had missed this move, so the one before may have been a mistake. */
  gain: 8,
};

/** The positions that still need a deep search. Whatever SUSPECT says, that includes all that a label rests on. */
export function positionsToDeepen(game: Game, evaluations: readonly Evaluation[], scale: number): number[] {
  const searched = searchedWinRates(game, evaluations, scale);
  const { winRates, moves } = seriesOf(game, evaluations, scale);
  const wanted = new Set<number>();
  for (const { ply, side, label } of moves) {
    const drop = dropFor(side, itemAt(searched, ply - 1), itemAt(searched, ply));
    if (label || drop >= SUSPECT.drop || -drop >= SUSPECT.gain) wanted.add(ply - 1).add(ply);
    // The value after the move was taken from the next position.
    if (label && winRates[ply] !== searched[ply]) wanted.add(ply + 1);
  }
  return [...wanted].filter((plies) => !itemAt(evaluations, plies).isFinal);
}
