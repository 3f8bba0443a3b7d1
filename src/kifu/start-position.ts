import {
  Color,
  countNotExistingPieces,
  handPieceTypes,
  InitialPositionSFEN,
  Piece,
  PieceType,
  Position,
  reverseColor,
  Square,
} from 'tsshogi';
import { TEXT } from '../language.ts';
import { START_SFEN } from './game.ts';
import { handicapSfen } from './handicaps.ts';
import { badPosition, type Source, unknownHandicap, unreadable } from './refusals.ts';
import { refuseVariantNamed, refuseVariantSized } from './variants.ts';
import type { WrittenMove } from './written-move.ts';

/** One thing that a record says about its starting position. */
export type SetupStep =
  | { step: 'sfen'; sfen: string }
  /** From file 9 to file 1; `undefined` is a square that could not be read. */
  | { step: 'row'; cells: (Piece | null | undefined)[] }
  | { step: 'put'; square: Square; piece: Piece | null }
  | { step: 'hand'; color: Color; type: PieceType; count: number }
  | { step: 'rest-in-hand'; color: Color }
  | { step: 'turn'; color: Color };

type Setup = readonly (SetupStep & Source)[];

/** Builds and checks the starting position. A diagram outranks the handicap's name, which programs leave as 平手. */
export function startPosition(setup: Setup, handicap: string | undefined, firstMove?: WrittenMove): Position {
  if (handicap) refuseVariantNamed(handicap);
  const position = boardOf(setup, handicap);
  for (const item of setup) {
    if (item.step === 'put' && item.piece) position.board.set(item.square, item.piece);
    else if (item.step === 'put') position.board.remove(item.square);
    else if (item.step === 'hand') position.hand(item.color).add(item.type, item.count);
    else if (item.step === 'turn') position.setColor(item.color);
  }
  const taker = setup.find((item) => item.step === 'rest-in-hand');
  if (taker) {
    const spare = countNotExistingPieces(position);
    for (const type of handPieceTypes) position.hand(taker.color).add(type, Math.max(0, spare[type]));
  }
  const isDrawn = setup.some(({ step }) => step === 'row' || step === 'put');
  if (isDrawn && !setup.some(({ step }) => step === 'turn') && isWhites(position, firstMove)) {
    position.setColor(Color.WHITE);
  }
  check(position);
  return position;
}

function boardOf(setup: Setup, handicap: string | undefined): Position {
  const rows = setup.filter((item) => item.step === 'row');
  if (rows.length > 0) return fromRows(rows);
  const given = setup.findLast((item) => item.step === 'sfen');
  const named = handicap ? handicapSfen(handicap) : START_SFEN;
  if (given) return fromSfen(given);
  if (setup.some(({ step }) => step === 'put')) return fromSfen({ sfen: InitialPositionSFEN.EMPTY, text: '' });
  if (!named) throw unknownHandicap(handicap ?? '');
  return fromSfen({ sfen: named, text: named });
}

function fromSfen(source: Source & { sfen: string }): Position {
  const position = Position.newBySFEN(source.sfen);
  if (position) return position;
  const ranks = source.sfen.split(' ')[0]?.split('/') ?? [];
  const squares = ranks[0]?.match(/\d+|[a-z]/gi) ?? [];
  const files = squares.reduce((sum, square) => sum + (Number(square) || 1), 0);
  refuseVariantSized(files, ranks.length);
  throw unreadable(source);
}

function fromRows(rows: readonly (Extract<SetupStep, { step: 'row' }> & Source)[]): Position {
  refuseVariantSized(rows[0]?.cells.length ?? 0, rows.length);
  const damaged = rows.find(({ cells }) => cells.length !== 9 || cells.includes(undefined));
  if (damaged) throw unreadable(damaged);
  if (rows.length !== 9) {
    throw badPosition(TEXT.record.rankCount(rows.length));
  }
  const position = new Position();
  position.board.clear();
  for (const [index, piece] of rows.flatMap(({ cells }) => cells).entries()) {
    if (piece) position.board.set(Square.newByIndex(index), piece);
  }
  return position;
}

function isWhites(position: Position, move: WrittenMove | undefined): boolean {
  return (move?.from instanceof Square ? position.board.at(move.from)?.color : move?.side) === 'white';
}

/** A missing king is allowed, as in a mating problem. */
function check(position: Position): void {
  const spare = countNotExistingPieces(position);
  const twoKings = [Color.BLACK, Color.WHITE].some(
    (color) => position.board.listSquaresByPiece(new Piece(color, PieceType.KING)).length > 1,
  );
  const excess = twoKings ? PieceType.KING : handPieceTypes.find((type) => spare[type] < 0);

  if (excess) throw badPosition(TEXT.record.tooManyPieces(TEXT.pieces[excess]));
  if (position.board.isChecked(reverseColor(position.color))) {
    throw badPosition(TEXT.record.kingEnPrise);
  }
}
