import { Matrix, solve } from 'ml-matrix';
import { Board } from '../../../src/engine/board.ts';
import {
  type ClassicModel,
  FACTORS,
  FEATURES,
  factorSums,
  featuresFor,
  KINDS,
  loadClassic,
  piecesOnBoard,
} from '../../../src/engine/classic.ts';
import { EVALUATIONS } from '../../../src/engine/search.ts';
import { badData } from '../../support/records.ts';
import { discriminate } from './discriminant.ts';
import { Moments } from './moments.ts';
import { addPairs, decisionsOf } from './pairs.ts';

const PAWN_IN_HAND = FEATURES.findIndex(({ name }) => name === 'hand P');

const rounded = (points: number): number => Number(points.toFixed(2));

/** Each fit learns from the games added since the last, and from only the pairs that the last left in doubt. */
export class ClassicTrainer {
  readonly #board = new Board();
  #moments = new Moments(FEATURES.length);
  #weights: number[] = [];
  #margin = Infinity;

  constructor() {
    this.#board.wasm.useEvaluation(EVALUATIONS.indexOf('classic'), 0, 0);
  }

  add(moves: readonly string[]): void {
    addPairs(this.#moments, moves, this.#board, this.#margin);
  }

  fit(): { pairs: number; components: number } {
    const { pairs } = this.#moments;
    const { weights, components, margin } = discriminate(this.#moments);
    const scale = 100 / (weights[PAWN_IN_HAND] ?? 0);
    if (!(scale > 0 && scale < Infinity)) {
      throw badData('These games give a pawn in hand no worth. Train on more of them.');
    }
    this.#weights = weights.map((weight) => rounded(scale * weight));
    this.#margin = scale * margin;
    this.#moments = new Moments(FEATURES.length);
    loadClassic(this.#board.wasm, this.#weights);
    return { pairs, components };
  }

  /** `games` show what a piece usually adds to each factor, by least squares. */
  model(games: readonly (readonly string[])[]): ClassicModel {
    const squares = Matrix.zeros(KINDS.length, KINDS.length);
    const products = Matrix.zeros(KINDS.length, FACTORS.length);
    for (const moves of games) {
      for (const _ of decisionsOf(moves, this.#board)) {
        const features = featuresFor(this.#board.wasm, 0);
        const pieces = Matrix.columnVector(piecesOnBoard(features));
        squares.add(pieces.mmul(pieces.transpose()));
        products.add(pieces.mmul(Matrix.rowVector(factorSums(features, this.#weights))));
      }
    }
    const usual = solve(squares, products, true).to2DArray();
    const weights = FEATURES.map(({ name }, index) => [name, this.#weights[index]]).filter(([, weight]) => weight);
    return { version: 1, weights: Object.fromEntries(weights), usual: usual.map((row) => row.map(rounded)) };
  }
}
