// The network's inputs: one feature for each piece on the board or in a hand, as one side sees it.
import { first, rest, some } from './bitboard';
import { BOARD, inHand, occupied } from './board';
import { BLACK, colorOf, GOLD, kindOf, PAWN, SQUARES, WHITE } from './pieces';
import { Table } from './table';

export const HAND_FEATURES = 90;
export const FEATURES = HAND_FEATURES + 10 * 2 * SQUARES;
/** A full board, and both hands at the 18 of each kind that a position may hold. */
export const MAX_ACTIVE = SQUARES + 2 * 7 * 18;

/** By kind. Promoted minor pieces share the gold's features. */
const PLANES = changetype<Table<i32>>(memory.data<i32>([0, 0, 1, 2, 3, 5, 7, 4, 9, 4, 4, 4, 4, 6, 8]));
const HAND_STARTS = changetype<Table<i32>>(memory.data<i32>([0, 1, 39, 49, 59, 79, 85, 69]));
/** By kind, how many pieces a set has. */
export const IN_A_SET = changetype<Table<i32>>(memory.data<i32>([0, 18, 4, 4, 4, 2, 2, 4]));

export function boardFeature(viewer: i32, piece: i32, square: i32): i32 {
  const plane = 2 * PLANES[kindOf(piece)] + (colorOf(piece) ^ viewer);
  return HAND_FEATURES + plane * SQUARES + (viewer === BLACK ? square : SQUARES - 1 - square);
}

/** For the piece at `index`, from 0, among those of its kind. Pieces beyond a set's repeat the last feature. */
export function handFeature(viewer: i32, owner: i32, kind: i32, index: i32): i32 {
  return HAND_STARTS[kind] + (owner ^ viewer) * (IN_A_SET[kind] + 1) + min(index, IN_A_SET[kind] - 1);
}

/** Writes the position's features to `list`, and returns how many there are. */
export function listFeatures(viewer: i32, list: Table<u16>): i32 {
  let length = 0;
  for (let pieces = occupied(); some(pieces); pieces = rest(pieces)) {
    list[length++] = u16(boardFeature(viewer, BOARD[first(pieces)], first(pieces)));
  }
  for (let owner = BLACK; owner <= WHITE; owner++) {
    for (let kind = PAWN; kind <= GOLD; kind++) {
      for (let i = 0; i < inHand(owner, kind); i++) list[length++] = u16(handFeature(viewer, owner, kind, i));
    }
  }
  return length;
}
