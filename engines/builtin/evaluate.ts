// The evaluation that the search uses, chosen at run time.
import { classicScore } from './classic';
import { materialScore } from './material';
import { networkScore } from './network';
import { current, turn } from './position';
import { dropsToDeclare, NEVER } from './rules';
import { MAX_EVALUATION } from './scores';
import { scramble } from './table';

/** The host lists their names in the same order. */
enum Evaluation {
  Network = 0,
  Classic = 1,
  Material = 2,
}

/** The sum of four random 16-bit numbers is near enough to normal, with this mean and standard deviation. */
const SUM_MEAN = 131070;
const SUM_DEVIATION = 37837;

let chosen = Evaluation.Network;
let deviation = 0;
let salt: u64 = 0;
let evaluator: () => i32 = networkScore;

export function useEvaluator(replacement: () => i32): void {
  evaluator = replacement;
}

/** `noise` is a standard deviation in points. The table holds evaluations, so a change calls for `forget`. */
export function useEvaluation(evaluation: Evaluation, noise: i32, seed: i32): void {
  chosen = evaluation;
  deviation = noise;
  salt = scramble(seed);
  useEvaluator(evaluation === Evaluation.Network && noise === 0 ? networkScore : otherScore);
}

/** It depends only on the position and the seed, so a search agrees with itself wherever it meets a position again. */
function noiseHere(): i32 {
  const bits = scramble(current().key ^ salt);
  const sum = i32((bits & 0xffff) + ((bits >> 16) & 0xffff) + ((bits >> 32) & 0xffff) + (bits >> 48));
  return ((sum - SUM_MEAN) * deviation) / SUM_DEVIATION;
}

function otherScore(): i32 {
  if (chosen === Evaluation.Network) return networkScore() + noiseHere();
  return (chosen === Evaluation.Classic ? classicScore() : materialScore()) + noiseHere();
}

/** A side that is a few drops from declaring leads by at least this much, less a step for each drop. */
const DECLARING = 3000;
const DECLARING_STEP = 700;
const DECLARING_DROPS = 2;

/** Material is no defence against a declaration, and a search would put one off with checks until its horizon. */
function leastLeadOf(color: i32): i32 {
  const drops = dropsToDeclare(color, DECLARING_DROPS);
  return drops === NEVER ? -MAX_EVALUATION : DECLARING - DECLARING_STEP * drops;
}

export function evaluate(): i32 {
  // The usual case is called by name, which costs less than a call through a table.
  const score = evaluator === networkScore ? networkScore() : evaluator();
  return max(leastLeadOf(turn), min(-leastLeadOf(turn ^ 1), score));
}
