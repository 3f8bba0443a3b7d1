// Our estimator beside the paper's, on players that none of them was fitted on.
import { mean, sampleCorrelation } from 'simple-statistics';
import { type Estimator, estimateFrom } from '../../../src/analysis/strength/estimate.ts';
import { PENALTIES } from '../../../src/analysis/strength/features.ts';
import { fitEstimator, LOWEST_LABEL } from '../../../src/analysis/strength/fit.ts';
import { fitLine, predict } from '../../../src/analysis/strength/ridge.ts';
import { groupBy } from '../../../src/shared/arrays.ts';
import { clusteredMean, formatInterval } from '../../support/statistics.ts';
import { evidenceOf, fitQuest, type RankedSide, rankedOf } from '../../training/rating/models.ts';
import type { LabelledSide } from '../../training/rating/sides.ts';
import { changesOf, paperRating } from './paper.ts';
import {
  chunksOf,
  deviationOf,
  errorOf,
  evenMean,
  evenWeights,
  foldsOf,
  overPlayers,
  row,
  type Split,
  splitBy,
} from './trials.ts';

const SIZES = [1, 4, 10];
const METHODS = {
  mean: 'Guessing the mean',
  printed: "The paper's formula",
  refitted: 'The same, refitted',
  ours: 'Ours',
};

export function mustFit(sides: readonly RankedSide[], penalties = PENALTIES): Estimator {
  const estimator = fitEstimator(sides, penalties);
  if (!estimator) throw new Error('The moves say nothing about the ranks.');
  return estimator;
}

function meanLossOf(sides: readonly LabelledSide[]): number | undefined {
  const changes = sides.flatMap((side) => changesOf(side));
  return changes.length > 0 ? mean(changes) : undefined;
}

function estimateOf(estimator: Estimator, sides: readonly LabelledSide[], quest?: Parameters<typeof estimateFrom>[1]) {
  const estimate = estimateFrom(
    sides.map((side) => evidenceOf(estimator, side)),
    quest,
  );
  if (!estimate) throw new Error('A trial has no games.');
  return estimate;
}

/** With no counted move, the paper's methods guess the mean. */
function trialsOf({ fitted, judged }: Split<LabelledSide>) {
  const ranked = rankedOf(fitted);
  const estimator = mustFit(ranked);
  const { offset, slope } = fitQuest(estimator, fitted);
  const centre = evenMean(ranked, ({ rank }) => rank);
  return SIZES.flatMap((size) => {
    const line = fitLine(
      evenWeights(chunksOf(ranked, size)).flatMap(({ sides, rank, weight }) => {
        const loss = meanLossOf(sides);
        return loss === undefined ? [] : { features: [loss], target: rank, weight };
      }),
    );
    return chunksOf(rankedOf(judged), size).map(({ sides, ...trial }) => {
      const loss = meanLossOf(sides);
      const { value, low, high } = estimateOf(estimator, sides).wars;
      const printed = loss === undefined ? centre : (paperRating(loss) - offset) / slope;
      const refitted = loss === undefined ? centre : predict(line, [loss]);
      return {
        ...trial,
        size,
        mean: centre,
        printed,
        refitted,
        ours: value,
        isCovered: low <= trial.rank && trial.rank <= high,
      };
    });
  });
}

function printTable(title: string, splits: readonly Split<LabelledSide>[]): void {
  const all = splits.flatMap(trialsOf);
  const columns = SIZES.map((size) => all.filter((trial) => trial.size === size));
  type Trials = readonly (typeof all)[number][];
  const line = (name: string, cell: (trials: Trials) => string | number) => row(name, ...columns.map(cell));
  const figure = (name: string, of: (trials: Trials) => number) =>
    line(name, (trials) => formatInterval(overPlayers(trials, of), 2));
  console.log(`\n${title}`);
  row('Games', ...SIZES);
  line('Players', (trials) => new Set(trials.map(({ player }) => player)).size);
  line('SD of their ranks', (trials) => deviationOf(trials).toFixed(2));
  for (const method of Object.keys(METHODS) as (keyof typeof METHODS)[]) {
    figure(METHODS[method], (trials) => errorOf(trials, (trial) => trial[method]));
  }
  figure('Ours ÷ SD', (trials) => errorOf(trials, ({ ours }) => ours) / deviationOf(trials));
  for (const [name, isDan] of [
    ['kyu', false],
    ['dan', true],
  ] as const) {
    line(`The range holds, ${name}`, (trials) => {
      const own = trials.filter(({ rank }) => rank >= 1 === isDan);
      const players = new Set(own.map(({ player }) => player)).size;
      if (players < 5) return `${players} players`;
      const held = overPlayers(own, (some) => 100 * evenMean(some, ({ isCovered }) => Number(isCovered)));
      return `${formatInterval(held, 0)}% of ${players} players`;
    });
  }
}

