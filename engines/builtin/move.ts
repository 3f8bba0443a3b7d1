// A move is an integer: bits 0-6 the target, 7-13 the origin (80 + kind for a drop), 14 promotion,
// and 16-20 the piece as it stands after the move. The low 15 bits alone name a move in a given position.
import { kindOf, PROMOTED, SQUARES } from './pieces';

export const NO_MOVE = 0;
export const PROMOTION = 1 << 14;
export const SHORT_MOVE = (1 << 15) - 1;
/** Added to a board move to make it promote. */
export const PROMOTE = PROMOTION + (PROMOTED << 16);

export function boardMove(piece: i32, from: i32, to: i32): i32 {
  return (piece << 16) | (from << 7) | to;
}

export function dropMove(piece: i32, to: i32): i32 {
  return boardMove(piece, SQUARES - 1 + kindOf(piece), to);
}

export function targetOf(move: i32): i32 {
  return move & 127;
}

export function originOf(move: i32): i32 {
  return (move >> 7) & 127;
}

export function isDrop(move: i32): bool {
  return originOf(move) >= SQUARES;
}

export function isPromotion(move: i32): bool {
  return (move & PROMOTION) !== 0;
}

export function pieceAfter(move: i32): i32 {
  return move >> 16;
}

export function pieceBefore(move: i32): i32 {
  return pieceAfter(move) - ((move & PROMOTION) >> 11);
}
