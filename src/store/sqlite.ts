import { EventEmitter } from 'node:events';
import { setImmediate } from 'node:timers/promises';
import type { KeyvStoreAdapter, StoredData } from 'keyv';
import Database from 'libsql';

const SWEEP_EVERY_MS = 60 * 60 * 1000;
const SWEEP_BATCH = 100;
/** libsql is synchronous, so waiting for another process's lock holds up everything. */
const LOCK_WAIT_MS = 250;

// In WAL mode, NORMAL loses nothing when the process is killed and spares each write a wait for the disk.
const SCHEMA = `
  PRAGMA busy_timeout = ${LOCK_WAIT_MS};
  PRAGMA journal_mode = WAL;
  PRAGMA synchronous = NORMAL;
  CREATE TABLE IF NOT EXISTS entries (key TEXT PRIMARY KEY, value TEXT NOT NULL, expires INTEGER);
  CREATE INDEX IF NOT EXISTS entries_by_expiry ON entries (expires) WHERE expires IS NOT NULL;
`;

/** keyv's storage in one SQLite file. keyv hides expired values; this also deletes those that nobody asks for. */
export class SqliteAdapter extends EventEmitter implements KeyvStoreAdapter {
  readonly opts = {};
  readonly #database: Database.Database;
  readonly #statements: Record<'get' | 'set' | 'delete' | 'sweep', Database.Statement>;
  readonly #sweeper: NodeJS.Timeout;

  constructor(path: string) {
    super();
    const database = new Database(path);
    database.exec(SCHEMA);
    this.#database = database;
    this.#statements = {
      get: database.prepare('SELECT value FROM entries WHERE key = ?'),
      set: database.prepare('INSERT OR REPLACE INTO entries VALUES (?, ?, ?)'),
      delete: database.prepare('DELETE FROM entries WHERE key = ?'),
      sweep: database.prepare('DELETE FROM entries WHERE key IN (SELECT key FROM entries WHERE expires < ? LIMIT ?)'),
    };
    const sweep = () => this.#sweep().catch((error) => this.emit('error', error));
    this.#sweeper = setInterval(sweep, SWEEP_EVERY_MS).unref();
    void sweep();
  }

  async get<Value>(key: string): Promise<StoredData<Value> | undefined> {
    const row = this.#statements.get.get([key]) as { value: StoredData<Value> } | undefined;
    return row?.value;
  }

  async set(key: string, value: string, ttl?: number): Promise<void> {
    this.#statements.set.run([key, value, ttl === undefined ? null : Date.now() + ttl]);
  }

  async delete(key: string): Promise<boolean> {
    return this.#statements.delete.run([key]).changes > 0;
  }

  async clear(): Promise<void> {
    this.#database.exec('DELETE FROM entries');
  }

  async disconnect(): Promise<void> {
    clearInterval(this.#sweeper);
    // libsql keeps the file open until its statements are collected, so closing alone would leave the log unmerged.
    this.#database.exec('PRAGMA wal_checkpoint(TRUNCATE)');
    this.#database.close();
  }

  async #sweep(): Promise<void> {
    while (this.#database.open && this.#statements.sweep.run([Date.now(), SWEEP_BATCH]).changes === SWEEP_BATCH) {
      await setImmediate();
    }
  }
}
