import { readFileSync } from 'node:fs';
import { afterEach, beforeEach, expect, onTestFinished, test, vi } from 'vitest';
import { MatchHost } from '../../../src/play/hosting/host.ts';
import { INDEX_SHARDS } from '../../../src/play/hosting/match-slot.ts';
import { secondsAllowed } from '../../../src/play/match/match.ts';
import { createLog } from '../../../src/shared/log.ts';
import { openAdapter } from '../../../src/store/backend.ts';
import { openStore } from '../../../src/store/store.ts';
import { noWorker } from '../../../src/usi/errors.ts';
import { tempFolder } from '../../support/cli.ts';
import { firstMoveSearcher, matchWith } from '../../support/play.ts';

const MEMBER = '42';
const MINUTE = 60_000;

beforeEach(() => vi.useFakeTimers({ toFake: ['Date', 'performance', 'setInterval', 'clearInterval'] }));
afterEach(() => vi.useRealTimers());

/** A store, and hosts that come and go on it. `shown` and `concluded` are what any of them has posted. */
function openClub() {
  const log = createLog('silent');
  const place = { dataDir: tempFolder(), reportDays: 90 };
  const store = openStore(place, log);
  onTestFinished(() => store.close());
  const [shown, concluded] = [[], []];
  const output = {
    async show(match) {
      expect(await store.matches.get(MEMBER)).toContainEqual(expect.objectContaining({ moves: match.moves }));
      shown.push(match);
    },
    conclude: async (match) => void concluded.push(match),
  };
  async function startHost(searcher = firstMoveSearcher, overrides = {}, secondsUnheard?) {
    const host = new MatchHost(store, searcher, log);
    await host.load();
    host.open({ ...output, ...overrides }, secondsUnheard);
    const hosted = (asked) => ({ ...matchWith({ opponent: 'full', ...asked }), memberId: MEMBER });
    return Object.assign(host, {
      play: (asked = {}) => host.start(MEMBER, async () => hosted(asked), output.show),
      does: (kind, usi?, show = output.show) => host.act(host.current(MEMBER), { kind, usi }, show),
    });
  }
  const indexed = async () =>
    (await Promise.all(INDEX_SHARDS.map((shard) => store.matchIndex.get(shard)))).flatMap((ids) => ids ?? []);
  return { store, place, output, shown, concluded, startHost, indexed };
}

/** Lets time pass, and the tasks that it brings run until `check` holds. */
async function afterTime(ms: number, check = () => {}) {
  vi.advanceTimersByTime(ms);
  await vi.waitFor(check, { interval: 1, timeout: 60_000 });
}

const linesOf = (matches) => matches.map(({ moves }) => moves.map(({ usi }) => usi).join(' '));

test('a double click plays one move, and a move leaves the index alone', async () => {
  const { store, output, shown, startHost } = openClub();
  const host = await startHost();
  await host.play();
  const indexWrites = vi.spyOn(store.matchIndex, 'update');
  const seen = host.current(MEMBER);
  const clicks = ['7g7f', '2g2f'].map((usi) => host.act(seen, { kind: 'move', usi }, output.show));
  expect(await Promise.allSettled(clicks)).toMatchObject([
    { status: 'fulfilled' },
    { reason: { code: 'out-of-date' } },
  ]);
  expect(linesOf(shown)).toEqual(['', '7g7f 1a1b']);
  expect(indexWrites).not.toHaveBeenCalled();
});

test('the next host makes a reply that was owed, with a ticket for a match', async () => {
  const { shown, startHost } = openClub();
  const tickets = [];
  const first = await startHost({
    ...firstMoveSearcher,
    search: (_, ticket) => new Promise(() => tickets.push(ticket)),
  });
  await first.play();
  void first.does('move', '7g7f');
  await afterTime(0, () => expect(tickets).toMatchObject([{ owner: MEMBER, priority: 'match' }]));
  await first.close();
  await startHost();
  await afterTime(0, () => expect(linesOf(shown)).toEqual(['', '7g7f 1a1b']));
});

test('a board that could not be shown is shown unasked, and the clock waits for it', async () => {
  const { shown, startHost } = openClub();
  const host = await startHost();
  await host.play({ clock: '30s' });
  await expect(host.does('move', '7g7f', () => Promise.reject(new Error('down')))).rejects.toThrow('down');
  await afterTime(10 * MINUTE, () => expect(host.current(MEMBER)?.isShown).toBe(true));
  expect(linesOf(shown)).toEqual(['', '7g7f 1a1b']);
});

