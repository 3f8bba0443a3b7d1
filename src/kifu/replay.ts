// Applies the rules to a draft: builds its starting position, and plays its moves.

import {
  Color,
  countNotExistingPieces,
  handPieceTypes,
  type ImmutablePosition,
  InitialPositionSFEN,
  Piece,
  PieceType,
  Position,
  reverseColor,
  Square,
} from 'tsshogi';
import { type Localized, localize, TEXT } from '../locales/index.ts';
import { itemAt } from '../shared/arrays.ts';
import { Refusal } from '../shared/refusal.ts';
import { type Game, type GameMove, type Side, START_SFEN } from '../shogi/game.ts';
import { handicapSfen } from '../shogi/handicaps.ts';
import { formatMove, moveOf, USUAL_NOTATION } from '../shogi/notation.ts';
import { parseWrittenMove, type ResolvedMove, resolveMove, type WrittenMove } from './moves.ts';
import { quote, refuseVariantNamed, refuseVariantSized, type Source, unreadable } from './refusals.ts';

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

const badPosition = (why: Localized) => new Refusal('bad-position', TEXT.record.badPosition(why));

/** Builds and checks the starting position. A diagram overrides the handicap's name, which programs leave as 平手. */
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
  const isDiagram = setup.some(({ step }) => step === 'row' || step === 'put');
  if (isDiagram && !setup.some(({ step }) => step === 'turn') && isWhitesMove(position, firstMove)) {
    position.setColor(Color.WHITE);
  }
  checkPosition(position);
  return position;
}

function boardOf(setup: Setup, handicap: string | undefined): Position {
  const rows = setup.filter((item) => item.step === 'row');
  if (rows.length > 0) return fromRows(rows);
  const given = setup.findLast((item) => item.step === 'sfen');
  if (given) return fromSfen(given);
  if (setup.some(({ step }) => step === 'put')) return fromSfen({ sfen: InitialPositionSFEN.EMPTY, text: '' });
  const named = handicap ? handicapSfen(handicap) : START_SFEN;
  if (!named) throw new Refusal('unknown-handicap', TEXT.record.unknownHandicap(quote({ text: handicap ?? '' })));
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
  if (rows.length !== 9) throw badPosition(TEXT.record.rankCount(rows.length));
  const position = new Position();
  position.board.clear();
  for (const [index, piece] of rows.flatMap(({ cells }) => cells).entries()) {
    if (piece) position.board.set(Square.newByIndex(index), piece);
  }
  return position;
}

function isWhitesMove(position: Position, move: WrittenMove | undefined): boolean {
  return (move?.from instanceof Square ? position.board.at(move.from)?.color : move?.side) === 'white';
}

/** A missing king is allowed, as in a mating problem. */
function checkPosition(position: Position): void {
  const spare = countNotExistingPieces(position);
  const twoKings = [Color.BLACK, Color.WHITE].some(
    (color) => position.board.listSquaresByPiece(new Piece(color, PieceType.KING)).length > 1,
  );
  const excess = twoKings ? PieceType.KING : handPieceTypes.find((type) => spare[type] < 0);
  if (excess) throw badPosition(TEXT.record.tooManyPieces(TEXT.pieces[excess]));
  if (position.board.isChecked(reverseColor(position.color))) throw badPosition(TEXT.record.kingEnPrise);
}

/** A move of a record, not yet known to be legal. */
export interface RecordedMove extends Source, Omit<GameMove, 'usi'> {
  written: WrittenMove;
}

interface Replay {
  moves: GameMove[];
  /** One more than there are moves. */
  positions: ImmutablePosition[];
  /** Who ended the game with an illegal move, which is left out of `moves`. */
  offender?: Side;
}

/**
 * Plays every move, and refuses the first that is illegal or unclear. An illegal last move is accepted as a foul only when
 * `lostByFoul` says that the record agrees: otherwise it is more likely a typing error than a foul.
 */
export function replay(
  start: ImmutablePosition,
  recorded: readonly RecordedMove[],
  lostByFoul: (offender: Side) => boolean = () => false,
): Replay {
  const moves: GameMove[] = [];
  const positions = [start];
  for (const [index, move] of recorded.entries()) {
    const position = itemAt(positions, index);
    const resolved = unpromotedUnlessWritten(resolveMove(position, move.written, moves.at(-1)?.usi));
    if (resolved.kind === 'ambiguous') {
      const choices = localize((language) =>
        resolved.choices.map((usi) => formatMove(position, usi, USUAL_NOTATION[language])),
      );
      throw new Refusal('ambiguous-move', TEXT.record.ambiguousMove(index + 1, quote(move), choices));
    }
    if (resolved.kind === 'illegal') {
      const offender = move.written.side ?? position.color;
      const isLast = index === recorded.length - 1;
      const isKingTaken = index === recorded.length - 2 && takesKing(position, move, recorded[index + 1]);
      if ((isLast && lostByFoul(offender)) || (isKingTaken && resolved.reason === 'king-in-check')) {
        return { moves, positions, offender };
      }
      throw new Refusal('illegal-move', TEXT.record.illegalMove(index + 1, quote(move), resolved.explanation, isLast));
    }
    const { seconds, comment } = move;
    moves.push({ usi: resolved.usi, ...(seconds !== undefined && { seconds }), ...(comment && { comment }) });
    const next = position.clone();
    next.doMove(moveOf(next, resolved.usi), { ignoreValidation: true });
    positions.push(next);
  }
  return { moves, positions };
}

/** Many programs never write 不成, so in a record a move without 成 does not promote. */
function unpromotedUnlessWritten(resolved: ResolvedMove): ResolvedMove {
  if (resolved.kind !== 'ambiguous') return resolved;
  const { choices } = resolved;
  const [usi, ...others] = choices.filter((choice) => !(choice.endsWith('+') && choices.includes(choice.slice(0, -1))));
  if (!usi) return resolved;
  return others.length === 0 ? { kind: 'move', usi } : { kind: 'ambiguous', choices: [usi, ...others] };
}

/** Some programs let a check be ignored, and end the game when the king is taken. */
function takesKing(position: ImmutablePosition, move: RecordedMove, reply: RecordedMove | undefined): boolean {
  const king = position.board.findKing(position.color);
  const { from, to, piece } = move.written;
  const kingMoved = piece === 'king' || (typeof from === 'object' && from.equals(king));
  const square = kingMoved ? to : king;
  const target = reply?.written.to;
  if (target === 'same') return kingMoved;
  return typeof square === 'object' && square.equals(target);
}

type Line = Pick<Game, 'initialSfen' | 'moves'>;

/** The position before each move, then the final one. Refuses an illegal move. */
export function positionsOf(game: Line): ImmutablePosition[] {
  const start = Position.newBySFEN(game.initialSfen);
  if (!start) throw badPosition(TEXT.record.badSfen);
  const recorded = game.moves.map(({ usi }, index) => {
    const written = parseWrittenMove(usi);
    if (!written) throw unreadable({ text: usi }, index + 1);
    return { text: usi, written };
  });
  return replay(start, recorded).positions;
}

/** The final position. Its move number counts from 1 at the start of the record. */
export function finalSfen(game: Line): string {
  return itemAt(positionsOf(game), game.moves.length).getSFEN(game.moves.length + 1);
}
