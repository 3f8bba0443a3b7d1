import { Matrix } from 'ml-matrix';

/**
 * The mean and covariance of x = the chosen move's features − another move's, in one pass and constant memory.
 *
 * A move changes few features, so each is taken as its change d from the position before. With c the chosen move's
 * change, s the sum of the n others' and Σ over those, a position adds n·ccᵀ − csᵀ − scᵀ + Σddᵀ to the products.
 */
export class Moments {
  pairs = 0;
  readonly #sums: Float64Array;
  /** Of each two features, in the upper triangle. */
  readonly #products: Float64Array;
  readonly #places: Int32Array;
  readonly #changes: Float64Array;

  constructor(readonly size: number) {
    this.#sums = new Float64Array(size);
    this.#products = new Float64Array(size * size);
    this.#places = new Int32Array(size);
    this.#changes = new Float64Array(size);
  }

  /** Each of `others` is read before the next is asked for, so they may share one buffer. */
  add(before: Float32Array, chosen: Float32Array, others: Iterable<Float32Array>): void {
    const { size } = this;
    const total = new Float64Array(size);
    let count = 0;
    for (const other of others) {
      this.#addOther(before, other, total);
      count++;
    }
    this.pairs += count;
    const change = chosen.map((value, index) => value - (before[index] as number));
    // With h = n·c / 2 − s, the first three terms are chᵀ + hcᵀ.
    const half = total.map((sum, index) => (count * (change[index] as number)) / 2 - sum);
    for (let row = 0; row < size; row++) {
      const value = change[row] as number;
      (this.#sums[row] as number) += count * value - (total[row] as number);
      if (value === 0) continue;
      for (let column = 0; column < size; column++) {
        const product = value * (half[column] as number) * (row === column ? 2 : 1);
        if (product !== 0) (this.#products[this.#cell(row, column)] as number) += product;
      }
    }
  }

  mean(): number[] {
    return Array.from(this.#sums, (sum) => sum / this.pairs);
  }

  covariance(): Matrix {
    const mean = this.mean();
    const rowOf = (a: number, row: number) =>
      mean.map((b, column) => (this.#products[this.#cell(row, column)] as number) / this.pairs - a * b);
    return new Matrix(mean.map(rowOf));
  }

  #cell(a: number, b: number): number {
    return a < b ? a * this.size + b : b * this.size + a;
  }

  #addOther(before: Float32Array, other: Float32Array, total: Float64Array): void {
    const { size } = this;
    const places = this.#places;
    const changes = this.#changes;
    const products = this.#products;
    let length = 0;
    for (let index = 0; index < size; index++) {
      const change = (other[index] as number) - (before[index] as number);
      if (change === 0) continue;
      (total[index] as number) += change;
      places[length] = index;
      changes[length++] = change;
    }
    for (let a = 0; a < length; a++) {
      const row = (places[a] as number) * size;
      const change = changes[a] as number;
      for (let b = a; b < length; b++)
        (products[row + (places[b] as number)] as number) += change * (changes[b] as number);
    }
  }
}
