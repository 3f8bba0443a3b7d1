import fc from 'fast-check';
import { mean, sampleCorrelation, standardDeviation } from 'simple-statistics';
import { describe, expect, test } from 'vitest';
import { Board } from '../../src/engine/board.ts';
import { explain, FEATURES, featuresFor, loadClassic } from '../../src/engine/classic.ts';
import { DEFAULT_OPTIONS, Engine, EVALUATIONS } from '../../src/engine/search.ts';
import { loadNetwork } from '../../src/engine/wasm.ts';
import { START_SFEN } from '../../src/shogi/game.ts';
import { handicapSfen } from '../../src/shogi/handicaps.ts';
import { arbitraryGame } from '../support/random-games.ts';
import { startEngine } from '../support/usi.ts';

const board = new Board();
loadNetwork(board.wasm);
loadClassic(board.wasm);

function evaluate(line, evaluation, noise = 0, seed = 0, sfen = START_SFEN) {
  board.wasm.useEvaluation(EVALUATIONS.indexOf(evaluation), noise, seed);
  return board.set(sfen, line).wasm.evaluate();
}

describe('noise', () => {
  const noiseAt = (line, seed) => evaluate(line.split(' '), 'network', 50, seed) - evaluate(line.split(' '), 'network');
  const seeds = Array.from({ length: 1000 }, (_, seed) => seed);

  test('is fixed by the position and the seed, however the position came about', () => {
    for (const seed of [1, 2, 3]) expect(noiseAt('7g7f 3c3d 2g2f', seed)).toBe(noiseAt('2g2f 3c3d 7g7f', seed));
  });

  test('has the deviation asked for, and is unrelated between positions and between neighbouring seeds', () => {
    const [here, there] = ['7g7f', '2g2f'].map((line) => seeds.map((seed) => noiseAt(line, seed)));
    expect(Math.abs(mean(here))).toBeLessThan(5);
    expect(standardDeviation(here)).toBeCloseTo(50, -1);
    expect(Math.abs(sampleCorrelation(here, there))).toBeLessThan(0.1);
    expect(Math.abs(sampleCorrelation(here.slice(1), here.slice(0, -1)))).toBeLessThan(0.1);
  });
});

test('no evaluation leaves its scores for the next, even within a game', () => {
  const thinker = new Engine();
  function think(options, fresh) {
    const task = { initialSfen: START_SFEN, moves: ['7g7f'], limit: { nodes: 2000 }, fresh };
    return thinker.think({ ...task, options: { ...DEFAULT_OPTIONS, ...options } }).lines;
  }
  const plain = think({}, true);
  for (const options of [{ noise: 200 }, { evaluation: 'classic' }, { evaluation: 'material' }]) {
    expect(think(options, false)).not.toEqual(plain);
    expect(think({}, false)).toEqual(plain);
  }
});

describe('the classic', () => {
  function counted(sfen) {
    const features = featuresFor(board.set(sfen).wasm, 0);
    expect(features).toHaveLength(FEATURES.length);
    return Object.fromEntries(
      FEATURES.flatMap(({ name }, index) => (features[index] ? [[name, features[index]]] : [])),
    );
  }

  test('counts what its features are named for', () => {
    // Black's gold on 2h stands by the king on 1i, and White's lance on 2a attacks it. White's king is on 5e.
    expect(counted('7l1/9/9/9/4k4/9/9/7G1/8K b 2Pr 1')).toMatchObject({
      ...{ 'hand P': 2, 'hand R': -1, 'board G': 1, 'board L': -1 },
      ...{ 'mobility G': 6, 'mobility L': -7, 'mobility K': 2 - 8, 'defended G': 1, 'attacked G': 1 },
      ...{ 'chebyshev 1 friend G': 1, 'manhattan 2 friend G': 1, 'chebyshev 3 foe G': -1, 'manhattan 9 foe L': 1 },
      ...{ 'chebyshev 1 walls': 5, 'manhattan 1 walls': 2, 'chebyshev 1 empty': 2 - 8, 'chebyshev 1 threats': 1 },
      'chebyshev 1 guards': 5 - 8,
    });
  });

  test('sees nothing between the sides at the start', () => {
    expect(counted(START_SFEN)).toEqual({});
  });

  test('explains all of its score', () => {
    const addsUp = fc.property(arbitraryGame({ maxPlies: 40 }), ({ initialSfen, moves }) => {
      const line = moves.map(({ usi }) => usi);
      const score = evaluate(line, 'classic', 0, 0, initialSfen);
      const factors = Object.values(explain(featuresFor(board.wasm, board.wasm.sideToMove())));
      expect(Math.abs(factors.reduce((sum, points) => sum + points) - score)).toBeLessThan(1);
    });
    fc.assert(addsUp, { seed: 1, numRuns: 10 });
  });

  test('puts a handicap down to material', () => {
    const { material, ...others } = explain(featuresFor(board.set(handicapSfen('2-piece')).wasm, 0));
    expect(material).toBeGreaterThan(Math.max(...Object.values(others).map(Math.abs)));
  });
});

test.each(['council', 'classic'])(
  'the %s style takes nodes and clocks, mates, and resigns when mated',
  async (style) => {
    const { ask, child } = startEngine('--style', style);
    const bestMove = async (position, go) => (await ask('bestmove', `position ${position}`, go)).at(-1).split(' ')[1];
    try {
      expect((await ask('usiok', 'usi'))[0]).toContain(style);
      for (const go of ['go nodes 5000', 'go btime 0 wtime 0 byoyomi 100', 'go btime 0 wtime 0']) {
        expect(board.set(START_SFEN, ['7g7f']).legalMoves()).toContain(await bestMove('startpos moves 7g7f', go));
      }
      expect(await bestMove('sfen 4k4/9/4P4/9/9/9/9/9/4K4 b G 1', 'go nodes 5000')).toBe('G*5b');
      expect(await bestMove('sfen 4k4/4G4/4P4/9/9/9/9/9/4K4 w - 1', 'go nodes 5000')).toBe('resign');
    } finally {
      child.kill();
    }
  },
);
