import { Color, handPieceTypes, type ImmutablePosition, Move, Piece, promotedPieceType, Square } from 'tsshogi';
import type { Localized } from '../language.ts';
import { TEXT } from '../language.ts';
import { fold, withoutInvisibles } from './characters.ts';
import { type IllegalReason, whyIllegal } from './illegal-move.ts';
import { canPromote, destinationOf } from './notation.ts';
import { parseWrittenMove, tighten, type WrittenMove } from './written-move.ts';

export type ResolvedMove =
  | { kind: 'move'; usi: string }
  /** The legal moves that the text could mean, in USI. */
  | { kind: 'ambiguous'; choices: string[] }
  | { kind: 'illegal'; reason: IllegalReason; explanation: Localized };

export type ParsedMove = ResolvedMove | { kind: 'unreadable' };

const MAX_TYPED_LENGTH = 64;
const KATAKANA_OFFSET = 0x60;

/**
 * One move as a person types it, in any notation. A move that could promote and does not say is ambiguous, unless it
 * is in a notation where silence means no (USI, 7776, CSA, KIF with its origin).
 */
export function parseMove(position: ImmutablePosition, text: string, previousUsi?: string): ParsedMove {
  if (text.length > MAX_TYPED_LENGTH) return { kind: 'unreadable' };
  const plain = tighten(fold(withoutInvisibles(text)).normalize('NFKC'))
    .replace(/[ァ-ナヌ-ン]/g, (kana) => String.fromCharCode(kana.charCodeAt(0) - KATAKANA_OFFSET))
    .replace(/^[ `"「]+|[ `"」!?.。]+$/g, '');
  const written = parseWrittenMove(plain) ?? parseWrittenMove(plain.replaceAll(' ', ''));
  if (!written) return { kind: 'unreadable' };
  // A dark theme shows ☗ as white, so a typed mark says little about whose move is meant.
  return resolveMove(position, { ...written, side: undefined }, previousUsi);
}

/** Finds the legal move that a written one means. */
export function resolveMove(position: ImmutablePosition, written: WrittenMove, previousUsi?: string): ResolvedMove {
  if (written.side && written.side !== position.color) return illegal('wrong-turn');
  const to = written.to === 'same' ? destinationOf(previousUsi) : written.to;
  if (!to) return illegal('no-previous-move');
  // tsshogi would let a king or a promoted piece be dropped.
  if (written.from === 'hand' && !handPieceTypes.some((type) => type === written.piece)) return illegal('not-in-hand');

  const onBoard = boardMoves(position, written, to);
  const dropped = drops(position, written, to);
  // 打 may be left out only when no piece on the board can make the move.
  for (const moves of [onBoard, dropped]) {
    const [usi, ...others] = moves.filter((move) => position.isValidMove(move)).map((move) => move.usi);
    if (usi) return others.length === 0 ? { kind: 'move', usi } : { kind: 'ambiguous', choices: [usi, ...others] };
  }
  const meant = onBoard[0] ?? dropped[0];
  if (meant) return illegal(whyIllegal(position, meant));
  return illegal(position.board.at(to)?.color === position.color ? 'own-piece' : 'unreachable');
}

const illegal = (reason: IllegalReason): ResolvedMove => ({
  kind: 'illegal',
  reason,
  explanation: TEXT.illegal[reason],
});

function boardMoves(position: ImmutablePosition, written: WrittenMove, to: Square): Move[] {
  return origins(position, written, to).flatMap((from) => {
    const move = position.createMove(from, to);
    if (!move) return [];
    if (written.piece && written.piece !== move.pieceType) {
      const namedAsPromoted = written.promote === undefined && written.piece === promotedPieceType(move.pieceType);
      return namedAsPromoted ? [move.withPromote()] : [];
    }
    if (written.promote === undefined && canPromote(move)) return [move.withPromote(), move];
    return [written.promote ? move.withPromote() : move];
  });
}

function drops(position: ImmutablePosition, { from, piece, promote, relative }: WrittenMove, to: Square): Move[] {
  if (!piece) return [];
  const couldBeDrop = !from && !relative && promote === undefined && position.hand(position.color).count(piece) > 0;
  return from === 'hand' || couldBeDrop ? [new Move(piece, to, promote ?? false, position.color, piece, null)] : [];
}

function origins(position: ImmutablePosition, { from, piece, relative = '' }: WrittenMove, to: Square): Square[] {
  if (from instanceof Square) return [from];
  if (from === 'hand' || !piece) return [];

  const facing = position.color === Color.BLACK ? 1 : -1;
  const advance = (square: Square) => Math.sign(square.rank - to.rank) * facing;
  const squares = position
    .listAttackersByPiece(to, new Piece(position.color, piece))
    .filter((square) => !/[上直]/.test(relative) || advance(square) > 0)
    .filter((square) => !relative.includes('引') || advance(square) < 0)
    .filter((square) => !relative.includes('寄') || advance(square) === 0)
    .filter((square) => !relative.includes('直') || square.file === to.file);
  if (!/[左右]/.test(relative)) return squares;

  // 左 and 右 compare the pieces with each other: a dragon that moves straight up may still be the left one.
  const offset = (square: Square) => (square.file - to.file) * facing * (relative.includes('左') ? 1 : -1);
  const furthest = Math.max(0, ...squares.map(offset));
  return squares.filter((square) => offset(square) === furthest);
}
