import { scramble } from '../../../engines/builtin/table';

let state: u64 = 0;

export function seedRandom(seed: i32): void {
  state = scramble(seed);
}

/** From 0 to `bound` − 1. */
export function randomBelow(bound: i32): i32 {
  return i32(((scramble(++state) >> 32) * u64(bound)) >> 32);
}

/** From −`size` to `size`. */
export function randomWithin(size: f32): f32 {
  return size * (f32(randomBelow(1 << 20)) / f32(1 << 19) - 1);
}
