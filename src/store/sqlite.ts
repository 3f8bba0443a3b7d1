import { EventEmitter } from 'node:events';
import { createRequire } from 'node:module';
import { setImmediate } from 'node:timers/promises';
import type { StoredData } from 'keyv';
import type Database from 'libsql';
import { TEXT } from '../locales/index.ts';
import { Refusal } from '../shared/refusal.ts';
import type { Adapter } from './adapter.ts';

const SWEEP_EVERY_MS = 60 * 60 * 1000;
const BATCH = 100;
/** Long enough that one checkpoint follows all the writes of an erasure. */
const CHECKPOINT_AFTER_MS = 1000;
/** libsql is synchronous, so waiting for another process's lock holds up everything. */
const BUSY_TIMEOUT_MS = 250;

// In WAL mode, NORMAL loses nothing when the process is killed and spares each write a wait for the disk.
// Deleted values are overwritten, and the file shrinks.
const FOR_WRITING = `
  PRAGMA auto_vacuum = FULL;
  PRAGMA secure_delete = ON;
  PRAGMA journal_mode = WAL;
  PRAGMA synchronous = NORMAL;
  CREATE TABLE IF NOT EXISTS entries (key TEXT PRIMARY KEY, value TEXT NOT NULL, expires INTEGER);
  CREATE INDEX IF NOT EXISTS entries_by_expiry ON entries (expires) WHERE expires IS NOT NULL;
`;

// One long transaction sees the store as it was at one moment, while the bot goes on writing.
const FOR_READING = 'PRAGMA query_only = ON; BEGIN';

const CHECKPOINT = 'PRAGMA wal_checkpoint(TRUNCATE)';

/** libsql is native code with no build for some machines. It is loaded on demand, so that those can use Redis. */
export function loadSqlite(): typeof Database {
  try {
    return createRequire(import.meta.url)('libsql');
  } catch (cause) {
    const { code, message } = cause as NodeJS.ErrnoException;
    const text = TEXT.store.noSqlite(`${process.platform}-${process.arch}`, code ?? message);
    throw new Refusal('store-unavailable', text, { cause });
  }
}

/** Locks a file until the result is closed or the process dies. Gives undefined if another process has the lock. */
export function tryLockFile(path: string): Database.Database | undefined {
  const lock = new (loadSqlite())(path, { timeout: 0 });
  try {
    lock.exec('PRAGMA journal_mode = OFF; BEGIN EXCLUSIVE');
    return lock;
  } catch (error) {
    lock.close();
    if ((error as { code?: string }).code === 'SQLITE_BUSY') return undefined;
    throw error;
  }
}

/** keyv's storage in one SQLite file. keyv deletes an expired value only when it is read, so this sweeps for the rest. */
export class SqliteAdapter extends EventEmitter implements Adapter {
  readonly opts = {};
  readonly #database: Database.Database;
  readonly #statements: Record<'get' | 'set' | 'delete' | 'page' | 'sweep', Database.Statement>;
  readonly #sweepTimer: NodeJS.Timeout | undefined;
  #checkpointTimer: NodeJS.Timeout | undefined;

  constructor(
    path: string,
    private readonly access: 'read' | 'write',
    private readonly lock?: Database.Database,
  ) {
    super();
    const database = new (loadSqlite())(path);
    database.exec(`PRAGMA busy_timeout = ${BUSY_TIMEOUT_MS}`);
    database.exec(access === 'read' ? FOR_READING : FOR_WRITING);
    this.#database = database;
    this.#statements = {
      get: database.prepare('SELECT value FROM entries WHERE key = ?'),
      set: database.prepare('INSERT OR REPLACE INTO entries VALUES (?, ?, ?)'),
      delete: database.prepare('DELETE FROM entries WHERE key = ?'),
      page: database.prepare('SELECT key, value FROM entries WHERE key > ? ORDER BY key LIMIT ?'),
      sweep: database.prepare('DELETE FROM entries WHERE key IN (SELECT key FROM entries WHERE expires < ? LIMIT ?)'),
    };
    if (access === 'read') return;
    const sweep = () => this.#sweep().catch((error) => this.emit('error', error));
    this.#sweepTimer = setInterval(sweep, SWEEP_EVERY_MS).unref();
    void sweep();
  }

  async get<Value>(key: string): Promise<StoredData<Value> | undefined> {
    const row = this.#statements.get.get([key]) as { value: StoredData<Value> } | undefined;
    return row?.value;
  }

  async set(key: string, value: string, ttl?: number): Promise<void> {
    this.#write('set', [key, value, ttl === undefined ? null : Date.now() + ttl]);
  }

  async delete(key: string): Promise<boolean> {
    this.#checkpointSoon();
    return this.#write('delete', [key]) > 0;
  }

  async clear(): Promise<void> {
    this.#database.exec('DELETE FROM entries');
  }

  async *entries(): AsyncIterable<[string, string]> {
    for (let last: string | undefined = ''; last !== undefined; ) {
      const rows = this.#statements.page.all([last, BATCH]) as { key: string; value: string }[];
      for (const { key, value } of rows) yield [key, value];
      last = rows.at(-1)?.key;
    }
  }

  async disconnect(): Promise<void> {
    clearInterval(this.#sweepTimer);
    clearTimeout(this.#checkpointTimer);
    // libsql keeps the file open until its statements are collected, so closing alone would leave the log unmerged.
    this.#database.exec(this.access === 'read' ? 'ROLLBACK' : CHECKPOINT);
    this.#database.close();
    this.lock?.close();
  }

  /**
   * Gives the number of rows changed. BEGIN IMMEDIATE comes first because libsql never ends a statement that finds
   * the database busy, and no later write would be committed.
   */
  #write(name: 'set' | 'delete' | 'sweep', values: unknown[]): number {
    const database = this.#database;
    try {
      database.exec('BEGIN IMMEDIATE');
      const { changes } = this.#statements[name].run(values);
      database.exec('COMMIT');
      return changes;
    } catch (cause) {
      if (database.open && database.inTransaction) database.exec('ROLLBACK');
      throw new Refusal('store-unwritable', TEXT.store.unwritable((cause as Error).message), { cause });
    }
  }

  async #sweep(): Promise<void> {
    while (this.#database.open && this.#write('sweep', [Date.now(), BATCH]) > 0) {
      this.#checkpointSoon();
      await setImmediate();
    }
  }

  /** Empties the write-ahead log, which still holds copies of what was deleted. */
  #checkpointSoon(): void {
    this.#checkpointTimer ??= setTimeout(() => {
      this.#checkpointTimer = undefined;
      try {
        this.#database.exec(CHECKPOINT);
      } catch (error) {
        this.emit('error', error);
      }
    }, CHECKPOINT_AFTER_MS).unref();
  }
}
