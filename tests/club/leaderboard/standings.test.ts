import fc from 'fast-check';
import { expect, test } from 'vitest';
import { improvementScore, leaderboardOf, strengthScore } from '../../../src/club/leaderboard/standings.ts';
import { pooledEstimate } from '../../../src/club/profile/profile.ts';
import { evidenceOf } from '../../support/club.ts';

const results = (memberId: string, ranks, moves = 40) =>
  ranks.map((rank) => ({ memberId, moves, evidence: rank === null ? null : evidenceOf(rank) }));
const places = (table) => table.map(({ place, memberId }) => `${place} ${memberId}`);
const ranks = fc.array(fc.integer({ min: -12, max: 6 }), { minLength: 3, maxLength: 8 });

test('a lucky game wins the best game, and no table of strength', () => {
  const week = [
    ...results('once', [9]),
    ...results('lucky', [-1, 14, -1]),
    ...results('steady', [2, 2, 2]),
    ...results('proven', [2, 2, 2, 2, 2]),
    ...results('brief', [20], 16),
    ...results('handicaps', [null, null, null, null]),
  ];
  const board = leaderboardOf(week, []);
  expect(places(board.strongest)).toEqual(['1 proven', '2 steady', '3 lucky']);
  expect(places(board.active)).toEqual(['1 proven', '2 handicaps', '3 lucky', '3 steady', '5 once', '5 brief']);
  expect(board.bestGame.result).toBe(week[2]);
  expect(board.improved).toEqual([]);
});

test('improvement is against the same member, and needs games on both sides', () => {
  const week = [...results('rising', [1, 2, 1]), ...results('level', [5, 5, 5]), ...results('new', [6, 6, 6])];
  const earlier = [...results('rising', [-3, -2, -3]), ...results('level', [5, 5, 5]), ...results('new', [-9, -9])];
  const { improved } = leaderboardOf(week, earlier);
  expect(places(improved)).toEqual(['1 rising']);
  // Tamed, the weeks read 1 and −8/3, and each has a variance of 2.
  expect(improved[0].score).toBeCloseTo(((1 + 8 / 3) * 2.25) / (2.25 + 4));
});

test('one wonderful game adds little to strength and nothing to improvement', () => {
  const property = fc.property(ranks, ranks, fc.nat(30), (week, before, luck) => {
    const withBest = (rank: number) => [...week, rank].map(evidenceOf);
    const [usual, lucky, earlier] = [withBest(6), withBest(6 + luck), before.map(evidenceOf)];
    expect(strengthScore(lucky) - strengthScore(usual)).toBeLessThan(0.7);
    expect(improvementScore(lucky, earlier)).toBe(improvementScore(usual, earlier));
  });
  fc.assert(property, { seed: 1 });
});

test("the week's rank is the one that a profile of the same games shows", () => {
  const property = fc.property(ranks, (week) => {
    const games = week.map((rank) => ({ evidence: evidenceOf(rank), playedAt: 0 }));
    // A profile counts its later games a little more.
    expect(Math.abs(strengthScore(week.map(evidenceOf)) - pooledEstimate(games).wars.value)).toBeLessThan(0.6);
  });
  fc.assert(property, { seed: 1 });
});
