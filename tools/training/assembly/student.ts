// The engine's network in floating point, and how it learns from the samples.
import { FEATURES } from '../../../engines/builtin/features';
import { Floats, floatsAt, sumRows } from '../../../engines/builtin/floats';
import { LAST_HIDDEN } from '../../../engines/builtin/layers';
import { HIDDEN, MODEL, ONE, OUTPUT_SCALE, WEIGHT_SHIFT, WIDTH } from '../../../engines/builtin/network';
import { Table } from '../../../engines/builtin/table';
import { randomBelow, randomWithin } from './random';
import { MAX_SAMPLES, sampleAt, samples } from './samples';
import { MAX_PIECES } from './teacher';
import { adam, addToRows, backward, clipAndList, forward } from './vectors';
import { inView, MIRRORED } from './views';

// Where each layer's weights start. A layer has a row for each input, then a row of biases.
const LAYER_1 = (FEATURES + 1) * WIDTH;
const LAYER_2 = LAYER_1 + (2 * WIDTH + 1) * HIDDEN;
const OUTPUT = LAYER_2 + (HIDDEN + 1) * LAST_HIDDEN;
const SIZE = OUTPUT + LAST_HIDDEN + 4;

/** Weights, gradients and Adam's moments: all that a checkpoint needs. */
export const STATE_BYTES = 4 * 4 * SIZE;
export const STATE = memory.data(STATE_BYTES, 64);
const WEIGHTS = changetype<Floats>(STATE);
const GRADIENTS = changetype<Floats>(STATE + 4 * SIZE);

const BATCH = 2048;
/** Keeps every weight within 16 bits once quantised. */
const WEIGHT_LIMIT: f32 = 15;
/** A small cost on each active input. The engine skips zero inputs, so this buys speed. */
const SPARSITY: f32 = 6e-6;

// The units of all layers lie in one row, each layer followed by its constant 1.
const UNITS_1 = 2 * WIDTH + 16;
const UNITS_2 = UNITS_1 + HIDDEN + 16;
const UNITS = UNITS_2 + LAST_HIDDEN + 16;
const VALUES = changetype<Floats>(memory.data(4 * UNITS, 64));
const ERRORS = changetype<Floats>(memory.data(4 * UNITS, 64));
const LIVE = changetype<Table<i32>>(memory.data(4 * UNITS, 64));
const ROWS = changetype<Table<i32>>(memory.data(4 * 2 * (MAX_PIECES + 1), 64));
const ORDER = changetype<Table<i32>>(memory.data(4 * 2 * MAX_SAMPLES, 64));

let errorSum: f64 = 0;
let liveSum: f64 = 0;

function rowsOf(side: i32): Table<i32> {
  return changetype<Table<i32>>(ROWS.at(side * (MAX_PIECES + 1)));
}

function liveFrom(unit: i32): Table<i32> {
  return changetype<Table<i32>>(LIVE.at(unit));
}

function sigmoid(x: f32): f32 {
  return 1 / (1 + Mathf.exp(-x));
}

function forwardLayer(from: i32, inputs: i32, weights: i32, outputs: i32, to: i32): i32 {
  const live = clipAndList(floatsAt(VALUES, from), inputs, liveFrom(from));
  forward(floatsAt(VALUES, from), liveFrom(from), live, floatsAt(WEIGHTS, weights), outputs, floatsAt(VALUES, to));
  return live;
}

function backwardLayer(from: i32, live: i32, weights: i32, outputs: i32, to: i32): void {
  const inputs = floatsAt(VALUES, from);
  const gradients = floatsAt(GRADIENTS, weights);
  const errors = floatsAt(ERRORS, to);
  backward(
    inputs,
    liveFrom(from),
    live,
    floatsAt(WEIGHTS, weights),
    gradients,
    outputs,
    errors,
    floatsAt(ERRORS, from),
  );
}

