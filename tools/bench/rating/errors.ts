// The estimator's errors on players that nothing was fitted or tuned on.
import { mean, quantile, sampleCorrelation } from 'simple-statistics';
import type { Estimate } from '../../../src/analysis/game/report.ts';
import { estimateFrom } from '../../../src/analysis/strength/estimate.ts';
import { paceOf } from '../../../src/analysis/strength/evidence.ts';
import { fitLine } from '../../../src/analysis/strength/ridge.ts';
import { rankOf, ratingOf } from '../../../src/analysis/strength/scales.ts';
import { groupBy, itemAt } from '../../../src/shared/arrays.ts';
import { clusteredMean, formatInterval } from '../../support/statistics.ts';
import { CLUB_SET } from '../../training/games.ts';
import {
  clubSides,
  evidenceOf,
  fitModel,
  type Model,
  questSides,
  redrawnLinks,
  warsSides,
} from '../../training/rating/models.ts';
import type { LabelledSide } from '../../training/rating/sides.ts';
import { chunksOf, deviationOf, errorOf, evenMean, foldsOf, overPlayers, row, type Trial } from './trials.ts';

const SIZES = [1, 4, 10];
type ScaleName = keyof Estimate;

export function estimateOf({ estimator, scales }: Model, sides: readonly LabelledSide[]) {
  const estimate = estimateFrom(
    sides.map((side) => evidenceOf(estimator, side)),
    scales,
  );
  if (!estimate) throw new Error('A trial has no games.');
  return estimate;
}

function trialsOf(model: Model, sides: readonly LabelledSide[], scale: ScaleName, size: number) {
  return chunksOf(sides, size).map(({ sides, ...trial }) => {
    const estimate = estimateOf(model, sides);
    const { value, low, high } = estimate[scale];
    return {
      ...trial,
      value,
      isCovered: low <= trial.label && trial.label <= high,
      shown: Math.round(estimate.wars.value),
    };
  });
}

type Judged = ReturnType<typeof trialsOf>[number];

const playersIn = (trials: readonly Trial[]): number => new Set(trials.map(({ player }) => player)).size;

function percentOf(trials: readonly Judged[], holds: (trial: Judged) => boolean): string {
  if (playersIn(trials) < 5) return `${playersIn(trials)} players`;
  const share = overPlayers(trials, (some) => 100 * evenMean(some, (trial) => Number(holds(trial))));
  return `${formatInterval(share, 0)}% of ${playersIn(trials)}`;
}

/** Those whom the bot is for, and the claim about them that is checked. */
const WEAKEST = {
  club24: {
    name: 'under 600',
    has: ({ label }: Judged) => label < 600,
    claim: '2 dan or more',
    holds: ({ shown }: Judged) => shown >= 2,
  },
  wars: {
    name: '1 to 3 kyu',
    has: ({ label }: Judged) => label <= 0 && label >= -2,
    claim: 'a kyu rank',
    holds: ({ shown }: Judged) => shown <= 0,
  },
};

/** `columns` has the trials of each number of games. */
function printTable(title: string, scale: keyof typeof WEAKEST, columns: readonly Judged[][]): void {
  const digits = scale === 'wars' ? 2 : 0;
  const line = (name: string, cell: (trials: Judged[]) => string | number) => row(name, ...columns.map(cell));
  const error = (trials: readonly Judged[]) => errorOf(trials, ({ value }) => value);
  const { name, has, claim, holds } = WEAKEST[scale];
  console.log(`\n${title}`);
  row('Games', ...SIZES.slice(0, columns.length));
  line('Players, and their SD', (trials) => `${playersIn(trials)}; ${deviationOf(trials).toFixed(digits)}`);
  line('RMSE', (trials) => formatInterval(overPlayers(trials, error), digits));
  line('RMSE ÷ SD', (trials) =>
    formatInterval(
      overPlayers(trials, (some) => error(some) / deviationOf(some)),
      2,
    ),
  );
  line('The range holds', (trials) => percentOf(trials, ({ isCovered }) => isCovered));
  line(`… for those ${name}`, (trials) => percentOf(trials.filter(has), ({ isCovered }) => isCovered));
  line(`Those ${name} are shown ${claim}`, (trials) => percentOf(trials.filter(has), holds));
}

