import { mean } from 'simple-statistics';
import { itemAt } from '../../src/analysis/evaluation.ts';
import type { Evidence } from '../../src/analysis/report.ts';
import { combine, type QuestScale } from '../../src/analysis/strength/estimate.ts';
import { type Estimator, evidenceFrom } from '../../src/analysis/strength/estimator.ts';
import { type Example, groupBy, LOWEST_LABEL } from '../../src/analysis/strength/fit.ts';
import { fitLine } from '../../src/analysis/strength/ridge.ts';
import type { LabelledSide } from './sides.ts';

export type RankedSide = LabelledSide & Example;

export const rankedOf = (sides: readonly LabelledSide[]): RankedSide[] =>
  sides.filter((side): side is RankedSide => side.rank !== undefined && side.rank >= LOWEST_LABEL);

export const evidenceOf = (estimator: Estimator, { features, moves }: Pick<Example, 'features' | 'moves'>): Evidence =>
  evidenceFrom(estimator, features, moves);

/** Quest's own ranks are 100 to 150 points apart, and a rank means much the same on both sites. */
const USUAL_SLOPE = { mean: 110, deviation: 25 };
const LEAST_VARIANCE = 80 ** 2;

/**
 * Ties Quest ratings to what the estimator reads in the same players' games. The readings are noisy and the ratings
 * are not, so it is the readings that are regressed. There are few players, so the slope leans on the usual one.
 */
export function fitQuest(estimator: Estimator, sides: readonly LabelledSide[]): QuestScale {
  const rated = sides.filter(({ rating }) => rating !== undefined);
  const players = [...groupBy(rated, ({ player }) => player).values()].map((own) => ({
    rating: mean(own.map(({ rating = 0 }) => rating)),
    ...combine(own.map((side) => evidenceOf(estimator, side))),
  }));
  const rows = players.map(({ rating, rank, variance }) => ({
    features: [rating],
    target: rank,
    weight: 1 / variance,
  }));
  const total = rows.reduce((sum, { weight }) => sum + weight, 0);
  const average = (of: (player: (typeof players)[number]) => number) =>
    players.reduce((sum, player) => sum + of(player) / player.variance, 0) / total;
  const centre = average(({ rating }) => rating);
  const measured = {
    value: itemAt(fitLine(rows).weights, 0),
    precision: total * average(({ rating }) => (rating - centre) ** 2),
  };
  const usual = { value: 1 / USUAL_SLOPE.mean, precision: (USUAL_SLOPE.mean ** 2 / USUAL_SLOPE.deviation) ** 2 };
  const slope =
    (measured.precision + usual.precision) / (measured.value * measured.precision + usual.value * usual.precision);
  const offset = centre - slope * average(({ rank }) => rank);
  const unexplained = mean(
    players.map(({ rating, rank, variance }) => (offset + slope * rank - rating) ** 2 - slope ** 2 * variance),
  );
  return {
    offset: Math.round(offset),
    slope: Math.round(slope),
    variance: Math.round(Math.max(LEAST_VARIANCE, unexplained)),
  };
}
