import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { backup, restore } from '../../../src/cli/backup.ts';
import { changeEntries } from '../../../src/club/leaderboard/entries.ts';
import { changeMember } from '../../../src/club/members.ts';
import { eraseDepartedServers, forgetMember } from '../../../src/club/privacy/erasure.ts';
import { exportMember } from '../../../src/club/privacy/export.ts';
import { MatchHost } from '../../../src/play/hosting/host.ts';
import { NEW_TEST } from '../../../src/play/rating-test.ts';
import { signatureOf } from '../../../src/shogi/game.ts';
import { Collection } from '../../../src/store/collection.ts';
import { guildIdsOf } from '../../../src/store/collections/members.ts';
import { MAX_REPORTS_PER_MEMBER } from '../../../src/store/collections/reports.ts';
import { COLLECTIONS } from '../../../src/store/store.ts';
import {
  AOI,
  DAY,
  fakeClock,
  GUILD,
  log,
  passTime,
  post,
  REN,
  rawEntries,
  reportOf,
  setServer,
  tempStore,
  WEDNESDAY,
} from '../../support/club.ts';
import { firstMoveSearcher, matchWith } from '../../support/play.ts';
import { startRedis, testWithRedis } from '../../support/redis.ts';

const OTHER = '900000000000000002';

/** Two members with something in every collection, in two servers and over three weeks. */
async function busyClub(settings = {}) {
  fakeClock(WEDNESDAY);
  const { store, place } = tempStore(settings);
  const matches = new MatchHost(store, firstMoveSearcher, log);
  await eraseDepartedServers({ store, matches }, 'bot', () => [GUILD, OTHER]);
  for (const [seed, guildId] of [GUILD, OTHER, null].entries()) {
    passTime(7 * DAY);
    await post(store, reportOf(seed), { guildId });
    await post(store, reportOf(seed), { guildId, memberId: REN, name: 'ren', side: 'white' });
    if (guildId) await setServer(store, { channelId: '1' }, guildId);
  }
  await changeEntries(
    store,
    OTHER,
    () => true,
    (entry) => ({ ...entry, isStruck: true }),
  );
  for (const [memberId, guildId] of [
    [AOI, GUILD],
    [REN, OTHER],
  ]) {
    await changeMember(store, memberId, { siteNames: ['somebody'] });
    await store.tests.set(memberId, NEW_TEST);
    await matches.start(
      memberId,
      async () => ({ ...matchWith(), memberId, guildId }),
      async () => {},
    );
  }
  return { store, place, matches };
}

const holding = async (place, id: string) => (await rawEntries(place)).filter((entry) => entry.includes(id));
const collectionsOf = (entries) => [...new Set(entries.map((entry) => entry.split(':')[1]))].sort();

async function copyOf(store, memberId: string) {
  const parts = [];
  for await (const json of exportMember(store, memberId)) parts.push(JSON.parse(json));
  return parts;
}

async function expectForgetting(settings) {
  const club = await busyClub(settings);
  const others = await copyOf(club.store, REN);
  expect(collectionsOf(await holding(club.place, AOI)).join(' ')).toBe(
    'entries entry-index match-index matches members profiles report-ids reports rosters tests',
  );
  await forgetMember(club, AOI);
  expect(await holding(club.place, AOI)).toEqual([]);
  expect(await copyOf(club.store, REN)).toEqual(others);
}

test('no trace of a forgotten member is left in SQLite, and nothing of another goes', () => expectForgetting({}));

testWithRedis('nor in Redis', async () => expectForgetting({ redisUrl: (await startRedis()).url }));

test('work that began before an erasure stores nothing after it', async () => {
  const club = await busyClub();
  await club.store.erasures.guard([AOI, GUILD], async (keep) => {
    const halfDone = keep(() => post(club.store, reportOf(8)));
    await forgetMember(club, AOI);
    expect([await halfDone, await keep(() => post(club.store, reportOf(9)))]).toMatchObject([
      { profile: 'added' },
      undefined,
    ]);
  });
  expect(await holding(club.place, AOI)).toEqual([]);
});

test("a server that the bot has left goes, but not its members' profiles, and not on another bot's word", async () => {
  const club = await busyClub();
  await eraseDepartedServers(club, 'another-bot', () => []);
  expect(collectionsOf(await holding(club.place, GUILD)).join(' ')).toBe(
    'entries entry-counts entry-index matches members report-ids reports rosters server-index servers',
  );
  await eraseDepartedServers(club, 'bot', () => [OTHER]);
  expect(await holding(club.place, GUILD)).toEqual([]);
  expect(await copyOf(club.store, REN)).toMatchObject([
    {
      profile: { games: { length: 3 } },
      reports: { length: 2 },
      matches: { length: 1 },
      leaderboards: { [OTHER]: { length: 1 } },
    },
  ]);
});

test('everything but the settings of servers expires, and a later strike prolongs nothing', async () => {
  const { store, place, matches } = await busyClub();
  for (const memberId of [AOI, REN]) await matches.forget(memberId);
  const live = async () =>
    collectionsOf(
      (await rawEntries(place)).filter((entry) => !(Number(/"expires":(\d+)/.exec(entry)?.[1]) < Date.now())),
    );
  passTime(60 * DAY);
  await changeEntries(
    store,
    GUILD,
    () => true,
    (entry) => ({ ...entry, isStruck: true }),
  );
  passTime(35 * DAY);
  expect(await live()).toEqual(['match-index', 'members', 'profiles', 'rosters', 'server-index', 'servers']);
  passTime(640 * DAY);
  expect(await live()).toEqual(['match-index', 'server-index', 'servers']);
});

