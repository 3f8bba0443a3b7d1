// SIMD arithmetic for a quantised network of the shape 2 × width → hidden → 32 → 1, clipped after each layer.
// The shape comes in arguments, which become constants when these are inlined.
import { Table } from './table';

export const LAST_HIDDEN = 32;
const MAX_WIDTH = 256;

const INPUTS = memory.data(2 * 2 * MAX_WIDTH, 64);
const OUTPUTS_1 = memory.data(2 * 32, 64);
const OUTPUTS_2 = memory.data(2 * LAST_HIDDEN, 64);

/** The byte offsets of the pairs of inputs that are not both zero. */
const LIVE_PAIRS = changetype<Table<u16>>(memory.data(2 * (MAX_WIDTH + 8), 16));
const ALL_PAIRS = changetype<Table<u16>>(memory.data(2 * 16, 16));
for (let pair = 0; pair < 16; pair++) ALL_PAIRS[pair] = u16(4 * pair);

/** For each byte, 4 × the place of each set bit. */
const SET_BITS = changetype<Table<u16>>(memory.data(2 * 8 * 256, 16));
for (let byte = 0; byte < 256; byte++) {
  let slot = 8 * byte;
  for (let bits = byte; bits; bits &= bits - 1) SET_BITS[slot++] = u16(4 * ctz(bits));
}

/** to = from − removed + added, for rows of `width` 16-bit values. */
export function swapRow(to: usize, from: usize, removed: usize, added: usize, width: i32): void {
  for (let at = 0; at < 2 * width; at += 64) {
    const a = from + at;
    const b = removed + at;
    const c = added + at;
    v128.store(to + at, i16x8.add(i16x8.sub(v128.load(a, 0), v128.load(b, 0)), v128.load(c, 0)), 0);
    v128.store(to + at, i16x8.add(i16x8.sub(v128.load(a, 16), v128.load(b, 16)), v128.load(c, 16)), 16);
    v128.store(to + at, i16x8.add(i16x8.sub(v128.load(a, 32), v128.load(b, 32)), v128.load(c, 32)), 32);
    v128.store(to + at, i16x8.add(i16x8.sub(v128.load(a, 48), v128.load(b, 48)), v128.load(c, 48)), 48);
  }
}

function clip(values: v128, ceiling: v128): v128 {
  return i16x8.min_s(i16x8.max_s(values, i16x8.splat(0)), ceiling);
}

/** Clips one side's sums into INPUTS from `offset`, and adds to the `live` pairs. Most are zero, and are skipped. */
function gather(sums: usize, width: i32, ceiling: v128, offset: i32, live: i32): i32 {
  let length = live;
  let base = i16x8.splat(i16(offset));
  for (let at = 0; at < 2 * width; at += 32) {
    const low = clip(v128.load(sums + at, 0), ceiling);
    const high = clip(v128.load(sums + at, 16), ceiling);
    v128.store(offset + at, low, INPUTS);
    v128.store(offset + at, high, INPUTS + 16);
    const mask = i16x8.bitmask(i16x8.gt_s(i16x8.narrow_i32x4_s(low, high), i16x8.splat(0)));
    v128.store(LIVE_PAIRS.at(length), i16x8.add(v128.load(SET_BITS.at(8 * mask)), base));
    length += popcnt(mask);
    base = i16x8.add(base, i16x8.splat(32));
  }
  return length;
}

/**
 * A dense layer is stored as its 32-bit biases, then its 16-bit weights a pair of inputs at a time: for each output,
 * the weights of both inputs. That is the order in which a SIMD dot product takes them.
 */
function dense(
  layer: usize,
  outputs: i32,
  inputs: usize,
  pairs: Table<u16>,
  length: i32,
  shift: i32,
  ceiling: v128,
  to: usize,
): void {
  for (let first = 0; first < outputs; first += 16) {
    const biases = layer + 4 * first;
    let a = v128.load(biases, 0);
    let b = v128.load(biases, 16);
    let c = v128.load(biases, 32);
    let d = v128.load(biases, 48);
    for (let i = 0; i < length; i++) {
      const offset = i32(pairs[i]);
      const pair = v128.load32_splat(inputs + offset);
      const weights = biases + (4 + offset) * outputs;
      a = i32x4.add(a, i32x4.dot_i16x8_s(pair, v128.load(weights, 0)));
      b = i32x4.add(b, i32x4.dot_i16x8_s(pair, v128.load(weights, 16)));
      c = i32x4.add(c, i32x4.dot_i16x8_s(pair, v128.load(weights, 32)));
      d = i32x4.add(d, i32x4.dot_i16x8_s(pair, v128.load(weights, 48)));
    }
    v128.store(to + 2 * first, clip(i16x8.narrow_i32x4_s(i32x4.shr_s(a, shift), i32x4.shr_s(b, shift)), ceiling), 0);
    v128.store(to + 2 * first, clip(i16x8.narrow_i32x4_s(i32x4.shr_s(c, shift), i32x4.shr_s(d, shift)), ceiling), 16);
  }
}

function outputOf(layer: usize): i32 {
  let sums = i32x4.splat(0);
  for (let at = 0; at < 2 * LAST_HIDDEN; at += 16) {
    sums = i32x4.add(sums, i32x4.dot_i16x8_s(v128.load(OUTPUTS_2 + at), v128.load(layer + at, 4)));
  }
  const halves = i32x4.add(sums, v128.shuffle<i32>(sums, sums, 2, 3, 0, 1));
  return load<i32>(layer) + i32x4.extract_lane(halves, 0) + i32x4.extract_lane(halves, 1);
}

/** From the two sides' accumulators through the three dense layers, which lie one after another from `layers`. */
export function propagate(
  mover: usize,
  other: usize,
  layers: usize,
  width: i32,
  hidden: i32,
  shift: i32,
  top: i16,
): i32 {
  const ceiling = i16x8.splat(top);
  const live = gather(other, width, ceiling, 2 * width, gather(mover, width, ceiling, 0, 0));
  const second = layers + hidden * (4 + 4 * width);
  dense(layers, hidden, INPUTS, LIVE_PAIRS, live, shift, ceiling, OUTPUTS_1);
  dense(second, LAST_HIDDEN, OUTPUTS_1, ALL_PAIRS, hidden / 2, shift, ceiling, OUTPUTS_2);
  return outputOf(second + LAST_HIDDEN * (4 + 2 * hidden));
}
