// The evaluation network. Its first layer is a sum over the pieces, which a move changes by a few rows.
import { boardFeature, FEATURES, handFeature, listFeatures, MAX_ACTIVE } from './features';
import { LAST_HIDDEN, propagate, swapRow } from './layers';
import { isDrop, NO_MOVE, originOf, pieceAfter, pieceBefore, targetOf } from './move';
import { BLACK, colorOf, handKindOf, WHITE } from './pieces';
import { ply, stepAt, turn } from './position';
import { Table } from './table';

export const WIDTH = 256;
export const HIDDEN = 32;

/** An activation of 1 is stored as this, and so is a weight of 1 in the first layer. */
export const ONE = 1024;
/** A weight of 1 in a later layer is stored as 2 to this power. */
export const WEIGHT_SHIFT = 11;
/** The output is a logit: this many points, at 100 a pawn, make 1. */
export const OUTPUT_SCALE = 900;

const ROW_BYTES = 2 * WIDTH;
const DENSE_BYTES = HIDDEN * (4 + 4 * WIDTH) + LAST_HIDDEN * (4 + 2 * HIDDEN) + 4 + 2 * LAST_HIDDEN;

/** The model file as it is: a row of 16-bit weights for each feature, a row of biases, then the dense layers. */
export const MODEL_BYTES = (FEATURES + 1) * ROW_BYTES + DENSE_BYTES;
export const MODEL = memory.data(MODEL_BYTES, 64);

/** Both sides' sums of their features' rows are kept for this many plies, and PLY_IN_SLOT says for which. */
const SLOTS = 128;
const ACCUMULATORS = memory.data(SLOTS * 2 * ROW_BYTES, 64);
const PLY_IN_SLOT = changetype<Table<i32>>(memory.data(4 * SLOTS));
/** Beyond this many moves, summing the pieces afresh is quicker. */
const MAX_CATCH_UP = 24;
const ACTIVE = changetype<Table<u16>>(memory.data(2 * MAX_ACTIVE, 2));

function accumulator(index: i32, viewer: i32): usize {
  return ACCUMULATORS + ((index & (SLOTS - 1)) * 2 + viewer) * ROW_BYTES;
}

function isAccumulated(index: i32): bool {
  return stepAt(index).accumulated && PLY_IN_SLOT[index & (SLOTS - 1)] === index;
}

function markAccumulated(index: i32): void {
  stepAt(index).accumulated = true;
  PLY_IN_SLOT[index & (SLOTS - 1)] = index;
}

function row(feature: i32): usize {
  return MODEL + feature * ROW_BYTES;
}

function applyMove(index: i32, viewer: i32): void {
  const step = stepAt(index);
  const sums = accumulator(index, viewer);
  const before = accumulator(index - 1, viewer);
  const move = step.move;
  if (move === NO_MOVE) {
    memory.copy(sums, before, ROW_BYTES);
    return;
  }
  const mover = colorOf(pieceAfter(move));
  const left = isDrop(move)
    ? handFeature(viewer, mover, handKindOf(pieceAfter(move)), step.held)
    : boardFeature(viewer, pieceBefore(move), originOf(move));
  swapRow(sums, before, row(left), row(boardFeature(viewer, pieceAfter(move), targetOf(move))), WIDTH);
  if (step.captured === 0) return;
  const taken = boardFeature(viewer, step.captured, targetOf(move));
  swapRow(sums, sums, row(taken), row(handFeature(viewer, mover, handKindOf(step.captured), step.held - 1)), WIDTH);
}

/** Sums the current position's features from nothing. */
function refreshAccumulators(): void {
  for (let viewer = BLACK; viewer <= WHITE; viewer++) {
    const sums = accumulator(ply, viewer);
    memory.copy(sums, row(FEATURES), ROW_BYTES);
    // No piece has feature 0, so its row stays zero.
    for (let i = listFeatures(viewer, ACTIVE) - 1; i >= 0; i--) swapRow(sums, sums, row(0), row(ACTIVE[i]), WIDTH);
  }
  markAccumulated(ply);
}

/** Catches up from the last position that was evaluated. Many positions never are, and cost nothing. */
function updateAccumulators(): void {
  let index = ply;
  while (!isAccumulated(index)) {
    if (index === 0 || ply - index > MAX_CATCH_UP) {
      refreshAccumulators();
      return;
    }
    index--;
  }
  while (++index <= ply) {
    applyMove(index, BLACK);
    applyMove(index, WHITE);
    markAccumulated(index);
  }
}

/** For the side to move, with a pawn at about 100. */
export function networkScore(): i32 {
  updateAccumulators();
  const mover = accumulator(ply, turn);
  const logit = propagate(mover, accumulator(ply, turn ^ 1), row(FEATURES + 1), WIDTH, HIDDEN, WEIGHT_SHIFT, i16(ONE));
  return i32((i64(logit) * OUTPUT_SCALE) / (i64(ONE) << WEIGHT_SHIFT));
}
