// A fitted model of strength. It belongs to one engine and one budget, and is never applied to another's numbers.
import { isDeepStrictEqual } from 'node:util';
import { type Game, type Side, START_SFEN } from '../../kifu/game.ts';
import type { Calibration } from '../../usi/calibration.ts';
import type { EngineTraits } from '../../usi/search.ts';
import { carriesEvaluations } from '../floodgate/comments.ts';
import type { Evidence, Unrated } from '../report.ts';
import type { Clue } from './clues.ts';
import { FEATURE_NAMES, featuresOf } from './features.ts';
import { predict } from './ridge.ts';

/** A side's own. */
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

export const cluesFor = (clues: readonly Clue[], side: Side): Clue[] =>
  clues.filter(({ ply }) => (ply % 2 === 1) === (side === 'black'));

/** Why no model could rate this side, if there is a reason. */
export function whyUnrated(game: Game, side: Side): Unrated | undefined {
  if (game[side].isEngine || carriesEvaluations(game, side)) return 'engine';
  if (game[side].isAssisted) return 'assisted';
  if (game.initialSfen !== START_SFEN) return 'uneven';
  return game.moves.length < 2 * MIN_MOVES - Number(side === 'black') ? 'short' : undefined;
}

/** A side's evidence, or why it has none. `clues` is called only if they are needed. */
export function weighSide(
  game: Game,
  side: Side,
  { calibration }: EngineTraits,
  clues: () => Clue[],
): Evidence | Unrated {
  const reason = whyUnrated(game, side);
  if (reason) return reason;
  if (!calibration || !isDeepStrictEqual(calibration.features, FEATURE_NAMES)) return 'uncalibrated';
  const own = cluesFor(clues(), side);
  return evidenceFrom(calibration.estimator, featuresOf(own, calibration.par), own.length);
}
