// The evaluation that the search uses, chosen at run time.
import { networkScore } from './network';
import { MAX_EVALUATION } from './scores';

let evaluator: () => i32 = networkScore;

export function useEvaluator(chosen: () => i32): void {
  evaluator = chosen;
}

export function evaluate(): i32 {
  return max(-MAX_EVALUATION, min(MAX_EVALUATION, evaluator()));
}
