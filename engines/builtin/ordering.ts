// How likely a quiet move is to be best, as a sum of learnt weights. Shogi has a hundred such moves in a position, and
// a short search can try only a few, so their order decides what it sees.
import { Bitboard, both, either, first, has, none, rest, some } from './bitboard';
import { BOARD, BY_COLOR, KINGS, occupied, piecesMovingAs } from './board';
import { attacks, neighbours } from './geometry';
import { isDrop, isPromotion, NO_MOVE, originOf, pieceAfter, pieceBefore, targetOf } from './move';
import { BISHOP, BLACK, fileOf, KING, kindOf, PAWN, ROOK, rankOf, SQUARES } from './pieces';
import { ply, stepAt, turn } from './position';
import { Table } from './table';

/** A logit of 1 is stored as this. */
export const LOGIT = 256;

/** Each kind of piece moved, promoted or dropped. */
const ACTIONS = 32;
/** One square as seen from another: 17 files by 17 ranks. */
const OFFSETS = 17 * 17;
const CENTRE = (OFFSETS - 1) / 2;

// Who attacks a square, as bits.
const BY_PAWN = 1;
const BY_MINOR = 2;
const BY_OPPONENT = 4;
const BY_TWO_OPPONENTS = 8;
const BY_KING = 16;
const BY_MOVER = 32;
const BY_TWO_MOVERS = 64;
const CONTROLS = 128;

// Where each group of weights starts in an action's row.
const TO = 0;
const TO_THEIR_KING = TO + SQUARES;
const TO_OWN_KING = TO_THEIR_KING + OFFSETS;
const TO_LAST_MOVE = TO_OWN_KING + OFFSETS;
const TO_OWN_LAST_MOVE = TO_LAST_MOVE + OFFSETS;
const TO_CONTROL = TO_OWN_LAST_MOVE + OFFSETS;
const TAKES = TO_CONTROL + CONTROLS;
const THREATENS = TAKES + 16;
const DEFENDS = THREATENS + 4 * 16;
const FROM = DEFENDS + 2 * 16;
const FROM_THEIR_KING = FROM + SQUARES;
const FROM_OWN_KING = FROM_THEIR_KING + OFFSETS;
const FROM_LAST_MOVE = FROM_OWN_KING + OFFSETS;
const FROM_CONTROL = FROM_LAST_MOVE + OFFSETS;
const STEP = FROM_CONTROL + CONTROLS;
const ROW = STEP + OFFSETS;

export const ORDERING_SIZE = ACTIONS * ROW;
export const ORDERING_BYTES = 2 * ORDERING_SIZE;
export const ORDERING = memory.data(ORDERING_BYTES, 16);
const WEIGHTS = changetype<Table<i16>>(ORDERING);

/** Differences of these are offsets. They are turned round for White, and NOWHERE stands in the middle. */
const PLACES = changetype<Table<i32>>(memory.data(4 * 2 * (SQUARES + 1)));
for (let square = 0; square <= SQUARES; square++) {
  const place = square < SQUARES ? 17 * fileOf(square) + rankOf(square) : 17 * 4 + 4;
  PLACES[2 * square] = place;
  PLACES[2 * square + 1] = -place;
}

/** A byte for each bit of a bitboard, so squares from 63 lie one further on. */
const CONTROL = changetype<Table<u8>>(memory.data(96, 16));
/** The mover's pieces that are attacked. */
const ENDANGERED = changetype<Table<Bitboard>>(memory.data(16, 16));
let theirKing = 0;
let ownKing = 0;
let lastMove = 0;
let ownLastMove = 0;

function controlOf(square: i32): i32 {
  return CONTROL[square + i32(square >= 63)];
}

function markControl(squares: Bitboard, bit: i32): void {
  const bits = i8x16(1, 2, 4, 8, 16, 32, 64, -128, 1, 2, 4, 8, 16, 32, 64, -128);
  let bytes = i8x16(0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 1, 1, 1);
  for (let at = 0; at < 96; at += 16) {
    const isSet = i8x16.eq(v128.and(i8x16.swizzle(squares, bytes), bits), bits);
    v128.store(CONTROL.at(at), v128.or(v128.load(CONTROL.at(at)), v128.and(isSet, i8x16.splat(i8(bit)))));
    bytes = i8x16.add(bytes, i8x16.splat(2));
  }
}

