import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { linesOf, storyOf } from '../../../src/analysis/game/story.ts';
import { readRecord } from '../../../src/kifu/read.ts';
import { reportWith } from '../../support/example-report.ts';

const MATE_IN_3 = { kind: 'missed-mate', plies: 3 };
const LOSES_ROOK = { kind: 'loses-piece', piece: 'rook' };
const pliesOf = (moments) => moments.map(({ move }) => move.ply);

describe('the losing move', () => {
  test.each([
    ['is the fall that was never made up, not the largest', { 11: 5, 20: 60, 31: 20 }, 31],
    ['is not a blunder in a game that was lost already', { 11: 22, 31: 0 }, 11],
    ['is the largest step of a collapse', { 11: 38, 15: 5 }, 15],
    ['is missing when the game slipped away', { 11: 42, 15: 34, 19: 26, 23: 18 }, undefined],
    ['is missing when the loser ends level', { 11: 20, 20: 50 }, undefined],
  ])('%s', (_, rates, ply) => {
    expect(storyOf(reportWith(rates), null).deciding?.ply).toBe(ply);
  });

  test('is found with no result, but not in a draw', () => {
    const plyIn = (game) => storyOf(reportWith({ 11: 10 }, {}, game), null).deciding?.ply;
    expect([plyIn({ winner: null, ending: null }), plyIn({ winner: null, ending: 'repetition' })]).toEqual([
      11,
      undefined,
    ]);
  });
});

test.each([
  ['resignation', 90, { side: 'black', ending: 'resignation', winRate: 90 }],
  ['time', 90, { side: 'black', ending: 'time', winRate: 90 }],
  ['resignation', 60, undefined],
  ['illegal-move', 90, undefined],
])('a loss by %s at %i%% is told as %j', (ending, rate, told) => {
  expect(storyOf(reportWith({ 20: rate }, {}, { ending }), null).lostWhileWinning).toEqual(told);
});

describe('the boards', () => {
  const swings = { 5: 38, 10: 95, 15: 70, 20: 99, 25: 55, 30: 85, 35: 10 };

  test("come in game order, with the losing move, and the reader's own before the opponent's", () => {
    const boards = (own) => pliesOf(storyOf(reportWith(swings), own).boards);
    expect([null, 'black', 'white'].map(boards)).toEqual([
      [10, 25, 35],
      [15, 25, 35],
      [10, 30, 35],
    ]);
  });

  test('prefer a mistake with a concrete reason to a somewhat larger one without', () => {
    expect(pliesOf(storyOf(reportWith(swings, { 15: { reason: LOSES_ROOK } }), null).boards)).toEqual([10, 15, 35]);
  });

  const missedThrice = { 10: 80, 11: 55, 12: 85, 13: 50, 14: 80, 15: 55 };
  const same = { best: '1g1f' };

  test('show a chance that was missed three times once, at its costliest', () => {
    const { moments } = storyOf(reportWith(missedThrice, { 11: same, 13: same, 15: same }), 'black');
    const blacks = moments.filter(({ move }) => move.side === 'black');
    expect(blacks.map(({ move, turns }) => [move.ply, turns.map(({ ply }) => ply)])).toEqual([[13, [11, 13, 15]]]);
  });

  test('keep apart a move that also loses a piece, and the same move much later', () => {
    const changes = { 11: same, 13: { ...same, reason: LOSES_ROOK }, 15: same, 31: same };
    const { moments } = storyOf(reportWith({ ...missedThrice, 31: 45 }, changes), 'black');
    expect(pliesOf(moments).filter((ply) => ply % 2)).toEqual([11, 13, 31]);
  });

  test('include a missed mate that lost nothing', () => {
    const story = storyOf(reportWith({ 10: 100 }, { 21: { reason: MATE_IN_3 } }, { winner: 'black' }), 'black');
    expect([pliesOf(story.boards), pliesOf(story.missedMates)]).toEqual([[10, 21], [21]]);
    expect(story.lesson).toEqual({ side: 'black', reason: MATE_IN_3 });
  });
});

test("the lesson is from the loser's costliest concrete kind", () => {
  const changes = { 5: { reason: { kind: 'positional' } }, 15: { reason: LOSES_ROOK }, 25: { reason: LOSES_ROOK } };
  const report = reportWith({ 5: 5, 10: 70, 15: 55, 25: 40, 31: 20 }, { ...changes, 31: { reason: MATE_IN_3 } });
  expect(storyOf(report, null).lesson).toEqual({ side: 'black', reason: LOSES_ROOK });
  expect(storyOf(report, 'white').lesson).toBeUndefined();
});

describe('praise', () => {
  test("goes to the best answer to a mistake, but not to a second best or to a program's", () => {
    const praised = (changes?, game?) => storyOf(reportWith({ 5: 20 }, changes, game), null).praise;
    expect(praised()).toMatchObject({ kind: 'answer', move: { ply: 6 } });
    expect(praised({ 6: { best: '1c1d' } })).toBeUndefined();
    expect(praised({}, { white: { name: null, isEngine: true } })).toBeUndefined();
  });

  test('does not go to taking the piece that just moved', () => {
    const moves = ['7g7f', '3c3d', '8h3c+', '2b3c'].map((usi) => ({ usi }));
    expect(storyOf(reportWith({ 3: 5 }, {}, { moves }), null).praise).toBeUndefined();
  });

  test('goes to a mate of five plies or more, from where it was certain', () => {
    const game = readRecord(readFileSync('samples/fourth-file-rook.kif'));
    const praised = (certainAfter) => storyOf(reportWith({ 1: 3, [certainAfter]: 0 }, {}, game), 'white').praise;
    expect(praised(85)).toMatchObject({ kind: 'mate', plies: 5, move: { ply: 86 } });
    expect(praised(87).kind).toBe('answer');
  });
});

test('a line is its proof, and one from an older report is cut short unless it is a mate', () => {
  const long = (name) => Array.from({ length: 11 }, (_, index) => name + index);
  const lengths = (explanation) => {
    const lines = linesOf({ usi: 'u', explanation: { betterLine: long('b'), refutation: long('r'), ...explanation } });
    return [lines.proof, lines.played.length, lines.better.length];
  };
  expect(lengths({ reason: LOSES_ROOK, proof: { shows: 'punishment', line: ['u', 'r0'] } })).toEqual(['played', 2, 5]);
  expect(lengths({ reason: LOSES_ROOK })).toEqual(['played', 7, 5]);
  expect(lengths({ reason: { kind: 'missed-mate', plies: 11 } })).toEqual(['better', 5, 11]);
  expect(lengths({ reason: null })).toEqual(['better', 5, 5]);
});
