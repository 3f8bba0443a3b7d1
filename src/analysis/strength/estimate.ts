// From the evidence of one or more games to a rank. docs/rating.md has the reasoning.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { sum } from 'simple-statistics';
import { MODELS } from '../../engine/wasm.ts';
import type { Estimate, Evidence, Range } from '../report.ts';

/** 30 kyu and 9 dan. */
export const RANKS = { lowest: -29, highest: 9 };
const Z_80 = 1.2816;
const GRID = Array.from(
  { length: 10 * (RANKS.highest - RANKS.lowest + 1) },
  (_, step) => RANKS.lowest - 0.45 + step / 10,
);

const bell = (x: number, mean: number, variance: number): number =>
  Math.exp(-((x - mean) ** 2) / (2 * variance)) / Math.sqrt(variance);

/** Who posts games: ranks spread widely, with a long tail of beginners that clear evidence can always reach. */
const priorOf = (rank: number): number => 0.85 * bell(rank, 3.5, 3.5 ** 2) + 0.15 * bell(rank, -6, 9 ** 2);

/** The range leans on the average player far less than the value does, so that it is as true for kyu as for dan. */
const RANGE_PRIOR = { mean: 2, variance: 9 ** 2 };

/** A Shogi Quest rating is `offset + slope × rank`, give or take `variance`. */
export interface QuestScale {
  offset: number;
  slope: number;
  variance: number;
}

export const QUEST_FILE = join(MODELS, 'quest.json');
let shipped: QuestScale | undefined;

function questScale(): QuestScale {
  shipped ??= JSON.parse(readFileSync(QUEST_FILE, 'utf8')) as QuestScale;
  return shipped;
}

/** A `weight` below 1 makes a game count for less, as an old one should. */
export type Weighted = Evidence & { weight?: number };

/** One reading for all the games. The player's own quirk is in every one of them, so it does not average out. */
export function combine(games: readonly Weighted[]): { rank: number; variance: number } {
  const precisionOf = ({ gameVariance, weight = 1 }: Weighted) => weight / gameVariance;
  const precision = sum(games.map(precisionOf));
  const mean = (of: (game: Weighted) => number) => sum(games.map((game) => precisionOf(game) * of(game))) / precision;
  return { rank: mean(({ rank }) => rank), variance: mean(({ playerVariance }) => playerVariance) + 1 / precision };
}

function expectedRank(reading: number, variance: number): number {
  const logWeights = GRID.map((rank) => Math.log(priorOf(rank)) - (rank - reading) ** 2 / (2 * variance));
  const top = Math.max(...logWeights);
  const weights = logWeights.map((logWeight) => Math.exp(logWeight - top));
  return sum(GRID.map((rank, index) => rank * (weights[index] ?? 0))) / sum(weights);
}

function rangeOf(value: number, centre: number, variance: number, tidy: (value: number) => number): Range {
  const half = Z_80 * Math.sqrt(variance);
  return { value: tidy(value), low: tidy(Math.min(value, centre - half)), high: tidy(Math.max(value, centre + half)) };
}

/** Null when there are no games. */
export function estimateFrom(games: readonly Weighted[], quest?: QuestScale): Estimate | null {
  if (games.every(({ weight }) => weight === 0)) return null;
  const reading = combine(games);
  const value = expectedRank(reading.rank, reading.variance);
  const trust = RANGE_PRIOR.variance / (RANGE_PRIOR.variance + reading.variance);
  const centre = RANGE_PRIOR.mean + trust * (reading.rank - RANGE_PRIOR.mean);
  const variance = trust * reading.variance;
  const { offset, slope, variance: questVariance } = quest ?? questScale();
  const asRank = (rank: number) => Math.round(100 * Math.max(RANKS.lowest, Math.min(RANKS.highest, rank))) / 100;
  const asRating = (rating: number) => Math.round(Math.max(0, rating));
  return {
    wars: rangeOf(value, centre, variance, asRank),
    quest: rangeOf(offset + slope * value, offset + slope * centre, slope ** 2 * variance + questVariance, asRating),
  };
}
