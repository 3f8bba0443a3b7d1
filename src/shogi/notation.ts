import {
  formatMove as formatJapanese,
  type ImmutablePosition,
  isPromotable,
  isPromotableRank,
  type Move,
  Piece,
  parseUSIMove,
  pieceTypeToSFEN,
  rankToKanji,
  Square,
} from 'tsshogi';
import { type Language, type Localized, TEXT } from '../locales/index.ts';
import type { Side } from './game.ts';

export type Notation = 'japanese' | 'western';

/** `marks` shows on each piece how it moves. */
export const PIECE_STYLES = ['kanji', 'letters', 'marks'] as const;
export type PieceStyle = (typeof PIECE_STYLES)[number];

/** A member's display preferences. */
export interface Reader {
  language: Language;
  notation: Notation;
  pieces: PieceStyle;
}

export interface View extends Reader {
  /** The side at the bottom of the board. */
  viewpoint: Side;
}

export const USUAL_NOTATION: Localized<Notation> = TEXT.language.notation;

/** What a member has chosen, and for the rest what is usual in their language. */
export function readerOf(chosen: Partial<Reader>, usual: Language): Reader {
  const { language = usual, notation = USUAL_NOTATION[language], pieces = 'kanji' } = chosen;
  return { language, notation, pieces };
}

/** What is written on the pieces. Those with marks carry what readers of the language can read. */
export function scriptOf({ pieces, language }: Pick<Reader, 'pieces' | 'language'>): 'kanji' | 'letters' {
  if (pieces !== 'marks') return pieces;
  return USUAL_NOTATION[language] === 'japanese' ? 'kanji' : 'letters';
}

export const rankLabel = (rank: number, notation: Notation): string =>
  notation === 'japanese' ? rankToKanji(rank) : 'abcdefghi'.charAt(rank - 1);

/** ▲７六歩 or P-7f. With `previousUsi`, a Japanese recapture is written with 同. */
export function formatMove(position: ImmutablePosition, usi: string, notation: Notation, previousUsi?: string): string {
  const move = moveOf(position, usi);
  if (notation === 'western') return formatWestern(position, move);
  const text = formatJapanese(position, move, { compatible: true });
  return move.to.equals(destinationOf(previousUsi)) ? `${text[0]}同${text.slice(3)}` : text;
}

/** Consecutive moves from `position`, with a space between them. */
export function formatLine(
  position: ImmutablePosition,
  usis: readonly string[],
  notation: Notation,
  previousUsi?: string,
): string {
  const current = position.clone();
  const texts = usis.map((usi, index) => {
    const text = formatMove(current, usi, notation, usis[index - 1] ?? previousUsi);
    current.doMove(moveOf(current, usi), { ignoreValidation: true });
    return text;
  });
  return texts.join(' ');
}

export function destinationOf(usi: string | undefined): Square | undefined {
  return usi ? parseUSIMove(usi)?.to : undefined;
}

export function canPromote({ from, to, color, pieceType }: Move): boolean {
  if (!(from instanceof Square) || !isPromotable(pieceType)) return false;
  return isPromotableRank(color, from.rank) || isPromotableRank(color, to.rank);
}

/** Does not check that the move is legal. */
export function moveOf(position: ImmutablePosition, usi: string): Move {
  const move = position.createMoveByUSI(usi);
  if (!move) throw new Error(`${usi} is not a move in ${position.sfen}`);
  return move;
}

function formatWestern(position: ImmutablePosition, move: Move): string {
  if (!(move.from instanceof Square)) return move.usi;
  const isAmbiguous = position.listAttackersByPiece(move.to, new Piece(move.color, move.pieceType)).length > 1;
  const origin = isAmbiguous ? move.from.usi : '';
  const action = move.capturedPieceType ? 'x' : '-';
  const declined = canPromote(move) ? '=' : '';
  return `${pieceTypeToSFEN(move.pieceType)}${origin}${action}${move.to.usi}${move.promote ? '+' : declined}`;
}
