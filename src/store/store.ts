import type { Report } from '../analysis/report.ts';
import type { Side } from '../kifu/game.ts';
import type { Log } from '../log.ts';
import type { RatingTest } from '../play/rating-test.ts';
import type { MatchStore } from '../play/seat.ts';
import type { Settings } from '../settings.ts';
import { openKeyv } from './backend.ts';
import { Collection } from './collection.ts';

const DAY_MS = 24 * 60 * 60 * 1000;

export interface StoredReport {
  report: Report;
  /** Who asked for it. */
  memberId: string;
  /** Null in a direct message. */
  guildId: string | null;
  /** The side that the member played, if they said. */
  side: Side | null;
  /** ISO 8601. */
  createdAt: string;
}

/** All that is kept about a member is under their id, or listed there. Matches are written through `MatchHost`. */
export interface Store extends MatchStore {
  reports: Collection<StoredReport>;
  /** By member: the keys of their `reports`. */
  reportIds: Collection<{ id: string; createdAt: string }[]>;
  /** By member. */
  tests: Collection<RatingTest>;
  /** Stores a report, and lists it under its member. */
  addReport(id: string, stored: StoredReport): Promise<void>;
  close(): Promise<void>;
}

export function openStore(settings: Settings, log: Log): Store {
  const keyv = openKeyv(settings);
  keyv.on('error', (error) => log.error({ error }, 'the store failed'));
  const lifetimeMs = settings.reportDays * DAY_MS;
  const reports: Store['reports'] = new Collection(keyv, { name: 'reports', upgrades: [], lifetimeMs });
  const reportIds: Store['reportIds'] = new Collection(keyv, { name: 'report-ids', upgrades: [], lifetimeMs });
  return {
    reports,
    reportIds,
    tests: new Collection(keyv, { name: 'tests', upgrades: [], lifetimeMs }),
    matches: new Collection(keyv, { name: 'matches', upgrades: [] }),
    matchIndex: new Collection(keyv, { name: 'match-index', upgrades: [] }),
    async addReport(id, stored) {
      const { memberId, createdAt } = stored;
      await reportIds.update(memberId, (listed = []) => [
        ...listed.filter((each) => Date.now() - Date.parse(each.createdAt) < lifetimeMs),
        { id, createdAt },
      ]);
      await reports.set(id, stored);
    },
    close: () => keyv.disconnect(),
  };
}
