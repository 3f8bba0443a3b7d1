import { expect, test } from 'vitest';
import { countedChanges, plainMeanLoss } from '../../../src/analysis/game/mean-loss.ts';
import { cp, gameOf, mate } from '../../support/analysis.ts';
import { reportWith } from '../../support/example-report.ts';

/** A level game of 44 plies, but for the given scores. The rule never looks at the moves themselves. */
function changes(side, scoresAfter, { seconds = 0, ...extra } = {}) {
  const game = gameOf('', { moves: Array(44).fill({ usi: '', seconds }), ...extra });
  const scores = Array.from({ length: 45 }, (_, plies) => scoresAfter[plies] ?? cp(0));
  return countedChanges(game, scores, side);
}

test('moves count from ply 40, signed and from the side of the mover', () => {
  const scores = { 38: cp(90), 39: cp(50), 40: cp(30), 41: cp(-100) };
  expect(changes('white', scores)).toEqual([-80, 100, 0]);
  expect(changes('black', scores)).toEqual([70, 0]);
});

test('in a handicap game ply 40 is Black’s', () => {
  const initialSfen = 'lnsgkgsnl/9/ppppppppp/9/9/9/PPPPPPPPP/1B5R1/LNSGKGSNL w - 1';
  expect(changes('black', { 40: cp(30) }, { initialSfen })).toEqual([-30, 0, 0]);
});

test('the position before must be within 200, and the one after may be anything but a mate', () => {
  expect(changes('white', { 39: cp(200), 40: cp(5000), 41: cp(-200), 43: cp(-201) })).toEqual([-5200, 200]);
  expect(changes('white', { 40: mate(5), 42: mate(-2), 43: mate(1) })).toEqual([]);
});

test('a move needs a tenth of a sudden-death clock left when its turn begins', () => {
  const counted = (mainSeconds, extra) => {
    const timeControl = { mainSeconds, byoyomiSeconds: 0, incrementSeconds: 0, ...extra };
    return changes('white', {}, { seconds: 27, timeControl }).length;
  };
  // White has used 513, 540 and 567 seconds before plies 40, 42 and 44.
  expect([630, 600, 599, 180].map((mainSeconds) => counted(mainSeconds))).toEqual([3, 2, 1, 0]);
  expect([counted(180, { byoyomiSeconds: 30 }), counted(180, { incrementSeconds: 5 }), counted(0)]).toEqual([3, 3, 3]);
});

test("a report's mean loss is over all moves, ignores gains, and ignores a slower win", () => {
  // 50% is a score of 0, and 26.89% is −600.
  const losses = (rates) => ['black', 'white'].map((side) => Math.round(plainMeanLoss(reportWith(rates), side)));
  expect(losses({ 11: 26.89 })).toEqual([30, 0]);
  expect(losses({ 11: 26.89, 13: 50 })).toEqual([30, 0]);
  expect(losses({ 10: 100, 11: 97 })).toEqual([0, 100]);
  expect(plainMeanLoss(reportWith({}, {}, { moves: [] }), 'black')).toBeNull();
});
