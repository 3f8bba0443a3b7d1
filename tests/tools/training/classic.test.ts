import fc from 'fast-check';
import { Matrix } from 'ml-matrix';
import { expect, test } from 'vitest';
import { Board } from '../../../src/engine/board.ts';
import { FEATURES, loadClassic } from '../../../src/engine/classic.ts';
import { discriminate } from '../../../tools/training/classic/discriminant.ts';
import { Moments } from '../../../tools/training/classic/moments.ts';
import { addPairs } from '../../../tools/training/classic/pairs.ts';
import { seededRandom } from '../../support/random-games.ts';

test('the streamed mean and covariance are those of the differences written out', () => {
  const vector = fc
    .array(fc.integer({ min: -2, max: 2 }), { minLength: 4, maxLength: 4 })
    .map((v) => Float32Array.from(v));
  const position = fc.tuple(vector, vector, fc.array(vector, { minLength: 1, maxLength: 4 }));
  const agree = fc.property(fc.array(position, { minLength: 1, maxLength: 5 }), (positions) => {
    const moments = new Moments(4);
    for (const [before, chosen, others] of positions) moments.add(before, chosen, others);
    const pairs = new Matrix(
      positions.flatMap(([, chosen, others]) => others.map((other) => [...chosen].map((value, i) => value - other[i]))),
    );
    const centred = pairs.clone().subRowVector(pairs.mean('column'));
    expect(moments.mean()).toEqual(pairs.mean('column').map((mean) => expect.closeTo(mean, 9)));
    expect(centred.transpose().mmul(centred).div(pairs.rows).sub(moments.covariance()).norm()).toBeCloseTo(0, 9);
  });
  fc.assert(agree, { seed: 1 });
});

test('recovers known weights from synthetic pairs, although the features are correlated and redundant', () => {
  const uniform = seededRandom(1);
  const normal = () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
  function option() {
    const [a, b, c, d] = [normal(), normal(), normal(), normal()];
    // The fifth repeats the fourth, and the sixth never changes.
    return Float32Array.of(a, a + b, 3 * c, d, d, 7);
  }
  const known = [1, -2, 0.5, 1.5, 1.5, 0];
  const worth = (features) => known.reduce((sum, weight, index) => sum + weight * features[index], 0);
  const moments = new Moments(known.length);
  for (let position = 0; position < 20_000; position++) {
    const [chosen, other] = [option(), option()].sort((a, b) => worth(b) - worth(a));
    moments.add(option(), chosen, [other]);
  }
  const { weights, components } = discriminate(moments);
  expect(components).toBe(4);
  const scale = Math.hypot(...known) / Math.hypot(...weights);
  expect(weights.map((weight) => scale * weight)).toEqual(known.map((weight) => expect.closeTo(weight, 1)));
});

test('a game gives a pair for each other legal move, less those already ordered by the margin', () => {
  const board = new Board();
  const inHand = FEATURES.findIndex(({ name }) => name === 'hand B');
  const weights = FEATURES.map((_, index) => (index === inHand ? 500 : 0));
  loadClassic(board.wasm, weights);
  board.wasm.useEvaluation(1, 0, 0);
  const gather = (line, margin) => {
    const moments = new Moments(FEATURES.length);
    addPairs(moments, line.split(' '), board, margin);
    return moments;
  };
  expect(gather('7g7f 3c3d', Infinity).pairs).toBe(2 * 29);
  const all = gather('7g7f 3c3d 8h2b+', Infinity);
  // Each pair of the third move wins a bishop, except that with the same capture unpromoted.
  expect(all.mean()[inHand] * all.pairs).toBeCloseTo(all.pairs - 2 * 29 - 1);
  expect(gather('7g7f 3c3d 8h2b+', 500).pairs).toBe(2 * 29 + 1);
  expect(() => gather('7g7f 7g7f', Infinity)).toThrow('not a legal move');
});
