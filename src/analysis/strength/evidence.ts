// From one side of a game to evidence of its player's strength. docs/research/rating.md has the reasoning.
import { mean } from 'simple-statistics';
import { type Game, type Side, START_SFEN, sideToMove } from '../../shogi/game.ts';
import type { Calibration } from '../../usi/calibration.ts';
import type { EngineTraits } from '../../usi/search.ts';
import { carriesEvaluations } from '../floodgate/rates.ts';
import type { Evaluation } from '../game/evaluation.ts';
import type { Evidence, Unrated } from '../game/report.ts';
import { featuresOf, isFeature } from './features.ts';
import { moveStatsOf } from './moves.ts';
import { predict } from './ridge.ts';

/** The fewest moves of its own on which a side is rated. */
export const MIN_MOVES = 15;
/** `gameVariance` is for a side that played this many moves. */
const USUAL_MOVES = 50;

/** The quick search cannot judge play better than its own. Past this, it sees only how alike the two are. */
const HIGHEST_READING = 12;

export type Estimator = Calibration['estimator'];

/** Moves of one game are alike, so twice as many are worth little more. */
export const varianceFactor = (moves: number): number => (USUAL_MOVES / moves) ** 0.25;

export function evidenceFrom(estimator: Estimator, features: readonly number[], moves: number): Evidence {
  const { gameVariance, playerVariance } = estimator;
  return {
    rank: Math.min(HIGHEST_READING, predict(estimator, features)),
    gameVariance: gameVariance * varianceFactor(moves),
    playerVariance,
    version: 2,
  };
}

/** The slowest play of which the data tells anything. */
const SLOWEST_PACE = 2.6;
/** People use a longer clock far from fully. This line is fitted to clocks of 4, 31 and 78 seconds a move. */
const PACE_BY_CLOCK = { offset: 0.45, slope: 0.41 };

/** From the side's times, or else from the clock. Many records write zeros for times that they lack. */
export function paceOf({ moves, timeControl }: Game, side: Side): number | undefined {
  const times = moves.flatMap(({ seconds }, index) => (sideToMove(START_SFEN, index) === side ? (seconds ?? []) : []));
  if (times.some((seconds) => seconds > 0)) return Math.min(SLOWEST_PACE, mean(times.map(Math.log1p)));
  const { mainSeconds = 0, byoyomiSeconds = 0, incrementSeconds = 0 } = timeControl ?? {};
  const allowed = mainSeconds / USUAL_MOVES + byoyomiSeconds + incrementSeconds;
  return allowed >= 1
    ? Math.min(SLOWEST_PACE, PACE_BY_CLOCK.offset + PACE_BY_CLOCK.slope * Math.log(allowed))
    : undefined;
}

/** Why no model could rate this side, if there is a reason. */
export function whyUnrated(game: Game, side: Side): Unrated | undefined {
  if (game[side].isEngine || carriesEvaluations(game, side)) return 'engine';
  if (game[side].isAssisted) return 'assisted';
  if (game.initialSfen !== START_SFEN) return 'uneven';
  return game.moves.length < 2 * MIN_MOVES - Number(side === 'black') ? 'short' : undefined;
}

/** A side's evidence, or why it has none. */
export function evidenceOfSide(
  game: Game,
  side: Side,
  { calibration, scale }: EngineTraits,
  quickSearches: readonly Evaluation[],
): Evidence | Unrated {
  const reason = whyUnrated(game, side);
  if (reason) return reason;
  if (!calibration?.features.every(isFeature)) return 'uncalibrated';
  const stats = moveStatsOf(game, side, quickSearches, scale);
  const features = featuresOf(stats, calibration.par, calibration.features);
  const [evidence, pace] = [evidenceFrom(calibration.estimator, features, stats.length), paceOf(game, side)];
  return pace === undefined ? evidence : { ...evidence, pace };
}
