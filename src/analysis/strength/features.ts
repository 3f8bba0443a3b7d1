// A side's clues, summed up as the numbers that the estimator weighs.
import type { Clue } from './clues.ts';

type Feature = (clues: readonly Clue[]) => number;

const meanOf =
  (value: (clue: Clue) => number): Feature =>
  (clues) =>
    clues.reduce((sum, clue) => sum + value(clue), 0) / clues.length;

export const FEATURES: Record<string, Feature> = {
  match: meanOf(({ isBest }) => Number(isBest)),
  loss: meanOf(({ lost }) => Math.sqrt(Math.max(0, lost))),
  naturalness: meanOf(({ logChance }) => logChance),
};

export const FEATURE_NAMES = Object.keys(FEATURES);

export const featuresOf = (clues: readonly Clue[]): number[] =>
  Object.values(FEATURES).map((feature) => feature(clues));

export const PENALTIES = FEATURE_NAMES.map(() => 1);
