// Leaderboard entries, stored by server and period. A period is seven days that ignore the server's calendar, so a
// change of schedule moves nothing. Its entries are in small pages, with an index, so adding one reads and writes little.
import { setImmediate } from 'node:timers/promises';
import { groupBy } from '../../shared/arrays.ts';
import { WEEK_MS } from '../../shared/time.ts';
import { isSameGame } from '../../shogi/game.ts';
import type { Collections, Definition } from '../collection.ts';
import { type Entry, WEEKS_KEPT } from '../records.ts';
import { guildIdsOf } from './members.ts';

const PAGE_LENGTH = 50;
/** A game is indexed by this many plies of its signature. No game that counts is shorter. */
const INDEXED_PLIES = 29;
/** After its period has ended. */
const LIFETIME_MS = (WEEKS_KEPT + 1) * WEEK_MS;

/** A struck entry of a member who has been erased keeps only its signature and side. */
type StoredEntry = Entry | Pick<Entry, 'signature' | 'side'>;

export const isWhole = (entry: StoredEntry): entry is Entry => 'memberId' in entry;

export const keyAt = (guildId: string, time: number): string => `${guildId}:${Math.floor(time / WEEK_MS)}`;

const pageKey = (period: string, page: number): string => (page === 0 ? period : `${period}:${page}`);

const gameKeyOf = ({ signature }: StoredEntry): string => signature.slice(0, INDEXED_PLIES);

/** Every time at which a stored entry can have been made, even if the clock has been put back. */
const allTime = () => ({ start: Date.now() - LIFETIME_MS - WEEK_MS, end: Date.now() + WEEK_MS });

function periodsOf(guildId: string, { start, end } = allTime()): string[] {
  const length = Math.floor(end / WEEK_MS) - Math.floor(start / WEEK_MS) + 1;
  return Array.from({ length }, (_, index) => keyAt(guildId, start + index * WEEK_MS));
}

const lifetimeMs = (_: Collections, key: string) =>
  (Number(key.split(':')[1]) + 1) * WEEK_MS + LIFETIME_MS - Date.now();

/** By period: how many entries have been added, which gives the last page. */
export const entryCounts: Definition<number> = {
  name: 'entry-counts',
  upgrades: [],
  lifetimeMs,
  member: { erase: 'none' },
  server: { erase: 'indirect' },
};

/** By period, and a member's id or a game's key: the page of each of its entries. */
export const entryIndex: Definition<number[]> = {
  name: 'entry-index',
  upgrades: [],
  lifetimeMs,
  member: { erase: 'indirect' },
  server: { erase: 'indirect' },
};

export const entries: Definition<StoredEntry[]> = {
  name: 'entries',
  // Version 1 had one page for a period, of any length, and no index. `indexOldPeriod` adds the index.
  upgrades: [(page) => page],
  lifetimeMs,
  member: {
    exportAs: 'leaderboards',
    async read(store, memberId) {
      const byServer: Record<string, Entry[]> = {};
      for (const guildId of await guildIdsOf(store, memberId)) {
        byServer[guildId] = (await entriesIn(store, guildId)).filter((each) => each.memberId === memberId);
      }
      return byServer;
    },
    async erase(store, memberId) {
      const isOwn = (entry: Entry) => entry.memberId === memberId;
      const remainder = ({ signature, side, isStruck }: Entry) => (isStruck ? { signature, side } : null);
      for (const guildId of await guildIdsOf(store, memberId)) {
        await changeEntries(store, guildId, isOwn, remainder);
        // A write that was interrupted can leave an index key with no entry.
        for (const period of periodsOf(guildId)) await store.collection(entryIndex).delete(`${period}:${memberId}`);
      }
    },
  },
  server: {
    async erase(store, guildId) {
      for await (const { period, page } of pagesOf(store, guildId)) await changePage(store, period, page, () => []);
      for (const period of periodsOf(guildId)) await store.collection(entryCounts).delete(period);
    },
  },
};

const readPage = async (store: Collections, period: string, page: number) =>
  (await store.collection(entries).get(pageKey(period, page))) ?? [];

async function* pagesOf(store: Collections, guildId: string, span = allTime()) {
  for (const period of periodsOf(guildId, span)) {
    const count = (await store.collection(entryCounts).get(period)) ?? 0;
    for (let page = 0; page <= count / PAGE_LENGTH; page++) {
      const stored = await readPage(store, period, page);
      if (stored.length > 0) yield { period, page, stored };
    }
  }
}

