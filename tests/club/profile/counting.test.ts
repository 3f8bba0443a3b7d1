import { beforeEach, expect, test } from 'vitest';
import { serverOf, weeksOf } from '../../../src/club/leaderboard/calendar.ts';
import { addEntry, changeEntries, MAX_ENTRIES } from '../../../src/club/leaderboard/entries.ts';
import { standingsOf } from '../../../src/club/leaderboard/standings.ts';
import { changeMember, settingsOf } from '../../../src/club/members.ts';
import { MAX_GAMES, removeGame, sideByName } from '../../../src/club/profile/counting.ts';
import {
  AOI,
  DAY,
  fakeClock,
  GUILD,
  log,
  passTime,
  post,
  REN,
  reportOf,
  setServer,
  tempStore,
  WEDNESDAY,
} from '../../support/club.ts';

let store: ReturnType<typeof tempStore>['store'];

beforeEach(() => {
  fakeClock(WEDNESDAY);
  ({ store } = tempStore());
});

const gamesOf = async (memberId = AOI) => (await store.profiles.get(memberId))?.games ?? [];

async function standings(weeksAgo = 0) {
  const server = await serverOf(store, GUILD);
  return standingsOf(store, GUILD, server, weeksOf(server.calendar, Date.now())[weeksAgo]);
}

const entered = async (weeksAgo = 0) => (await standings(weeksAgo)).active.flatMap(({ results }) => results);
const strikeAll = () =>
  changeEntries(
    store,
    GUILD,
    () => true,
    (entry) => ({ ...entry, isStruck: true }),
  );

test('a game counts once: cut short, renamed, sent twice at once, or sent again next week', async () => {
  const twice = await Promise.all([post(store, reportOf(1, { plies: 40 })), post(store, reportOf(1, { plies: 40 }))]);
  expect(twice.map(({ profile }) => profile).sort()).toEqual(['added', 'again']);
  expect(await post(store, reportOf(1, { black: { name: 'someone' } }))).toEqual({ profile: 'again', board: 'again' });
  passTime(7 * DAY);
  expect(await post(store, reportOf(1))).toEqual({ profile: 'again', board: 'old' });
  expect(await gamesOf()).toMatchObject([{ moves: 26, playedAt: WEDNESDAY }]);

  await removeGame(store, AOI, (await gamesOf())[0].id);
  expect(await post(store, reportOf(1))).toEqual({ profile: 'added', board: 'again' });
  expect([(await entered()).length, (await entered(1)).length]).toEqual([0, 1]);
});

test('a side counts for one member, until an admin strikes their claim', async () => {
  await post(store, reportOf(1));
  expect((await post(store, reportOf(1), { memberId: REN })).board).toBe('claimed');
  expect((await post(store, reportOf(1), { memberId: 'third', side: 'white' })).board).toBe('entered');
  await strikeAll();
  await removeGame(store, AOI, (await gamesOf())[0].id);
  expect((await post(store, reportOf(1))).board).toBe('again');
  expect((await post(store, reportOf(1), { memberId: REN })).board).toBe('entered');
  expect(await entered()).toMatchObject([{ memberId: REN }]);
});

test('the wrong side can be corrected, unless it was a match', async () => {
  await post(store, reportOf(1));
  expect(await post(store, reportOf(1), { side: 'white' })).toEqual({ profile: 'corrected', board: 'entered' });
  await post(store, reportOf(2), { origin: 'match' });
  expect(await post(store, reportOf(2), { side: 'white' })).toEqual({ profile: 'again' });
  expect((await post(store, reportOf(2), { memberId: REN, side: 'white' })).board).toBe('claimed');
  const expected = [{ side: 'white' }, { side: 'black', origin: 'match' }];
  expect(await gamesOf()).toMatchObject(expected);
  expect(await entered()).toMatchObject(expected);
});

test("early hints, an engine's side, a short game, an opponent's side and a match's record never count", async () => {
  const member = await changeMember(store, AOI, { siteNames: ['other', 'ＲＥＮ'] });
  expect(sideByName(reportOf(1).game, member)).toBe('white');
  expect(sideByName(reportOf(1).game, { siteNames: ['aoi', 'ren'] })).toBeNull();
  const attempts = [
    ['theirs', reportOf(1), { side: 'black' }],
    ['engine', reportOf(1, { side: { unrated: 'engine' } })],
    ['short', reportOf(1, { plies: 20 })],
    ['copy', reportOf(1, { site: 'Kiryoku' })],
    ['assisted', reportOf(2, { side: { unrated: 'assisted' } }), { origin: 'match' }],
    // The same game as bare moves, which do not show the hint.
    ['assisted', reportOf(2)],
  ];
  for (const [profile, report, how] of attempts)
    expect(await post(store, report, { side: 'white', ...how })).toEqual({ profile });
  expect([await gamesOf(), await entered()]).toEqual([[], []]);
});

