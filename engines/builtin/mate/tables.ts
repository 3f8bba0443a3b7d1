// What the mate solver remembers, in two tables of fixed size. A hand is a word with a byte for each kind of piece.

const ENTRY_BYTES = 16;
const FEWEST_ENTRIES = 1 << 10;
const MOST_ENTRIES = 1 << 20;
const SETTLED = memory.data(ENTRY_BYTES * MOST_ENTRIES, 64);
const NOTES = memory.data(ENTRY_BYTES * MOST_ENTRIES, 64);
/** How many slots the results for one board may spread over. */
const WINDOW = 32;

const HIGH_BITS: u64 = 0x8080808080808000;
/** More of each kind than there can be. */
export const ANY_HAND: u64 = 0x4040404040404000;

let mask = 0;

/** Uses only as much memory as the search can fill, which is quicker to clear and stays in the processor's cache. */
export function clearTables(expectedNodes: f64): void {
  let entries = FEWEST_ENTRIES;
  while (entries < expectedNodes && entries < MOST_ENTRIES) entries *= 2;
  mask = entries - 1;
  memory.fill(SETTLED, 0, ENTRY_BYTES * entries);
  memory.fill(NOTES, 0, ENTRY_BYTES * entries);
}

export function onePiece(kind: i32): u64 {
  return u64(1) << (8 * kind);
}

/** Whether `hand` has at least as many of every kind as `other`. */
export function covers(hand: u64, other: u64): bool {
  return (((hand | HIGH_BITS) - (other & ~0xff)) & HIGH_BITS) === HIGH_BITS;
}

export function mostOfEach(a: u64, b: u64): u64 {
  return i64x2.extract_lane(i8x16.max_u(i64x2.splat(a), i64x2.splat(b)), 0);
}

export function leastOfEach(a: u64, b: u64): u64 {
  return i64x2.extract_lane(i8x16.min_u(i64x2.splat(a), i64x2.splat(b)), 0);
}

/** Never below none of a kind. */
export function handLess(hand: u64, pieces: u64): u64 {
  return i64x2.extract_lane(i8x16.sub_sat_u(i64x2.splat(hand), i64x2.splat(pieces)), 0);
}

/** All bits set in the byte of each kind that the hand lacks. */
export function kindsLacking(hand: u64): u64 {
  return i64x2.extract_lane(i8x16.eq(i64x2.splat(hand), i64x2.splat(0)), 0);
}

export const NO_MATE = 255;

/**
 * A result that holds however the position was reached. On the same board, a mate holds for any richer attacking hand,
 * and the lack of one for any poorer hand.
 */
@unmanaged
export class Settled {
  board: u64;
  /** The hand, with `plies` in its lowest byte. */
  packed: u64;

  /** A mate takes at most this many. NO_MATE if there is none. */
  get plies(): i32 {
    return i32(this.packed & 0xff);
  }

  get hand(): u64 {
    return this.packed & ~0xff;
  }
}

function settledAt(board: u64, probe: i32): Settled {
  return changetype<Settled>(SETTLED + ((i32(board >> 32) + probe) & mask) * ENTRY_BYTES);
}

/** That there is no mate, or the shortest known one. */
export function findSettled(board: u64, hand: u64): Settled | null {
  let found: Settled | null = null;
  for (let probe = 0; probe < WINDOW; probe++) {
    const entry = settledAt(board, probe);
    if (entry.packed === 0 && entry.board === 0) break;
    if (entry.board !== board) continue;
    if (entry.plies === NO_MATE) {
      if (covers(entry.hand, hand)) return entry;
    } else if (covers(hand, entry.hand) && (!found || entry.plies < found.plies)) found = entry;
  }
  return found;
}

/** When the slots are full, a result that this one implies gives way, or else the one that is cheapest to find again. */
export function settle(board: u64, hand: u64, plies: i32): void {
  let slot = settledAt(board, i32(hand % 251) & (WINDOW - 1));
  for (let probe = 0; probe < WINDOW; probe++) {
    const entry = settledAt(board, probe);
    const isImplied =
      entry.board === board &&
      (plies === NO_MATE
        ? entry.plies === NO_MATE && covers(hand, entry.hand)
        : entry.plies !== NO_MATE && entry.plies >= plies && covers(entry.hand, hand));
    if (isImplied || (entry.packed === 0 && entry.board === 0)) {
      slot = entry;
      break;
    }
    if (entry.plies <= 2) slot = entry;
  }
  slot.board = board;
  slot.packed = hand | plies;
}

/** Two numbers under a key, which any other note may overwrite. */
@unmanaged
export class Note {
  key: u64;
  first: i32;
  second: i32;
}

export function noteFor(key: u64): Note {
  return changetype<Note>(NOTES + (i32(key >> 32) & mask) * ENTRY_BYTES);
}

export function writeNote(key: u64, first: i32, second: i32): void {
  const note = noteFor(key);
  note.key = key;
  note.first = first;
  note.second = second;
}
