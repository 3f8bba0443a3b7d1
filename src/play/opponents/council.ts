// Asks each member for a move, all at once, and holds the vote.

import { MAX_NOISE_SEED } from '../../engine/search.ts';
import { itemAt } from '../../shared/arrays.ts';
import { DECLARATION } from '../../shogi/rules.ts';
import type { Score, Searcher, SearchLimit, SearchRequest, Ticket } from '../../usi/search.ts';
import { type Ballot, DEFAULT_SHAPE, holdVote, type Shape, sizeOf } from './council-votes.ts';
import type { Opponent, Turn } from './opponent.ts';
import { scaled } from './selection.ts';

/** The standard deviation of a member's noise: half a pawn. */
const NOISE = 50;
/** Engines' scores are compared as they would be on this scale, so that equal points mean an equal win rate. */
export const COMMON_SCALE = 600;
const MATE_POINTS = 1_000_000;
/** The pool would give a hung engine three chances, and the whole council would wait for them. */
const GUEST_DEADLINE_MS = 15_000;

export interface Council {
  shape: Shape;
  /** Plays every member that is not a guest, each with its own noise. */
  builtIn: Searcher;
  /** The search limit of each built-in member. */
  limit: SearchLimit;
  /** Hosted engines, which are one member each and make their deep search. */
  guests?: readonly Searcher[];
}

function pointsOf(score: Score, scale: number): number {
  if (score.kind === 'cp') return (score.cp * COMMON_SCALE) / scale;
  return (score.plies > 0 ? MATE_POINTS : -MATE_POINTS) - score.plies;
}

/** The members that guests replace, in order: each group's first, then each group's second, and so on. */
function guestOrder({ groups }: Shape): number[] {
  const places = groups.flatMap(({ size }) => Array.from({ length: size }, (_, place) => place));
  return [...places.keys()].sort((a, b) => itemAt(places, a) - itemAt(places, b));
}

async function ballotOf(searcher: Searcher, request: SearchRequest, ticket: Ticket): Promise<Ballot> {
  const { bestMove, lines } = await searcher.search(request, ticket);
  const { score, pv } = itemAt(lines, 0);
  // An engine may resign a lost position, where the council still has to move.
  const usi = bestMove === 'resign' || bestMove === DECLARATION ? itemAt(pv, 0) : bestMove;
  return { usi, points: pointsOf(score, searcher.engine.scale) };
}

async function guestBallot(guest: Searcher, { initialSfen, moves }: Turn, ticket: Ticket): Promise<Ballot> {
  const late = new AbortController();
  const timer = setTimeout(() => late.abort(), GUEST_DEADLINE_MS);
  const signal = AbortSignal.any([late.signal, ticket.signal ?? []].flat());
  const request = { initialSfen, moves, limit: guest.engine.deep };
  return ballotOf(guest, request, { ...ticket, signal }).finally(() => clearTimeout(timer));
}

/** A member that fails is left out. If all do, the leader's error is thrown. */
export async function askCouncil({ shape, builtIn, limit, guests = [] }: Council, turn: Turn, ticket: Ticket) {
  const { initialSfen, moves, seed } = turn;
  const guestIndexes = guestOrder(shape);
  function ask(index: number): Promise<Ballot> {
    const guest = guests[guestIndexes.indexOf(index)];
    if (guest) return guestBallot(guest, turn, ticket);
    const options = { Noise: NOISE, NoiseSeed: (seed + index) % MAX_NOISE_SEED };
    return ballotOf(builtIn, { initialSfen, moves, limit, options }, ticket);
  }
  const answers = await Promise.allSettled(Array.from({ length: sizeOf(shape) }, (_, index) => ask(index)));
  ticket.signal?.throwIfAborted();
  const ballots = answers.map((answer) => (answer.status === 'fulfilled' ? answer.value : null));
  if (!ballots.some(Boolean)) throw (answers[0] as PromiseRejectedResult).reason;
  return holdVote(shape, ballots);
}

/** Shared among the members, 6 each by default, so that any council takes about two seconds on two cores. */
export const COUNCIL_EFFORT = 396;

export const council: Opponent = async (turn, searcher, ticket, extraEngines = {}) => {
  const { shape = DEFAULT_SHAPE, builtIn = searcher, guests } = extraEngines;
  const limit = scaled(builtIn.engine.quick, COUNCIL_EFFORT / sizeOf(shape));
  const { winner, vote } = await askCouncil({ shape, builtIn, limit, guests }, turn, ticket);
  return { move: winner.usi, vote };
};
