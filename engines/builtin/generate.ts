// Candidate moves. They obey how pieces move, but may leave the king in check or mate by a pawn drop: see `isLegal`.
// Each function writes to MOVES from index `end`, and returns the new end.
import {
  Bitboard,
  both,
  either,
  first,
  has,
  highLane,
  LOW_SQUARES,
  lowLane,
  ONLY,
  overlap,
  rest,
  some,
  without,
} from './bitboard';
import { attackers, BOARD, BY_COLOR, handOf, inHand, KINGS, occupied, opensLine, piecesMovingAs } from './board';
import { attacks, between, deadSquares, farRanks, neighbours, steps } from './geometry';
import { boardMove, dropMove, PROMOTE } from './move';
import {
  BISHOP,
  BLACK,
  canPromote,
  GOLD,
  KING,
  KNIGHT,
  kindOf,
  LANCE,
  NOWHERE,
  PAWN,
  pieceOf,
  ROOK,
  SILVER,
} from './pieces';
import { current, givesCheck, inCheck, MAX_HEIGHT, turn } from './position';
import { Table } from './table';

/** An ordinary position has at most 593 moves; one with any pieces at all cannot have this many. */
export const MAX_MOVES = 2048;
export const MOVE_SLOTS = MAX_MOVES * (MAX_HEIGHT + 4);
export const MOVES = changetype<Table<i32>>(memory.data(4 * MOVE_SLOTS, 16));

/** Adds `move + square × stride` for each of the squares. */
function addEach(end: i32, move: i32, stride: i32, squares: Bitboard): i32 {
  let next = end;
  for (let bits = lowLane(squares); bits; bits &= bits - 1) MOVES[next++] = move + i32(ctz(bits)) * stride;
  const high = move + LOW_SQUARES * stride;
  for (let bits = highLane(squares); bits; bits &= bits - 1) MOVES[next++] = high + i32(ctz(bits)) * stride;
  return next;
}

/**
 * Where a piece that could promote is also tried unpromoted. A pawn, bishop or rook only gains by promoting,
 * as does a lance on the second rank, so a search leaves those out unless it wants `every` move.
 */
function unpromotedSquares(piece: i32, every: bool): Bitboard {
  const kind = kindOf(piece);
  const board = farRanks(turn, 9);
  if (every || kind === SILVER) return without(board, deadSquares(piece));
  return without(board, farRanks(turn, kind === LANCE || kind === KNIGHT ? 2 : 9));
}

function addTargets(end: i32, piece: i32, move: i32, stride: i32, targets: Bitboard, zone: Bitboard, every: bool): i32 {
  const promoting = both(targets, zone);
  if (!some(promoting)) return addEach(end, move, stride, targets);
  const next = addEach(end, move + PROMOTE, stride, promoting);
  return addEach(next, move, stride, without(targets, without(zone, unpromotedSquares(piece, every))));
}

function addMovesOf(end: i32, from: i32, targets: Bitboard, every: bool): i32 {
  const piece = BOARD[from];
  const zone = farRanks(turn, !canPromote(piece) ? 0 : has(farRanks(turn, 3), from) ? 9 : 3);
  return addTargets(end, piece, boardMove(piece, from, 0), 1, targets, zone, every);
}

/** All pawns step at once: a shift by one bit. Origin and target then rise together, 129 at a time. */
function addPawnMoves(end: i32, allowed: Bitboard, every: bool): i32 {
  const pawns = piecesMovingAs(turn, PAWN);
  const targets = both(turn === BLACK ? i64x2.shr_u(pawns, 1) : i64x2.shl(pawns, 1), allowed);
  if (!some(targets)) return end;
  const pawn = pieceOf(turn, PAWN);
  return addTargets(end, pawn, (pawn << 16) + (turn === BLACK ? 128 : -128), 129, targets, farRanks(turn, 3), every);
}

