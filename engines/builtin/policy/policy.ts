// The natural-move network: how likely a person is to play each legal move.
//
// A move's traits and the position's context sum into a hidden layer, which gives a logit. A second part of the
// context is multiplied with vectors for the move's origin and target, which is how it knows openings and castles.
import { FEATURES, listFeatures, MAX_ACTIVE } from '../features';
import { clipped, dot, Floats, floatsAt, sumRows } from '../floats';
import { MAX_MOVES, MOVES } from '../generate';
import { isDrop, NO_MOVE, originOf, pieceBefore, targetOf } from '../move';
import { networkScore } from '../network';
import { kindOf, SQUARES } from '../pieces';
import { ply, stepAt, turn } from '../position';
import { addLegalMoves, SPARE_MOVES } from '../rules';
import { Table } from '../table';
import { ACTIONS, actionOf, describe, glance, MAX_TRAITS, SIZES, seen, sizeOf, survey, TRAITS } from './traits';

export const HIDDEN = 64;
export const MATCHING = 96;
export const CONTEXT = HIDDEN + MATCHING;

// Rows for a move: its traits, then two for how it looks to the evaluation network.
const GAP_ROWS = TRAITS;
const CHANGE_ROWS = GAP_ROWS + 4 * SIZES;
const MOVE_ROWS = CHANGE_ROWS + 2 * SIZES;
// Rows for the context: the pieces, the last two moves, the stage, the evaluation, and who is playing.
const HISTORY_ROWS = FEATURES;
const STAGE_ROWS = HISTORY_ROWS + 2 * ACTIONS * SQUARES;
const SCORE_ROWS = STAGE_ROWS + 16;
const PLAYER_ROWS = SCORE_ROWS + 2 * SIZES;
const CONTEXT_ROWS = PLAYER_ROWS + 2;
const SQUARE_ROWS = (ACTIONS + 16) * SQUARES;

// Where each matrix starts among the weights.
export const CONTEXT_WEIGHTS = MOVE_ROWS * HIDDEN;
export const SQUARE_WEIGHTS = CONTEXT_WEIGHTS + CONTEXT_ROWS * CONTEXT;
export const OUTPUT_WEIGHTS = SQUARE_WEIGHTS + SQUARE_ROWS * MATCHING;
export const POLICY_SIZE = OUTPUT_WEIGHTS + HIDDEN;
/** The trainer keeps its gradients and moments after the weights. Untouched memory costs an engine nothing. */
export const POLICY = memory.data(4 * 4 * POLICY_SIZE, 64);
export const WEIGHTS = changetype<Floats>(POLICY);

/** For each move: its rows, padded to MAX_TRAITS, and how many of them there are. */
export const MOVE_TRAITS = changetype<Table<i32>>(memory.data(4 * MAX_MOVES * MAX_TRAITS, 64));
export const TRAIT_COUNTS = changetype<Table<i32>>(memory.data(4 * MAX_MOVES, 64));
export const MOVE_SQUARES = changetype<Table<i32>>(memory.data(4 * 2 * MAX_MOVES, 64));
const GLANCES = changetype<Table<i32>>(memory.data(4 * MAX_MOVES, 64));
const MOVE_SUMS = changetype<Floats>(memory.data(4 * MAX_MOVES * HIDDEN, 64));
export const MOVE_VECTORS = changetype<Floats>(memory.data(4 * MAX_MOVES * MATCHING, 64));
export const UNITS = changetype<Floats>(memory.data(4 * MAX_MOVES * HIDDEN, 64));
export const LOGITS = changetype<Floats>(memory.data(4 * MAX_MOVES, 64));

const PIECE_FEATURES = changetype<Table<u16>>(memory.data(2 * MAX_ACTIVE, 2));
export const CONTEXT_TRAITS = changetype<Table<i32>>(memory.data(4 * (MAX_ACTIVE + 8), 64));
export const CONTEXT_SUMS = changetype<Floats>(memory.data(4 * CONTEXT, 64));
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
  contextCount = length + 1;
}

function sumMove(index: i32, score: i32, bestGlance: i32): void {
  const move = MOVES[SPARE_MOVES + index];
  const traits = traitsOf(index);
  const change = GLANCES[index] - score;
  const length = TRAIT_COUNTS[index] + 2;
  traits[length - 2] = GAP_ROWS + min(3, abs(score) / 500) * SIZES + sizeOf(bestGlance - GLANCES[index]);
  traits[length - 1] = CHANGE_ROWS + (change < 0 ? SIZES : 0) + sizeOf(abs(change));
  TRAIT_COUNTS[index] = length;
  sumRows(floatsAt(MOVE_SUMS, index * HIDDEN), WEIGHTS, HIDDEN, traits, length);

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
  for (let i = 0; i < moveCount; i++) sumMove(i, score, bestGlance);
  describeContext(score);
  return moveCount;
}

/** Fills LOGITS and UNITS for the moves described, as an amateur or a professional would weigh them. */
export function weighMoves(professional: bool): void {
  CONTEXT_TRAITS[contextCount - 1] = PLAYER_ROWS + i32(professional);
  sumRows(CONTEXT_SUMS, floatsAt(WEIGHTS, CONTEXT_WEIGHTS), CONTEXT, CONTEXT_TRAITS, contextCount);
  for (let i = HIDDEN; i < CONTEXT; i += 4) v128.store(CONTEXT_SUMS.at(i), clipped(v128.load(CONTEXT_SUMS.at(i))));
  for (let index = 0; index < moveCount; index++) {
    const units = floatsAt(UNITS, index * HIDDEN);
    for (let i = 0; i < HIDDEN; i += 4) {
      const sum = f32x4.add(v128.load(MOVE_SUMS.at(index * HIDDEN + i)), v128.load(CONTEXT_SUMS.at(i)));
      v128.store(units.at(i), f32x4.pmax(sum, f32x4.splat(0)));
    }
    const matched = dot(floatsAt(MOVE_VECTORS, index * MATCHING), floatsAt(CONTEXT_SUMS, HIDDEN), MATCHING);
    LOGITS[index] = matched + dot(units, floatsAt(WEIGHTS, OUTPUT_WEIGHTS), HIDDEN);
  }
}
