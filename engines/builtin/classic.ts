// Hondoh, Suzuki and Kotani's evaluation: a weighted sum of things counted, one side's less the other's.
import { count, first, rest, some, without } from './bitboard';
import { BOARD, BY_COLOR, inHand, KINGS, occupied } from './board';
import { attacks } from './geometry';
import { colorOf, distance, fileOf, GOLD, kindOf, NOWHERE, PAWN, rankOf, SQUARES } from './pieces';
import { turn } from './position';
import { Table } from './table';

// A side's features are rows of one count for each kind of piece, from the pawn. src/engine/classic.ts mirrors them.
const KINDS = 14;
const IN_HAND = 0;
const ON_BOARD = KINDS;
const MOBILITY = 2 * KINDS;
const DEFENDED = 3 * KINDS;
const ATTACKED = 4 * KINDS;

// Then come rings of squares round its king: 8 by Chebyshev distance and 16 by Manhattan distance.
const FIRST_RING = 5 * KINDS + 2;
const SQUARE_RINGS = 8;
const RINGS = SQUARE_RINGS + 16;
const FRIENDS = 0;
const FOES = KINDS;
/** Four counts: the side's own attacks, the other's attacks, empty squares and walls. */
const GROUND = 2 * KINDS;
const WALLS = GROUND + 3;
const RING = GROUND + 4;

export const CLASSIC_SIZE = FIRST_RING + RINGS * RING;
export const CLASSIC_WEIGHTS = memory.data(4 * CLASSIC_SIZE, 16);
export const CLASSIC_COUNTS = memory.data(4 * CLASSIC_SIZE, 16);
const COUNTS = changetype<Table<f32>>(CLASSIC_COUNTS);

/** How many pieces of each colour attack each square. */
const ATTACKS = changetype<Table<i32>>(memory.data(4 * 2 * SQUARES, 16));

function add(feature: i32, amount: f32): void {
  COUNTS[feature] += amount;
}

function countMobility(color: i32, sign: f32): void {
  for (let pieces = BY_COLOR[color]; some(pieces); pieces = rest(pieces)) {
    const from = first(pieces);
    let targets = attacks(BOARD[from], from, occupied());
    add(MOBILITY + kindOf(BOARD[from]) - PAWN, sign * f32(count(without(targets, BY_COLOR[color]))));
    for (; some(targets); targets = rest(targets)) ATTACKS[2 * first(targets) + color] += 1;
  }
}

function countPieces(color: i32, sign: f32): void {
  for (let kind = PAWN; kind <= GOLD; kind++) add(IN_HAND + kind - PAWN, sign * f32(inHand(color, kind)));
  for (let pieces = BY_COLOR[color]; some(pieces); pieces = rest(pieces)) {
    const square = first(pieces);
    const kind = kindOf(BOARD[square]) - PAWN;
    add(ON_BOARD + kind, sign);
    add(DEFENDED + kind, sign * f32(ATTACKS[2 * square + color]));
    add(ATTACKED + kind, sign * f32(ATTACKS[2 * square + (color ^ 1)]));
  }
}

function addToRing(ring: i32, piece: i32, color: i32, ground: v128, sign: f32): void {
  const start = FIRST_RING + ring * RING;
  if (piece !== 0) add(start + (colorOf(piece) === color ? FRIENDS : FOES) + kindOf(piece) - PAWN, sign);
  v128.store(COUNTS.at(start + GROUND), f32x4.add(v128.load(COUNTS.at(start + GROUND)), ground));
}

function countRings(color: i32, sign: f32): void {
  const king = KINGS[color];
  if (king === NOWHERE) return;
  // A ring starts as all wall, and each square that the board has in it takes one away.
  for (let ring = 0; ring < RINGS; ring++) {
    const length = ring < SQUARE_RINGS ? 8 * (ring + 1) : 4 * (ring + 1 - SQUARE_RINGS);
    add(FIRST_RING + ring * RING + WALLS, sign * f32(length));
  }
  for (let square = 0; square < SQUARES; square++) {
    if (square === king) continue;
    const piece = BOARD[square];
    const counts = i32x4(ATTACKS[2 * square + color], ATTACKS[2 * square + (color ^ 1)], i32(piece === 0), -1);
    const ground = f32x4.mul(f32x4.convert_i32x4_s(counts), f32x4.splat(sign));
    const steps = abs(fileOf(square) - fileOf(king)) + abs(rankOf(square) - rankOf(king));
    addToRing(distance(king, square) - 1, piece, color, ground, sign);
    addToRing(SQUARE_RINGS + steps - 1, piece, color, ground, sign);
  }
}

/** Fills CLASSIC_COUNTS with the features of `viewer`, less the other side's. */
export function countFeatures(viewer: i32): void {
  COUNTS.clear(CLASSIC_SIZE);
  ATTACKS.clear(2 * SQUARES);
  countMobility(viewer, 1);
  countMobility(viewer ^ 1, -1);
  countPieces(viewer, 1);
  countPieces(viewer ^ 1, -1);
  countRings(viewer, 1);
  countRings(viewer ^ 1, -1);
}

/** For the side to move, with a pawn in hand at 100. */
export function classicScore(): i32 {
  countFeatures(turn);
  let sums = f32x4.splat(0);
  for (let offset: usize = 0; offset < 4 * CLASSIC_SIZE; offset += 16) {
    sums = f32x4.add(sums, f32x4.mul(v128.load(CLASSIC_COUNTS + offset), v128.load(CLASSIC_WEIGHTS + offset)));
  }
  const low = f32x4.extract_lane(sums, 0) + f32x4.extract_lane(sums, 1);
  return i32(nearest(low + f32x4.extract_lane(sums, 2) + f32x4.extract_lane(sums, 3)));
}