test('an assisted match counts once, up to its first help, and posting all its moves adds nothing', async () => {
  const report = { ...reportOf(1, { rank: 7 }), beforeHelp: reportOf(1, { plies: 40, rank: -3 }) };
  expect(await post(store, report, { origin: 'match' })).toEqual({ profile: 'added', board: 'entered' });
  expect(await post(store, report, { origin: 'match' })).toEqual({ profile: 'again', board: 'again' });
  expect(await post(store, reportOf(1))).toEqual({ profile: 'assisted' });
  const counted = [{ moves: 20, evidence: { rank: -3 } }];
  expect([await gamesOf(), await entered()]).toMatchObject([counted, counted]);
});

test('an old game and a direct message feed the profile alone, in the order of play', async () => {
  expect((await post(store, reportOf(1), { guildId: null })).board).toBeUndefined();
  expect((await post(store, reportOf(2, { startedAt: '2027-01-04T08:59:00.000Z' }))).board).toBe('old');
  // Monday with no time, which may well be after the week began.
  expect((await post(store, reportOf(3, { startedAt: '2027-01-03T15:00:00.000Z' }))).board).toBe('entered');
  await post(store, reportOf(4, { startedAt: '2099-01-01T00:00:00.000Z' }));
  const days = (await gamesOf()).map(({ playedAt }) => new Date(playedAt).toISOString().slice(5, 13));
  expect(days).toEqual(['01-04T08', '01-04T14', '01-06T09', '01-06T09']);
});

test('opting out hides a member, a server can count only matches, and a removed match stays ranked', async () => {
  await post(store, reportOf(1));
  await post(store, reportOf(2), { origin: 'match' });
  await changeMember(store, AOI, { isOptedOut: true });
  expect(await post(store, reportOf(3))).toEqual({ profile: 'added' });
  expect(await entered()).toEqual([]);
  await changeMember(store, AOI, { isOptedOut: false });
  await setServer(store, { countsPosted: false });
  expect(await entered()).toMatchObject([{ origin: 'match' }]);
  await setServer(store, { countsPosted: true });
  expect(await entered()).toHaveLength(2);
  for (const { id } of await gamesOf()) await removeGame(store, AOI, id);
  expect([await gamesOf(), await entered()]).toMatchObject([[], [{ origin: 'match' }]]);
});

test('improvement is measured from earlier weeks of the same server', async () => {
  for (const [week, rank] of [-4, 2].entries()) {
    passTime(7 * DAY);
    for (const game of [1, 2, 3]) await post(store, reportOf(3 * week + game, { rank }));
  }
  expect((await standings()).improved).toMatchObject([{ memberId: AOI, results: { length: 3 } }]);
  expect((await standings(1)).improved).toEqual([]);
});

test('a profile and a week are bounded', async () => {
  await post(store, reportOf(1));
  const [[game], [entry]] = [await gamesOf(), await entered()];
  const games = Array.from({ length: MAX_GAMES }, (_, index) => ({ ...game, signature: `${index}.` }));
  await store.profiles.set(AOI, { games, assisted: [] });
  for (const { signature } of games.slice(1, MAX_ENTRIES.member)) await addEntry(store, GUILD, { ...entry, signature });
  expect(await post(store, reportOf(2))).toEqual({ profile: 'added', board: 'full' });
  expect(await post(store, reportOf(3, { startedAt: '2020-01-01T00:00:00.000Z' }))).toEqual({ profile: 'crowded-out' });
  expect(await gamesOf()).toHaveLength(MAX_GAMES);
});

test('a store that does not answer holds nobody up, and shows no private profile', async () => {
  const stalled = { members: { get: () => new Promise(() => {}) } };
  expect(await settingsOf(AOI, { store: stalled, log })).toMatchObject({ siteNames: [], isPrivate: true });
  expect(await settingsOf(AOI, { store, log })).toMatchObject({ isPrivate: false });
});
