import { expect, test } from 'vitest';
import { changeMember } from '../../../src/club/members.ts';
import { fairHandicap } from '../../../src/club/rating/handicap.ts';
import { rateMatch } from '../../../src/club/rating/results.ts';
import { clubRatings, suggestHandicap } from '../../../src/club/rating/table.ts';
import { abandonMatch, endMatch } from '../../../src/play/match/match.ts';
import { challengeWith, finishedChallenge } from '../../support/challenges.ts';
import { AOI, DAY, fakeClock, GUILD, passTime, REN, tempStore, WEDNESDAY } from '../../support/club.ts';

test('a stored match is applied once, whatever is rated in between', async () => {
  const { store } = tempStore();
  const match = finishedChallenge('black');
  await store.challenges.set(match.id, [match]);
  const [changes, again] = await Promise.all([rateMatch(store, match), rateMatch(store, match)]);
  expect(changes).toEqual({ black: { before: 1500, after: 1662 }, white: { before: 1500, after: 1338 } });
  for (const _ of [1, 2]) await rateMatch(store, finishedChallenge(null, { black: '1', white: '2' }));
  expect([again, await rateMatch(store, match)]).toEqual([changes, changes]);
  expect((await clubRatings(store, GUILD)).map(({ memberId, rating, games }) => [memberId, rating, games])).toEqual([
    [AOI, 1662, 1],
    ['1', 1500, 2],
    ['2', 1500, 2],
    [REN, 1338, 1],
  ]);
  expect(Object.keys((await store.clubRatings.get(GUILD)).applied)).toHaveLength(2);
});

test('a match with no result, or one resigned before both have moved, is not rated', async () => {
  const { store } = tempStore();
  for (const match of [abandonMatch(finishedChallenge('black')), endMatch(challengeWith(), 'resignation', 'white')])
    expect(await rateMatch(store, match)).toBeUndefined();
  expect(await clubRatings(store, GUILD)).toEqual([]);
});

test('a win with a handicap gains less than an even one, and a win against it more', async () => {
  const { store } = tempStore();
  const gain = async (winner) =>
    (await rateMatch(store, finishedChallenge(winner, { handicap: '2-piece', guildId: winner })))[winner].after - 1500;
  expect(await gain('black')).toBeLessThan(60);
  expect(await gain('white')).toBeGreaterThan(300);
});

test('a handicap is suggested after three games, and the table follows games, time and opting out', async () => {
  fakeClock(WEDNESDAY);
  const { store } = tempStore();
  const suggestions = [];
  for (let games = 0; games < 5; games++) {
    await rateMatch(store, finishedChallenge('white'));
    suggestions.push(await suggestHandicap(store, GUILD, AOI, REN));
  }
  expect(suggestions.slice(0, 3)).toEqual([undefined, undefined, { handicap: 'rook-lance', giverId: REN }]);
  await changeMember(store, AOI, { isOptedOut: true });
  expect(await clubRatings(store, GUILD)).toMatchObject([{ memberId: REN, isProvisional: false }]);
  passTime(91 * DAY);
  expect(await clubRatings(store, GUILD)).toMatchObject([{ isProvisional: true }]);
  passTime(365 * DAY);
  expect(await clubRatings(store, GUILD)).toEqual([]);
});

test('the fair handicap is the nearest in points', () => {
  expect([0, 200, -340, 5000].map(fairHandicap)).toEqual(['none', 'bishop', 'rook', '10-piece']);
});
