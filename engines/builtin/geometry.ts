// How pieces move, as tables that are filled once at start-up.
import { Bitboard, both, either, none, ONLY, reverseBytes, upToFirst, without } from './bitboard';
import {
  BISHOP,
  BLACK,
  DRAGON,
  fileOf,
  HORSE,
  KING,
  KNIGHT,
  kindOf,
  LANCE,
  PAWN,
  PIECES,
  pieceOf,
  ROOK,
  rankFor,
  rankOf,
  SQUARES,
  WHITE,
} from './pieces';
import { Table } from './table';

/** Tables by square have room for NOWHERE. */
const ROW = SQUARES + 1;

// Directions as Black sees them. Adding 4 turns one round; along the first four, square numbers fall.
const UP = 0;
const UP_RIGHT = 1;
const RIGHT = 2;
const DOWN_RIGHT = 3;
const BACK = 4;
const FILE_STEP = changetype<Table<i32>>(memory.data<i32>([0, -1, -1, -1, 0, 1, 1, 1]));
const RANK_STEP = changetype<Table<i32>>(memory.data<i32>([-1, -1, 0, 1, 1, 1, 0, -1]));

// For each kind, a bit for each direction in which a black piece steps, and in which it slides.
const STEP_DIRECTIONS = changetype<Table<i32>>(
  memory.data<i32>([0, 0x01, 0, 0, 0xab, 0, 0, 0xd7, 0xff, 0xd7, 0xd7, 0xd7, 0xd7, 0xff, 0xff]),
);
const SLIDE_DIRECTIONS = changetype<Table<i32>>(
  memory.data<i32>([0, 0, 0x01, 0, 0, 0xaa, 0x55, 0, 0, 0, 0, 0, 0, 0xaa, 0x55]),
);

const RAYS = changetype<Table<Bitboard>>(memory.data(16 * ROW * 8, 16));
const STEPS = changetype<Table<Bitboard>>(memory.data(16 * ROW * PIECES, 16));
const REACH = changetype<Table<Bitboard>>(memory.data(16 * ROW * PIECES, 16));
const BETWEEN = changetype<Table<Bitboard>>(memory.data(16 * ROW * ROW, 16));
const DIRECTIONS = changetype<Table<i8>>(memory.data(ROW * ROW));
const FAR_RANKS = changetype<Table<Bitboard>>(memory.data(16 * 10 * 2, 16));
export const FILES = changetype<Table<Bitboard>>(memory.data(16 * 9, 16));

export function ray(square: i32, direction: i32): Bitboard {
  return RAYS[square * 8 + direction];
}

/** The squares that a piece attacks without sliding. */
export function steps(piece: i32, square: i32): Bitboard {
  return STEPS[square * PIECES + piece];
}

/** The squares that a piece attacks on an empty board. */
export function reach(piece: i32, square: i32): Bitboard {
  return REACH[square * PIECES + piece];
}

export function between(a: i32, b: i32): Bitboard {
  return BETWEEN[a * ROW + b];
}

/** -1 when the squares are not in line. */
export function directionOf(from: i32, to: i32): i32 {
  return i32(DIRECTIONS[from * ROW + to]) - 1;
}

/** The last `ranks` ranks for this colour: 3 is its promotion zone and 9 the board. */
export function farRanks(color: i32, ranks: i32): Bitboard {
  return FAR_RANKS[ranks * 2 + color];
}

/** Where a piece would never be able to move again. */
export function deadSquares(piece: i32): Bitboard {
  const kind = kindOf(piece);
  return farRanks(piece >> 4, kind === KNIGHT ? 2 : i32(kind === PAWN || kind === LANCE));
}

function slideRising(square: i32, direction: i32, occupied: Bitboard): Bitboard {
  const line = ray(square, direction);
  return both(line, upToFirst(both(line, occupied)));
}