/** From `start` up to but without `end`, in the order of entry. */
export async function entriesIn(store: Collections, guildId: string, { start, end } = allTime()): Promise<Entry[]> {
  const found: Entry[] = [];
  for await (const { stored } of pagesOf(store, guildId, { start, end })) found.push(...stored.filter(isWhole));
  return found.filter(({ enteredAt }) => enteredAt >= start && enteredAt < end);
}

const indexedPages = async (store: Collections, period: string, memberIdOrGameKey: string): Promise<number[]> =>
  (await store.collection(entryIndex).get(`${period}:${memberIdOrGameKey}`)) ?? [];

const indexKeysOf = (entry: StoredEntry) => (isWhole(entry) ? [gameKeyOf(entry), entry.memberId] : [gameKeyOf(entry)]);

/** Repeating it changes nothing, so it is safe after an interruption. */
async function updateIndex(store: Collections, period: string, page: number, old: StoredEntry[], next: StoredEntry[]) {
  const [before, after] = [groupBy(old.flatMap(indexKeysOf), String), groupBy(next.flatMap(indexKeysOf), String)];
  for (const key of new Set([...before.keys(), ...after.keys()])) {
    const own = (after.get(key) ?? []).map(() => page);
    if (own.length === before.get(key)?.length) continue;
    await store.collection(entryIndex).update(`${period}:${key}`, (pages = []) => {
      const all = [...pages.filter((each) => each !== page), ...own];
      return all.length > 0 ? all : undefined;
    });
    // SQLite is synchronous, and an old page can have thousands of keys.
    await setImmediate();
  }
}

function changePage(store: Collections, period: string, page: number, change: (old: StoredEntry[]) => StoredEntry[]) {
  return store.collection(entries).update(pageKey(period, page), async (old = []) => {
    const next = change(old);
    await updateIndex(store, period, page, old, next);
    return next.length > 0 ? next : undefined;
  });
}

/** A period that has entries and no count was stored as version 1. */
async function indexOldPeriod(store: Collections, period: string): Promise<void> {
  const counts = store.collection(entryCounts);
  if ((await counts.get(period)) !== undefined || (await readPage(store, period, 0)).length === 0) return;
  const stored = await store.collection(entries).update(period, async (old = []) => {
    await updateIndex(store, period, 0, [], old);
    return old;
  });
  await counts.update(period, (count = stored.length) => count);
}

/** Adds an entry unless `refuse` gives a reason. It is told of the game's other entries and the period's totals. */
export async function appendEntry<Reason>(
  store: Collections,
  guildId: string,
  entry: Entry,
  refuse: (sameGame: StoredEntry[], totals: { member: number; server: number }) => Reason | undefined,
): Promise<Reason | undefined> {
  const [current, periods] = [keyAt(guildId, entry.enteredAt), periodsOf(guildId)];
  for (const period of periods) await indexOldPeriod(store, period);
  let reason: Reason | undefined;
  // Updates of the count run one at a time, so two members cannot claim one side at once.
  await store.collection(entryCounts).update(current, async (count = 0) => {
    const sameGame: StoredEntry[] = [];
    for (const period of periods) {
      for (const page of new Set(await indexedPages(store, period, gameKeyOf(entry)))) {
        const stored = await readPage(store, period, page);
        sameGame.push(...stored.filter(({ signature }) => isSameGame(signature, entry.signature)));
      }
    }
    reason = refuse(sameGame, { member: (await indexedPages(store, current, entry.memberId)).length, server: count });
    if (reason) return count;
    await changePage(store, current, Math.floor(count / PAGE_LENGTH), (old) => [...old, entry]);
    return count + 1;
  });
  return reason;
}

/** Replaces each entry that `matches` with the result of `change`. Null removes it. */
export async function changeEntries(
  store: Collections,
  guildId: string,
  matches: (entry: Entry) => boolean,
  change: (entry: Entry) => StoredEntry | null,
): Promise<void> {
  const changed = (entry: StoredEntry) => (isWhole(entry) && matches(entry) ? (change(entry) ?? []) : entry);
  for await (const { period, page, stored } of pagesOf(store, guildId)) {
    if (stored.filter(isWhole).some(matches)) await changePage(store, period, page, (old) => old.flatMap(changed));
  }
}
