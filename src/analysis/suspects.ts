// Where more nodes could change a verdict. Thresholds are in points of win rate: lower ones find more, and cost more.
import type { Game } from '../kifu/game.ts';
import { type Evaluation, itemAt } from './evaluation.ts';
import { withHindsight } from './hindsight.ts';
import { dropFor, seriesOf, winRatesOf } from './series.ts';
import { LABEL_LOSS, winRate } from './win-rate.ts';

const SUSPECT = 4;
const DISAPPOINTING = 8;
const BARELY_A_BLUNDER = 25;
/** Before this ply, a deeper search seldom sees anything new. */
const FIRST_SHARP_PLY = 30;

/** The positions on which the loss of a suspect move rests. Every labelled move is a suspect. */
export function suspectPositions(game: Game, evaluations: readonly Evaluation[], scale: number): number[] {
  const searched = winRatesOf(game, evaluations, scale);
  const { corrected, moves } = seriesOf(game, evaluations, scale);
  return moves.flatMap(({ ply, side, loss }) => {
    // The engine may have chosen the mistake too, which shows only as a fall in its own scores.
    const fall = dropFor(side, itemAt(searched, ply - 1), itemAt(searched, ply));
    return Math.max(loss, fall) >= SUSPECT ? [ply - 1, itemAt(corrected, ply).source] : [];
  });
}

/** The same for the verdicts most often wrong: an inaccuracy may be a blunder half seen, and a slight blunder none. */
export function doubtfulPositions(game: Game, evaluations: readonly Evaluation[], scale: number): number[] {
  const { corrected, moves } = seriesOf(game, evaluations, scale);
  return moves.flatMap(({ ply, label, loss }) => {
    const isDoubtful = label === 'inaccuracy' || (loss >= LABEL_LOSS.blunder && loss < BARELY_A_BLUNDER);
    return ply >= FIRST_SHARP_PLY && isDoubtful ? [ply - 1, itemAt(corrected, ply).source] : [];
  });
}

/** Where the move played was the engine's own choice, and it came to much less than the engine expected. */
export function disappointments(game: Game, evaluations: readonly Evaluation[], scale: number): number[] {
  return withHindsight(game, evaluations, scale).flatMap(({ score }, plies) =>
    winRate(itemAt(evaluations, plies).score, scale) - winRate(score, scale) >= DISAPPOINTING ? plies : [],
  );
}
