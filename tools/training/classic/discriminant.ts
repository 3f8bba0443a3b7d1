import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import type { Moments } from './moments.ts';

/** A component that varies less than this is redundant, or rests on too few pairs to be weighed. */
const LEAST_VARIANCE = 1e-3;

export interface Discriminant {
  weights: number[];
  components: number;
  /**
   * The lead beyond which a pair counts against these weights. They are those of a least-squares fit of every pair's
   * lead to this value, so a pair far past it, such as a rook won for nothing, pulls the rook's worth down.
   */
  margin: number;
}

/** w = S⁻¹ × mean, in the principal components of S, which is singular. */
export function discriminate(moments: Moments): Discriminant {
  const mean = Matrix.columnVector(moments.mean());
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(moments.covariance(), {
    assumeSymmetric: true,
  });
  const inverses = realEigenvalues.map((variance) => (variance > LEAST_VARIANCE ? 1 / variance : 0));
  const weights = eigenvectorMatrix.mmul(eigenvectorMatrix.transpose().mmul(mean).mulColumnVector(inverses));
  return { weights: weights.to1DArray(), components: inverses.filter(Boolean).length, margin: 1 + weights.dot(mean) };
}
