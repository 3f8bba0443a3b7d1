// From the evidence of some games to a rank and ratings, with their ranges. docs/research/rating.md has the reasoning.
import { sum } from 'simple-statistics';
import { itemAt } from '../../shared/arrays.ts';
import type { Estimate, Evidence, Range } from '../game/report.ts';
import { ratingOf, type Scale, shippedScales } from './scales.ts';

/** 30 kyu and 9 dan. */
export const RANKS = { lowest: -29, highest: 9 };
const HIGHEST_RATING = 3200;
const Z_80 = 1.2816;

/** A club's members are mostly kyu players. Weak evidence is drawn towards this rank. */
export const USUAL_RANK = 0;
const RANK_VARIANCE = 6 ** 2;

/** How the readings of older releases, which took kyu players for dan, follow the true rank. */
const OLD_READINGS = { offset: 0, slope: 1, gameVariance: 9, playerVariance: 2 };

/** Evidence as today's model would give it. */
export function upToDate<E extends Evidence>(evidence: E): E {
  if (evidence.version) return evidence;
  const { offset, slope, ...variances } = OLD_READINGS;
  return { ...evidence, ...variances, rank: (evidence.rank - offset) / slope, version: 2 };
}

/** A `weight` below 1 makes a game count for less, as an old one should. */
export type Weighted = Evidence & { weight?: number };

/** Among three games or more, the best and the worst count as at most one standard error beyond the next. */
function withoutOutliers(games: readonly Weighted[]): readonly Weighted[] {
  if (games.length < 3) return games;
  const ranks = games.map(({ rank }) => rank).sort((a, b) => a - b);
  return games.map((game) => {
    const reach = Math.sqrt(game.gameVariance);
    const [least, most] = [itemAt(ranks, 1) - reach, itemAt(ranks, ranks.length - 2) + reach];
    return { ...game, rank: Math.max(least, Math.min(most, game.rank)) };
  });
}

/** One reading for all the games. The player's own quirk is in every one of them, so it does not average out. */
export function combine(all: readonly Weighted[]): { rank: number; variance: number } {
  const games = withoutOutliers(all.map(upToDate));
  const precisionOf = ({ gameVariance, weight = 1 }: Weighted) => weight / gameVariance;
  const precision = sum(games.map(precisionOf));
  const mean = (of: (game: Weighted) => number) => sum(games.map((game) => precisionOf(game) * of(game))) / precision;
  return { rank: mean(({ rank }) => rank), variance: mean(({ playerVariance }) => playerVariance) + 1 / precision };
}

function rangeOf(value: number, variance: number, shown: (value: number) => number): Range {
  const half = Z_80 * Math.sqrt(variance);
  return { value: shown(value), low: shown(value - half), high: shown(value + half) };
}

const asRank = (rank: number) => Math.round(100 * Math.max(RANKS.lowest, Math.min(RANKS.highest, rank))) / 100;
const asRating = (rating: number) => Math.round(Math.max(0, Math.min(HIGHEST_RATING, rating)));

/** Null when there are no games. */
export function estimateFrom(games: readonly Weighted[], scales = shippedScales()): Required<Estimate> | null {
  if (games.every(({ weight }) => weight === 0)) return null;
  const reading = combine(games);
  const trust = RANK_VARIANCE / (RANK_VARIANCE + reading.variance);
  const rank = USUAL_RANK + trust * (reading.rank - USUAL_RANK);
  const variance = trust * reading.variance;
  const on = (scale: Scale) => rangeOf(ratingOf(rank, scale), scale.slope ** 2 * variance + scale.variance, asRating);
  return { wars: rangeOf(rank, variance, asRank), quest: on(scales.quest), club24: on(scales.club24) };
}
