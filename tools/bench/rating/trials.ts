// A trial is an attempt to tell one player's rank from some of their games.
import { quantile, sum } from 'simple-statistics';
import { bandOf, foldOf } from '../../../src/analysis/strength/fit.ts';
import { groupBy } from '../../../src/shared/arrays.ts';
import { type Interval, resample } from '../../support/statistics.ts';
import type { LabelledSide } from '../../training/rating/sides.ts';

export interface Trial {
  player: string;
  rank: number;
}

export interface Split<Side> {
  fitted: Side[];
  judged: Side[];
}

/** No game is on both sides of a split, even through its other player. */
export function splitBy<Side extends LabelledSide>(
  sides: readonly Side[],
  isJudged: (side: Side) => boolean,
): Split<Side> {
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
      return { player, rank: sum(chunk.map(({ rank }) => rank)) / size, sides: chunk };
    }),
  );
}

/** Each band of ranks weighs the same, and so does each player within a band. */
export function evenWeights<T extends Trial>(trials: readonly T[]): (T & { weight: number })[] {
  const bands = groupBy(trials, ({ rank }) => bandOf(rank));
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
  Math.sqrt(evenMean(trials, (trial) => (guess(trial) - trial.rank) ** 2));

export function deviationOf(trials: readonly Trial[]): number {
  const centre = evenMean(trials, ({ rank }) => rank);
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
