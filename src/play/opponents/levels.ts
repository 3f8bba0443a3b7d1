// Opponents of a fixed strength. The weak ones still play moves that a person might: they overlook things.
import { itemAt } from '../../shared/arrays.ts';
import type { Opponent } from './opponent.ts';
import { chooseMove, scaled, scorerFor, type Target } from './selection.ts';

interface Level extends Omit<Target, 'low' | 'high'> {
  /** The range of scores that it accepts, given the best that it can see at this ply. */
  wants(best: number, ply: number): [low: number, high: number];
}

/** Falls steadily behind, and gives back any advantage. */
const fallsBehind: Level['wants'] = (best, ply) => {
  const high = Math.min(best, Math.max(-4000, -30 * ply));
  return [high - 3000, high];
};

/** Accepts moves that lose between `least` and `most` points against the best. */
function losing(least: number, most: number): Level['wants'] {
  return (best) => [best - most, best - least];
}

const upTo = (most: number) => losing(-Infinity, most);

const LEVELS: readonly Level[] = [
  { rank: -10, randomness: 1, care: 0.05, wants: fallsBehind },
  { rank: -10, randomness: 1, care: 0.05, wants: losing(150, 2500) },
  { rank: -10, randomness: 1.2, care: 0.05, wants: upTo(4000) },
  { rank: -4, randomness: 1, care: 0.05, wants: upTo(1500) },
  { rank: 1, randomness: 0.7, care: 0.1, wants: upTo(600) },
  { rank: 5, randomness: 0.5, care: 0.3, wants: upTo(200) },
  { rank: 8, randomness: 0.4, care: 1, wants: upTo(40) },
];

const FULL_EFFORT = 40;

/** From 1. */
export function level(number: number): Opponent {
  const { wants, ...manner } = itemAt(LEVELS, number - 1);
  return async (turn, searcher, ticket) => {
    const scorer = scorerFor(turn, searcher, ticket);
    const best = itemAt(await scorer.top(1, 2 * manner.care), 0);
    const [low, high] = wants(best.points, turn.moves.length);
    return { move: await chooseMove(turn, scorer, best, { low, high, ...manner }) };
  };
}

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
