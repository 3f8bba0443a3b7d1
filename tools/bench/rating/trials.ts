// A trial is an attempt to tell one player's rank from some of their games.
import { quantile, sum } from 'simple-statistics';
import { RANKS } from '../../../src/analysis/strength/estimate.ts';
import { bandOf, foldOf } from '../../../src/analysis/strength/fit.ts';
import { groupBy } from '../../../src/shared/arrays.ts';
import { type Interval, resample } from '../../support/statistics.ts';
import type { LabelledSide } from '../../training/rating/sides.ts';

export interface Trial {
  player: string;
  /** The truth: a Shogi Wars rank, or a rating. */
  label: number;
}

/** Ratings fall in ten bands from 0 to 3000. */
const ratingBand = (rating: number): number => Math.min(9, Math.floor(rating / 300));

interface Split<Side> {
  fitted: Side[];
  judged: Side[];
}

/** No game is on both sides of a split, even through its other player. */
function splitBy<Side extends LabelledSide>(sides: readonly Side[], isJudged: (side: Side) => boolean): Split<Side> {
  const judged = sides.filter(isJudged);
  const games = new Set(judged.map(({ source }) => source.id));
  return { judged, fitted: sides.filter((side) => !isJudged(side) && !games.has(side.source.id)) };
}

export const foldsOf = <Side extends LabelledSide>(sides: readonly Side[], folds = 5): Split<Side>[] =>
  Array.from({ length: folds }, (_, fold) => splitBy(sides, ({ player }) => foldOf(player, folds) === fold));

/** Each player's games, `size` at a time. What is left over is dropped. */
export function chunksOf<Side extends Trial>(sides: readonly Side[], size: number): (Trial & { sides: Side[] })[] {
  return [...groupBy(sides, ({ player }) => player)].flatMap(([player, own]) =>
    Array.from({ length: Math.floor(own.length / size) }, (_, index) => {
      const chunk = own.slice(index * size, (index + 1) * size);
      return { player, label: sum(chunk.map(({ label }) => label)) / size, sides: chunk };
    }),
  );
}

/** Each band of ranks weighs the same, and so does each player within a band. */
export function evenWeights<T extends Trial>(trials: readonly T[]): (T & { weight: number })[] {
  const areRatings = trials.some(({ label }) => label > RANKS.highest);
  const bands = groupBy(trials, ({ label }) => (areRatings ? ratingBand : bandOf)(label));
  return [...bands.values()].flatMap((band) => {
    const players = groupBy(band, ({ player }) => player);
    return [...players.values()].flatMap((own) =>
      own.map((trial) => ({ ...trial, weight: 1 / (own.length * players.size * bands.size) })),
    );
  });
}

export const evenMean = <T extends Trial>(trials: readonly T[], value: (trial: T) => number): number =>
  sum(evenWeights(trials).map((trial) => trial.weight * value(trial)));

export const errorOf = <T extends Trial>(trials: readonly T[], guess: (trial: T) => number): number =>
  Math.sqrt(evenMean(trials, (trial) => (guess(trial) - trial.label) ** 2));

export function deviationOf(trials: readonly Trial[]): number {
  const centre = evenMean(trials, ({ label }) => label);
  return errorOf(trials, () => centre);
}

/** The interval comes from drawing the players again, 300 times. */
export function overPlayers<T extends Trial>(trials: readonly T[], figure: (trials: readonly T[]) => number): Interval {
  const again = resample([...groupBy(trials, ({ player }) => player).values()], 300).map((players) =>
    figure(players.flatMap((own, index) => own.map((trial) => ({ ...trial, player: String(index) })))),
  );
  return { value: figure(trials), low: quantile(again, 0.025), high: quantile(again, 0.975) };
}

export const row = (...cells: (string | number)[]): void => console.log(`| ${cells.join(' | ')} |`);
