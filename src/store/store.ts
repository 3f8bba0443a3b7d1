import { MATCH_UPGRADES } from '../play/hosting/hosted-match.ts';
import type { MatchStore } from '../play/hosting/member-matches.ts';
import type { RatingTest } from '../play/rating-test.ts';
import type { Log } from '../shared/log.ts';
import { DAY_MS, WEEK_MS } from '../shared/time.ts';
import { openKeyv, type StoreLocation } from './backend.ts';
import { Collection, type CollectionFormat } from './collection.ts';
import { Erasures } from './erasures.ts';
import {
  type Entry,
  type ListedReport,
  type Member,
  NEW_MEMBER,
  type Server,
  type StoredProfile,
  type StoredReport,
  WEEKS_KEPT,
} from './records.ts';

const YEAR_MS = 365 * DAY_MS;
export const ENTRY_LIFETIME_MS = (WEEKS_KEPT + 1) * WEEK_MS;
export const MAX_REPORTS_PER_MEMBER = 300;

/** All that is kept about a member or a server is under their id, or listed there. Matches are written through `MatchHost`. */
export interface Store extends MatchStore {
  reports: Collection<StoredReport>;
  /** By member: their `reports`. */
  reportIds: Collection<ListedReport[]>;
  /** By member, as are the next two. */
  tests: Collection<RatingTest>;
  members: Collection<Member>;
  profiles: Collection<StoredProfile>;
  /** By server. */
  servers: Collection<Server>;
  /** By server: when each member last stored something there. */
  rosters: Collection<Record<string, number>>;
  /** By server and seven days: see src/club/entries.ts. */
  entries: Collection<Entry[]>;
  /** By the bot's own id: the servers that it was last known to be in. */
  serverIndex: Collection<string[]>;
  erasures: Erasures;
  /** Stores a report, and lists it under its member and its server. */
  addReport(id: string, stored: StoredReport): Promise<void>;
  /** Lists a member and a server under each other. It comes before anything that is found that way. */
  link(memberId: string, guildId: string | null): Promise<Member>;
  close(): Promise<void>;
}

const latest = (times: number[]): number => times.reduce((a, b) => Math.max(a, b), 0);

export function openStore(settings: StoreLocation & { reportDays: number }, log: Log): Store {
  const keyv = openKeyv(settings);
  keyv.on('error', (error) => log.error({ error }, 'the store failed'));
  const open = <T>(name: string, life: Partial<CollectionFormat<T>> = {}) =>
    new Collection<T>(keyv, { name, upgrades: [], ...life });
  const reportMs = settings.reportDays * DAY_MS;
  // A list must outlast what it leads to: reports are found from a roster, and a roster from its members.
  const rosterMs = Math.max(YEAR_MS, reportMs);
  const store: Store = {
    reports: open('reports', { lifetimeMs: reportMs }),
    reportIds: open('report-ids', { expiresAt: (listed) => latest(listed.map(({ expiresAt }) => expiresAt)) }),
    tests: open('tests', { lifetimeMs: reportMs }),
    matches: open('matches', { upgrades: MATCH_UPGRADES }),
    matchIndex: open('match-index'),
    members: open('members', { lifetimeMs: 2 * rosterMs }),
    profiles: open('profiles', { lifetimeMs: YEAR_MS }),
    servers: open('servers'),
    rosters: open('rosters', { expiresAt: (roster) => latest(Object.values(roster)) + rosterMs }),
    entries: open('entries', { expiresAt: (all) => latest(all.map(({ enteredAt }) => enteredAt)) + ENTRY_LIFETIME_MS }),
    serverIndex: open('server-index'),
    erasures: new Erasures(),
    async addReport(id, stored) {
      const { memberId, guildId } = stored;
      await store.link(memberId, guildId);
      await store.reportIds.update(memberId, async (listed = []) => {
        const isKept = (each: ListedReport, index: number) =>
          each.expiresAt > Date.now() && listed.length - index < MAX_REPORTS_PER_MEMBER;
        for (const [index, each] of listed.entries()) if (!isKept(each, index)) await store.reports.delete(each.id);
        return [...listed.filter(isKept), { id, guildId, expiresAt: Date.now() + reportMs }];
      });
      await store.reports.set(id, stored);
    },
    async link(memberId, guildId) {
      const member = await store.members.update(memberId, (known = NEW_MEMBER) =>
        guildId ? { ...known, guildIds: [...new Set([...known.guildIds, guildId])] } : known,
      );
      if (!guildId) return member;
      await store.rosters.update(guildId, (roster = {}) => ({
        ...Object.fromEntries(Object.entries(roster).filter(([, seenAt]) => seenAt + rosterMs > Date.now())),
        [memberId]: Date.now(),
      }));
      return member;
    },
    close: () => keyv.disconnect(),
  };
  return store;
}
