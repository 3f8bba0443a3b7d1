import { dot, logShares } from '../../../src/engine/policy.ts';

/** One decision among options. An option's logit is its features × the weights. */
export interface Choice {
  features: readonly ArrayLike<number>[];
  chosen: number;
}

function logChancesOf({ features }: Choice, weights: readonly number[]): number[] {
  return logShares(features.map((option) => dot(option, weights)));
}

const BATCH = 256;
const RATE = 0.3;

/** Softmax regression by AdaGrad, with a normal prior of precision `ridge` on each weight. Give choices in mixed order. */
export function fitChoices(choices: readonly Choice[], epochs: number, ridge: number): number[] {
  const size = choices[0]?.features[0]?.length ?? 0;
  let weights = Array<number>(size).fill(0);
  let squares = Array<number>(size).fill(1e-6);
  for (let epoch = 0; epoch < epochs; epoch++) {
    for (let start = 0; start < choices.length; start += BATCH) {
      const batch = choices.slice(start, start + BATCH);
      const slopes = weights.map((weight) => (ridge * weight * batch.length) / choices.length);
      for (const choice of batch) {
        for (const [index, logChance] of logChancesOf(choice, weights).entries()) {
          const error = Math.exp(logChance) - Number(index === choice.chosen);
          const option = choice.features[index] ?? [];
          for (let k = 0; k < size; k++) slopes[k] = (slopes[k] ?? 0) + error * (option[k] ?? 0);
        }
      }
      const rate = RATE * (1 - (epoch + start / choices.length) / epochs);
      squares = squares.map((square, k) => square + (slopes[k] ?? 0) ** 2);
      weights = weights.map((weight, k) => weight - (rate * (slopes[k] ?? 0)) / Math.sqrt(squares[k] ?? 1));
    }
  }
  return weights;
}
