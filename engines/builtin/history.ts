// How well each quiet move has done in this search: by itself, and after each of the last two moves.
import { Heuristic, uses } from './heuristics';
import { isDrop, pieceAfter, targetOf } from './move';
import { PIECES, SQUARES } from './pieces';
import { ply, stepAt } from './position';
import { Table } from './table';

const LIMIT = 8192;
/** Board moves, then drops. */
const SLOTS = 2 * PIECES * SQUARES;
/** A row for every earlier move would be too large to clear before each search, so the rows overlap. */
const ROW_STARTS = 1 << 16;
const SIZE = 2 * SLOTS + ROW_STARTS;
const SCORES = changetype<Table<i16>>(memory.data(2 * SIZE, 16));

export function clearHistory(): void {
  SCORES.clear(SIZE);
}

function slotOf(move: i32): i32 {
  return (pieceAfter(move) + i32(isDrop(move)) * PIECES) * SQUARES + targetOf(move);
}

/** Where the scores start for moves that come `back` plies after the move then played. */
export function rowAfter(back: i32): i32 {
  const earlier = stepAt(max(0, ply + 1 - back)).move;
  return SLOTS + i32((u32(2 * slotOf(earlier) + back) * 0x9e3779b1) >> 16);
}

/** The rows are `rowAfter(1)` and `rowAfter(2)`, which are the same for all of a node's moves. */
export function historyOf(move: i32, reply: i32, followUp: i32): i32 {
  const slot = slotOf(move);
  return i32(SCORES[slot]) + i32(SCORES[reply + slot]) + i32(SCORES[followUp + slot]);
}

/** The nearer a score is to the limit, the less a bonus moves it. */
function adjust(index: i32, bonus: i32): void {
  const score = i32(SCORES[index]);
  SCORES[index] = i16(score + bonus - (score * abs(bonus)) / LIMIT);
}

export function reward(move: i32, bonus: i32): void {
  if (!uses(Heuristic.History)) return;
  const slot = slotOf(move);
  adjust(slot, bonus);
  adjust(rowAfter(1) + slot, bonus);
  adjust(rowAfter(2) + slot, bonus);
}
