// How well each quiet move has done in this search, by the piece and its target.
import { Heuristic, uses } from './heuristics';
import { isDrop, pieceAfter, targetOf } from './move';
import { PIECES, SQUARES } from './pieces';
import { Table } from './table';

const LIMIT = 8192;
/** Board moves, then drops. */
const SLOTS = 2 * PIECES * SQUARES;
const SCORES = changetype<Table<i16>>(memory.data(2 * SLOTS, 16));

export function clearHistory(): void {
  SCORES.clear(SLOTS);
}

function slotOf(move: i32): i32 {
  return (pieceAfter(move) + i32(isDrop(move)) * PIECES) * SQUARES + targetOf(move);
}

export function historyOf(move: i32): i32 {
  return SCORES[slotOf(move)];
}

/** The nearer a score is to the limit, the less a bonus moves it. */
export function reward(move: i32, bonus: i32): void {
  if (!uses(Heuristic.History)) return;
  const score = historyOf(move);
  SCORES[slotOf(move)] = i16(score + bonus - (score * abs(bonus)) / LIMIT);
}
