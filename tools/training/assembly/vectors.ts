// SIMD kernels on 32-bit floats, for layers whose weights are stored an input at a time. Sizes are multiples of 16.
import { clipped, Floats, store16, sumOfLanes } from '../../../engines/builtin/floats';
import { Table } from '../../../engines/builtin/table';

function add16(at: usize, a: v128, b: v128, c: v128, d: v128): void {
  v128.store(at, f32x4.add(v128.load(at, 0), a), 0);
  v128.store(at, f32x4.add(v128.load(at, 16), b), 16);
  v128.store(at, f32x4.add(v128.load(at, 32), c), 32);
  v128.store(at, f32x4.add(v128.load(at, 48), d), 48);
}

/** Adds `values` to each of `rows` of the matrix. */
export function addToRows(values: Floats, matrix: Floats, width: i32, rows: Table<i32>, length: i32): void {
  for (let column = 0; column < width; column += 32) {
    const from = values.at(column);
    const a = v128.load(from, 0);
    const b = v128.load(from, 16);
    const c = v128.load(from, 32);
    const d = v128.load(from, 48);
    const e = v128.load(from, 64);
    const f = v128.load(from, 80);
    const g = v128.load(from, 96);
    const h = v128.load(from, 112);
    for (let i = 0; i < length; i++) {
      const at = matrix.at(rows[i] * width + column);
      add16(at, a, b, c, d);
      add16(at + 64, e, f, g, h);
    }
  }
}

/** Clips the values to 0-1 and lists those above 0, then the constant 1 that follows them and carries the biases. */
export function clipAndList(values: Floats, size: i32, live: Table<i32>): i32 {
  for (let i = 0; i < size; i += 4) {
    v128.store(values.at(i), clipped(v128.load(values.at(i))));
  }
  values[size] = 1;
  let length = 0;
  for (let i = 0; i <= size; i++) {
    live[length] = i;
    length += i32(load<i32>(values.at(i)) > 0);
  }
  return length;
}

/** outputs = the sum over the `live` inputs of input × its row. */
export function forward(
  inputs: Floats,
  live: Table<i32>,
  length: i32,
  weights: Floats,
  size: i32,
  outputs: Floats,
): void {
  for (let column = 0; column < size; column += 16) {
    let a = f32x4.splat(0);
    let b = a;
    let c = a;
    let d = a;
    for (let i = 0; i < length; i++) {
      const input = v128.load32_splat(inputs.at(live[i]));
      const at = weights.at(live[i] * size + column);
      a = f32x4.add(a, f32x4.mul(input, v128.load(at, 0)));
      b = f32x4.add(b, f32x4.mul(input, v128.load(at, 16)));
      c = f32x4.add(c, f32x4.mul(input, v128.load(at, 32)));
      d = f32x4.add(d, f32x4.mul(input, v128.load(at, 48)));
    }
    store16(outputs.at(column), a, b, c, d);
  }
}

/** Adds to the weights' gradients, and to the errors of the inputs that were not clipped. */
export function backward(
  inputs: Floats,
  live: Table<i32>,
  length: i32,
  weights: Floats,
  gradients: Floats,
  size: i32,
  outputErrors: Floats,
  inputErrors: Floats,
): void {
  for (let column = 0; column < size; column += 16) {
    const a = v128.load(outputErrors.at(column), 0);
    const b = v128.load(outputErrors.at(column), 16);
    const c = v128.load(outputErrors.at(column), 32);
    const d = v128.load(outputErrors.at(column), 48);
    for (let i = 0; i < length; i++) {
      const index = live[i];
      const x = v128.load32_splat(inputs.at(index));
      add16(gradients.at(index * size + column), f32x4.mul(x, a), f32x4.mul(x, b), f32x4.mul(x, c), f32x4.mul(x, d));
      const at = weights.at(index * size + column);
      const left = f32x4.add(f32x4.mul(a, v128.load(at, 0)), f32x4.mul(b, v128.load(at, 16)));
      const right = f32x4.add(f32x4.mul(c, v128.load(at, 32)), f32x4.mul(d, v128.load(at, 48)));
      inputErrors[index] += sumOfLanes(v128.and(f32x4.add(left, right), f32x4.lt(x, f32x4.splat(1))));
    }
  }
}

/** One Adam step. `state` holds `size` each of weights, gradients, first and second moments; gradients end at zero. */
export function adam(state: Floats, size: i32, rate: f32, step: i32, limit: f32): void {
  const corrected = f32x4.splat(rate * f32(Math.sqrt(1 - 0.999 ** step) / (1 - 0.9 ** step)));
  const newShare = f32x4.splat(0.1);
  const newSquareShare = f32x4.splat(0.001);
  const epsilon = f32x4.splat(1e-5);
  // Keeps the moments of unused weights from decaying into denormal numbers, which are very slow.
  const trickle = f32x4.splat(1e-15);
  for (let i = 0; i < size; i += 4) {
    const gradient = f32x4.add(v128.load(state.at(size + i)), trickle);
    let mean = v128.load(state.at(2 * size + i));
    let square = v128.load(state.at(3 * size + i));
    mean = f32x4.add(mean, f32x4.mul(newShare, f32x4.sub(gradient, mean)));
    square = f32x4.add(square, f32x4.mul(newSquareShare, f32x4.sub(f32x4.mul(gradient, gradient), square)));
    const change = f32x4.div(f32x4.mul(corrected, mean), f32x4.add(f32x4.sqrt(square), epsilon));
    const weight = f32x4.sub(v128.load(state.at(i)), change);
    v128.store(state.at(i), f32x4.pmin(f32x4.pmax(weight, f32x4.splat(-limit)), f32x4.splat(limit)));
    v128.store(state.at(size + i), f32x4.splat(0));
    v128.store(state.at(2 * size + i), mean);
    v128.store(state.at(3 * size + i), square);
  }
}
