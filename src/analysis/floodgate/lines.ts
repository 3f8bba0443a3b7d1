// Straight lines from a rate to a rating: the paper's own, and those fitted to other records.
import { linearRegression, linearRegressionLine, rSquared } from 'simple-statistics';
import { type Counts, rateOf, VARIANTS, type Variant, VERDICTS, type Verdict } from './rates.ts';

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
