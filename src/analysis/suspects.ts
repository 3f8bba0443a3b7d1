// Where more nodes could change a verdict.
import type { Game } from '../kifu/game.ts';
import { type Evaluation, itemAt } from './evaluation.ts';
import { dropFor, seriesOf, winRatesOf } from './series.ts';
import { winRate } from './win-rate.ts';

/** Points of win rate that make a move worth a deep look. A lower value finds more, and costs more. */
export const T = { loss: 4, own: 4, ply: 30, lead: 42 };

/** Past the opening and not yet decided: where a quick search can miss a blunder altogether. */
export function openPositions(evaluations: readonly Evaluation[], scale: number): number[] {
  return evaluations.flatMap(({ score }, plies) =>
    plies >= T.ply && Math.abs(winRate(score, scale) - 50) < T.lead ? plies : [],
  );
}

/** The positions on which the loss of a suspect move rests. Every labelled move is a suspect. */
export function suspectPositions(game: Game, evaluations: readonly Evaluation[], scale: number): number[] {
  const searched = winRatesOf(game, evaluations, scale);
  const { corrected, moves } = seriesOf(game, evaluations, scale);
  return moves.flatMap(({ ply, side, label, loss }) => {
    // The engine may have chosen the mistake too, which shows only as a fall in its own scores.
    const fall = dropFor(side, itemAt(searched, ply - 1), itemAt(searched, ply));
    return label || loss >= T.loss || fall >= T.own ? [ply - 1, itemAt(corrected, ply).source] : [];
  });
}
