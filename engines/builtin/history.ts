// How well each quiet move has done in this search: on its own, and as a follow-up to the last two moves.
import { Heuristic, uses } from './heuristics';
import { isDrop, NO_MOVE, pieceAfter, targetOf } from './move';
import { kindOf, PIECES, SQUARES } from './pieces';
import { ply, stepAt, turn } from './position';
import { Table } from './table';

const LIMIT = 8192;

/** A row scores one side's moves, by piece and target. Drops take the place of the eight kinds above the dragon. */
const ROW = 24 * SQUARES;
const CONTEXTS = 2 * PIECES * SQUARES;
/** Row 0 stays zero, rows 1 and 2 are each side's plain history, and the rest are handed out as contexts need them. */
const FIXED_ROWS = 3;
const MAX_ROWS = 2048;
const ROWS = changetype<Table<i16>>(memory.data(2 * ROW * MAX_ROWS, 16));
const ROW_OF_CONTEXT = changetype<Table<u16>>(memory.data(2 * CONTEXTS, 16));
let rowsUsed = FIXED_ROWS;

export function clearHistory(): void {
  ROWS.clear(FIXED_ROWS * ROW);
  ROW_OF_CONTEXT.clear(CONTEXTS);
  rowsUsed = FIXED_ROWS;
}

export function columnOf(move: i32): i32 {
  return (kindOf(pieceAfter(move)) + (i32(isDrop(move)) << 4)) * SQUARES + targetOf(move);
}

function rowAt(index: i32): Table<i16> {
  return changetype<Table<i16>>(ROWS.at(index * ROW));
}

/** The move `back` plies before the last, or -1. */
function contextOf(back: i32): i32 {
  const move = ply > back ? stepAt(ply - back).move : NO_MOVE;
  return move === NO_MOVE ? -1 : (back * PIECES + pieceAfter(move)) * SQUARES + targetOf(move);
}

export function plainRow(): Table<i16> {
  return rowAt(1 + turn);
}

export function continuationRow(back: i32): Table<i16> {
  const context = contextOf(back);
  return rowAt(context < 0 ? 0 : ROW_OF_CONTEXT[context]);
}

export function historyOf(move: i32): i32 {
  const column = columnOf(move);
  return i32(plainRow()[column]) + continuationRow(0)[column] + continuationRow(1)[column];
}

/** The nearer a score is to the limit, the less a bonus moves it. */
function nudge(row: Table<i16>, column: i32, bonus: i32): void {
  const score = i32(row[column]);
  row[column] = i16(score + bonus - (score * abs(bonus)) / LIMIT);
}

export function reward(move: i32, bonus: i32): void {
  const column = columnOf(move);
  if (uses(Heuristic.History)) nudge(plainRow(), column, bonus);
  for (let back = 0; back < 2 && uses(Heuristic.Continuation); back++) {
    const context = contextOf(back);
    if (context < 0) continue;
    if (ROW_OF_CONTEXT[context] === 0) {
      if (rowsUsed === MAX_ROWS) continue;
      rowAt(rowsUsed).clear(ROW);
      ROW_OF_CONTEXT[context] = u16(rowsUsed++);
    }
    nudge(rowAt(ROW_OF_CONTEXT[context]), column, bonus);
  }
}
