// Opponents of a fixed strength that no rank describes.
import { itemAt } from '../../shared/arrays.ts';
import type { Opponent } from './opponent.ts';
import { chooseMove, scaled, scorerFor } from './selection.ts';

const CARELESS = { rank: -10, randomness: 1, care: 0.05, leastChance: 0 };

/** For a member's first day: it falls steadily behind, and gives back any advantage. */
export const fallsBehind: Opponent = async (turn, searcher, ticket) => {
  const scorer = scorerFor(turn, searcher, ticket);
  const best = itemAt(await scorer.top(1, 2 * CARELESS.care), 0);
  const high = Math.min(best.points, Math.max(-4000, -30 * turn.moves.length));
  return { move: await chooseMove(turn, scorer, best, { low: high - 3000, high, ...CARELESS }) };
};

const FULL_EFFORT = 40;

export const fullStrength: Opponent = async (turn, searcher, ticket) => ({
  move: itemAt(await scorerFor(turn, searcher, ticket).top(1, FULL_EFFORT), 0).usi,
});

const EFFORT = 10;
/** A twentieth of a pawn, so that a member cannot win every match by repeating one. */
const NOISE = 5;

/** The built-in search, on the evaluation that discriminant analysis learnt. */
export const classic: Opponent = async ({ initialSfen, moves, seed }, searcher, ticket, extraEngines) => {
  const builtIn = extraEngines?.builtIn ?? searcher;
  const limit = scaled(builtIn.engine.quick, EFFORT);
  const options = { Evaluation: 'classic', Noise: NOISE, NoiseSeed: seed };
  return { move: (await builtIn.search({ initialSfen, moves, limit, options }, ticket)).bestMove };
};
