import { type Game, type Side, sideToMove } from '../kifu/game.ts';
import { type Evaluation, itemAt } from './evaluation.ts';
import { choiceOf, type Hindsight, withHindsight } from './hindsight.ts';
import type { MoveReport } from './report.ts';
import { labelOf, winRate } from './win-rate.ts';

/** The graph, and the verdicts that are read from it. */
export interface Series {
  corrected: Hindsight[];
  /** Black's, after each number of moves. */
  winRates: number[];
  moves: MoveReport[];
}

const round = (points: number) => Math.round(points * 100) / 100;

/** Points that `side` loses as Black's win rate goes from `before` to `after`. Negative for a gain. */
export const dropFor = (side: Side, before: number, after: number): number =>
  round(side === 'black' ? before - after : after - before);

/** Black's win rate in each position. */
export function winRatesOf(game: Game, evaluations: readonly Evaluation[], scale: number): number[] {
  return evaluations.map(({ score }, plies) => {
    const rate = winRate(score, scale);
    return round(sideToMove(game.initialSfen, plies) === 'black' ? rate : 100 - rate);
  });
}

export function seriesOf(game: Game, evaluations: readonly Evaluation[], scale: number): Series {
  const corrected = withHindsight(game, evaluations, scale);
  const winRates = winRatesOf(game, corrected, scale);
  const moves = game.moves.map(({ usi }, index) => {
    const side = sideToMove(game.initialSfen, index);
    const loss = Math.max(0, dropFor(side, itemAt(winRates, index), itemAt(winRates, index + 1)));
    return { ply: index + 1, side, usi, best: choiceOf(itemAt(evaluations, index), usi), label: labelOf(loss), loss };
  });
  return { corrected, winRates, moves };
}