const withGames = (sides: readonly LabelledSide[], games: number): LabelledSide[] =>
  [...groupBy(sides, ({ player }) => player).values()].flatMap((own) => (own.length >= games ? own : []));

function printCarryOver(title: string, guessed: readonly (Trial & { value: number })[]): void {
  const correlation = overPlayers(guessed, (some) =>
    sampleCorrelation(
      some.map(({ value }) => value),
      some.map(({ label }) => label),
    ),
  );
  const bias = clusteredMean(guessed.map(({ player, value, label }) => ({ cluster: player, value: value - label })));
  console.log(
    `${title}, ${playersIn(guessed)} players: r ${formatInterval(correlation, 2)}, off by ${formatInterval(bias, 1)}`,
  );
}

function printLink(model: Model, fitting: readonly LabelledSide[]): void {
  const links = redrawnLinks(model.clubOnly, warsSides(fitting));
  console.log(`\nThe scales: ${JSON.stringify(model.scales)}`);
  for (const rank of [-4, -2, 0, 1, 3, 5, 7]) {
    const ratings = links.map((link) => ratingOf(rank, link));
    const [value, low, high] = [
      ratingOf(rank, model.scales.club24),
      quantile(ratings, 0.025),
      quantile(ratings, 0.975),
    ];
    console.log(`Wars rank ${rank} is Club 24 ${formatInterval({ value, low, high }, 0)}`);
  }
}

/** How much higher a player reads, at the same rating, for each unit of pace. */
function printPace({ estimator, scales }: Model, sides: readonly LabelledSide[]): void {
  const trials = sides.flatMap((side) => {
    const pace = paceOf(side.game, side.side);
    const target = evidenceOf(estimator, side).rank - rankOf(side.label, scales.club24);
    return pace === undefined ? [] : { player: side.player, label: side.label, features: [pace], target, weight: 1 };
  });
  const slope = overPlayers(trials, (some) => itemAt(fitLine(some).weights, 0));
  console.log(`Ranks for each unit of pace: ${formatInterval(slope, 2)}`);
}

export function printErrors(sides: readonly LabelledSide[]): void {
  const [fitting = [], test = []] = ['fitting', 'test'].map((wanted) => sides.filter(({ group }) => group === wanted));
  const model = fitModel(fitting);
  // The tables are of the moves alone, as many records have no times.
  for (const [scale, own] of [
    ['club24', clubSides(test)],
    ['wars', warsSides(test)],
  ] as const) {
    printTable(
      `${scale}: all who have that many games`,
      scale,
      [1, 4].map((size) => trialsOf(model, own, scale, size)),
    );
    printTable(
      `${scale}: the same players`,
      scale,
      SIZES.map((size) => trialsOf(model, withGames(own, 10), scale, size)),
    );
  }
  const crossed = foldsOf(sides).flatMap(({ fitted, judged }) =>
    trialsOf(fitModel(fitted), warsSides(judged), 'wars', 1),
  );
  printTable('wars: all players, by five-fold cross-validation', 'wars', [crossed]);
  printLink(model, fitting);
  printPace(model, clubSides(fitting));

  console.log('\nGames between people, which the Club 24 model has never seen');
  for (const [set, own] of groupBy(warsSides(sides), ({ source }) => source.set)) {
    printCarryOver(
      `Its reading of ${set}`,
      own.map((side) => ({ ...side, value: evidenceOf(model.clubOnly, side).rank })),
    );
  }
  const people = sides.filter(({ source }) => source.site === 'club24' && source.set !== CLUB_SET);
  printCarryOver('The estimate for Club 24', trialsOf(model, people, 'club24', 1));
  const quest = trialsOf(model, questSides(sides), 'quest', 1);
  const centre = mean(quest.map(({ label }) => label));
  const rmse = (guess: (trial: Judged) => number) =>
    overPlayers(quest, (some) => Math.sqrt(mean(some.map((trial) => (guess(trial) - trial.label) ** 2))));
  console.log(
    `Quest, one game of ${playersIn(quest)} players: RMSE ${formatInterval(
      rmse(({ value }) => value),
      0,
    )}; guessing, ${formatInterval(
      rmse(() => centre),
      0,
    )}`,
  );
}
