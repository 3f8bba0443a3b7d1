import fc from 'fast-check';
import { expect, test } from 'vitest';
import { DEFAULT_OPTIONS, Engine, HEURISTICS } from '../../src/engine/search.ts';
import { START_SFEN } from '../../src/shogi/game.ts';
import { handicapSfen } from '../../src/shogi/handicaps.ts';
import { arbitraryGame } from '../support/random-games.ts';

const thinker = new Engine();

const think = (initialSfen, { moves = [], nodes = 20_000, searchMoves, ...options } = {}) =>
  thinker.think({
    initialSfen,
    moves,
    limit: { nodes },
    searchMoves,
    options: { ...DEFAULT_OPTIONS, ...options },
    fresh: true,
  });

test('finds a mate by sacrifice, and its line ends in mate', () => {
  const [{ score, pv }] = think('3sks3/9/4+P4/9/9/8+B/9/9/9 b S2rb4gs4n4l17p 1', { nodes: 300_000 }).lines;
  expect(score.kind).toBe('mate');
  expect(pv).toHaveLength(score.plies);
  expect(thinker.board.set('3sks3/9/4+P4/9/9/8+B/9/9/9 b S2rb4gs4n4l17p 1', pv).legalMoves()).toEqual([]);
});

test.each(HEURISTICS)('still takes a free rook without %s', (name) => {
  const moves = '7g7f 3c3d 2g2f 8c8d 2f2e 8d8e 2e2d 2c2d 2h2d 8e8f 2d2c+ 8f8g+ 2c3b'.split(' ');
  const without = think(START_SFEN, { moves, without: 1 << HEURISTICS.indexOf(name) });
  expect(without.bestMove.slice(2, 4)).toBe('3b');
  expect(thinker.board.wasm.nodeCount()).toBe(20_000);
});

test('lines are legal, distinct and in order, and a claimed mate is played out', () => {
  const holds = fc.property(arbitraryGame({ minPlies: 20, maxPlies: 160 }), ({ initialSfen, moves: played }) => {
    const moves = played.slice(0, -1).map(({ usi }) => usi);
    const { lines, bestMove } = think(initialSfen, { moves, nodes: 5000, multiPv: 4 });
    const values = lines.map(({ score }) => score.cp ?? Math.sign(score.plies) * 1e5 - score.plies);
    expect(values).toEqual(values.toSorted((a, b) => b - a));
    expect(new Set(lines.map(({ pv }) => pv[0])).size).toBe(lines.length);
    expect(lines[0].pv[0]).toBe(bestMove);
    for (const { score, pv } of lines) {
      const end = thinker.board.set(initialSfen, [...moves, ...pv]);
      if (score.kind === 'mate') expect(end.legalMoves()).toEqual([]);
    }
  });
  fc.assert(holds, { seed: 4, numRuns: 60 });
});

test('scores every legal move, however few the nodes', () => {
  expect(think(START_SFEN, { nodes: 1, multiPv: 600 }).lines).toHaveLength(30);
});

test('a larger handicap is a larger deficit', () => {
  const scores = ['lance', 'rook', '2', '6', '10'].map((name) => think(handicapSfen(name)).lines[0].score.cp);
  expect(scores).toEqual(scores.toSorted((a, b) => b - a));
  expect(scores[0]).toBeLessThan(0);
  expect(scores[0]).toBeGreaterThan(-500);
  expect(scores.at(-1)).toBeLessThan(-3000);
});

test('on a bare board, the side with the material is ahead', () => {
  expect(Math.abs(think('4k4/9/9/9/9/9/9/9/4K4 b - 1').lines[0].score.cp)).toBeLessThan(400);
  expect(think('4k4/9/9/9/9/9/9/9/4K4 b R2P 1').lines[0].score.cp).toBeGreaterThan(600);
  expect(think('4k4/9/9/9/9/9/9/9/4K4 b r2p 1').lines[0].score.cp).toBeLessThan(-600);
});

test('does not give the check that would lose by repetition', () => {
  const moves = '1a2a 1i2i 2a1a 2i1i 1a2a 1i2i 2a1a 2i1i 1a2a 1i2i 2a1a'.split(' ');
  const [{ score }] = think('8k/9/9/9/9/9/9/9/K7R w - 1', { moves, searchMoves: ['2i1i'] }).lines;
  expect(score.cp).toBeLessThan(-20_000);
});

test('one earlier repetition is not yet a draw', () => {
  const moves = '5a5b 2h3h 5b5a'.split(' ');
  expect(think(handicapSfen('6'), { moves, searchMoves: ['3h2h'] }).lines[0].score.cp).toBeGreaterThan(1000);
});
