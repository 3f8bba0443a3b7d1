import {
  formatMove as formatJapanese,
  type ImmutablePosition,
  isPromotable,
  isPromotableRank,
  type Move,
  Piece,
  parseUSIMove,
  pieceTypeToSFEN,
  Square,
} from 'tsshogi';

export type Notation = 'japanese' | 'western';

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

function moveOf(position: ImmutablePosition, usi: string): Move {
  const move = position.createMoveByUSI(usi);
  if (!move) throw new Error(`${usi} is not a move in ${position.sfen}`);
  return move;
}

function formatWestern(position: ImmutablePosition, move: Move): string {
  if (!(move.from instanceof Square)) return move.usi;
  const hasRival = position.listAttackersByPiece(move.to, new Piece(move.color, move.pieceType)).length > 1;
  const origin = hasRival ? move.from.usi : '';
  const action = move.capturedPieceType ? 'x' : '-';
  const declined = canPromote(move) ? '=' : '';
  return `${pieceTypeToSFEN(move.pieceType)}${origin}${action}${move.to.usi}${move.promote ? '+' : declined}`;
}
