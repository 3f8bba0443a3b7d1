import { expect, test } from 'vitest';
import { dot } from '../../../src/engine/policy.ts';
import { candidatesFor } from '../../../src/play/opponents/selection.ts';
import { START_SFEN } from '../../../src/shogi/game.ts';
import { appearancesOf } from '../../../tools/training/games.ts';
import { fitChoices } from '../../../tools/training/natural/choices.ts';
import { fitRankingSvm, TransitionModel } from '../../../tools/training/natural/paper.ts';
import { seededRandom } from '../../support/random-games.ts';

const TRUTH = [2, -1];

/** Choices among five options, each falling on the best by TRUTH once `noise` is added. */
function choices(count, noise) {
  const random = seededRandom(1);
  return Array.from({ length: count }, () => {
    const features = Array.from({ length: 5 }, () => [2 * random(), 2 * random()]);
    const scores = features.map((option) => dot(option, TRUTH) - noise * Math.log(-Math.log(random())));
    return { features, chosen: scores.indexOf(Math.max(...scores)) };
  });
}

test('softmax regression recovers the weights that made the choices', () => {
  expect(fitChoices(choices(3000, 1), 20, 0.1)).toEqual(TRUTH.map((weight) => expect.closeTo(weight, 0.5)));
});

test('the RankingSVM recovers their direction', () => {
  const [first, second] = fitRankingSvm(choices(300, 0));
  expect(first).toBeGreaterThan(0);
  expect(first / second).toBeCloseTo(-2, 0.5);
});

test('the transition probability learns a recapture, and carries it to another position', () => {
  const model = new TransitionModel();
  const rankedGames = [
    { initialSfen: START_SFEN, moves: ['7g7f', '3c3d', '8h2b+'], played: '3a2b' },
    { initialSfen: START_SFEN, moves: ['9g9f', '9c9d', '9f9e'], played: '9d9e' },
    { initialSfen: START_SFEN, moves: ['5g5f', '5c5d', '6g6f', '5d5e'], played: '5f5e' },
  ];
  for (let times = 0; times < 20; times++) for (const lesson of rankedGames) model.learn(lesson);
  const other = { initialSfen: START_SFEN, moves: ['2g2f', '8c8d', '2f2e', '8d8e', '2e2d'] };
  const chances = model.chances(other);
  expect(candidatesFor(other, { rating: 1500 })[chances.indexOf(Math.max(...chances))].usi).toBe('2c2d');
});

test('no player is in two groups, and each is kept to a number of games', () => {
  const games = Array.from({ length: 120 }, (_, index) => ({
    black: { player: `ranked ${index % 40}`, ...(index < 40 && { rank: '1d' }) },
    white: { player: `unranked ${index % 10}` },
  }));
  const [unlabelled, fitting, held] = ['policy', 'fitting', 'test'].map((group) =>
    appearancesOf(games, group, 2).map(({ player }) => player),
  );
  expect([unlabelled.length, fitting.length + held.length]).toEqual([20, 80]);
  expect(held.length).toBeGreaterThan(0);
  expect(fitting.filter((player) => held.includes(player) || unlabelled.includes(player))).toEqual([]);
});
