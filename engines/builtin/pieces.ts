// Colours, squares and pieces are small integers.
import { Table } from './table';

export const BLACK = 0;
export const WHITE = 1;

/** A square is 9 × file + rank, both from 0: 1a is 0, 1i is 8 and 9i is 80. */
export const SQUARES = 81;
/** Where a king stands when the position has none, as in a mating problem. Nothing attacks it. */
export const NOWHERE = 81;

export const PAWN = 1;
export const LANCE = 2;
export const KNIGHT = 3;
export const SILVER = 4;
export const BISHOP = 5;
export const ROOK = 6;
export const GOLD = 7;
export const KING = 8;
/** Added to a kind to promote it. */
export const PROMOTED = 8;
export const HORSE = BISHOP + PROMOTED;
export const DRAGON = ROOK + PROMOTED;

/** A piece is 16 × colour + kind, and 0 is an empty square. */
export const PIECES = 32;

/** By kind, with a pawn at 100. */
export const VALUES = changetype<Table<i32>>(
  memory.data<i32>([0, 100, 350, 450, 550, 950, 1100, 600, 0, 600, 600, 600, 600, 1050, 1550, 0]),
);

export function fileOf(square: i32): i32 {
  return (square * 57) >> 9;
}

export function rankOf(square: i32): i32 {
  return square - 9 * fileOf(square);
}

/** 0 is the far rank, where a pawn of this colour could not move again. */
export function rankFor(color: i32, square: i32): i32 {
  return color === BLACK ? rankOf(square) : 8 - rankOf(square);
}

/** In king's moves. */
export function distance(a: i32, b: i32): i32 {
  return max(abs(fileOf(a) - fileOf(b)), abs(rankOf(a) - rankOf(b)));
}

export function pieceOf(color: i32, kind: i32): i32 {
  return (color << 4) | kind;
}

export function colorOf(piece: i32): i32 {
  return piece >> 4;
}

export function kindOf(piece: i32): i32 {
  return piece & 15;
}

/** What a captured piece becomes in the hand. */
export function handKindOf(piece: i32): i32 {
  return piece & 7;
}

export function canPromote(piece: i32): bool {
  return kindOf(piece) < GOLD;
}

/** The swing in material when this piece is captured: it leaves the board and enters a hand. */
export function captureValue(piece: i32): i32 {
  return VALUES[kindOf(piece)] + VALUES[handKindOf(piece)];
}
