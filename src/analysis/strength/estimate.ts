// From a game to evidence of a player's strength, and from evidence to a rank. docs/research/rating.md has the reasoning.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { sum } from 'simple-statistics';
import { MODELS } from '../../engine/wasm.ts';
import { type Game, type Side, START_SFEN } from '../../shogi/game.ts';
import type { Calibration } from '../../usi/calibration.ts';
import type { EngineTraits } from '../../usi/search.ts';
import { carriesEvaluations } from '../floodgate/rates.ts';
import type { Estimate, Evidence, Unrated } from '../game/report.ts';
import { FEATURE_NAMES, featuresOf, type MoveStats } from './features.ts';
import { predict } from './ridge.ts';

/** The fewest moves of its own on which a side is rated. */
export const MIN_MOVES = 15;
/** `gameVariance` is for a side that played this many moves. */
const USUAL_MOVES = 50;

/** The quick search cannot judge play better than its own. Past this, it sees only how alike the two are. */
const HIGHEST_READING = 12;

export type Estimator = Calibration['estimator'];

/** Moves of one game are alike, so twice as many are worth less than twice as much. */
export const varianceFactor = (moves: number): number => (USUAL_MOVES / moves) ** 0.8;

export function evidenceFrom(estimator: Estimator, features: readonly number[], moves: number): Evidence {
  const { gameVariance, playerVariance } = estimator;
  return {
    rank: Math.min(HIGHEST_READING, predict(estimator, features)),
    gameVariance: gameVariance * varianceFactor(moves),
    playerVariance,
  };
}

export const statsOfSide = (stats: readonly MoveStats[], side: Side): MoveStats[] =>
  stats.filter(({ ply }) => (ply % 2 === 1) === (side === 'black'));

/** Why no model could rate this side, if there is a reason. */
export function whyUnrated(game: Game, side: Side): Unrated | undefined {
  if (game[side].isEngine || carriesEvaluations(game, side)) return 'engine';
  if (game[side].isAssisted) return 'assisted';
  if (game.initialSfen !== START_SFEN) return 'uneven';
  return game.moves.length < 2 * MIN_MOVES - Number(side === 'black') ? 'short' : undefined;
}

/** A side's evidence, or why it has none. `stats` is called only if they are needed. */
export function evidenceOfSide(
  game: Game,
  side: Side,
  { calibration }: EngineTraits,
  stats: () => MoveStats[],
): Evidence | Unrated {
  const reason = whyUnrated(game, side);
  if (reason) return reason;
  if (!calibration || !isDeepStrictEqual(calibration.features, FEATURE_NAMES)) return 'uncalibrated';
  const own = statsOfSide(stats(), side);
  return evidenceFrom(calibration.estimator, featuresOf(own, calibration.par), own.length);
}

/** 30 kyu and 9 dan. */
export const RANKS = { lowest: -29, highest: 9 };
const Z_80 = 1.2816;
const GRID = Array.from(
  { length: 10 * (RANKS.highest - RANKS.lowest + 1) },
  (_, step) => RANKS.lowest - 0.45 + step / 10,
);

/** Weak evidence is drawn towards this: the even spread of ranks that the model is judged on, cut off at 9 dan. */
const PRIOR = { mean: 4.5, variance: 12 };

/** The range leans on the average player far less than the value does, so that it is as true for kyu as for dan. */
const RANGE_PRIOR = { mean: 0, variance: 8 ** 2 };
/** That can leave the value at the edge of its range, or outside it. It keeps this many ranks on either side. */
const MARGIN = 0.6;

/** A Shogi Quest rating is `offset + slope × rank`, give or take `variance`. */
export interface QuestScale {
  offset: number;
  slope: number;
  variance: number;
}

export const QUEST_FILE = join(MODELS, 'quest.json');
let shipped: QuestScale | undefined;

function questScale(): QuestScale {
  shipped ??= JSON.parse(readFileSync(QUEST_FILE, 'utf8')) as QuestScale;
  return shipped;
}

/** A `weight` below 1 makes a game count for less, as an old one should. */
export type Weighted = Evidence & { weight?: number };

/** One reading for all the games. The player's own quirk is in every one of them, so it does not average out. */
export function combine(games: readonly Weighted[]): { rank: number; variance: number } {
  const precisionOf = ({ gameVariance, weight = 1 }: Weighted) => weight / gameVariance;
  const precision = sum(games.map(precisionOf));
  const mean = (of: (game: Weighted) => number) => sum(games.map((game) => precisionOf(game) * of(game))) / precision;
  return { rank: mean(({ rank }) => rank), variance: mean(({ playerVariance }) => playerVariance) + 1 / precision };
}

function expectedRank(reading: number, variance: number): number {
  const logWeights = GRID.map(
    (rank) => -((rank - PRIOR.mean) ** 2) / (2 * PRIOR.variance) - (rank - reading) ** 2 / (2 * variance),
  );
  const top = Math.max(...logWeights);
  const weights = logWeights.map((logWeight) => Math.exp(logWeight - top));
  return sum(GRID.map((rank, index) => rank * (weights[index] ?? 0))) / sum(weights);
}

/** Null when there are no games. */
export function estimateFrom(games: readonly Weighted[], quest?: QuestScale): Estimate | null {
  if (games.every(({ weight }) => weight === 0)) return null;
  const reading = combine(games);
  const value = expectedRank(reading.rank, reading.variance);
  const trust = RANGE_PRIOR.variance / (RANGE_PRIOR.variance + reading.variance);
  const centre = RANGE_PRIOR.mean + trust * (reading.rank - RANGE_PRIOR.mean);
  const half = Z_80 * Math.sqrt(trust * reading.variance);
  const low = Math.min(value - MARGIN, centre - half);
  const high = Math.max(value + MARGIN, centre + half);
  const { offset, slope, variance } = quest ?? questScale();
  const middle = offset + slope * value;
  const spread = (ranks: number) => Math.hypot(slope * ranks, Z_80 * Math.sqrt(variance));
  const asRank = (rank: number) => Math.round(100 * Math.max(RANKS.lowest, Math.min(RANKS.highest, rank))) / 100;
  const asRating = (rating: number) => Math.round(Math.max(0, rating));
  return {
    wars: { value: asRank(value), low: asRank(low), high: asRank(high) },
    quest: {
      value: asRating(middle),
      low: asRating(middle - spread(value - low)),
      high: asRating(middle + spread(high - value)),
    },
  };
}