test("a member's oldest reports make room, and a large copy comes in parts", async () => {
  const { store, place } = tempStore();
  const report = 'x'.repeat(20_000);
  for (let id = 0; id <= MAX_REPORTS_PER_MEMBER; id++)
    await store.addReport(`${id}`, { id, report, memberId: AOI, guildId: null });
  expect((await rawEntries(place)).filter((entry) => entry.startsWith('kiryoku:reports:'))).toHaveLength(
    MAX_REPORTS_PER_MEMBER,
  );
  const parts = await copyOf(store, AOI);
  expect(parts).toHaveLength(2);
  expect(parts.flatMap(({ reports }) => reports.map(({ id }) => id))).toEqual(
    Array.from({ length: MAX_REPORTS_PER_MEMBER }, (_, id) => id + 1),
  );
});

test('a backup carries every collection', async () => {
  const [{ place }, { place: empty }] = [await busyClub(), tempStore()];
  const file = join(place.dataDir, 'club.jsonl');
  await backup(file, place);
  await restore(file, {}, empty);
  expect(await rawEntries(empty)).toEqual(await rawEntries(place));
  expect(collectionsOf(await rawEntries(empty))).toEqual(expect.arrayContaining(['entries', 'profiles', 'servers']));
});

test('a collection that is added to the registry is exported, backed up, restored and erased', async () => {
  const common = { upgrades: [], lifetimeMs: () => DAY };
  const [member, server] = [{ erase: 'by-key', exportAs: 'puzzles' }, { erase: 'by-key' }];
  // Found through the member's list of servers, which must therefore be erased after it.
  const keysOf = async (store, id) => (await guildIdsOf(store, id)).map((guildId) => `${guildId}:${id}`);
  const read = async (store, id) => Promise.all((await keysOf(store, id)).map((key) => store.ratings.get(key)));
  const erase = async (store, id) => Promise.all((await keysOf(store, id)).map((key) => store.ratings.delete(key)));
  const added = {
    puzzles: { ...common, name: 'puzzles', member, server: { erase: 'none' } },
    dailyPuzzles: { ...common, name: 'daily-puzzles', member: { erase: 'none' }, server },
    ratings: { ...common, name: 'ratings', member: { exportAs: 'ratings', read, erase }, server: { erase: 'none' } },
  };
  Object.assign(COLLECTIONS, added);
  onTestFinished(() => {
    for (const name of Object.keys(added)) delete COLLECTIONS[name];
  });
  const [club, { store, place }] = [await busyClub(), tempStore()];
  await club.store.puzzles.set(AOI, { solved: 3 });
  await club.store.ratings.set(`${OTHER}:${AOI}`, 1500);
  await club.store.dailyPuzzles.set(GUILD, 'today');
  const file = join(club.place.dataDir, 'club.jsonl');
  await backup(file, club.place);
  await restore(file, {}, place);

  expect(await copyOf(store, AOI)).toMatchObject([{ puzzles: { solved: 3 }, ratings: [null, 1500] }]);
  const restored = { store, matches: new MatchHost(store, firstMoveSearcher, log) };
  await restored.matches.load();
  await forgetMember(restored, AOI);
  expect([await holding(place, AOI), await store.dailyPuzzles.get(GUILD)]).toEqual([[], 'today']);
  await eraseDepartedServers(restored, 'bot', () => [OTHER]);
  expect(await holding(place, GUILD)).toEqual([]);
});

test('the copy keeps every field that it ever had', async () => {
  const [copy] = await copyOf((await busyClub()).store, AOI);
  const fields = 'challenges clubRatings leaderboards matches memberId offers profile reports settings test';
  expect(Object.keys(copy)).toEqual(expect.arrayContaining(fields.split(' ')));
});

test('an erasure that fails at any write can be run again, and then leaves no trace', async () => {
  const club = await busyClub();
  const { update } = Collection.prototype;
  let failures = 0;
  for (let isDone = false; !isDone; ) {
    let writes = 0;
    const spy = vi.spyOn(Collection.prototype, 'update').mockImplementation(function (...args) {
      return writes++ === failures ? Promise.reject(new Error('disk full')) : update.apply(this, args);
    });
    isDone = await forgetMember(club, AOI).then(
      () => true,
      () => void failures++,
    );
    spy.mockRestore();
  }
  expect(failures).toBeGreaterThan(10);
  expect(await holding(club.place, AOI)).toEqual([]);
});

test('a struck game stays struck after its member is forgotten, and only its signature and side are kept', async () => {
  const club = await busyClub();
  const { store, place } = club;
  await forgetMember(club, AOI);
  const [page] = await holding(place, `:entries:${OTHER}`);
  const [remainder] = JSON.parse(page.replace(/^\S+/, '')).value.data;
  expect(remainder).toEqual({ signature: signatureOf(reportOf(1).game), side: 'black' });

  const again = async (seed, how) => (await post(store, reportOf(seed, { plies: 40 }), how)).board;
  expect([await again(1, { guildId: OTHER }), await again(0, { guildId: GUILD })]).toEqual(['again', 'entered']);
  expect(await again(1, { guildId: OTHER, memberId: 'third', side: 'white' })).toBe('entered');
  await eraseDepartedServers(club, 'bot', () => [GUILD]);
  expect(await holding(place, `:${OTHER}`)).toEqual([]);
});