function printQuest(sides: readonly LabelledSide[]): void {
  const trials = foldsOf(sides).flatMap(({ fitted, judged }) => {
    const estimator = mustFit(rankedOf(fitted));
    const scale = fitQuest(estimator, fitted);
    const rated = judged.flatMap((side) => (side.rating === undefined ? [] : { ...side, rank: side.rating }));
    return [1, 4].flatMap((size) =>
      chunksOf(rated, size).map((trial) => ({
        ...trial,
        size,
        guess: estimateOf(estimator, trial.sides, scale).quest.value,
      })),
    );
  });
  for (const size of [1, 4]) {
    const own = trials.filter((trial) => trial.size === size);
    const error = overPlayers(own, (some) => Math.sqrt(mean(some.map(({ guess, rank }) => (guess - rank) ** 2))));
    const centre = mean(own.map(({ rank }) => rank));
    const deviation = Math.sqrt(mean(own.map(({ rank }) => (rank - centre) ** 2))).toFixed(0);
    const players = new Set(own.map(({ player }) => player)).size;
    console.log(
      `Quest, ${size} games: RMSE ${formatInterval(error, 0)} over ${players} players, whose SD is ${deviation}`,
    );
  }
}

/** A model that had learnt only which collection a game came from would tell nothing within another. */
function printAcrossSets(sides: readonly RankedSide[]): void {
  for (const set of new Set(sides.map(({ source }) => source.set))) {
    const players = new Set(sides.filter(({ source }) => source.set === set).map(({ player }) => player));
    const { fitted, judged } = splitBy(sides, ({ player }) => players.has(player));
    const estimator = mustFit(fitted);
    const trials = judged.map((side) => ({ ...side, guess: evidenceOf(estimator, side).rank }));
    const correlation = overPlayers(trials, (some) =>
      sampleCorrelation(
        some.map(({ guess }) => guess),
        some.map(({ rank }) => rank),
      ),
    );
    const bias = clusteredMean(trials.map(({ player, guess, rank }) => ({ cluster: player, value: guess - rank })));
    console.log(
      `Fitted without ${set}, and judged on it: r ${formatInterval(correlation, 2)}, bias ${formatInterval(bias, 1)}`,
    );
  }
}

/** Players of a rank who had more time should read higher. */
function printByClock(sides: readonly RankedSide[]): void {
  const errors = foldsOf(sides).flatMap(({ fitted, judged }) => {
    const estimator = mustFit(fitted);
    return judged.map((side) => ({
      ...side,
      cluster: side.player,
      value: evidenceOf(estimator, side).rank - side.rank,
    }));
  });
  for (const [clock, own] of groupBy(errors, ({ source }) => source.timeControl)) {
    console.log(`Clock ${clock}: readings are off by ${formatInterval(clusteredMean(own), 1)} in ${own.length} games`);
  }
}

export function printErrors(sides: readonly LabelledSide[]): void {
  console.log(
    `RMSE in ranks, with the bands of rank weighing the same. Ranks below ${1 - LOWEST_LABEL} kyu are left out.`,
  );
  printTable('Players held out from fitting and design', [splitBy(sides, ({ group }) => group === 'test')]);
  printTable('All players, by five-fold cross-validation', foldsOf(sides));
  printQuest(sides);
  printAcrossSets(rankedOf(sides));
  printByClock(rankedOf(sides));
}
