// The natural-move network: how likely a person is to play each legal move.
//
// A move's traits and the position's context sum into a hidden layer, which gives a logit. A second part of the
// context is multiplied with vectors for the move's origin and target, which is how it knows openings and castles.
// Who is playing, and on what clock, changes only the weights of the last sum.
import { FEATURES, listFeatures, MAX_ACTIVE } from '../features';
import { addScaled, clipped, dot, Floats, floatsAt, sumRows } from '../floats';
import { MAX_MOVES, MOVES } from '../generate';
import { isDrop, NO_MOVE, originOf, pieceBefore, targetOf } from '../move';
import { networkScore } from '../network';
import { kindOf, SQUARES } from '../pieces';
import { ply, stepAt, turn } from '../position';
import { addLegalMoves, SPARE_MOVES } from '../rules';
import { Table } from '../table';
import { ACTIONS, actionOf, describe, glance, MAX_TRAITS, SIZES, seen, sizeOf, survey, TRAITS } from './traits';

export const HIDDEN = 96;
export const MATCHING = 96;
export const CONTEXT = HIDDEN + MATCHING;

// Rows for a move: its traits, then two for how it looks to the evaluation network.
const GAP_ROWS = TRAITS;
const CHANGE_ROWS = GAP_ROWS + 4 * SIZES;
const MOVE_ROWS = CHANGE_ROWS + 2 * SIZES;
// Rows for the context: the pieces, the last two moves, the stage and the evaluation.
const HISTORY_ROWS = FEATURES;
const STAGE_ROWS = HISTORY_ROWS + 2 * ACTIONS * SQUARES;
const SCORE_ROWS = STAGE_ROWS + 16;
const CONTEXT_ROWS = SCORE_ROWS + 2 * SIZES;
const SQUARE_ROWS = (ACTIONS + 16) * SQUARES;

/** A constant, the level, its square, a blitz clock, a slow clock, and a professional. Each has a row of output weights. */
export const CONDITIONS = 6;

// Where each matrix starts among the weights.
export const CONTEXT_WEIGHTS = MOVE_ROWS * HIDDEN;
export const SQUARE_WEIGHTS = CONTEXT_WEIGHTS + CONTEXT_ROWS * CONTEXT;
export const OUTPUT_WEIGHTS = SQUARE_WEIGHTS + SQUARE_ROWS * MATCHING;
export const POLICY_SIZE = OUTPUT_WEIGHTS + CONDITIONS * CONTEXT;
/** The trainer keeps its gradients and moments after the weights. Untouched memory costs an engine nothing. */
export const POLICY = memory.data(4 * 4 * POLICY_SIZE, 64);
export const WEIGHTS = changetype<Floats>(POLICY);

/** For each move: its rows, padded to MAX_TRAITS, and how many of them there are. */
export const MOVE_TRAITS = changetype<Table<i32>>(memory.data(4 * MAX_MOVES * MAX_TRAITS, 64));
export const TRAIT_COUNTS = changetype<Table<i32>>(memory.data(4 * MAX_MOVES, 64));
export const MOVE_SQUARES = changetype<Table<i32>>(memory.data(4 * 2 * MAX_MOVES, 64));
const GLANCES = changetype<Table<i32>>(memory.data(4 * MAX_MOVES, 64));
export const MOVE_VECTORS = changetype<Floats>(memory.data(4 * MAX_MOVES * MATCHING, 64));
export const UNITS = changetype<Floats>(memory.data(4 * MAX_MOVES * HIDDEN, 64));
export const LOGITS = changetype<Floats>(memory.data(4 * MAX_MOVES, 64));

const PIECE_FEATURES = changetype<Table<u16>>(memory.data(2 * MAX_ACTIVE, 2));
export const CONTEXT_TRAITS = changetype<Table<i32>>(memory.data(4 * (MAX_ACTIVE + 8), 64));
export const CONTEXT_SUMS = changetype<Floats>(memory.data(4 * CONTEXT, 64));
export const CONDITION_VALUES = changetype<Floats>(memory.data(4 * CONDITIONS, 64));
/** The output weights for those conditions, and their matching part multiplied by the context. */
export const HEAD = changetype<Floats>(memory.data(4 * CONTEXT, 64));
export const WANTED = changetype<Floats>(memory.data(4 * MATCHING, 64));
export let contextCount = 0;
export let moveCount = 0;

export function traitsOf(index: i32): Table<i32> {
  return changetype<Table<i32>>(MOVE_TRAITS.at(index * MAX_TRAITS));
}

export function squaresOf(index: i32): Table<i32> {
  return changetype<Table<i32>>(MOVE_SQUARES.at(2 * index));
}