/** Across files no two squares of a ray share a byte, so reversing the bytes makes the ray a rising one. */
function slideFalling(square: i32, direction: i32, occupied: Bitboard): Bitboard {
  const line = ray(square, direction);
  return both(line, reverseBytes(upToFirst(reverseBytes(both(line, occupied)))));
}

function slideUp(square: i32, occupied: Bitboard): Bitboard {
  const line = ray(square, UP);
  let shadow = i64x2.shr_u(both(line, occupied), 1);
  shadow = either(shadow, i64x2.shr_u(shadow, 1));
  shadow = either(shadow, i64x2.shr_u(shadow, 2));
  return without(line, either(shadow, i64x2.shr_u(shadow, 4)));
}

function slideAcross(square: i32, direction: i32, occupied: Bitboard): Bitboard {
  return either(slideFalling(square, direction, occupied), slideRising(square, direction + BACK, occupied));
}

export function attacks(piece: i32, square: i32, occupied: Bitboard): Bitboard {
  const near = steps(piece, square);
  const kind = kindOf(piece);
  if (kind === LANCE) return piece === LANCE ? slideUp(square, occupied) : slideRising(square, BACK, occupied);
  if (kind === BISHOP || kind === HORSE) {
    return either(near, either(slideAcross(square, UP_RIGHT, occupied), slideAcross(square, DOWN_RIGHT, occupied)));
  }
  if (kind === ROOK || kind === DRAGON) {
    const file = either(slideUp(square, occupied), slideRising(square, BACK, occupied));
    return either(near, either(file, slideAcross(square, RIGHT, occupied)));
  }
  return near;
}

/** The eight squares round a square. */
export function neighbours(square: i32): Bitboard {
  return steps(KING, square);
}

/** -1 when off the board. */
function shifted(square: i32, files: i32, ranks: i32): i32 {
  const file = fileOf(square) + files;
  const rank = rankOf(square) + ranks;
  return u32(file) < 9 && u32(rank) < 9 ? file * 9 + rank : -1;
}

function shiftedSet(square: i32, files: i32, ranks: i32): Bitboard {
  const target = shifted(square, files, ranks);
  return target < 0 ? none() : ONLY[target];
}

function traceRay(from: i32, direction: i32): void {
  let passed = none();
  let to = shifted(from, FILE_STEP[direction], RANK_STEP[direction]);
  for (; to >= 0; to = shifted(to, FILE_STEP[direction], RANK_STEP[direction])) {
    BETWEEN[from * ROW + to] = passed;
    DIRECTIONS[from * ROW + to] = i8(direction + 1);
    passed = either(passed, ONLY[to]);
  }
  RAYS[from * 8 + direction] = passed;
}

function tracePiece(color: i32, kind: i32, square: i32): void {
  const jump = color === BLACK ? -2 : 2;
  let near = kind === KNIGHT ? either(shiftedSet(square, -1, jump), shiftedSet(square, 1, jump)) : none();
  let far = none();
  for (let own = 0; own < 8; own++) {
    const direction = (own + BACK * color) & 7;
    const step = shiftedSet(square, FILE_STEP[direction], RANK_STEP[direction]);
    if ((STEP_DIRECTIONS[kind] >> own) & 1) near = either(near, step);
    if ((SLIDE_DIRECTIONS[kind] >> own) & 1) far = either(far, ray(square, direction));
  }
  STEPS[square * PIECES + pieceOf(color, kind)] = near;
  REACH[square * PIECES + pieceOf(color, kind)] = either(near, far);
}

for (let square = 0; square < SQUARES; square++) {
  FILES[fileOf(square)] = either(FILES[fileOf(square)], ONLY[square]);
  for (let direction = 0; direction < 8; direction++) traceRay(square, direction);
  for (let color = BLACK; color <= WHITE; color++) {
    for (let kind = PAWN; kind <= DRAGON; kind++) tracePiece(color, kind, square);
    for (let ranks = rankFor(color, square) + 1; ranks <= 9; ranks++) {
      FAR_RANKS[ranks * 2 + color] = either(farRanks(color, ranks), ONLY[square]);
    }
  }
}
