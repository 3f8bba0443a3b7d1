import { CholeskyDecomposition, Matrix } from 'ml-matrix';
import { dot } from '../../engine/policy.ts';

export interface Row {
  features: readonly number[];
  target: number;
  weight: number;
}

export interface Linear {
  offset: number;
  weights: number[];
}

export const predict = ({ offset, weights }: Linear, features: readonly number[]): number =>
  offset + dot(weights, features);

/** All that least squares needs of some rows: the weighted mean products of 1, each feature and the target. */
export function momentsOf(rows: readonly Row[]): Matrix {
  const scaled = rows.map(({ features, target, weight }) =>
    [1, ...features, target].map((value) => value * Math.sqrt(weight)),
  );
  const matrix = new Matrix(scaled);
  return matrix.transpose().mmul(matrix);
}

/** Each feature's penalty is relative to its variance, so units do not matter. A constant feature gets no weight. */
export function solveRidge(moments: Matrix, penalties: readonly number[]): Linear {
  const size = penalties.length;
  const total = moments.get(0, 0);
  const mean = (index: number) => moments.get(0, index + 1) / total;
  const covariance = (a: number, b: number) => moments.get(a + 1, b + 1) / total - mean(a) * mean(b);
  const system = new Matrix(size, size);
  for (const [row, penalty] of penalties.entries()) {
    for (let column = 0; column < row; column++) {
      system.set(row, column, covariance(row, column)).set(column, row, covariance(row, column));
    }
    system.set(row, row, covariance(row, row) * (1 + penalty) + 1e-9);
  }
  const towards = Matrix.columnVector(penalties.map((_, index) => covariance(index, size)));
  const weights = new CholeskyDecomposition(system).solve(towards).to1DArray();
  const centre = penalties.map((_, index) => mean(index));
  return { offset: mean(size) - dot(weights, centre), weights };
}

export const fitLine = (rows: readonly Row[]): Linear => solveRidge(momentsOf(rows), [0]);
