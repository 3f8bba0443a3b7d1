// The published method: a transition probability by logistic regression, and linear SVMs over that and the win rate.
import { dot, sharedPolicy, TRAITS } from '../../../src/engine/policy.ts';
import type { Decision } from './decisions.ts';

const TRANSITION_RATE = 0.05;

/** The probability that a move is played, from its traits alone: recapture, escape, promotion, check, distance… */
export class TransitionModel {
  private readonly weights = new Float32Array(TRAITS);
  private readonly squares = new Float32Array(TRAITS).fill(0.1);

  /** One AdaGrad step for each legal move. */
  learn(decision: Decision): void {
    for (const { usi, traits } of describe(decision)) {
      const error = this.chanceOf(traits) - Number(usi === decision.played);
      for (const trait of traits) {
        const square = (this.squares[trait] ?? 0) + error ** 2;
        this.squares[trait] = square;
        this.weights[trait] = (this.weights[trait] ?? 0) - (TRANSITION_RATE * error) / Math.sqrt(square);
      }
    }
  }

  /** For each legal move, in the policy's order. */
  chances(decision: Decision): number[] {
    return describe(decision).map(({ traits }) => this.chanceOf(traits));
  }

  private chanceOf(traits: Int32Array): number {
    let logit = 0;
    for (const trait of traits) logit += this.weights[trait] ?? 0;
    return 1 / (1 + Math.exp(-logit));
  }
}

function describe({ initialSfen, moves }: Decision): { usi: string; traits: Int32Array }[] {
  const policy = sharedPolicy();
  policy.board.set(initialSfen, moves);
  return policy.describe().map((usi, index) => ({ usi, traits: policy.traitsOf(index) }));
}

/** Minimises ½|w|² + Σ max(0, 1 − w·x) by dual coordinate descent. Each example is already multiplied by its class. */
function fitHinge(examples: readonly number[][], epochs = 20): number[] {
  let weights = (examples[0] ?? []).map(() => 0);
  const duals = new Float64Array(examples.length);
  for (let epoch = 0; epoch < epochs; epoch++) {
    for (const [index, example] of examples.entries()) {
      const before = duals[index] ?? 0;
      const after = Math.max(0, Math.min(1, before + (1 - dot(weights, example)) / (dot(example, example) || 1)));
      duals[index] = after;
      if (after !== before) weights = weights.map((weight, k) => weight + (after - before) * (example[k] ?? 0));
    }
  }
  return weights;
}

export interface Ranking {
  features: number[][];
  chosen: number;
}

/** Separates the moves played from all others, whatever their positions. The last weight is the bias. */
export function fitPlainSvm(rankings: readonly Ranking[]): number[] {
  return fitHinge(
    rankings.flatMap(({ features, chosen }) =>
      features.map((move, index) => [...move, 1].map((value) => (index === chosen ? value : -value))),
    ),
  );
}

/** Puts the move played above each other move of the same position. */
export function fitRankingSvm(rankings: readonly Ranking[]): number[] {
  return fitHinge(
    rankings.flatMap(({ features, chosen }) =>
      features.flatMap((move, index) =>
        index === chosen ? [] : [move.map((value, k) => (features[chosen]?.[k] ?? 0) - value)],
      ),
    ),
  );
}
