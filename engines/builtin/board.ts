// Where the pieces are, and who attacks what. An instance of the module holds one board.
import { Bitboard, both, either, first, has, none, ONLY, overlap, rest, some } from './bitboard';
import { between, directionOf, ray, reach, steps } from './geometry';
import {
  BISHOP,
  colorOf,
  GOLD,
  KING,
  KNIGHT,
  kindOf,
  LANCE,
  NOWHERE,
  PAWN,
  PIECES,
  pieceOf,
  ROOK,
  SILVER,
  SQUARES,
} from './pieces';
import { scramble, Table } from './table';

export const BOARD = changetype<Table<i32>>(memory.data(4 * SQUARES));
export const KINGS = changetype<Table<i32>>(memory.data(4 * 2));
export const BY_COLOR = changetype<Table<Bitboard>>(memory.data(16 * 2, 16));

/** Pieces of both colours by how they move: a tokin is under GOLD, and a dragon under both ROOK and KING. */
export const MOVING_AS = changetype<Table<Bitboard>>(memory.data(16 * (KING + 1), 16));
const FIRST_WAY = changetype<Table<i32>>(memory.data<i32>([0, 1, 2, 3, 4, 5, 6, 7, 8, 7, 7, 7, 7, 5, 6]));
const SECOND_WAY = changetype<Table<i32>>(memory.data<i32>([0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 8, 8]));

/** A byte for each colour and kind, so that a whole hand is also one 64-bit word. */
const HANDS = changetype<Table<u8>>(memory.data(2 * 8, 8));

const KEYS = changetype<Table<u64>>(memory.data(8 * SQUARES * PIECES, 8));
for (let i = 0; i < SQUARES * PIECES; i++) KEYS[i] = scramble(i);

let boardHash: u64 = 0;
let handsHash: u64 = 0;

/** A hash of the position, with the side to move in its lowest bit. */
export function keyFor(color: i32): u64 {
  return ((boardHash + handsHash) << 1) | color;
}

/** The same without the hands. */
export function boardKeyFor(color: i32): u64 {
  return (boardHash << 1) | color;
}

/** What a piece on a square adds to a key. */
export function keyOf(piece: i32, square: i32): u64 {
  return KEYS[square * PIECES + piece] << 1;
}

export function clearBoard(): void {
  BOARD.clear(SQUARES);
  BY_COLOR.clear(2);
  MOVING_AS.clear(KING + 1);
  HANDS.clear(2 * 8);
  KINGS[0] = KINGS[1] = NOWHERE;
  boardHash = handsHash = 0;
}

function toggle(piece: i32, square: i32): void {
  const bit = ONLY[square];
  const firstWay = FIRST_WAY[kindOf(piece)];
  const secondWay = SECOND_WAY[kindOf(piece)];
  BY_COLOR[colorOf(piece)] = v128.xor(BY_COLOR[colorOf(piece)], bit);
  MOVING_AS[firstWay] = v128.xor(MOVING_AS[firstWay], bit);
  MOVING_AS[secondWay] = v128.xor(MOVING_AS[secondWay], bit);
}

export function put(piece: i32, square: i32): void {
  toggle(piece, square);
  BOARD[square] = piece;
  boardHash += KEYS[square * PIECES + piece];
  if (kindOf(piece) === KING) KINGS[colorOf(piece)] = square;
}

export function lift(piece: i32, square: i32): void {
  toggle(piece, square);
  BOARD[square] = 0;
  boardHash -= KEYS[square * PIECES + piece];
}

export function inHand(color: i32, kind: i32): i32 {
  return HANDS[color * 8 + kind];
}

export function handOf(color: i32): u64 {
  return load<u64>(HANDS.at(color * 8));
}

export function addToHand(color: i32, kind: i32, pieces: i32): void {
  HANDS[color * 8 + kind] = u8(inHand(color, kind) + pieces);
  // No piece is numbered 0, so each square's first key is free for a slot in a hand.
  handsHash += KEYS[(color * 8 + kind) * PIECES] * i64(pieces);
}

export function occupied(): Bitboard {
  return either(BY_COLOR[0], BY_COLOR[1]);
}

export function piecesMovingAs(color: i32, kind: i32): Bitboard {
  return both(MOVING_AS[kind], BY_COLOR[color]);
}

export function sliders(color: i32): Bitboard {
  return both(either(MOVING_AS[LANCE], either(MOVING_AS[BISHOP], MOVING_AS[ROOK])), BY_COLOR[color]);
}

/** A piece attacks a square just when the opponent's piece of that kind, put on the square, would attack it. */
function reachedFrom(square: i32, color: i32, kind: i32): Bitboard {
  return both(reach(pieceOf(color ^ 1, kind), square), MOVING_AS[kind]);
}

/** The pieces of `color` that attack `square`, if only `blockers` stood in their way. */
export function attackers(color: i32, square: i32, blockers: Bitboard): Bitboard {
  let found = either(reachedFrom(square, color, PAWN), reachedFrom(square, color, KNIGHT));
  found = either(found, either(reachedFrom(square, color, SILVER), reachedFrom(square, color, GOLD)));
  found = either(found, both(steps(KING, square), MOVING_AS[KING]));
  let inLine = either(reachedFrom(square, color, BISHOP), reachedFrom(square, color, ROOK));
  inLine = both(either(inLine, reachedFrom(square, color, LANCE)), BY_COLOR[color]);
  for (; some(inLine); inLine = rest(inLine)) {
    const from = first(inLine);
    found = either(found, overlap(between(square, from), blockers) ? none() : ONLY[from]);
  }
  return both(found, BY_COLOR[color]);
}

/** Whether a piece on `from` would attack `to`. */
export function aimsAt(piece: i32, from: i32, to: i32): bool {
  return has(reach(piece, from), to) && !overlap(between(to, from), occupied());
}

/** Whether moving from `from` to `to` opens a line from a piece of `color` to `king`: a pin, or a discovered check. */
export function opensLine(color: i32, king: i32, from: i32, to: i32): bool {
  const direction = directionOf(king, from);
  if (direction < 0) return false;
  let behind = both(ray(from, direction), sliders(color));
  if (!some(behind) || direction === directionOf(king, to) || overlap(between(king, from), occupied())) return false;
  for (; some(behind); behind = rest(behind)) {
    const square = first(behind);
    if (has(reach(BOARD[square], square), king) && !overlap(between(from, square), occupied())) return true;
  }
  return false;
}
