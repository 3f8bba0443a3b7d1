// SIMD kernels on 32-bit floats. Widths are multiples of 32.
import { Table } from './table';

export type Floats = Table<f32>;

export function floatsAt(floats: Floats, index: i32): Floats {
  return changetype<Floats>(floats.at(index));
}

/** to = the sum of `rows` of the matrix. */
export function sumRows(to: Floats, matrix: Floats, width: i32, rows: Table<i32>, length: i32): void {
  for (let column = 0; column < width; column += 32) {
    let a = f32x4.splat(0);
    let b = a;
    let c = a;
    let d = a;
    let e = a;
    let f = a;
    let g = a;
    let h = a;
    for (let i = 0; i < length; i++) {
      const at = matrix.at(rows[i] * width + column);
      a = f32x4.add(a, v128.load(at, 0));
      b = f32x4.add(b, v128.load(at, 16));
      c = f32x4.add(c, v128.load(at, 32));
      d = f32x4.add(d, v128.load(at, 48));
      e = f32x4.add(e, v128.load(at, 64));
      f = f32x4.add(f, v128.load(at, 80));
      g = f32x4.add(g, v128.load(at, 96));
      h = f32x4.add(h, v128.load(at, 112));
    }
    store16(to.at(column), a, b, c, d);
    store16(to.at(column + 16), e, f, g, h);
  }
}

export function store16(at: usize, a: v128, b: v128, c: v128, d: v128): void {
  v128.store(at, a, 0);
  v128.store(at, b, 16);
  v128.store(at, c, 32);
  v128.store(at, d, 48);
}

export function sumOfLanes(values: v128): f32 {
  const halves = f32x4.add(values, v128.shuffle<f32>(values, values, 2, 3, 0, 1));
  return f32x4.extract_lane(halves, 0) + f32x4.extract_lane(halves, 1);
}

export function clipped(values: v128): v128 {
  return f32x4.pmin(f32x4.pmax(values, f32x4.splat(0)), f32x4.splat(1));
}

export function dot(a: Floats, b: Floats, size: i32): f32 {
  let even = f32x4.splat(0);
  let odd = even;
  for (let i = 0; i < size; i += 8) {
    even = f32x4.add(even, f32x4.mul(v128.load(a.at(i), 0), v128.load(b.at(i), 0)));
    odd = f32x4.add(odd, f32x4.mul(v128.load(a.at(i), 16), v128.load(b.at(i), 16)));
  }
  return sumOfLanes(f32x4.add(even, odd));
}

/** to += factor × values. */
export function addScaled(to: Floats, values: Floats, factor: f32, size: i32): void {
  const scale = f32x4.splat(factor);
  for (let i = 0; i < size; i += 4) {
    v128.store(to.at(i), f32x4.add(v128.load(to.at(i)), f32x4.mul(scale, v128.load(values.at(i)))));
  }
}
