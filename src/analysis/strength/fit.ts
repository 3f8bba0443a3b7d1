// Fits an estimator to games whose players' ranks are known. docs/research/rating.md has the reasoning.
import { createHash } from 'node:crypto';
import { sum } from 'simple-statistics';
import { groupBy, itemAt } from '../../shared/arrays.ts';
import type { Calibration } from '../../usi/calibration.ts';
import { type Estimator, varianceFactor } from './evidence.ts';
import { FEATURE_NAMES, featuresOf, fitPar } from './features.ts';
import type { MoveStats } from './moves.ts';
import { fitLine, momentsOf, predict, type Row, solveRidge } from './ridge.ts';

/** One side of one game. */
export interface Example {
  player: string;
  rank: number;
  moves: number;
  features: readonly number[];
}

/** A lower Shogi Wars rank is as often a strong player's new account as a beginner's. */
export const LOWEST_LABEL = -4;
export const MIN_PLAYERS = 30;

const FOLDS = 10;
const STIFFNESS = [0.03, 0.1, 0.3, 1, 3];
/** How alike one player's games are. It caps a player's weight at about three games'. */
const LIKENESS = 0.3;

/** Kyu ranks are one band and 8 dan and up another, as they have too few players each. */
export const bandOf = (rank: number): number => Math.max(0, Math.min(8, Math.round(rank)));

export const foldOf = (player: string, folds: number): number =>
  createHash('sha256').update(`fold ${player}`).digest().readUInt32BE() % folds;

/** Evens out the bands of rank, halfway, so that the few kyu players count for more without drowning the rest. */
export function weigh(examples: readonly Example[]): (Example & Row)[] {
  const capped = [...groupBy(examples, ({ player }) => player).values()].flatMap((own) =>
    own.map((example) => ({ ...example, target: example.rank, weight: 1 / (1 + LIKENESS * (own.length - 1)) })),
  );
  return [...groupBy(capped, ({ rank }) => bandOf(rank)).values()].flatMap((band) => {
    const total = sum(band.map(({ weight }) => weight));
    return band.map((row) => ({ ...row, weight: row.weight / Math.sqrt(total) }));
  });
}

const weightedMean = <T extends { weight: number }>(rows: readonly T[], value: (row: T) => number): number =>
  sum(rows.map((row) => row.weight * value(row))) / sum(rows.map(({ weight }) => weight));

/** Splits the errors into what changes from game to game and what stays with a player. */
function variancesOf(errors: readonly (Example & Row & { error: number })[]) {
  const total = weightedMean(errors, ({ error }) => error ** 2);
  const repeated = [...groupBy(errors, ({ player }) => player).values()].filter(({ length }) => length > 1);
  const products = repeated.map((own) => {
    const values = own.map(({ error }) => error);
    const product = (sum(values) ** 2 - sum(values.map((error) => error ** 2))) / (own.length * (own.length - 1));
    return { product, weight: sum(own.map(({ weight }) => weight)) };
  });
  // Without enough players who were seen twice, caution puts a good part of the error down to the player.
  const measured = repeated.length >= MIN_PLAYERS ? weightedMean(products, ({ product }) => product) : LIKENESS * total;
  const playerVariance = Math.max(0.05 * total, Math.min(0.5 * total, measured));
  const gameVariance = (total - playerVariance) / weightedMean(errors, ({ moves }) => varianceFactor(moves));
  return { gameVariance, playerVariance };
}

/**
 * Ridge regression, as stiff as cross-validation over players finds best. Regression pulls every answer towards the
 * middle, and pooling such answers would keep the pull, so it is undone here. Undefined if moves say nothing of rank.
 */
export function fitEstimator(examples: readonly Example[]): Estimator | undefined {
  const folds = [...groupBy(weigh(examples), ({ player }) => foldOf(player, FOLDS)).values()];
  const parts = folds.map(momentsOf);
  const whole = parts.reduce((all, part) => all.clone().add(part));
  const trials = STIFFNESS.map((stiffness) => {
    const scaled = (examples[0]?.features ?? []).map(() => stiffness);
    const unseen = folds.flatMap((fold, index) => {
      const model = solveRidge(whole.clone().sub(itemAt(parts, index)), scaled);
      return fold.map((row) => ({ ...row, guess: predict(model, row.features) }));
    });
    const pull = fitLine(unseen.map(({ rank, guess, weight }) => ({ features: [rank], target: guess, weight })));
    const slope = itemAt(pull.weights, 0);
    const errors = unseen.map((row) => ({ ...row, error: (row.guess - pull.offset) / slope - row.rank }));
    return { scaled, slope, shift: pull.offset, errors, cost: weightedMean(errors, ({ error }) => error ** 2) };
  });
  const [best] = trials.filter(({ slope }) => slope > 1e-6).sort((a, b) => a.cost - b.cost);
  if (!best) return undefined;
  const { offset, weights } = solveRidge(whole, best.scaled);
  return {
    offset: (offset - best.shift) / best.slope,
    weights: weights.map((weight) => weight / best.slope),
    ...variancesOf(best.errors),
  };
}

export type LabelledStats = Pick<Example, 'player' | 'rank'> & { stats: readonly MoveStats[] };

/** `engine` is the budget of the profile whose searches the stats were read from. */
export function calibrationFor(engine: unknown, sides: readonly LabelledStats[]): Calibration | undefined {
  const par = fitPar(sides.flatMap(({ stats }) => stats));
  const examples = sides.map((side) => ({ ...side, moves: side.stats.length, features: featuresOf(side.stats, par) }));
  const estimator = fitEstimator(examples);
  const players = new Set(sides.map(({ player }) => player)).size;
  return estimator && { version: 1, engine, players, features: FEATURE_NAMES, par, estimator };
}
