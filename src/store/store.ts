import type { Report } from '../analysis/report.ts';
import type { Side } from '../kifu/game.ts';
import type { Log } from '../log.ts';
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

export interface Store {
  reports: Collection<StoredReport>;
  close(): Promise<void>;
}

export function openStore(settings: Settings, log: Log): Store {
  const keyv = openKeyv(settings);
  keyv.on('error', (error) => log.error({ error }, 'the store failed'));
  return {
    reports: new Collection(keyv, { name: 'reports', upgrades: [], lifetimeMs: settings.reportDays * DAY_MS }),
    close: () => keyv.disconnect(),
  };
}
