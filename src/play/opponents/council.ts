import { meet } from '../council/meeting.ts';
import { DEFAULT_SHAPE } from '../council/shape.ts';
import { seatsOf } from '../council/votes.ts';
import type { Opponent } from './opponent.ts';
import { scaled } from './outlook.ts';

/** Shared among the seats, 6 each by default, so that any council takes about two seconds on two cores. */
export const COUNCIL_EFFORT = 396;

export const council: Opponent = async (turn, searcher, ticket, lineup = {}) => {
  const { shape = DEFAULT_SHAPE, builtIn = searcher, guests } = lineup;
  const limit = scaled(builtIn.engine.quick, COUNCIL_EFFORT / seatsOf(shape));
  const { winner, vote } = await meet({ shape, builtIn, limit, guests }, turn, ticket);
  return { move: winner.usi, vote };
};
