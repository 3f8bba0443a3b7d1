// Which moves are legal, and when a game is over.
import { both, count, either, first, has, ONLY, rest, some, without } from './bitboard';
import { aimsAt, attackers, BOARD, BY_COLOR, inHand, KINGS, MOVING_AS, occupied, opensLine } from './board';
import { IN_A_SET } from './features';
import { addCaptures, addEvasions, addQuietMoves, MAX_MOVES, MOVE_SLOTS, MOVES, pawnlessFiles } from './generate';
import { between, deadSquares, farRanks, neighbours } from './geometry';
import { boardMove, dropMove, isDrop, isPromotion, NO_MOVE, originOf, PROMOTE, pieceAfter, targetOf } from './move';
import {
  BISHOP,
  BLACK,
  canPromote,
  colorOf,
  GOLD,
  handKindOf,
  KING,
  kindOf,
  PAWN,
  pieceOf,
  ROOK,
  SQUARES,
  WHITE,
} from './pieces';
import { current, inCheck, makeMove, play, ply, stepAt, timesSeenAtMost, turn, undo } from './position';

export function isSafeForKing(square: i32): bool {
  return !some(attackers(turn ^ 1, square, without(occupied(), ONLY[KINGS[turn]])));
}

/** Whether the side to move is mated by a check from next to its king or from a knight, which nothing can block. */
function isContactMate(): bool {
  const king = KINGS[turn];
  for (let flights = without(neighbours(king), BY_COLOR[turn]); some(flights); flights = rest(flights)) {
    if (isSafeForKing(first(flights))) return false;
  }
  const checkers = current().checkers;
  if (some(rest(checkers))) return true;
  const checker = first(checkers);
  for (let takers = without(attackers(turn, checker, occupied()), ONLY[king]); some(takers); takers = rest(takers)) {
    if (!opensLine(turn ^ 1, king, first(takers), checker)) return false;
  }
  return true;
}

export function matesByContact(check: i32): bool {
  makeMove(check, true);
  const mates = isContactMate();
  undo();
  return mates;
}

/** For a candidate from the generator or from `candidateFor`. */
export function isLegal(move: i32): bool {
  const piece = pieceAfter(move);
  const to = targetOf(move);
  if (isDrop(move)) return kindOf(piece) !== PAWN || !aimsAt(piece, to, KINGS[turn ^ 1]) || !matesByContact(move);
  return kindOf(piece) === KING ? isSafeForKing(to) : !opensLine(turn ^ 1, KINGS[turn], originOf(move), to);
}

function answersCheck(to: i32): bool {
  const checkers = current().checkers;
  return !some(rest(checkers)) && has(either(checkers, between(KINGS[turn], first(checkers))), to);
}

function dropFor(kind: i32, to: i32): i32 {
  if (kind > GOLD || inHand(turn, kind) === 0 || BOARD[to] !== 0) return NO_MOVE;
  return kind === PAWN && !has(pawnlessFiles(), to) ? NO_MOVE : dropMove(pieceOf(turn, kind), to);
}

function boardMoveFor(from: i32, to: i32, promotes: bool): i32 {
  const piece = BOARD[from];
  if (piece === 0 || colorOf(piece) !== turn || has(BY_COLOR[turn], to) || !aimsAt(piece, from, to)) return NO_MOVE;
  if (!promotes) return boardMove(piece, from, to);
  const zone = farRanks(turn, 3);
  return canPromote(piece) && (has(zone, from) || has(zone, to)) ? boardMove(piece, from, to) + PROMOTE : NO_MOVE;
}

/** The candidate here with the origin, target and promotion of a move from elsewhere, or NO_MOVE. */
export function candidateFor(named: i32): i32 {
  const from = originOf(named);
  const to = targetOf(named);
  const move = isDrop(named) ? dropFor(from - SQUARES + 1, to) : boardMoveFor(from, to, isPromotion(named));
  if (move === NO_MOVE || has(deadSquares(pieceAfter(move)), to)) return NO_MOVE;
  return inCheck() && from !== KINGS[turn] && !answersCheck(to) ? NO_MOVE : move;
}

