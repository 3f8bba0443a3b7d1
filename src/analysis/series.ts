import { type Game, type Side, sideToMove } from '../kifu/game.ts';
import { type Evaluation, itemAt } from './evaluation.ts';
import type { MoveReport } from './report.ts';
import { labelOf, winRate } from './win-rate.ts';

/** The graph, and the verdicts that are read from it. */
export interface Series {
  /** Black's, after each number of moves. */
  winRates: number[];
  moves: MoveReport[];
}

const round = (points: number) => Math.round(points * 100) / 100;

/** Points that `side` loses as Black's win rate goes from `before` to `after`. Negative for a gain. */
export const dropFor = (side: Side, before: number, after: number): number =>
  round(side === 'black' ? before - after : after - before);

/** Black's win rate in each position, just as the engine saw it. */
export function searchedWinRates(game: Game, evaluations: readonly Evaluation[], scale: number): number[] {
  return evaluations.map(({ score }, plies) => {
    const rate = winRate(score, scale);
    return round(sideToMove(game.initialSfen, plies) === 'black' ? rate : 100 - rate);
  });
}

/**
 * When the engine's own choice is followed by a drop, the engine overrated the position that it chose from. So that
 * position takes the later value, and the graph has no fall without a label. A forced move is always the engine's
 * choice. This can only shrink the loss of the move before, so it never makes an accusation.
 */
export function seriesOf(game: Game, evaluations: readonly Evaluation[], scale: number): Series {
  const winRates = searchedWinRates(game, evaluations, scale);
  const moves: MoveReport[] = [];
  for (const [index, { usi }] of [...game.moves.entries()].reverse()) {
    const side = sideToMove(game.initialSfen, index);
    // An engine that would resign or declare has no better move to offer.
    const best = itemAt(evaluations, index).line[0] ?? usi;
    const after = itemAt(winRates, index + 1);
    if (usi === best && dropFor(side, itemAt(winRates, index), after) > 0) winRates[index] = after;
    const loss = Math.max(0, dropFor(side, itemAt(winRates, index), after));
    moves.push({ ply: index + 1, side, usi, best, label: labelOf(loss), loss });
  }
  return { winRates, moves: moves.reverse() };
}
