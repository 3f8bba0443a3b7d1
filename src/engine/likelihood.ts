// How likely each move is for a person of a given strength.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { POLICY_UNITS, type Weighing } from './policy.ts';
import { MODELS } from './wasm.ts';

export const STRENGTH_FILE = join(MODELS, 'strength.json');

/** The Shogi Wars rank (1 dan = 1, 1 kyu = 0) that the policy's own logits stand for. */
export const CENTRE_RANK = 5;
const RANKS_A_STEP = 4;

export const TILT_FEATURES = POLICY_UNITS + 2;

/** A move's logit at a rank is its plain one, plus its tilt × `stepsFrom(rank)`. The tilt is linear in these. */
export function tiltFeatures({ logits, professionalLogits, units }: Weighing, index: number): Float32Array {
  const features = new Float32Array(TILT_FEATURES);
  features.set(units.subarray(index * POLICY_UNITS, (index + 1) * POLICY_UNITS));
  features[POLICY_UNITS] = logits[index] ?? 0;
  features[POLICY_UNITS + 1] = (professionalLogits[index] ?? 0) - (logits[index] ?? 0);
  return features;
}

export const stepsFrom = (rank: number): number => (rank - CENTRE_RANK) / RANKS_A_STEP;

export function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let sum = 0;
  for (let index = 0; index < a.length; index++) sum += (a[index] ?? 0) * (b[index] ?? 0);
  return sum;
}

/** The logarithms of the softmax. */
export function logShares(logits: readonly number[]): number[] {
  const top = Math.max(...logits);
  const logTotal = top + Math.log(logits.reduce((sum, logit) => sum + Math.exp(logit - top), 0));
  return logits.map((logit) => logit - logTotal);
}

let shipped: number[] | undefined;

function tiltWeights(): number[] {
  shipped ??= JSON.parse(readFileSync(STRENGTH_FILE, 'utf8')).weights as number[];
  return shipped;
}

/** The logarithm of each legal move's probability for a player of this rank. */
export function logChances(weighing: Weighing, rank: number, weights = tiltWeights()): number[] {
  const steps = stepsFrom(rank);
  return logShares(
    Array.from(weighing.logits, (logit, index) => logit + steps * dot(weights, tiltFeatures(weighing, index))),
  );
}