function describeContext(score: i32): void {
  let length = listFeatures(turn, PIECE_FEATURES);
  for (let i = 0; i < length; i++) CONTEXT_TRAITS[i] = PIECE_FEATURES[i];
  for (let back = 0; back < 2 && back <= ply; back++) {
    const move = stepAt(ply - back).move;
    if (move === NO_MOVE) continue;
    CONTEXT_TRAITS[length++] = HISTORY_ROWS + (back * ACTIONS + actionOf(move)) * SQUARES + seen(targetOf(move));
  }
  CONTEXT_TRAITS[length++] = STAGE_ROWS + min(15, ply / 8);
  CONTEXT_TRAITS[length++] = SCORE_ROWS + (score < 0 ? SIZES : 0) + sizeOf(abs(score));
  contextCount = length;
  sumRows(CONTEXT_SUMS, floatsAt(WEIGHTS, CONTEXT_WEIGHTS), CONTEXT, CONTEXT_TRAITS, contextCount);
  for (let i = HIDDEN; i < CONTEXT; i += 4) v128.store(CONTEXT_SUMS.at(i), clipped(v128.load(CONTEXT_SUMS.at(i))));
}

function sumMove(index: i32, score: i32, bestGlance: i32): void {
  const move = MOVES[SPARE_MOVES + index];
  const traits = traitsOf(index);
  const change = GLANCES[index] - score;
  const length = TRAIT_COUNTS[index] + 2;
  traits[length - 2] = GAP_ROWS + min(3, abs(score) / 500) * SIZES + sizeOf(bestGlance - GLANCES[index]);
  traits[length - 1] = CHANGE_ROWS + (change < 0 ? SIZES : 0) + sizeOf(abs(change));
  TRAIT_COUNTS[index] = length;
  const units = floatsAt(UNITS, index * HIDDEN);
  sumRows(units, WEIGHTS, HIDDEN, traits, length);
  for (let i = 0; i < HIDDEN; i += 4) {
    const sum = f32x4.add(v128.load(units.at(i)), v128.load(CONTEXT_SUMS.at(i)));
    v128.store(units.at(i), f32x4.pmax(sum, f32x4.splat(0)));
  }

  const squares = squaresOf(index);
  const kind = kindOf(pieceBefore(move));
  squares[0] = actionOf(move) * SQUARES + seen(targetOf(move));
  squares[1] = ACTIONS * SQUARES + (isDrop(move) ? kind : kind * SQUARES + seen(originOf(move)));
  sumRows(floatsAt(MOVE_VECTORS, index * MATCHING), floatsAt(WEIGHTS, SQUARE_WEIGHTS), MATCHING, squares, 2);
}

/** Lists the legal moves, as `listLegalMoves` does, and describes each. Returns how many there are. */
export function describeMoves(): i32 {
  moveCount = addLegalMoves(SPARE_MOVES) - SPARE_MOVES;
  const score = networkScore();
  survey();
  let bestGlance = i32.MIN_VALUE;
  for (let i = 0; i < moveCount; i++) {
    TRAIT_COUNTS[i] = describe(MOVES[SPARE_MOVES + i], traitsOf(i));
    GLANCES[i] = glance;
    bestGlance = max(bestGlance, glance);
  }
  describeContext(score);
  for (let i = 0; i < moveCount; i++) sumMove(i, score, bestGlance);
  return moveCount;
}

/** Fills LOGITS for the moves described. `level` is −1 to 1 where there are games to learn from, and the rest are 0 or 1. */
export function weighMoves(level: f32, blitz: f32, slow: f32, professional: f32): void {
  CONDITION_VALUES[0] = 1;
  CONDITION_VALUES[1] = level;
  CONDITION_VALUES[2] = min<f32>(1, level * level);
  CONDITION_VALUES[3] = blitz;
  CONDITION_VALUES[4] = slow;
  CONDITION_VALUES[5] = professional;
  for (let i = 0; i < CONTEXT; i++) HEAD[i] = f32(i32(i >= HIDDEN));
  for (let i = 0; i < CONDITIONS; i++) {
    addScaled(HEAD, floatsAt(WEIGHTS, OUTPUT_WEIGHTS + i * CONTEXT), CONDITION_VALUES[i], CONTEXT);
  }
  for (let i = 0; i < MATCHING; i++) WANTED[i] = HEAD[HIDDEN + i] * CONTEXT_SUMS[HIDDEN + i];
  for (let index = 0; index < moveCount; index++) {
    const matched = dot(floatsAt(MOVE_VECTORS, index * MATCHING), WANTED, MATCHING);
    LOGITS[index] = matched + dot(floatsAt(UNITS, index * HIDDEN), HEAD, HIDDEN);
  }
}
