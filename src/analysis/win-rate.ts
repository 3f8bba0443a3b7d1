import type { Score } from '../usi/search.ts';
import { LABELS, type Label } from './report.ts';

/** The points of win rate that a move must lose to earn each label. */
export const LABEL_LOSS: Readonly<Record<Label, number>> = { inaccuracy: 5, mistake: 10, blunder: 20 };

/** For the side to move, 0 to 100. Every mate is worth the same, so a slower one loses nothing. */
export function winRate(score: Score, scale: number): number {
  if (score.kind === 'mate') return score.plies > 0 ? 100 : 0;
  return 100 / (1 + Math.exp(-score.cp / scale));
}

export function labelOf(loss: number): Label | null {
  return LABELS.findLast((label) => loss >= LABEL_LOSS[label]) ?? null;
}
