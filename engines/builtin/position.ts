// The game so far: whose turn it is, and each move with what is needed to take it back.
import { Bitboard, none, some } from './bitboard';
import { addToHand, aimsAt, attackers, BOARD, inHand, KINGS, keyFor, lift, occupied, opensLine, put } from './board';
import { isDrop, NO_MOVE, originOf, pieceAfter, pieceBefore, targetOf } from './move';
import { handKindOf } from './pieces';
import { Table } from './table';

/** How far a search may go beyond the game. */
export const MAX_HEIGHT = 100;
export const MAX_GAME_PLIES = 4000;

/** A position in the game or the search, and the move that led to it. */
@unmanaged
export class Step {
  checkers: Bitboard;
  key: u64;
  /** NO_MOVE at the start and after a pass. */
  move: i32;
  captured: i32;
  /** How many pieces of the kind dropped or captured the mover then held. */
  held: i32;
  /** Whether the network's accumulators for this position are up to date. */
  accumulated: bool;
}

const STEP_BYTES = 48;
const STEPS = memory.data(STEP_BYTES * (MAX_GAME_PLIES + 2 * MAX_HEIGHT), 16);

/** How many steps have each hash of the key, so that few positions need a look back for repetition. */
const SEEN_SLOTS = 4096;
const SEEN = changetype<Table<u16>>(memory.data(2 * SEEN_SLOTS, 2));

export let turn = 0;
export let ply = 0;

export function stepAt(index: i32): Step {
  return changetype<Step>(STEPS + index * STEP_BYTES);
}

export function current(): Step {
  return stepAt(ply);
}

export function inCheck(): bool {
  return some(current().checkers);
}

function seenSlot(): i32 {
  return i32(current().key) & (SEEN_SLOTS - 1);
}

/** At least the number of times that this position has arisen. */
export function timesSeenAtMost(): i32 {
  return SEEN[seenSlot()];
}

function record(move: i32, captured: i32, held: i32, checks: bool): void {
  const step = current();
  step.checkers = checks ? attackers(turn ^ 1, KINGS[turn], occupied()) : none();
  step.key = keyFor(turn);
  step.move = move;
  step.captured = captured;
  step.held = held;
  step.accumulated = false;
  SEEN[seenSlot()] += 1;
}

/** Starts a game from the pieces that have been put on the board. */
export function begin(color: i32): void {
  turn = color;
  ply = 0;
  SEEN.clear(SEEN_SLOTS);
  record(NO_MOVE, 0, 0, true);
}

export function givesCheck(move: i32): bool {
  const king = KINGS[turn ^ 1];
  if (aimsAt(pieceAfter(move), targetOf(move), king)) return true;
  return !isDrop(move) && opensLine(turn, king, originOf(move), targetOf(move));
}

/** `checks` is `givesCheck(move)`, which a search knows already. */
export function makeMove(move: i32, checks: bool): void {
  const to = targetOf(move);
  const captured = BOARD[to];
  let held = 0;
  if (isDrop(move)) {
    addToHand(turn, handKindOf(pieceAfter(move)), -1);
    held = inHand(turn, handKindOf(pieceAfter(move)));
  } else {
    lift(pieceBefore(move), originOf(move));
    if (captured) {
      lift(captured, to);
      addToHand(turn, handKindOf(captured), 1);
      held = inHand(turn, handKindOf(captured));
    }
  }
  put(pieceAfter(move), to);
  turn ^= 1;
  ply++;
  record(move, captured, held, checks);
}

export function play(move: i32): void {
  makeMove(move, givesCheck(move));
}

export function pass(): void {
  turn ^= 1;
  ply++;
  record(NO_MOVE, 0, 0, false);
}

/** Takes back a move or a pass. */
export function undo(): void {
  const move = current().move;
  const captured = current().captured;
  SEEN[seenSlot()] -= 1;
  turn ^= 1;
  ply--;
  if (move === NO_MOVE) return;
  lift(pieceAfter(move), targetOf(move));
  if (isDrop(move)) {
    addToHand(turn, handKindOf(pieceAfter(move)), 1);
    return;
  }
  put(pieceBefore(move), originOf(move));
  if (captured) {
    put(captured, targetOf(move));
    addToHand(turn, handKindOf(captured), -1);
  }
}
