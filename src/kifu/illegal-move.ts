import { Color, type ImmutablePosition, type Move, Piece, PieceType, Square } from 'tsshogi';
import type { TEXT } from '../language.ts';
import { canPromote } from './notation.ts';

export type IllegalReason = keyof typeof TEXT.illegal;

/** Names the rule that a move breaks, once tsshogi has found that it breaks one. */
export function whyIllegal(position: ImmutablePosition, move: Move): IllegalReason {
  const { from, to, color, pieceType } = move;
  const target = position.board.at(to);
  if (target?.color === color) return 'own-piece';
  if (from instanceof Square) {
    const able = position.listAttackersByPiece(to, new Piece(color, pieceType));
    if (!able.some((square) => square.equals(from))) return 'unreachable';
  } else {
    if (position.hand(color).count(from) === 0) return 'not-in-hand';
    if (target) return 'occupied';
  }
  if (move.promote && !canPromote(move)) return 'cannot-promote';
  if (!move.promote && isDeadEnd(move)) return 'dead-piece';
  if (from === PieceType.PAWN) {
    const pawn = new Piece(color, from);
    const hasPawn = (square: Square) => square.file === to.file && position.board.at(square)?.equals(pawn);
    if (Square.all.some(hasPawn)) return 'two-pawns';
    if (!position.board.isChecked(color, { filled: to })) return 'pawn-drop-mate';
  }
  return 'king-in-check';
}

function isDeadEnd({ to, color, pieceType }: Move): boolean {
  const ranksAhead = color === Color.BLACK ? to.rank - 1 : 9 - to.rank;
  if (pieceType === PieceType.KNIGHT) return ranksAhead < 2;
  return ranksAhead === 0 && (pieceType === PieceType.PAWN || pieceType === PieceType.LANCE);
}