/** Adds the gradient of the cross-entropy for one example: twice a sample's index, plus 1 if mirrored. */
function learn(example: i32): void {
  const sample = sampleAt(example >> 1);
  const view = sample.mover + (example & 1) * MIRRORED;
  const length = i32(sample.length);
  for (let side = 0; side < 2; side++) {
    const rows = rowsOf(side);
    for (let i = 0; i < length; i++) rows[i] = inView(view ^ side, sample.features[i]);
    rows[length] = FEATURES;
    sumRows(floatsAt(VALUES, side * WIDTH), WEIGHTS, WIDTH, rows, length + 1);
  }
  const liveInputs = forwardLayer(0, 2 * WIDTH, LAYER_1, HIDDEN, UNITS_1);
  const liveHidden = forwardLayer(UNITS_1, HIDDEN, LAYER_2, LAST_HIDDEN, UNITS_2);
  clipAndList(floatsAt(VALUES, UNITS_2), LAST_HIDDEN, liveFrom(UNITS_2));
  let logit: f32 = 0;
  for (let i = 0; i <= LAST_HIDDEN; i++) logit += VALUES[UNITS_2 + i] * WEIGHTS[OUTPUT + i];

  const target = f32(example & 1 ? sample.mirroredLabel : sample.label) / f32(OUTPUT_SCALE);
  const error = sigmoid(logit) - sigmoid(target);
  errorSum += error * error;
  liveSum += liveInputs;

  for (let i = 0; i < UNITS_2; i += 4) {
    const isActive = f32x4.gt(v128.load(VALUES.at(i)), f32x4.splat(0));
    v128.store(ERRORS.at(i), v128.and(isActive, f32x4.splat(i < UNITS_1 ? SPARSITY : 0)));
  }
  for (let i = 0; i <= LAST_HIDDEN; i++) {
    const value = VALUES[UNITS_2 + i];
    GRADIENTS[OUTPUT + i] += error * value;
    ERRORS[UNITS_2 + i] = error * WEIGHTS[OUTPUT + i] * f32(i32(value > 0) & i32(value < 1));
  }
  backwardLayer(UNITS_1, liveHidden, LAYER_2, LAST_HIDDEN, UNITS_2);
  backwardLayer(0, liveInputs, LAYER_1, HIDDEN, UNITS_1);
  for (let side = 0; side < 2; side++)
    addToRows(floatsAt(ERRORS, side * WIDTH), GRADIENTS, WIDTH, rowsOf(side), length + 1);
}

/** Learns each example once, in random order, and returns the number of steps taken so far. */
export function learnSamples(rate: f32, stepsBefore: i32): i32 {
  for (let i = 0; i < 2 * samples; i++) {
    const place = randomBelow(i + 1);
    ORDER[i] = ORDER[place];
    ORDER[place] = i;
  }
  errorSum = liveSum = 0;
  let steps = stepsBefore;
  for (let i = 1; i <= 2 * samples; i++) {
    learn(ORDER[i - 1]);
    if (i % BATCH === 0 || i === 2 * samples) adam(WEIGHTS, SIZE, rate, ++steps, WEIGHT_LIMIT);
  }
  return steps;
}

/** The root-mean-square gap to the teacher's win rate. Each example was measured before it was learnt. */
export function lastError(): f64 {
  return Math.sqrt(errorSum / (2 * samples));
}

export function lastActiveShare(): f64 {
  return liveSum / (2 * samples) / (2 * WIDTH);
}

function randomLayer(start: i32, inputs: i32, outputs: i32, spread: f32, bias: f32): void {
  for (let i = 0; i < inputs * outputs; i++) WEIGHTS[start + i] = randomWithin(spread);
  for (let i = 0; i < outputs; i++) WEIGHTS[start + inputs * outputs + i] = bias;
}

export function randomiseStudent(): void {
  WEIGHTS.clear(4 * SIZE);
  randomLayer(0, FEATURES, WIDTH, 0.04, 0.1);
  WEIGHTS.clear(WIDTH);
  randomLayer(LAYER_1, 2 * WIDTH, HIDDEN, 0.07, 0.4);
  randomLayer(LAYER_2, HIDDEN, LAST_HIDDEN, 0.3, 0.4);
  randomLayer(OUTPUT, LAST_HIDDEN, 1, 0.4, 0);
}

function quantiseDense(to: usize, start: i32, inputs: i32, outputs: i32): usize {
  const scale = f32(1 << WEIGHT_SHIFT);
  const weights = changetype<Table<i16>>(to + 4 * outputs);
  for (let output = 0; output < outputs; output++) {
    store<i32>(to + 4 * output, i32(nearest(WEIGHTS[start + inputs * outputs + output] * scale * f32(ONE))));
    for (let input = 0; input < inputs; input++) {
      const place = (input & ~1) * outputs + 2 * output + (input & 1);
      weights[place] = i16(nearest(WEIGHTS[start + input * outputs + output] * scale));
    }
  }
  return weights.at(inputs * outputs);
}

/** Gives the engine the student's weights, as integers. */
export function quantiseStudent(): void {
  const rows = changetype<Table<i16>>(MODEL);
  for (let i = 0; i < LAYER_1; i++) rows[i] = i16(nearest(WEIGHTS[i] * f32(ONE)));
  const second = quantiseDense(rows.at(LAYER_1), LAYER_1, 2 * WIDTH, HIDDEN);
  quantiseDense(quantiseDense(second, LAYER_2, HIDDEN, LAST_HIDDEN), OUTPUT, LAST_HIDDEN, 1);
}
