import { mean } from 'simple-statistics';
import type { Evidence } from '../../../src/analysis/game/report.ts';
import { combine, type Estimator, evidenceFrom, type QuestScale } from '../../../src/analysis/strength/estimate.ts';
import { type Example, LOWEST_LABEL } from '../../../src/analysis/strength/fit.ts';
import { groupBy } from '../../../src/shared/arrays.ts';
import type { LabelledSide } from './sides.ts';

export type RankedSide = LabelledSide & Example;

export const rankedOf = (sides: readonly LabelledSide[]): RankedSide[] =>
  sides.filter((side): side is RankedSide => side.rank !== undefined && side.rank >= LOWEST_LABEL);

export const evidenceOf = (estimator: Estimator, { features, moves }: Pick<Example, 'features' | 'moves'>): Evidence =>
  evidenceFrom(estimator, features, moves);

/** An assumption. The Quest players of the data are too alike for it to be fitted. */
const POINTS_A_RANK = 100;
const LEAST_VARIANCE = 100 ** 2;

/** Ties Quest ratings to what the estimator reads in the same players' games. */
export function fitQuest(estimator: Estimator, sides: readonly LabelledSide[]): QuestScale {
  const rated = sides.filter(({ rating }) => rating !== undefined);
  const players = [...groupBy(rated, ({ player }) => player).values()].map((own) => {
    const { rank, variance } = combine(own.map((side) => evidenceOf(estimator, side)));
    return {
      gap: mean(own.map(({ rating = 0 }) => rating)) - POINTS_A_RANK * rank,
      noise: POINTS_A_RANK ** 2 * variance,
    };
  });
  const offset = mean(players.map(({ gap }) => gap));
  const unexplained = mean(players.map(({ gap, noise }) => (gap - offset) ** 2 - noise));
  return {
    offset: Math.round(offset),
    slope: POINTS_A_RANK,
    variance: Math.round(Math.max(LEAST_VARIANCE, unexplained)),
  };
}
