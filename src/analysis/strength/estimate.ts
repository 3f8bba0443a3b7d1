// From the evidence of some games to a rank and ratings, with their ranges. docs/research/rating.md has the reasoning.
import { sum } from 'simple-statistics';
import { itemAt } from '../../shared/arrays.ts';
import type { Estimate, Evidence, Range } from '../game/report.ts';
import { ratingOf, type Scale, shippedScales } from './scales.ts';

/** 30 kyu and 9 dan. */
export const RANKS = { lowest: -29, highest: 9 };
const HIGHEST_RATING = 3200;
const Z_80 = 1.2816;

/** Weak evidence is drawn towards a club's ranks: four in five between 5 kyu and 6 dan, and nearly half of them kyu. */
export const USUAL_RANK = 1;
const RANK_VARIANCE = 4 ** 2;

/** Far below the weakest people in the data, readings level off. This stretch puts random moves at 30 kyu. */
const STRETCH = { below: -7, times: 4 };

const stretched = (rank: number, times = STRETCH.times): number =>
  rank + (times - 1) * Math.min(0, rank - STRETCH.below);

/** How the readings of older releases, which took kyu players for dan, follow the true rank. */
const OLD_READINGS = { offset: 1.6, slope: 0.73, gameVariance: 17, playerVariance: 4 };

/** Evidence as today's model would give it. */
export function upToDate<E extends Evidence>(evidence: E): E {
  if (evidence.version) return evidence;
  const { offset, slope, ...variances } = OLD_READINGS;
  // Those did not level off.
  return {
    ...evidence,
    ...variances,
    rank: stretched((evidence.rank - offset) / slope, 1 / STRETCH.times),
    version: 2,
  };
}

/** The usual `pace` on each site. A game with no times and no clock is taken to have it. */
const PACES = { wars: 1, quest: 1.2, club24: 2 };
/** How much better a player's moves read for each unit of `pace`. */
const RANKS_A_PACE = 0.9;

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
export function combine(all: readonly Weighted[], usualPace = PACES.wars): { rank: number; variance: number } {
  const atUsualPace = ({ pace = usualPace, ...game }: Weighted) => ({
    ...game,
    rank: game.rank - RANKS_A_PACE * (pace - usualPace),
  });
  const games = withoutOutliers(all.map(upToDate).map(atUsualPace));
  const precisionOf = ({ gameVariance, weight = 1 }: Weighted) => weight / gameVariance;
  const precision = sum(games.map(precisionOf));
  const mean = (of: (game: Weighted) => number) => sum(games.map((game) => precisionOf(game) * of(game))) / precision;
  return { rank: mean(({ rank }) => rank), variance: mean(({ playerVariance }) => playerVariance) + 1 / precision };
}

const asRank = (rank: number) => Math.round(100 * Math.max(RANKS.lowest, Math.min(RANKS.highest, rank))) / 100;
const asRating = (rating: number) => Math.round(Math.max(0, Math.min(HIGHEST_RATING, rating)));

/** Null when there are no games. */
export function estimateFrom(games: readonly Weighted[], scales = shippedScales()): Required<Estimate> | null {
  if (games.every(({ weight }) => weight === 0)) return null;
  function on(site: keyof typeof PACES, scale: Scale, shown: (value: number) => number): Range {
    const reading = combine(games, PACES[site]);
    const trust = RANK_VARIANCE / (RANK_VARIANCE + reading.variance);
    const rank = USUAL_RANK + trust * (reading.rank - USUAL_RANK);
    const reach = Z_80 * Math.sqrt(trust * reading.variance);
    const value = ratingOf(stretched(rank), scale);
    const ranks = (stretched(rank + reach) - stretched(rank - reach)) / 2;
    const half = Math.hypot(scale.slope * ranks, Z_80 * Math.sqrt(scale.variance));
    return { value: shown(value), low: shown(value - half), high: shown(value + half) };
  }
  return {
    wars: on('wars', { offset: 0, slope: 1, variance: 0 }, asRank),
    quest: on('quest', scales.quest, asRating),
    club24: on('club24', scales.club24, asRating),
  };
}