test("the member is charged for their own time, and not for the bot's, an outage or a restart", async () => {
  const { output, shown, concluded, startHost, indexed } = openClub();
  const slowly =
    (work) =>
    async (...args) => {
      vi.advanceTimersByTime(5 * MINUTE);
      return work(...args);
    };
  const first = await startHost({ ...firstMoveSearcher, search: slowly(firstMoveSearcher.search) });
  await first.play({ clock: '3m' });
  await first.does('move', '7g7f', slowly(output.show));
  await afterTime(20_000);
  await first.does('hint');
  first.setReachable(false);
  await afterTime(10 * MINUTE);
  first.setReachable(true);
  await afterTime(10_000);
  await first.does('move', '2g2f');
  expect(first.current(MEMBER).moves.map(({ seconds }) => seconds)).toEqual([0, 300, 30, 300]);

  await first.close();
  await afterTime(60 * MINUTE);
  const second = await startHost();
  await afterTime(0, () => expect(second.current(MEMBER).isShown).toBe(true));
  await new Promise(setImmediate);
  await afterTime(149_000);
  await new Promise(setImmediate);
  expect(shown.at(-1).outcome).toBeNull();
  await afterTime(3000, () => expect(second.matchesOf(MEMBER)).toMatchObject([{ isShown: true, outcome: {} }]));
  await new Promise(setImmediate);
  await afterTime(1000, async () => expect(await indexed()).toEqual([]));
  expect(concluded).toMatchObject([{ outcome: { winner: 'white', ending: 'time' } }]);
});

test('nobody loses on time while the gateway is unheard, and that time is given back', async () => {
  const { shown, startHost } = openClub();
  let heardAt: number | undefined;
  const secondsUnheard = () => (heardAt === undefined ? 0 : (performance.now() - heardAt) / 1000);
  const host = await startHost(firstMoveSearcher, {}, secondsUnheard);
  await host.play({ clock: '30s' });
  await host.does('move', '7g7f');
  await afterTime(28_000);
  heardAt = performance.now();
  await afterTime(8000);
  await new Promise(setImmediate);
  for (const _ of ['silent', 'closed']) host.setReachable(false, 8);
  await afterTime(2 * MINUTE);
  heardAt = undefined;
  host.setReachable(true);
  await afterTime(1000);
  await host.does('move', '2g2f');
  expect(host.current(MEMBER).moves[2].seconds).toBe(29);

  await afterTime(32_000, () => expect(shown.at(-1).outcome).toEqual({ winner: 'white', ending: 'time' }));
});

test('an abandoned match expires', async () => {
  const { shown, startHost } = openClub();
  await (await startHost()).play();
  vi.setSystemTime(Date.now() + 7 * 24 * 60 * MINUTE - MINUTE);
  await afterTime(1000);
  await new Promise(setImmediate);
  expect(shown).toHaveLength(1);
  await afterTime(MINUTE, () => expect(shown.at(-1).outcome).toEqual({ winner: null, ending: 'interrupted' }));
});

test('a report that is owed outlasts a failure, a new match and a restart', async () => {
  const { concluded, startHost } = openClub();
  const failing = vi.fn(() => Promise.reject(new Error('the queue is full')));
  const first = await startHost(firstMoveSearcher, { conclude: failing });
  await first.play();
  await first.does('resign');
  await first.play();
  await afterTime(1000, () => expect(failing).toHaveBeenCalledTimes(1));
  await new Promise(setImmediate);
  await afterTime(5000);
  expect(failing).toHaveBeenCalledTimes(1);
  await afterTime(6000, () => expect(failing).toHaveBeenCalledTimes(2));
  await first.close();

  const second = await startHost();
  await afterTime(0, () => expect(second.matchesOf(MEMBER)).toMatchObject([{ outcome: null }]));
  expect(concluded).toMatchObject([{ outcome: { ending: 'resignation' } }]);
});

test('a report that is owed waits out a day with no worker', async () => {
  const { startHost } = openClub();
  const conclude = vi.fn(() => Promise.reject(noWorker(0)));
  const host = await startHost(firstMoveSearcher, { conclude });
  await host.play();
  await host.does('resign');
  for (let hour = 1; hour <= 24; hour++) {
    await new Promise(setImmediate);
    vi.setSystemTime(Date.now() + 60 * MINUTE);
    await afterTime(1000, () => expect(conclude.mock.calls.length).toBeGreaterThanOrEqual(hour));
  }
  expect(host.matchesOf(MEMBER)).toHaveLength(1);
});

