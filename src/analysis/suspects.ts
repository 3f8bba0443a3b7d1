import type { Game } from '../kifu/game.ts';
import { type Evaluation, itemAt } from './evaluation.ts';
import { dropFor, seriesOf, winRatesOf } from './series.ts';

/** Points of the mover's win rate that make a move worth a deep look. Lower values find more, and cost more. */
export const SUSPECT = { loss: 4, own: 4 };

/** The positions that still need a deep search. That includes all that a label rests on. */
export function positionsToDeepen(game: Game, evaluations: readonly Evaluation[], scale: number): number[] {
  const searched = winRatesOf(game, evaluations, scale);
  const { corrected, moves } = seriesOf(game, evaluations, scale);
  const wanted = new Set<number>();
  for (const { ply, side, label, loss } of moves) {
    // The quick search may have chosen the mistake too, which shows only as a fall in its own scores.
    const fall = dropFor(side, itemAt(searched, ply - 1), itemAt(searched, ply));
    if (label || loss >= SUSPECT.loss || fall >= SUSPECT.own) wanted.add(ply - 1).add(itemAt(corrected, ply).source);
  }
  return [...wanted].filter((plies) => !itemAt(evaluations, plies).isFinal);
}
