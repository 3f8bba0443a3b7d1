import { expect, test, vi } from 'vitest';
import { forgetMember, forgetServer } from '../../../src/club/privacy/erasure.ts';
import { rateMatch } from '../../../src/club/rating/results.ts';
import { addOffer, findOffer, offerTerms } from '../../../src/play/hosting/offers.ts';
import { entrant, finishedChallenge, startChallenges } from '../../support/challenges.ts';
import {
  AOI,
  DAY,
  fakeClock,
  GUILD,
  HOUR,
  passTime,
  REN,
  rawEntries,
  tempStore,
  WEDNESDAY,
} from '../../support/club.ts';

/** A match in which both have moved, and Black is to move. */
async function openMatch(asked = {}) {
  fakeClock(WEDNESDAY, ['Date', 'performance', 'setInterval', 'clearInterval']);
  const { store, place } = tempStore();
  const club = await startChallenges(store);
  const match = await club.begin(asked);
  await match.does('black', 'move', '7g7f');
  await match.does('white', 'move', '3c3d');
  return { store, place, ...club, ...match };
}

/** The outcome once the next tick's work is done. */
async function outcomeAfterTick(host, id: string) {
  vi.advanceTimersByTime(1000);
  await host.close();
  return host.challenges.get(id).outcome;
}

const offerTo = (store, opponentId) =>
  addOffer(store.offers, { ...offerTerms({}), guildId: GUILD, channelId: '1', challenger: entrant(AOI), opponentId });

test("one of two moves at once is played, and the opponent's request at that moment does not stop it", async () => {
  const { challenges, id, does } = await openMatch();
  const sent = [does('white', 'take-back'), does('black', 'move', '2g2f'), does('black', 'move', '6g6f')];
  expect((await Promise.allSettled(sent)).map(({ reason }) => reason?.code)).toEqual([
    undefined,
    undefined,
    'out-of-date',
  ]);
  expect(challenges.get(id)).toMatchObject({ moves: [{}, {}, { usi: '2g2f' }], takeBack: undefined });
});

test('a refused take-back cannot be asked again, and an allowed one also undoes the reply', async () => {
  const { challenges, id, does } = await openMatch();
  await does('white', 'take-back');
  await does('black', 'refuse');
  await expect(does('white', 'take-back')).rejects.toMatchObject({ code: 'already-asked' });
  await expect(does('black', 'allow')).rejects.toMatchObject({ code: 'out-of-date' });
  await does('black', 'take-back');
  await does('white', 'allow');
  expect(challenges.get(id)).toMatchObject({ moves: [], isAssisted: true });
});

test('a player cannot keep the clock stopped by asking for the board', async () => {
  const { does } = await openMatch();
  const asked = await Promise.allSettled(Array.from({ length: 7 }, () => does('black', 'board')));
  expect(asked.flatMap(({ reason }) => reason?.code ?? [])).toEqual(['too-many-boards', 'too-many-boards']);
  await does('white', 'board');
  await does('black', 'move', '2g2f');
  await does('black', 'board');
});

test('each player spends their own clock, which a request does not reset', async () => {
  const { host, challenges, id, does } = await openMatch({ clock: '30s' });
  vi.advanceTimersByTime(20_000);
  await does('white', 'take-back');
  vi.advanceTimersByTime(5000);
  await does('black', 'move', '2g2f');
  expect(challenges.get(id).moves[2].seconds).toBe(25);
  vi.advanceTimersByTime(30_000);
  expect(await outcomeAfterTick(host, id)).toEqual({ winner: 'black', ending: 'time' });
});

test.each([
  [3 * DAY - HOUR, null],
  [3 * DAY, { winner: 'white', ending: 'time' }],
])('a correspondence deadline survives a restart: %i ms after the move', async (ms, outcome) => {
  const { store, host, id, does } = await openMatch({ clock: '3d' });
  passTime(DAY);
  await does('black', 'board');
  await host.close();
  passTime(DAY);
  const restarted = await startChallenges(store);
  expect(restarted.challenges.seatsOf(REN)).toMatchObject([{ id, side: 'white', isShown: true }]);
  passTime(ms - 2 * DAY);
  expect(await outcomeAfterTick(restarted.host, id)).toEqual(outcome);
});

test('a deadline that passed while the bot was stopped leaves an hour, and the player is told', async () => {
  const { store, host, id } = await openMatch({ clock: '1d' });
  await host.close();
  passTime(2 * DAY);
  const restarted = await startChallenges(store);
  expect(await outcomeAfterTick(restarted.host, id)).toBeNull();
  expect(restarted.shown).toMatchObject([{ seconds: 23 * 3600 }]);
});

test('after a week without a move the side to move forfeits, unless the match had not begun', async () => {
  const { host, challenges, id, begin } = await openMatch();
  const unbegun = await begin();
  passTime(7 * DAY);
  expect(await outcomeAfterTick(host, id)).toEqual({ winner: 'white', ending: 'forfeit' });
  expect(challenges.get(unbegun.id).outcome).toEqual({ winner: null, ending: 'interrupted' });
});

test('a member has at most ten matches, even if they start at once', async () => {
  const { host, begin, does } = await openMatch();
  const starts = await Promise.allSettled(Array.from({ length: 11 }, (_, index) => begin({ white: String(index) })));
  expect(starts.flatMap(({ reason }) => reason?.code ?? [])).toEqual(['too-many-challenges', 'too-many-challenges']);
  await does('black', 'resign');
  await begin();
  expect(host.playing(AOI)).toHaveLength(10);
});

test('offers are limited, replace one to the same member, and expire', async () => {
  fakeClock(WEDNESDAY);
  const { store } = tempStore();
  const replaced = await offerTo(store, REN);
  for (const opponentId of ['1', '2', '3', null]) await offerTo(store, opponentId);
  const offer = await offerTo(store, REN);
  await expect(offerTo(store, '4')).rejects.toMatchObject({ code: 'too-many-offers' });
  await expect(findOffer(store.offers, GUILD, replaced.id)).rejects.toMatchObject({ code: 'offer-gone' });
  expect(await findOffer(store.offers, GUILD, offer.id)).toEqual(offer);
  passTime(DAY);
  await expect(findOffer(store.offers, GUILD, offer.id)).rejects.toMatchObject({ code: 'offer-gone' });
});

test("a server's removal erases its matches, offers and ratings, and no other server's", async () => {
  const { store, place, host, begin } = await openMatch();
  const elsewhere = await begin({ guildId: '7' });
  await offerTo(store, REN);
  await rateMatch(store, finishedChallenge('black'));
  await forgetServer({ store, matches: host }, GUILD);
  expect((await rawEntries(place)).filter((entry) => entry.includes(GUILD))).toEqual([]);
  expect(host.underWay()).toMatchObject([{ id: elsewhere.id }]);
});

test('a finished match keeps its result when one player is forgotten, and goes when both are', async () => {
  const { store, place, host, challenges, id, does } = await openMatch();
  await does('black', 'resign');
  await forgetMember({ store, matches: host }, AOI);
  expect((await rawEntries(place)).filter((entry) => entry.includes(AOI))).toEqual([]);
  expect(challenges.get(id).outcome).toEqual({ winner: 'white', ending: 'resignation' });
  await forgetMember({ store, matches: host }, REN);
  expect((await rawEntries(place)).filter((entry) => entry.includes(id))).toEqual([]);
});
