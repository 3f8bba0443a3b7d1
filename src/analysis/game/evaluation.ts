import type { Mate } from '../../engine/mate.ts';
import { itemAt } from '../../shared/arrays.ts';
import { type Game, type Side, sideToMove } from '../../shogi/game.ts';
import { DECLARATION, isUsiMove } from '../../shogi/rules.ts';
import type { Score, SearchResult } from '../../usi/search.ts';
import { LABELS, type Label, type MoveReport } from './report.ts';

/** What is known of one position of a game. */
export interface Evaluation {
  /** For the side to move. */
  score: Score;
  /** The engine's choice and what follows. Empty when the game is over, or the engine would resign or declare. */
  line: string[];
  /** The rules or the mate solver have settled it, so no search can change it. A line may then be the declaration. */
  isProved?: boolean;
  /** The solver's mate for the side to move. */
  mate?: Mate;
}

export function evaluationOf({ bestMove, lines }: SearchResult): Evaluation {
  const [first] = lines;
  if (!first) throw new TypeError('A search result must have a score');
  if (bestMove === 'resign' || bestMove === DECLARATION) return { score: first.score, line: [] };
  return { score: first.score, line: first.pv[0] === bestMove ? first.pv : [bestMove] };
}

/** The points of win rate that a move must lose to earn each label. */
export const LABEL_LOSS: Readonly<Record<Label, number>> = { inaccuracy: 5, mistake: 10, blunder: 20 };

/** For the side to move, 0 to 100. Every mate is worth the same, so a slower one loses nothing. */
export function winRate(score: Score, scale: number): number {
  if (score.kind === 'mate') return score.plies > 0 ? 100 : 0;
  return 100 / (1 + Math.exp(-score.cp / scale));
}

const labelOf = (loss: number): Label | null => LABELS.findLast((label) => loss >= LABEL_LOSS[label]) ?? null;

export interface Hindsight extends Evaluation {
  /** The position, this one or a later, whose search gave the score. */
  source: number;
}

/** For the side that moved into the position. */
export function scoreBefore(after: Score): Score {
  if (after.kind === 'cp') return { kind: 'cp', cp: 0 - after.cp };
  return { kind: 'mate', plies: after.plies > 0 ? -after.plies - 1 : 1 - after.plies };
}

/**
 * Corrects each search by the one after the move played, which sees a ply further. A position is worth at least what
 * the player made of it, and no more than what became of the engine's own choice. So a win rate changes only when
 * someone passes over a better move, and a refutation that a player found counts even if the engine had missed it.
 */
export function withHindsight(game: Game, evaluations: readonly Evaluation[], scale: number): Hindsight[] {
  const corrected = evaluations.map((evaluation, source) => ({ ...evaluation, source }));
  for (const [index, { usi }] of [...game.moves.entries()].reverse()) {
    const searched = itemAt(evaluations, index);
    const next = itemAt(corrected, index + 1);
    const score = scoreBefore(next.score);
    const gain = winRate(score, scale) - winRate(searched.score, scale);
    if (searched.isProved) continue;
    if (gain > 0 || (gain < 0 && usi === choiceOf(searched, usi))) {
      corrected[index] = { source: next.source, score, line: [usi, ...next.line.filter(isUsiMove)] };
    }
  }
  return corrected;
}

/** An engine that would resign or declare has no better move to offer than the one `played`. */
const choiceOf = ({ line }: Evaluation, played: string): string => line[0] ?? played;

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
