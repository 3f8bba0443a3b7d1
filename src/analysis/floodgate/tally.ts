// Adds up many games' rates for each engine, and fits lines from a rate to a rating, as the paper does.
import { linearRegression, linearRegressionLine, rSquared } from 'simple-statistics';
import { TEXT } from '../../locales/index.ts';
import { Refusal } from '../../shared/refusal.ts';
import {
  type Counts,
  type JudgedSide,
  rateOf,
  sumCounts,
  VARIANTS,
  type Variant,
  VERDICTS,
  type Verdict,
} from './rates.ts';

/** rating = intercept + slope × rate */
export interface RatingLine {
  variant: Variant;
  verdict: Verdict;
  slope: number;
  intercept: number;
  rSquared: number;
}

export interface Fit extends RatingLine {
  points: number;
}

/** Any two points lie on a line. */
export const MIN_POINTS = 3;

/** The ratings of the paper's groups lay within these. */
export const PAPER_RANGE = { low: 1250, high: 3450 };

export const PAPER_LINES: readonly (RatingLine & { judge: string })[] = [
  { judge: 'gps_normal', variant: 'plain', verdict: 'bad', slope: -30200.71, intercept: 11227.23, rSquared: 0.632 },
  { judge: 'gps_normal', variant: 'plain', verdict: 'good', slope: -40575.69, intercept: 6091.58, rSquared: 0.866 },
  { judge: 'gps_l', variant: 'plain', verdict: 'bad', slope: -38529.26, intercept: 11540.86, rSquared: 0.619 },
];

/** What the paper's formulas give. They belong to its judges, so any other judge gives none. */
export function paperRatings(judge: string | null, counts: Counts): { verdict: Verdict; rating: number }[] {
  return PAPER_LINES.filter((line) => line.judge === judge).flatMap(({ variant, verdict, slope, intercept }) => {
    const rate = rateOf(counts, variant, verdict);
    return rate === null ? [] : [{ verdict, rating: Math.round(intercept + slope * rate) }];
  });
}

/** Least squares of rating on each rate. A rate has no line with too few points, or if it or the rating never varies. */
export function fitLines(groups: readonly { rating: number; counts: Counts }[]): Fit[] {
  return VARIANTS.flatMap((variant) =>
    VERDICTS.flatMap((verdict) => {
      const points = groups.flatMap(({ rating, counts }): [number, number][] => {
        const rate = rateOf(counts, variant, verdict);
        return rate === null ? [] : [[rate, rating]];
      });
      const varies = (axis: 0 | 1) => new Set(points.map((point) => point[axis].toPrecision(12))).size > 1;
      if (points.length < MIN_POINTS || !varies(0) || !varies(1)) return [];
      const line = linearRegression(points);
      const fit = { slope: line.m, intercept: line.b, rSquared: rSquared(points, linearRegressionLine(line)) };
      return [{ variant, verdict, ...fit, points: points.length }];
    }),
  );
}

const MAX_ROWS = 200_000;

/** The edges of the paper's eight groups. */
const BAND_EDGES = [PAPER_RANGE.low, 1650, 2150, 2350, 2550, 2650, 2750, 2950, PAPER_RANGE.high];
/** Engines have since outgrown them, so bands of this width go on at both ends. */
const OUTER_BAND = 250;

/** An engine, or a band of ratings, under one judge. */
interface Row {
  name: string | null;
  games: number;
  /** The mean over the games that give one. */
  rating: number | null;
  counts: Counts;
}

export interface JudgeTable {
  judge: string | null;
  /** The highest rating first. */
  rows: Row[];
  fits: Fit[];
}

interface Sums {
  games: number;
  counts: Counts;
  ratings: number;
  ratingTotal: number;
}

function bandOf(rating: number): string {
  const below = BAND_EDGES.findLast((edge) => edge <= rating);
  const above = BAND_EDGES.find((edge) => edge > rating);
  if (below && above) return `${below}..${above - 1}`;
  const edge = below ?? PAPER_RANGE.low;
  const low = edge + Math.floor((rating - edge) / OUTER_BAND) * OUTER_BAND;
  return `${low}..${low + OUTER_BAND - 1}`;
}

const byName = (a: string | null, b: string | null) => (a ?? '').localeCompare(b ?? '', 'en');

/** Adds games up for each engine and judge. It keeps sums alone, so its size does not depend on the number of games. */
export class Tally {
  /** By the JSON of [judge, name]. A name itself is a slice of its record, and would keep all of that in memory. */
  readonly #sums = new Map<string, Sums>();

  /** With `bands`, rows are bands of ratings as in the paper, and sides with no rating are left out. */
  constructor(private readonly options: { bands?: boolean } = {}) {}

  /** Takes the judged sides of one game. */
  add(sides: readonly JudgedSide[]): void {
    const entries = sides.flatMap((side) => {
      const { judge, engine, rating } = side;
      if (!this.options.bands) return [{ ...side, key: JSON.stringify([judge, engine]) }];
      return rating === undefined ? [] : [{ ...side, key: JSON.stringify([judge, bandOf(rating)]) }];
    });
    if (this.#sums.size >= MAX_ROWS && entries.some(({ key }) => !this.#sums.has(key))) {
      throw new Refusal('too-many-engines', TEXT.floodgate.tableFull(MAX_ROWS));
    }
    for (const [index, { key, rating, counts }] of entries.entries()) {
      const sums = this.#sums.get(key) ?? { games: 0, counts: sumCounts([]), ratings: 0, ratingTotal: 0 };
      const isSelfPlay = key === entries[index - 1]?.key;
      this.#sums.set(key, {
        games: sums.games + (isSelfPlay ? 0 : 1),
        counts: sumCounts([sums.counts, counts]),
        ratings: sums.ratings + (rating === undefined ? 0 : 1),
        ratingTotal: sums.ratingTotal + (rating ?? 0),
      });
    }
  }

  /** A table for each judge, since no two judges share a scale. */
  tables(): JudgeTable[] {
    const judges = new Map<string | null, Row[]>();
    for (const [key, { games, counts, ratings, ratingTotal }] of this.#sums) {
      const [judge, name] = JSON.parse(key) as [string | null, string | null];
      if (!judges.has(judge)) judges.set(judge, []);
      judges.get(judge)?.push({ name, games, rating: ratings > 0 ? ratingTotal / ratings : null, counts });
    }
    return [...judges]
      .sort(([a], [b]) => byName(a, b))
      .map(([judge, rows]) => ({
        judge,
        rows: rows.sort((a, b) => (b.rating ?? -Infinity) - (a.rating ?? -Infinity) || byName(a.name, b.name)),
        fits: fitLines(rows.flatMap(({ rating, counts }) => (rating === null ? [] : [{ rating, counts }]))),
      }));
  }
}
