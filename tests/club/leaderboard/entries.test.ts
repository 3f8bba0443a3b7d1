import { createHash } from 'node:crypto';
import { expect, onTestFinished, test, vi } from 'vitest';
import { addEntry, changeEntries, entriesIn, keyAt, MAX_ENTRIES } from '../../../src/club/leaderboard/entries.ts';
import { SqliteAdapter } from '../../../src/store/sqlite.ts';
import { collectionIn, DAY, fakeClock, GUILD, openKeyv, passTime, tempStore, WEDNESDAY } from '../../support/club.ts';

const entryOf = (game: number, changes = {}) => ({
  ...{ id: `${game}`, signature: createHash('sha512').update(`${game}`).digest('base64url') },
  ...{ side: 'black', origin: 'posted', evidence: null, moves: 43, memberId: `member-${game}`, name: 'aoi' },
  ...{ reportId: 'gone', enteredAt: Date.now(), isStruck: false, isHidden: false, ...changes },
});

const allOf = (store) => entriesIn(store, GUILD, { start: WEDNESDAY - DAY, end: Date.now() + 1 });

/** The characters that `work` reads from SQLite and writes to it, keys included. */
async function trafficOf(work) {
  const spies = ['get', 'set'].map((method) => vi.spyOn(SqliteAdapter.prototype, method));
  await work();
  const size = JSON.stringify(spies.map(({ mock }) => [mock.calls, mock.settledResults])).length;
  for (const spy of spies) spy.mockRestore();
  return size;
}

test('the 600th entry reads and writes no more than the 100th, and a full week takes none', async () => {
  fakeClock(WEDNESDAY);
  const { store } = tempStore();
  const traffic = [];
  for (let game = 1; game <= 600; game++) {
    const add = () => addEntry(store, GUILD, entryOf(game));
    if (game === 100 || game === 600) traffic.push(await trafficOf(add));
    else await add();
  }
  expect(traffic[1] / traffic[0]).toSatisfy((ratio) => ratio > 0.9 && ratio < 1.1);
  expect((await allOf(store)).map(({ id }) => Number(id))).toEqual(Array.from({ length: 600 }, (_, id) => id + 1));
  await store.entryCounts.set(keyAt(GUILD, WEDNESDAY), MAX_ENTRIES.server);
  expect(await addEntry(store, GUILD, entryOf(0))).toBe('full');
  passTime(7 * DAY);
  expect(await trafficOf(() => addEntry(store, GUILD, entryOf(0)))).toBeLessThan(traffic[0]);
});

test('a week that was stored as one value opens whole, and its games and limits still count', async () => {
  fakeClock(WEDNESDAY);
  const { store, place } = tempStore();
  const keyv = openKeyv(place);
  onTestFinished(() => keyv.disconnect());
  const old = Array.from({ length: 170 }, (_, game) => entryOf(game, game < 100 ? { memberId: 'keen' } : {}));
  await collectionIn(keyv, { name: 'entries' }).set(keyAt(GUILD, WEDNESDAY), old);
  expect(await allOf(store)).toEqual(old);

  const attempts = [entryOf(150), entryOf(5), entryOf(200, { memberId: 'keen' }), entryOf(201), entryOf(201)];
  const admissions = await Promise.all(attempts.map((entry) => addEntry(store, GUILD, entry)));
  expect(admissions.sort()).toEqual(['again', 'again', 'claimed', 'entered', 'full']);
  expect(await allOf(store)).toEqual([...old, entryOf(201)]);
  expect(await trafficOf(() => addEntry(store, GUILD, entryOf(202)))).toBeLessThan(JSON.stringify(old).length / 5);

  await changeEntries(
    store,
    GUILD,
    ({ id }) => id === '5',
    () => null,
  );
  expect(await addEntry(store, GUILD, entryOf(200, { memberId: 'keen' }))).toBe('entered');
  passTime(7 * DAY);
  expect([await addEntry(store, GUILD, entryOf(5)), await addEntry(store, GUILD, entryOf(6))]).toEqual([
    'entered',
    'claimed',
  ]);
});
