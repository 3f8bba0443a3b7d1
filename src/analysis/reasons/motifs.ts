// Names the tactic by which a line wins a piece.
import { type ImmutablePosition, type Move, PieceType, reverseColor, Square } from 'tsshogi';
import { itemAt } from '../../shared/arrays.ts';
import type { Tactic } from '../game/report.ts';
import { attackersOf, exchangesOf, type Line, pieceValue } from './line.ts';

export interface Pattern extends Tactic {
  /** The squares to mark, on the board after `after` plies. */
  after: number;
  attacker: Square;
  squares: Square[];
}

export const attacks = (position: ImmutablePosition, from: Square, to: Square) =>
  position.listAttackers(to).some((square) => square.equals(from));

const valueAt = ({ board }: ImmutablePosition, square: Square) => pieceValue(board.at(square)?.type ?? PieceType.PAWN);

/** What the piece on `from` threatens: the king, dearer pieces and unguarded ones, but no pawns. The dearest is first. */
export function targetsOf(position: ImmutablePosition, from: Square): Square[] {
  const { board } = position;
  const color = board.at(from)?.color;
  const isTarget = (square: Square) => {
    const piece = board.at(square);
    if (!piece || piece.color === color || valueAt(position, square) === 1) return false;
    if (!attacks(position, from, square)) return false;
    return valueAt(position, square) > valueAt(position, from) || !attackersOf(position, square, piece.color).length;
  };
  return board
    .listNonEmptySquares()
    .filter(isTarget)
    .sort((a, b) => valueAt(position, b) - valueAt(position, a));
}

/** The piece that a rook, bishop or lance on `from` would attack if the one on `front` stepped aside. */
function pieceBehind(position: ImmutablePosition, from: Square, front: Square): Square | undefined {
  const owner = position.board.at(front)?.color;
  if (!attacks(position, from, front)) return undefined;
  const opened = position.clone();
  opened.board.remove(front);
  return opened.board
    .listNonEmptySquares()
    .find((to) => opened.board.at(to)?.color === owner && attacks(opened, from, to) && !attacks(position, from, to));
}

/** Where the piece that stands on `square` after `plies` moves stood after `earlier` moves, unless it was in hand. */
export function traceBack(line: Line, square: Square, plies: number, earlier: number): Square | undefined {
  let place = square;
  for (const { from, to } of line.moves.slice(earlier, plies).reverse()) {
    if (!to.equals(place)) continue;
    if (!(from instanceof Square)) return undefined;
    place = from;
  }
  return place;
}

/** The board just after a move that prepares the capture, with the squares that its two pieces then stand on. */
interface Setup {
  before: ImmutablePosition;
  position: ImmutablePosition;
  move: Move;
  captor: Square;
  victim: Square;
}

type Shape = Pick<Pattern, 'motif' | 'attacker' | 'squares'> | undefined;

function fork({ position, move, captor, victim }: Setup): Shape {
  if (!captor.equals(move.to)) return undefined;
  const targets = targetsOf(position, captor);
  const other = targets.find((square) => !square.equals(victim));
  if (!other || !targets.some((square) => square.equals(victim))) return undefined;
  const squares = targets.filter((square) => square.equals(victim) || square.equals(other));
  const [first, second] = squares.map((square) => position.board.at(square)?.unpromoted().type);
  const isBehind = ({ rank }: Square) => rank === captor.rank + (move.color === 'black' ? 1 : -1);
  if (first === PieceType.KING && second === PieceType.ROOK)
    return { motif: 'king-rook-fork', attacker: captor, squares };
  const isSilverFork = move.from === PieceType.SILVER && squares.every(isBehind);
  return { motif: isSilverFork ? 'silver-fork' : 'fork', attacker: captor, squares };
}

function skewer({ position, move, captor, victim }: Setup): Shape {
  if (!captor.equals(move.to)) return undefined;
  const front = targetsOf(position, captor).find((square) => pieceBehind(position, captor, square)?.equals(victim));
  return front && { motif: 'skewer', attacker: captor, squares: [front, victim] };
}

