// Fits one estimator to the players of two sites, and the lines that link their scales. docs/research/rating.md has the method.
import { mean, sampleVariance } from 'simple-statistics';
import type { Evidence } from '../../../src/analysis/game/report.ts';
import { combine } from '../../../src/analysis/strength/estimate.ts';
import { type Estimator, evidenceFrom } from '../../../src/analysis/strength/evidence.ts';
import { type Example, fitEstimator, LOWEST_LABEL, weigh } from '../../../src/analysis/strength/fit.ts';
import { fitLine } from '../../../src/analysis/strength/ridge.ts';
import { rankOf, type Scale, type Scales } from '../../../src/analysis/strength/scales.ts';
import { groupBy, itemAt } from '../../../src/shared/arrays.ts';
import { resample } from '../../support/statistics.ts';
import { CLUB_SET } from '../games.ts';
import type { LabelledSide } from './sides.ts';

export type RankedSide = LabelledSide & Example;

export const warsSides = (sides: readonly LabelledSide[]): RankedSide[] =>
  sides.flatMap((side) =>
    side.source.site === 'wars' && side.label >= LOWEST_LABEL ? { ...side, rank: side.label } : [],
  );

export const clubSides = (sides: readonly LabelledSide[]) => sides.filter(({ source }) => source.set === CLUB_SET);
export const questSides = (sides: readonly LabelledSide[]) => sides.filter(({ source }) => source.site === 'quest');

export const evidenceOf = (estimator: Estimator, { features, moves }: Pick<Example, 'features' | 'moves'>): Evidence =>
  evidenceFrom(estimator, features, moves);

function mustFit(sides: readonly Example[]): Estimator {
  const estimator = fitEstimator(sides);
  if (!estimator) throw new Error('The moves say nothing about the ranks.');
  return estimator;
}

const rankedBy = (sides: readonly LabelledSide[], scale: Scale): RankedSide[] =>
  sides.map((side) => ({ ...side, rank: rankOf(side.label, scale) }));

/** Any scale serves for a first fit. This one spreads Club 24's players over the bands of rank. */
const FIRST_SCALE: Scale = { offset: 300, slope: 300, variance: 0 };

/** What a model that knows only Club 24 reads in the games of Shogi Wars players, as a line in their rank. */
function linkToWars(clubOnly: Estimator, wars: readonly RankedSide[]): Scale {
  const { offset, weights } = fitLine(
    weigh(wars).map((side) => ({ ...side, features: [side.rank], target: evidenceOf(clubOnly, side).rank })),
  );
  const { offset: zero, slope: step } = FIRST_SCALE;
  return { offset: Math.round(zero + step * offset), slope: Math.round(step * itemAt(weights, 0)), variance: 0 };
}

/** The link for each of many draws of the Wars players. */
export function redrawnLinks(clubOnly: Estimator, wars: readonly RankedSide[]): Scale[] {
  return resample([...groupBy(wars, ({ player }) => player).values()], 100).map((players) =>
    linkToWars(
      clubOnly,
      players.flatMap((own, index) => own.map((side) => ({ ...side, player: String(index) }))),
    ),
  );
}

/** An assumption. The Quest players of the data are too alike for it to be fitted. */
const POINTS_A_RANK = 100;
const LEAST_VARIANCE = 100 ** 2;

/** Ties Quest ratings to what the estimator reads in the same players' games. */
function linkToQuest(estimator: Estimator, sides: readonly LabelledSide[]): Scale {
  const players = [...groupBy(sides, ({ player }) => player).values()].map((own) => {
    const { rank, variance } = combine(own.map((side) => evidenceOf(estimator, side)));
    return { gap: mean(own.map(({ label }) => label)) - POINTS_A_RANK * rank, noise: POINTS_A_RANK ** 2 * variance };
  });
  const offset = mean(players.map(({ gap }) => gap));
  const unexplained = mean(players.map(({ gap, noise }) => (gap - offset) ** 2 - noise));
  return {
    offset: Math.round(offset),
    slope: POINTS_A_RANK,
    variance: Math.round(Math.max(LEAST_VARIANCE, unexplained)),
  };
}

export interface Model {
  estimator: Estimator;
  scales: Scales;
  clubOnly: Estimator;
}

export function fitModel(sides: readonly LabelledSide[]): Model {
  const [club, wars] = [clubSides(sides), warsSides(sides)];
  const clubOnly = mustFit(rankedBy(club, FIRST_SCALE));
  const variance = Math.round(sampleVariance(redrawnLinks(clubOnly, wars).map(({ offset }) => offset)));
  const club24 = { ...linkToWars(clubOnly, wars), variance };
  const estimator = mustFit([...rankedBy(club, club24), ...wars]);
  return { estimator, scales: { club24, quest: linkToQuest(estimator, questSides(sides)) }, clubOnly };
}
