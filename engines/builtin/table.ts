/**
 * An array at a fixed address with no header and no bounds check: `changetype<Table<i32>>(memory.data(4 * 81))`.
 * The address is a compile-time constant, so a look-up is one load.
 */
@unmanaged
export class Table<T> {
  @inline
  at(index: i32): usize {
    return changetype<usize>(this) + (usize(index) << alignof<T>());
  }

  @inline
  @operator('[]')
  get(index: i32): T {
    return load<T>(this.at(index));
  }

  @inline
  @operator('[]=')
  set(index: i32, value: T): void {
    store<T>(this.at(index), value);
  }

  clear(length: i32): void {
    memory.fill(this.at(0), 0, usize(length) << alignof<T>());
  }
}

/** SplitMix64's finaliser: every bit of the result depends on every bit of `seed`. */
export function scramble(seed: u64): u64 {
  let z = seed + 0x9e3779b97f4a7c15;
  z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9;
  z = (z ^ (z >> 27)) * 0x94d049bb133111eb;
  return z ^ (z >> 31);
}