test("a member's matches and reports are found from their id, and their matches can be forgotten", async () => {
  const { store, startHost, indexed } = openClub();
  const host = await startHost();
  await host.play();
  expect(await indexed()).toEqual([MEMBER]);
  await host.forget(MEMBER);
  expect([host.current(MEMBER), await store.matches.get(MEMBER), await indexed()]).toEqual([undefined, undefined, []]);

  for (const id of ['expired', 'older', 'newer']) {
    vi.setSystemTime(Date.now() + 50 * 24 * 60 * MINUTE);
    await store.addReport(id, { memberId: MEMBER, createdAt: new Date().toISOString() });
  }
  expect(await store.reportIds.get(MEMBER)).toMatchObject([{ id: 'older' }, { id: 'newer' }]);
});

test('a match that starts as the handlers of a forgotten one end is kept, and can be forgotten in turn', async () => {
  const { store, startHost } = openClub();
  const host = await startHost();
  await host.play();
  // Each handler drops the member's empty entry as it ends, and the new match starts between the two.
  const forgotten = host.forget(MEMBER);
  await Promise.all([
    host.withClockStopped(MEMBER, () => forgotten),
    forgotten.then().then(() => host.play()),
    host.withClockStopped(MEMBER, () => forgotten),
  ]);
  expect(host.matchesOf(MEMBER)).toHaveLength(1);
  await host.forget(MEMBER);
  expect(await store.matches.get(MEMBER)).toBeUndefined();
});

test('a report that ends after its member was forgotten leaves their next match stored', async () => {
  const { store, startHost, indexed } = openClub();
  let finish: () => void;
  const conclude = (_, saveReportMessage) =>
    new Promise((resolve) => {
      finish = () => resolve(saveReportMessage('1'));
    });
  const host = await startHost(firstMoveSearcher, { conclude });
  await host.play();
  await host.does('resign');
  await afterTime(1000, () => expect(finish).toBeDefined());
  await host.forget(MEMBER);
  await afterTime(1000);
  await host.play();
  finish();
  await host.close();
  expect([await store.matches.get(MEMBER), await indexed()]).toMatchObject([[{ outcome: null }], [MEMBER]]);
});

test.each([
  [1, 8],
  [5, 20],
])('with %i engines, %i replies are searched at once', async (size, atOnce) => {
  const { startHost } = openClub();
  const waiting = [];
  const search = (request) => new Promise((resolve) => waiting.push(() => resolve(firstMoveSearcher.search(request))));
  const host = await startHost({ ...firstMoveSearcher, size, search });
  const members = Array.from({ length: atOnce + 2 }, (_, index) => String(index));
  const start = (memberId) => async () => ({ ...matchWith({ opponent: 'full', side: 'white' }), memberId });
  const started = members.map((memberId) => host.start(memberId, start(memberId), async () => {}));
  await afterTime(0, () => expect(members.filter((memberId) => !host.current(memberId))).toEqual([]));
  // Each reply that has a place starts its search after one turn of the event loop.
  for (const _ of members) await new Promise(setImmediate);
  expect(waiting).toHaveLength(atOnce);
  await afterTime(0, () => {
    for (const answer of waiting) answer();
    expect(waiting).toHaveLength(members.length);
  });
  await Promise.all(started);
});

test('matches stored in version 1 gain their parties, keep every field, and go on', async () => {
  const { store, place, startHost } = openClub();
  // As commit 7e79f84 wrote it.
  const stored = readFileSync(new URL('version-1.json', import.meta.url), 'utf8');
  const adapter = openAdapter(place, 'write');
  await adapter.set(`kiryoku:matches:${MEMBER}`, stored);
  await adapter.disconnect();
  await store.matchIndex.set(INDEX_SHARDS[6], [MEMBER]);
  const [old] = JSON.parse(stored).value.data;
  vi.setSystemTime(old.changedAt);
  expect(await store.matches.get(MEMBER)).toEqual([
    {
      ...old,
      black: { kind: 'engine', clock: 'none', opponent: 'full', book: false },
      white: { kind: 'member', clock: '10m', name: 'aoi', memberId: MEMBER },
    },
  ]);
  const host = await startHost();
  await host.does('move', '8c8d');
  expect(linesOf(host.matchesOf(MEMBER))).toEqual(['7g7f 3c3d 2g2f 8c8d 1g1f']);
  expect(secondsAllowed(host.current(MEMBER))).toBe(600);
});
