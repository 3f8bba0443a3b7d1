// The network that labels positions. It has the engine's features, and the host lays it out as the engine's own.
import { FEATURES } from '../../../engines/builtin/features';
import { LAST_HIDDEN, propagate, swapRow } from '../../../engines/builtin/layers';
import { Table } from '../../../engines/builtin/table';
import { inView, VIEWS } from './views';

const WIDTH = 256;
const HIDDEN = 32;
const ROW_BYTES = 2 * WIDTH;
const DENSE_BYTES = HIDDEN * (4 + 4 * WIDTH) + LAST_HIDDEN * (4 + 2 * HIDDEN) + 4 + 2 * LAST_HIDDEN;
export const TEACHER_BYTES = (FEATURES + 1) * ROW_BYTES + DENSE_BYTES;
export const TEACHER = memory.data(TEACHER_BYTES, 64);

export const MAX_PIECES = 40;

const ZEROS = memory.data(ROW_BYTES, 64);
const ACCUMULATORS = memory.data(VIEWS * ROW_BYTES, 64);
const SHOWN = changetype<Table<u16>>(memory.data(2 * MAX_PIECES, 2));
const CHANGES = changetype<Table<i8>>(memory.data(FEATURES));
const ADDED = changetype<Table<u16>>(memory.data(2 * (MAX_PIECES + 1), 2));
const REMOVED = changetype<Table<u16>>(memory.data(2 * (MAX_PIECES + 1), 2));
let shownLength = -1;

function row(feature: i32): usize {
  return TEACHER + feature * ROW_BYTES;
}

/** Moves those of `features` whose change is `sign` to `list`, and clears their changes. */
function collect(features: Table<u16>, length: i32, sign: i32, list: Table<u16>): i32 {
  let found = 0;
  for (let i = 0; i < length; i++) {
    list[found] = features[i];
    found += i32(CHANGES[features[i]] === sign);
  }
  for (let i = 0; i < found; i++) CHANGES[list[i]] = 0;
  return found;
}

/** Positions from one search are much alike, so only the difference from the last one is applied. */
export function showTeacher(features: Table<u16>, length: i32): void {
  for (let view = 0; view < VIEWS && shownLength < 0; view++) {
    memory.copy(ACCUMULATORS + view * ROW_BYTES, row(FEATURES), ROW_BYTES);
  }
  for (let i = 0; i < shownLength; i++) CHANGES[SHOWN[i]] = -1;
  for (let i = 0; i < length; i++) CHANGES[features[i]] += 1;
  const added = collect(features, length, 1, ADDED);
  const removed = collect(SHOWN, shownLength, -1, REMOVED);
  for (let view = 0; view < VIEWS; view++) {
    const sums = ACCUMULATORS + view * ROW_BYTES;
    for (let i = 0; i < max(added, removed); i++) {
      const leaving = i < removed ? row(inView(view, REMOVED[i])) : ZEROS;
      swapRow(sums, sums, leaving, i < added ? row(inView(view, ADDED[i])) : ZEROS, WIDTH);
    }
  }
  memory.copy(SHOWN.at(0), features.at(0), 2 * length);
  shownLength = length;
}

/** The value of the position last shown, for the mover whose view this is. The teacher's pawn is 90. */
export function teacherValue(view: i32): i32 {
  const mover = ACCUMULATORS + view * ROW_BYTES;
  return propagate(mover, ACCUMULATORS + (view ^ 1) * ROW_BYTES, row(FEATURES + 1), WIDTH, HIDDEN, 6, 127) / 24;
}
