// The natural-move trainer's module: the whole engine, plus back-propagation through its policy network.
import { addScaled, Floats, floatsAt } from '../../../engines/builtin/floats';
import { MOVES } from '../../../engines/builtin/generate';
import { SHORT_MOVE } from '../../../engines/builtin/move';
import {
  CONDITION_VALUES,
  CONDITIONS,
  CONTEXT,
  CONTEXT_SUMS,
  CONTEXT_TRAITS,
  CONTEXT_WEIGHTS,
  contextCount,
  describeMoves,
  HEAD,
  HIDDEN,
  LOGITS,
  MATCHING,
  MOVE_VECTORS,
  moveCount,
  OUTPUT_WEIGHTS,
  POLICY_SIZE,
  SQUARE_WEIGHTS,
  squaresOf,
  TRAIT_COUNTS,
  traitsOf,
  UNITS,
  WANTED,
  WEIGHTS,
  weighMoves,
} from '../../../engines/builtin/policy/policy';
import { SPARE_MOVES } from '../../../engines/builtin/rules';
import { randomWithin } from './random';
import { adam, addToRows } from './vectors';

export * from '../../../engines/builtin/index';
export { randomBelow, seedRandom } from './random';

const GRADIENTS = floatsAt(WEIGHTS, POLICY_SIZE);
const MOVE_ERRORS = changetype<Floats>(memory.data(4 * CONTEXT, 64));
const HEAD_ERRORS = changetype<Floats>(memory.data(4 * CONTEXT, 64));
const CONTEXT_ERRORS = changetype<Floats>(memory.data(4 * CONTEXT, 64));

/** Most moves are so unlikely that their gradient is not worth its cost. One this small is applied only now and then. */
const SMALL_ERROR: f32 = 0.01;
const WEIGHT_LIMIT: f32 = 4;

export function randomisePolicy(): void {
  for (let i = 0; i < OUTPUT_WEIGHTS + HIDDEN; i++) WEIGHTS[i] = randomWithin(i < OUTPUT_WEIGHTS ? 0.03 : 0.5);
}

function learnMove(index: i32, error: f32): void {
  const units = floatsAt(UNITS, index * HIDDEN);
  addScaled(HEAD_ERRORS, units, error, HIDDEN);
  for (let i = 0; i < HIDDEN; i += 4) {
    const passed = f32x4.mul(f32x4.splat(error), v128.load(HEAD.at(i)));
    v128.store(MOVE_ERRORS.at(i), v128.and(passed, f32x4.gt(v128.load(units.at(i)), f32x4.splat(0))));
  }
  addToRows(MOVE_ERRORS, GRADIENTS, HIDDEN, traitsOf(index), TRAIT_COUNTS[index]);
  addScaled(CONTEXT_ERRORS, MOVE_ERRORS, 1, HIDDEN);
  addScaled(floatsAt(CONTEXT_ERRORS, HIDDEN), floatsAt(MOVE_VECTORS, index * MATCHING), error, MATCHING);
  for (let side = 0; side < 2; side++) {
    const row = floatsAt(GRADIENTS, SQUARE_WEIGHTS + squaresOf(index)[side] * MATCHING);
    addScaled(row, WANTED, error, MATCHING);
  }
}

/** Adds the gradient of the cross-entropy for the move played here, and returns that move's probability. */
export function learnPlayed(played: i32, level: f32, blitz: f32, slow: f32, professional: f32): f32 {
  describeMoves();
  weighMoves(level, blitz, slow, professional);
  let top = LOGITS[0];
  for (let i = 1; i < moveCount; i++) top = max(top, LOGITS[i]);
  let total: f32 = 0;
  for (let i = 0; i < moveCount; i++) {
    LOGITS[i] = Mathf.exp(LOGITS[i] - top);
    total += LOGITS[i];
  }
  CONTEXT_ERRORS.clear(CONTEXT);
  HEAD_ERRORS.clear(CONTEXT);
  let probability: f32 = 0;
  for (let i = 0; i < moveCount; i++) {
    const share = LOGITS[i] / total;
    if ((MOVES[SPARE_MOVES + i] & SHORT_MOVE) === played) {
      probability = share;
      learnMove(i, share - 1);
    } else if (share > abs(randomWithin(SMALL_ERROR))) learnMove(i, max(share, SMALL_ERROR));
  }
  for (let i = HIDDEN; i < CONTEXT; i++) {
    HEAD_ERRORS[i] = CONTEXT_ERRORS[i] * CONTEXT_SUMS[i];
    CONTEXT_ERRORS[i] *= HEAD[i] * f32(i32(CONTEXT_SUMS[i] > 0) & i32(CONTEXT_SUMS[i] < 1));
  }
  for (let i = 0; i < CONDITIONS; i++) {
    addScaled(floatsAt(GRADIENTS, OUTPUT_WEIGHTS + i * CONTEXT), HEAD_ERRORS, CONDITION_VALUES[i], CONTEXT);
  }
  addToRows(CONTEXT_ERRORS, floatsAt(GRADIENTS, CONTEXT_WEIGHTS), CONTEXT, CONTEXT_TRAITS, contextCount);
  return probability;
}

/** Rare traits would be fitted to a few games, so every weight also decays a little. */
export function stepPolicy(rate: f32, step: i32, decay: f32): void {
  addScaled(WEIGHTS, WEIGHTS, -rate * decay, OUTPUT_WEIGHTS);
  adam(WEIGHTS, POLICY_SIZE, rate, step, WEIGHT_LIMIT);
}
