import { Color, type ImmutablePosition, type Move, Piece, PieceType, Square } from 'tsshogi';
import type { Localized } from '../language.ts';
import { canPromote } from './notation.ts';

const EXPLANATIONS = {
  'two-pawns': {
    en: 'There is already an unpromoted pawn on that file.',
    ja: '同じ筋に歩があるため、二歩になります。',
  },
  'king-in-check': { en: 'It leaves the king in check.', ja: '自玉に王手がかかった状態になります。' },
  'pawn-drop-mate': { en: 'A pawn may not be dropped to give mate.', ja: '打ち歩詰めになります。' },
  'dead-piece': {
    en: 'Unpromoted, the piece could never move again from there.',
    ja: '行き所のない駒になります。',
  },
  'not-in-hand': { en: 'That piece is not in hand.', ja: 'その駒は持ち駒にありません。' },
  unreachable: { en: 'No such piece can reach that square.', ja: 'そのマスに動ける駒がありません。' },
  'own-piece': { en: "One of the player's own pieces is on that square.", ja: 'そのマスには自分の駒があります。' },
  occupied: { en: 'A piece can be dropped only on an empty square.', ja: '駒のあるマスには打てません。' },
  'cannot-promote': { en: 'The piece cannot promote on that move.', ja: 'その手では成れません。' },
  'wrong-turn': { en: "It is the other player's turn.", ja: '手番が違います。' },
  'no-previous-move': {
    en: 'There is no previous move for 同 to refer to.',
    ja: '直前の手がないため、「同」のマスが分かりません。',
  },
} as const satisfies Record<string, Localized>;

export type IllegalReason = keyof typeof EXPLANATIONS;

/** A whole sentence in each language. */
export const explainIllegal = (reason: IllegalReason): Localized => EXPLANATIONS[reason];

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
