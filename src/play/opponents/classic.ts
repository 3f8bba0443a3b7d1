import type { Opponent } from './opponent.ts';
import { scaled } from './outlook.ts';

const EFFORT = 10;
/** A twentieth of a pawn, so that a member cannot win every match by repeating one. */
const NOISE = 5;

/** The built-in search, on the evaluation that discriminant analysis learnt. */
export const classic: Opponent = async (
  { initialSfen, moves, seed },
  searcher,
  ticket,
  { builtIn = searcher } = {},
) => {
  const limit = scaled(builtIn.engine.quick, EFFORT);
  const options = { Evaluation: 'classic', Noise: NOISE, NoiseSeed: seed };
  return { move: (await builtIn.search({ initialSfen, moves, limit, options }, ticket)).bestMove };
};
