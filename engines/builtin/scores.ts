// The ranges of a search's scores, which are always for the side to move.
import { MAX_HEIGHT } from './position';

export const INFINITE = 32001;
/** Less the number of plies from the root. */
export const MATE = 32000;
export const MATE_BOUND = MATE - 2 * MAX_HEIGHT;
/** A win by declaration or by the opponent's perpetual check: certain, but no mate. Less the plies from the root. */
export const WIN = 30000;
export const MAX_EVALUATION = 20000;

export function isDecisive(score: i32): bool {
  return abs(score) > MAX_EVALUATION;
}
