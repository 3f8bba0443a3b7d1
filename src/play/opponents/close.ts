// Opponents that keep the game level, after Baba and Ito's "entertainment" program.
import { USUAL_RANK } from '../../analysis/strength/estimate.ts';
import { itemAt } from '../../shared/arrays.ts';
import { legalMoves, positionAfter } from '../../shogi/rules.ts';
import { draw, type Opponent, type Turn } from './opponent.ts';
import { chooseMove, type Scored, type Scorer, scorerFor, type Target } from './selection.ts';

/** A little in the bot's favour, which leaves it room against a member who outplays it. */
const LEVEL = { low: -30, high: 110 };
const MANNER = { randomness: 0.6, care: 1, leastChance: 0.01 };
/** It imitates the member's own rank, as far down as the model has seen such people. */
const LOWEST_RANK = -4;
/** From this ply the game is allowed to drift to an end. */
const RELEASE_PLY = 110;
/** After the release, a lead this large is played out for the win. */
const WINNING = 1200;

/** The paper's rule: score every legal move, and play the one nearest to level. */
export const nearestToLevel: Opponent = async (turn, searcher, ticket) => {
  const scored = await scorerFor(turn, searcher, ticket).top(legalMoves(positionAfter(turn)).length, 6);
  scored.sort((a, b) => Math.abs(a.points) - Math.abs(b.points));
  return { move: itemAt(scored, 0).usi };
};

/** It searches deeper the worse it stands, since only strength keeps the game level against a strong member. */
async function bestMove(scorer: Scorer): Promise<Scored> {
  const quick = itemAt(await scorer.top(1, 1), 0);
  if (quick.points > LEVEL.high) return quick;
  return itemAt(await scorer.top(1, quick.points < LEVEL.low ? 30 : 5), 0);
}

/**
 * After the release, the bot answers the member's error with one of its own, anywhere from none to twice as large.
 * That makes the ending an even fight at any level. Leads grow a little each move, so that it does end.
 */
async function driftingTarget(turn: Turn, scorer: Scorer, best: Scored): Promise<Pick<Target, 'low' | 'high'>> {
  const earlier = await scorer.earlier();
  const error = Math.min(1000, Math.max(0, best.points - earlier));
  const centre = 1.15 * earlier - 60 + error * (2 * draw(turn, 'drift') - 1);
  if (centre > WINNING) return { low: best.points - 200, high: Infinity };
  const reach = 150 + Math.abs(centre) / 4;
  return { low: Math.min(centre, best.points) - reach, high: centre + reach };
}

/** Among the moves that keep the game near level, what a person of the member's rank would play. */
export const close: Opponent = async (turn, searcher, ticket) => {
  const scorer = scorerFor(turn, searcher, ticket);
  const isReleased = turn.moves.length >= RELEASE_PLY;
  const best = isReleased ? itemAt(await scorer.top(1, 1), 0) : await bestMove(scorer);
  const scores = isReleased
    ? await driftingTarget(turn, scorer, best)
    : { ...LEVEL, low: Math.min(LEVEL.low, best.points) };
  const rank = Math.max(LOWEST_RANK, turn.memberRank ?? USUAL_RANK);
  return { move: await chooseMove(turn, scorer, best, { ...scores, ...MANNER, rank }) };
};
