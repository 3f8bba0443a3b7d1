import type { Game } from '../kifu/game.ts';
import type { Score } from '../usi/search.ts';
import { type Evaluation, itemAt } from './evaluation.ts';
import { winRate } from './win-rate.ts';

export interface Hindsight extends Evaluation {
  /** The position, this one or a later, whose search gave the score. */
  source: number;
}

/** For the side that moved into the position. */
function scoreBefore(after: Score): Score {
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
    if (gain > 0 || (gain < 0 && usi === choiceOf(searched, usi))) {
      corrected[index] = { ...next, score, line: [usi, ...next.line] };
    }
  }
  return corrected;
}

/** An engine that would resign or declare has no better move to offer than the one `played`. */
export const choiceOf = ({ line }: Evaluation, played: string): string => line[0] ?? played;