function addBoardMoves(end: i32, allowed: Bitboard, every: bool): i32 {
  let next = addPawnMoves(end, allowed, every);
  const blockers = occupied();
  for (let pieces = without(BY_COLOR[turn], piecesMovingAs(turn, PAWN)); some(pieces); pieces = rest(pieces)) {
    const from = first(pieces);
    const targets = both(attacks(BOARD[from], from, blockers), allowed);
    if (some(targets)) next = addMovesOf(next, from, targets, every);
  }
  return next;
}

/** The files that hold no pawn of the side to move. */
export function pawnlessFiles(): Bitboard {
  // Within each file's nine bits, the top bit survives the subtraction only if there is no pawn below it.
  const top = farRanks(1, 1);
  const pawns = piecesMovingAs(turn, PAWN);
  const free = without(both(i64x2.sub(top, without(pawns, top)), top), pawns);
  return either(free, i64x2.sub(free, i64x2.shr_u(free, 8)));
}

function addDrops(end: i32, empty: Bitboard): i32 {
  if (handOf(turn) === 0) return end;
  let next = end;
  for (let kind = PAWN; kind <= GOLD; kind++) {
    if (inHand(turn, kind) === 0) continue;
    const piece = pieceOf(turn, kind);
    const squares = without(kind === PAWN ? both(empty, pawnlessFiles()) : empty, deadSquares(piece));
    next = addEach(next, dropMove(piece, 0), 1, squares);
  }
  return next;
}

export function addCaptures(end: i32, every: bool): i32 {
  return addBoardMoves(end, BY_COLOR[turn ^ 1], every);
}

export function addQuietMoves(end: i32, every: bool): i32 {
  const empty = without(farRanks(turn, 9), occupied());
  return addDrops(addBoardMoves(end, empty, every), empty);
}

/** Every check, with the promotions that may be declined. */
export function addChecks(end: i32): i32 {
  const candidates = inCheck() ? addEvasions(end, true) : addMovesTowardsKing(end);
  let next = end;
  for (let i = end; i < candidates; i++) if (givesCheck(MOVES[i])) MOVES[next++] = MOVES[i];
  return next;
}

/** The moves that land in line with the opponent's king or a knight's jump from it, or that uncover a check. */
function addMovesTowardsKing(end: i32): i32 {
  const king = KINGS[turn ^ 1];
  const blockers = occupied();
  const lines = either(attacks(BISHOP, king, blockers), attacks(ROOK, king, blockers));
  const near = either(lines, steps(pieceOf(turn ^ 1, KNIGHT), king));
  let next = end;
  for (let pieces = BY_COLOR[turn]; some(pieces); pieces = rest(pieces)) {
    const from = first(pieces);
    const uncovers = has(lines, from) && opensLine(turn, king, from, NOWHERE);
    const targets = without(attacks(BOARD[from], from, blockers), BY_COLOR[turn]);
    if (uncovers || overlap(targets, near))
      next = addMovesOf(next, from, uncovers ? targets : both(targets, near), true);
  }
  for (let kind = PAWN; kind <= GOLD; kind++) {
    if (inHand(turn, kind) === 0) continue;
    const squares = without(attacks(pieceOf(turn ^ 1, kind), king, blockers), blockers);
    next = addEach(next, dropMove(pieceOf(turn, kind), 0), 1, kind === PAWN ? both(squares, pawnlessFiles()) : squares);
  }
  return next;
}

export function addEvasions(end: i32, every: bool): i32 {
  const king = KINGS[turn];
  const checkers = current().checkers;
  let next = addEach(end, boardMove(pieceOf(turn, KING), king, 0), 1, without(neighbours(king), BY_COLOR[turn]));
  if (some(rest(checkers))) return next;
  const gap = between(king, first(checkers));
  for (let targets = either(gap, checkers); some(targets); targets = rest(targets)) {
    const to = first(targets);
    for (let pieces = without(attackers(turn, to, occupied()), ONLY[king]); some(pieces); pieces = rest(pieces)) {
      next = addMovesOf(next, first(pieces), ONLY[to], every);
    }
  }
  return some(gap) ? addDrops(next, gap) : next;
}
