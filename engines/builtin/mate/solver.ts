// The mate solver as the host uses it: first whether there is a mate, then a shorter one, each with a line to the end.
import { first } from '../bitboard';
import { KINGS } from '../board';
import { enforceLimits, startClock, stopped } from '../frames';
import { MOVES } from '../generate';
import { NO_MOVE, SHORT_MOVE, targetOf } from '../move';
import { distance } from '../pieces';
import { current, MAX_HEIGHT, play, ply, stepAt, turn, undo } from '../position';
import { addLegalMoves } from '../rules';
import { Table } from '../table';
import { prove } from './proof';
import { captureOfUselessBlock, defenceBeyond, matingCheck } from './short';
import { clearTables } from './tables';

/** The host lists their names in the same order. */
enum Verdict {
  Unknown = 0,
  NoMate = 1,
  Mate = 2,
}

const LONGEST = MAX_HEIGHT - 1;
/** Up to this length the shortest mate is searched for exhaustively. */
const LONGEST_SHORT = 9;
const NODES_FOR_SEVEN_PLIES = 200_000;
/** Following a proof costs a few nodes, unless the table has lost part of it. */
const NODES_FOR_A_LINE = 200_000;

const LINE = changetype<Table<i32>>(memory.data(4 * (MAX_HEIGHT + 1)));
let attacker = 0;
let length = 0;
let plies = 0;
let isShortest = false;

export function mateLength(): i32 {
  return length;
}

export function mateMove(index: i32): i32 {
  return LINE[index] & SHORT_MOVE;
}

/** If the mate is the shortest, its length without useless blocks. Otherwise, a length that it cannot exceed. */
export function matePlies(): i32 {
  return plies;
}

export function isMateShortest(): bool {
  return isShortest;
}

function restart(maxNodes: f64): void {
  startClock();
  enforceLimits(i64(maxNodes));
}

/** Goes back to `start`. The moves played since then become the line if they are sound and end in mate. */
function takeLine(start: i32, isSound: bool): bool {
  const isMate = isSound && turn !== attacker && addLegalMoves(0) === 0;
  if (isMate) length = ply - start;
  for (; ply > start; undo()) if (isMate) LINE[ply - start - 1] = stepAt(ply).move;
  return isMate;
}

/** Plays out a proof of a mate within `bound` plies, with the longest known defence. */
function followProof(bound: i32): bool {
  const start = ply;
  for (let left = bound; left > 0; ) {
    // Each position is a root of its own, as the path to it no longer matters.
    restart(NODES_FOR_A_LINE);
    const node = prove(attacker, left);
    if (node.proof > 0 || node.best === NO_MOVE) break;
    play(node.best);
    left = node.plies - 1;
  }
  if (!takeLine(start, true)) return false;
  plies = bound;
  return true;
}

/** Whether `color`, which is to move or has just checked, can mate by checks. Unknown if nodes or time run out. */
export function solveMate(color: i32, maxNodes: f64, expectedNodes: f64): Verdict {
  attacker = color;
  clearTables(expectedNodes);
  restart(maxNodes);
  isShortest = false;
  const root = prove(attacker, LONGEST);
  if (root.proof === 0) return followProof(root.plies) ? Verdict.Mate : Verdict.Unknown;
  return root.disproof === 0 && !root.isCutShort ? Verdict.NoMate : Verdict.Unknown;
}

/** When only useless blocks are left, the one next to the king ends the line soonest. */
function nearestBlock(): i32 {
  let nearest = NO_MOVE;
  for (let i = 0, end = addLegalMoves(0); i < end; i++) {
    const isNearer = distance(targetOf(MOVES[i]), KINGS[turn]) < distance(targetOf(nearest), KINGS[turn]);
    if (nearest === NO_MOVE || isNearer) nearest = MOVES[i];
  }
  return nearest;
}

/** Plays the fastest checks against the slowest defence, and then any useless blocks, until there is no move. */
function followShortMate(count: i32, skipsBlocks: bool): bool {
  const start = ply;
  let check = matingCheck(count, skipsBlocks, 0);
  for (let left = count - 1; check !== NO_MOVE && ply - start < LONGEST / 2; ) {
    play(check);
    const checker = first(current().checkers);
    let defence = NO_MOVE;
    while (left > 0 && defence === NO_MOVE) {
      defence = defenceBeyond(left - 2, skipsBlocks, 0);
      if (defence === NO_MOVE) left -= 2;
    }
    if (defence === NO_MOVE) defence = nearestBlock();
    if (defence === NO_MOVE) break;
    play(defence);
    check = left > 0 ? matingCheck(left - 1, skipsBlocks, 0) : NO_MOVE;
    if (check === NO_MOVE) check = captureOfUselessBlock(checker, left, 0);
    else left -= 2;
  }
  // A search that was stopped may have chosen a poor defence.
  return takeLine(start, !stopped);
}

/** After `solveMate` has found a mate for the side to move, looks for the shortest. `maxNodes` is for those over seven plies. */
export function shortenMate(maxNodes: f64): void {
  restart(NODES_FOR_SEVEN_PLIES);
  for (let count = 1; count <= min(plies, LONGEST_SHORT) && !stopped; count += 2) {
    if (count === LONGEST_SHORT) restart(maxNodes);
    if (matingCheck(count, true, 0) === NO_MOVE) continue;
    const needsSkipping = matingCheck(count, false, 0) === NO_MOVE;
    restart(NODES_FOR_A_LINE);
    isShortest = followShortMate(count, needsSkipping);
    if (isShortest) plies = count;
    return;
  }
  restart(maxNodes);
  let bound = plies;
  while (bound > LONGEST_SHORT && prove(turn, bound - 2).proof === 0) bound = prove(turn, bound - 2).plies;
  if (bound < plies) followProof(bound);
}
