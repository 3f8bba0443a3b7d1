// A set of squares in one SIMD register: files 1-7 in the low lane, 8 and 9 in the high one, so no file is split.
import { SQUARES } from './pieces';
import { Table } from './table';

export type Bitboard = v128;

export const LOW_SQUARES = 63;

/** Each square alone. The entry for NOWHERE is empty. */
export const ONLY = changetype<Table<Bitboard>>(memory.data(16 * (SQUARES + 1), 16));
for (let square = 0; square < SQUARES; square++) {
  ONLY[square] = square < LOW_SQUARES ? i64x2(i64(1) << square, 0) : i64x2(0, i64(1) << (square - LOW_SQUARES));
}

export function none(): Bitboard {
  return i64x2(0, 0);
}

export function both(a: Bitboard, b: Bitboard): Bitboard {
  return v128.and(a, b);
}

export function either(a: Bitboard, b: Bitboard): Bitboard {
  return v128.or(a, b);
}

export function without(a: Bitboard, b: Bitboard): Bitboard {
  return v128.andnot(a, b);
}

export function some(squares: Bitboard): bool {
  return v128.any_true(squares);
}

export function overlap(a: Bitboard, b: Bitboard): bool {
  return some(both(a, b));
}

export function has(squares: Bitboard, square: i32): bool {
  return overlap(squares, ONLY[square]);
}

export function lowLane(squares: Bitboard): u64 {
  return i64x2.extract_lane(squares, 0);
}

export function highLane(squares: Bitboard): u64 {
  return i64x2.extract_lane(squares, 1);
}

export function count(squares: Bitboard): i32 {
  return i32(popcnt(lowLane(squares)) + popcnt(highLane(squares)));
}

/** With `some` and `rest`, walks a set: `for (let s = set; some(s); s = rest(s)) first(s)`. */
export function first(squares: Bitboard): i32 {
  const low = i32(ctz(lowLane(squares)));
  // ctz gives 64 for an empty lane, which turns the second term on without a branch.
  return low + (low >> 6) * (i32(ctz(highLane(squares))) - 1);
}

export function rest(squares: Bitboard): Bitboard {
  return both(squares, minusOne(squares));
}

function minusOne(squares: Bitboard): Bitboard {
  const borrow = v128.shuffle<u64>(i64x2(-1, -1), i64x2.eq(squares, none()), 0, 2);
  return i64x2.add(squares, borrow);
}

/** Every bit up to and including the lowest that is set. */
export function upToFirst(squares: Bitboard): Bitboard {
  return v128.xor(squares, minusOne(squares));
}

export function reverseBytes(squares: Bitboard): Bitboard {
  return v128.shuffle<u8>(squares, squares, 15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0);
}