function pin({ position, move, captor, victim }: Setup): Shape {
  if (!attacks(position, captor, victim)) return undefined;
  for (const attacker of attackersOf(position, victim, move.color)) {
    const behind = pieceBehind(position, attacker, victim);
    if (!behind || valueAt(position, behind) <= Math.max(valueAt(position, victim), valueAt(position, attacker)))
      continue;
    const isNew = move.to.equals(attacker) || move.to.equals(captor);
    // Players call a lance's pin a skewer too (田楽刺し).
    const motif = position.board.at(attacker)?.type === PieceType.LANCE ? 'skewer' : 'pin';
    if (isNew) return { motif, attacker, squares: [victim, behind] };
  }
  return undefined;
}

function discovery({ before, position, move, captor, victim }: Setup): Shape {
  if (!(move.from instanceof Square) || !attacks(position, captor, victim)) return undefined;
  const king = position.board.findKing(position.color);
  const isUncovered = captor.equals(move.to)
    ? king && attackersOf(position, king, move.color).some((square) => !square.equals(captor))
    : !attacks(before, captor, victim) && targetsOf(position, move.to).length > 0;
  return isUncovered ? { motif: 'discovered-attack', attacker: captor, squares: [victim] } : undefined;
}

/** A move that attacks a piece which has no safe square to go to. */
function trap({ position, move, victim }: Omit<Setup, 'captor'>): Shape {
  const piece = position.board.at(victim);
  if (!piece || position.checked || !targetsOf(position, move.to).some((square) => square.equals(victim)))
    return undefined;
  // A lance or knight that has never moved is not thought of as trapped.
  if (victim.rank === (piece.color === 'black' ? 9 : 1) && pieceValue(piece.type) < pieceValue(PieceType.BISHOP))
    return undefined;
  const escapes = exchangesOf(position, (usi) => usi.startsWith(victim.usi) || usi.slice(2, 4) === move.to.usi);
  return escapes.every(({ gain }) => gain < -1)
    ? { motif: 'trapped', attacker: move.to, squares: [victim] }
    : undefined;
}

/** The tactic that prepares the capture `line.moves[index]`, in one of the captor's two moves before it. */
export function tacticOf(line: Line, index: number): Pattern | undefined {
  const capture = itemAt(line.moves, index);
  if (!(capture.from instanceof Square)) return undefined;
  for (const after of [index - 1, index - 3].filter((plies) => plies > 0)) {
    const [captor, victim] = [capture.from, capture.to].map((square) => traceBack(line, square, index, after));
    if (!victim) continue;
    const [before, position, move] = [line.after(after - 1), line.after(after), itemAt(line.moves, after - 1)];
    // A move that takes a dearer piece than the victim was not played for the sake of a tactic.
    if (move.capturedPieceType && pieceValue(move.capturedPieceType) > valueAt(position, victim)) continue;
    const setup = { before, position, move, captor: capture.from, victim };
    const isInPlace = captor?.equals(capture.from) && victim.equals(capture.to);
    const shape =
      (isInPlace ? (fork(setup) ?? skewer(setup) ?? pin(setup) ?? discovery(setup)) : undefined) ?? trap(setup);
    if (!shape) continue;
    const [by, ...targets] = [shape.attacker, ...shape.squares].flatMap(
      (square) => position.board.at(square)?.type ?? [],
    );
    const isDrop = shape.attacker.equals(move.to) && !(move.from instanceof Square);
    return { ...shape, after, by, targets, ...(isDrop ? { isDrop } : {}) };
  }
  return undefined;
}

/** Whether the piece on `square` is a target of one of the other side's. */
export function isThreatened(position: ImmutablePosition, square: Square): boolean {
  const owner = position.board.at(square)?.color;
  const attackers = owner ? attackersOf(position, square, reverseColor(owner)) : [];
  return attackers.some((attacker) => targetsOf(position, attacker).some((target) => target.equals(square)));
}