function markAttacksOf(color: i32): void {
  const blockers = occupied();
  const pawns = piecesMovingAs(color, PAWN);
  const byPawn = color === BLACK ? i64x2.shr_u(pawns, 1) : i64x2.shl(pawns, 1);
  let once = byPawn;
  let twice = none();
  let byMinor = none();
  for (let pieces = v128.xor(BY_COLOR[color], pawns); some(pieces); pieces = rest(pieces)) {
    const square = first(pieces);
    const piece = BOARD[square];
    if (kindOf(piece) === KING && color !== turn) continue;
    const attacked = attacks(piece, square, blockers);
    twice = either(twice, both(once, attacked));
    once = either(once, attacked);
    if ((piece & 7) !== BISHOP && (piece & 7) !== ROOK) byMinor = either(byMinor, attacked);
  }
  markControl(once, color === turn ? BY_MOVER : BY_OPPONENT);
  markControl(twice, color === turn ? BY_TWO_MOVERS : BY_TWO_OPPONENTS);
  if (color === turn) return;
  markControl(byPawn, BY_PAWN);
  markControl(byMinor, BY_MINOR);
  markControl(neighbours(KINGS[color]), BY_KING);
  ENDANGERED[0] = both(once, BY_COLOR[turn]);
}

function placeOf(square: i32): i32 {
  return PLACES[2 * square + turn];
}

function targetBack(plies: i32): i32 {
  const move = stepAt(max(0, ply - plies)).move;
  return move === NO_MOVE ? SQUARES : targetOf(move);
}

/** Reads the position, for `promiseOf`. */
export function prepareOrdering(): void {
  CONTROL.clear(96);
  markAttacksOf(turn);
  markAttacksOf(turn ^ 1);
  theirKing = CENTRE - placeOf(KINGS[turn ^ 1]);
  ownKing = CENTRE - placeOf(KINGS[turn]);
  lastMove = CENTRE - placeOf(targetBack(0));
  ownLastMove = CENTRE - placeOf(targetBack(1));
}

/** Twice the move's logit, plus 1 if it checks directly. */
export function promiseOf(move: i32): i32 {
  const to = targetOf(move);
  const place = placeOf(to);
  const control = controlOf(to);
  const row = ROW * (kindOf(pieceBefore(move)) + (isDrop(move) ? 24 : i32(isPromotion(move)) << 4));
  let sum = weight(row + TO + (turn === BLACK ? to : SQUARES - 1 - to)) + weight(row + TO_CONTROL + control);
  sum += weight(row + TO_THEIR_KING + place + theirKing) + weight(row + TO_OWN_KING + place + ownKing);
  sum += weight(row + TO_LAST_MOVE + place + lastMove) + weight(row + TO_OWN_LAST_MOVE + place + ownLastMove);
  if (!isDrop(move)) {
    const from = originOf(move);
    const left = placeOf(from);
    sum += weight(row + FROM + (turn === BLACK ? from : SQUARES - 1 - from)) + weight(row + TAKES + kindOf(BOARD[to]));
    sum += weight(row + FROM_THEIR_KING + left + theirKing) + weight(row + FROM_OWN_KING + left + ownKing);
    sum += weight(row + FROM_LAST_MOVE + left + lastMove) + weight(row + FROM_CONTROL + controlOf(from));
    sum += weight(row + STEP + CENTRE + place - left);
  }
  const reached = attacks(pieceAfter(move), to, occupied());
  const threats = row + THREATENS + (control & BY_OPPONENT ? 32 : 0);
  for (let victims = both(reached, BY_COLOR[turn ^ 1]); some(victims); victims = rest(victims)) {
    const square = first(victims);
    sum += weight(threats + (controlOf(square) & (BY_OPPONENT | BY_KING) ? 16 : 0) + kindOf(BOARD[square]));
  }
  for (let friends = both(reached, ENDANGERED[0]); some(friends); friends = rest(friends)) {
    const square = first(friends);
    if (square === originOf(move)) continue;
    sum += weight(row + DEFENDS + (controlOf(square) & BY_MOVER ? 16 : 0) + kindOf(BOARD[square]));
  }
  return 2 * sum + i32(has(reached, KINGS[turn ^ 1]));
}

/** Where the trainer wants the next weight used to be listed, or 0. Only its build has the code for that. */
export let trace: usize = 0;

export function traceTo(list: usize): void {
  trace = list;
}

function weight(index: i32): i32 {
  if (isDefined(TRAINING) && trace) {
    store<i32>(trace, index);
    trace += 4;
  }
  return WEIGHTS[index];
}