/** A part of MOVES that no search uses. */
export const SPARE_MOVES = MOVE_SLOTS - MAX_MOVES;

/** Writes every legal move to MOVES from `start`, and returns the end. */
export function addLegalMoves(start: i32): i32 {
  return keepLegal(start, inCheck() ? addEvasions(start, true) : addQuietMoves(addCaptures(start, true), true));
}

/** Drops the illegal ones from the candidates in MOVES from `start`, and returns the new end. */
export function keepLegal(start: i32, candidates: i32): i32 {
  let end = start;
  for (let i = start; i < candidates; i++) if (isLegal(MOVES[i])) MOVES[end++] = MOVES[i];
  return end;
}

export enum Repetition {
  None = 0,
  Draw = 1,
  /** The opponent checked throughout. */
  Win = 2,
  Loss = 3,
}

function checkedThroughout(last: i32, since: i32): bool {
  for (let index = last; index > since; index -= 2) if (!some(stepAt(index).checkers)) return false;
  return true;
}

/**
 * The result for the side to move if this position has now arisen four times. Within a search, which began at
 * `rootPly`, twice is enough: whoever chose to repeat once can do so again.
 */
export function repetition(rootPly: i32): Repetition {
  if (timesSeenAtMost() < 2 || current().move === NO_MOVE) return Repetition.None;
  let times = 1;
  for (let index = ply - 2; index >= 0; index -= 2) {
    if (stepAt(index + 1).move === NO_MOVE || stepAt(index + 2).move === NO_MOVE) break;
    if (stepAt(index).key !== current().key || (++times < 4 && index <= rootPly)) continue;
    if (checkedThroughout(ply, index)) return Repetition.Win;
    return checkedThroughout(ply - 1, index) ? Repetition.Loss : Repetition.Draw;
  }
  return Repetition.None;
}

function pointsOf(kind: i32): i32 {
  return kind === BISHOP || kind === ROOK ? 5 : 1;
}

/** The points of the pieces that a full set has and this game lacks. */
function handicapPoints(): i32 {
  let points = 0;
  for (let kind = PAWN; kind <= GOLD; kind++) {
    let missing = IN_A_SET[kind] - inHand(BLACK, kind) - inHand(WHITE, kind);
    for (let square = 0; square < SQUARES; square++) missing -= i32(handKindOf(BOARD[square]) === kind);
    points += missing * pointsOf(kind);
  }
  return points;
}

export const NEVER = 10;

/**
 * How many more pieces `color` must drop in the zone to meet the 27-point rule, or NEVER if drops alone cannot do it.
 * The rule asks for the king and ten more pieces there, and 28 points for Black or 27 for White, who also counts the
 * pieces given as a handicap. Only those with at most `most` drops to go are counted out.
 */
export function dropsToDeclare(color: i32, most: i32): i32 {
  const zone = farRanks(color, 3);
  if (!has(zone, KINGS[color])) return NEVER;
  const entered = without(both(BY_COLOR[color], zone), ONLY[KINGS[color]]);
  const drops = max(0, 10 - count(entered));
  if (drops > most) return NEVER;
  let points = count(entered) + 4 * count(both(entered, either(MOVING_AS[BISHOP], MOVING_AS[ROOK])));
  let held = 0;
  for (let kind = PAWN; kind <= GOLD; kind++) {
    points += inHand(color, kind) * pointsOf(kind);
    held += inHand(color, kind);
  }
  const isEnough = color === BLACK ? points >= 28 : points + handicapPoints() >= 27;
  return isEnough && held >= drops ? drops : NEVER;
}

export function canDeclare(): bool {
  return dropsToDeclare(turn, 0) === 0 && !inCheck();
}

/** The number of move sequences of this length, to check the generator against published figures. */
export function perft(depth: i32, start: i32 = 0): f64 {
  const end = addLegalMoves(start);
  if (depth <= 1) return end - start;
  let total: f64 = 0;
  for (let i = start; i < end; i++) {
    play(MOVES[i]);
    total += perft(depth - 1, end);
    undo();
  }
  return total;
}
