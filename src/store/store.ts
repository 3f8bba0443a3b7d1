import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import Keyv from 'keyv';
import type { Report } from '../analysis/report.ts';
import type { Side } from '../kifu/game.ts';
import type { Log } from '../log.ts';
import { Refusal } from '../refusal.ts';
import type { Settings } from '../settings.ts';
import { Collection } from './collection.ts';
import { SqliteAdapter } from './sqlite.ts';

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

export function openKeyv(dataDir: string): Keyv {
  const path = join(dataDir, 'kiryoku.sqlite');
  try {
    mkdirSync(dataDir, { recursive: true, mode: 0o700 });
    const store = new SqliteAdapter(path);
    return new Keyv({ store, namespace: 'kiryoku', throwOnErrors: true });
  } catch (cause) {
    const why = cause instanceof Error ? cause.message : cause;
    const text = {
      en: `The store at ${path} cannot be opened (${why}). Set KIRYOKU_DATA_DIR to a folder that the bot can write to.`,
      ja: `データベース ${path} を開けません（${why}）。KIRYOKU_DATA_DIR に、書き込みできるフォルダーを指定してください。`,
    };
    throw new Refusal('store-unavailable', text, { cause });
  }
}

export function openStore({ dataDir, reportDays }: Settings, log: Log): Store {
  const keyv = openKeyv(dataDir);
  keyv.on('error', (error) => log.error({ error }, 'the store failed'));
  return {
    reports: new Collection(keyv, { name: 'reports', upgrades: [], lifetimeMs: reportDays * DAY_MS }),
    close: () => keyv.disconnect(),
  };
}
