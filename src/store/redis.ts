import { EventEmitter } from 'node:events';
import type { default as KeyvRedis, RedisClientType } from '@keyv/redis';
import type { StoredData } from 'keyv';
import { REDIS_DEADLINE_MS, redisFailed } from '../shared/redis.ts';
import { within } from '../shared/time.ts';
import { type Adapter, NAMESPACE } from './adapter.ts';

const PAGE = 100;

interface Connection {
  client: RedisClientType;
  store: KeyvRedis<string>;
  ready: Promise<unknown>;
}

/**
 * @keyv/redis, loaded at the first use. Left to itself it waits for Redis for ever, and then makes writes that were
 * given up long ago. Here a call connects if it must, and is refused if Redis does not answer at once.
 */
export class RedisAdapter extends EventEmitter implements Adapter {
  readonly opts = {};
  readonly #url: string;
  readonly #library = import('@keyv/redis');
  #connection: Connection | undefined;
  #isClosed = false;

  constructor(url: string) {
    super();
    this.#url = url;
  }

  get<Value>(key: string): Promise<StoredData<Value> | undefined> {
    return this.#use(({ store }) => store.get<StoredData<Value>>(key));
  }

  set(key: string, value: string, ttl?: number): Promise<void> {
    return this.#use(({ store }) => store.set(key, value, ttl && Math.ceil(ttl)));
  }

  delete(key: string): Promise<boolean> {
    return this.#use(({ store }) => store.delete(key));
  }

  /** Leaves alone whatever else the database holds. */
  async clear(): Promise<void> {
    for await (const keys of this.#pages()) await this.#use(({ store }) => store.deleteMany(keys));
  }

  async *entries(): AsyncIterable<[string, string]> {
    for await (const keys of this.#pages()) {
      const values = await this.#use(({ store }) => store.getMany<string>(keys));
      for (const [index, key] of keys.entries()) {
        const json = values[index];
        if (json !== undefined) yield [key, json];
      }
    }
  }

  async disconnect(): Promise<void> {
    // Redis answers in order, so this waits for the writes under way.
    if (this.#connection?.client.isReady) await this.#use(({ client }) => client.ping()).catch(() => {});
    this.#isClosed = true;
    if (this.#connection?.client.isOpen) this.#connection.client.destroy();
  }

  async *#pages(): AsyncIterable<string[]> {
    let cursor = '0';
    do {
      const page = await this.#use(({ client }) => client.scan(cursor, { MATCH: `${NAMESPACE}:*`, COUNT: PAGE }));
      cursor = page.cursor;
      if (page.keys.length > 0) yield page.keys;
    } while (cursor !== '0');
  }

  async #connect(): Promise<Connection> {
    const { default: KeyvRedis, createClient } = await this.#library;
    if (this.#isClosed) throw redisFailed();
    if (this.#connection?.client.isOpen) return this.#connection;
    const socket = { reconnectStrategy: false, connectTimeout: REDIS_DEADLINE_MS } as const;
    const client: RedisClientType = createClient({ url: this.#url, socket });
    const store = new KeyvRedis<string>(client, { throwOnErrors: true });
    // Each failure also rejects the call that met it.
    store.on('error', () => {});
    this.#connection = { client, store, ready: client.connect() };
    return this.#connection;
  }

  async #use<T>(work: (connection: Connection) => Promise<T>): Promise<T> {
    const connection = await this.#connect();
    const late = () => {
      if (connection.client.isOpen) connection.client.destroy();
      return redisFailed();
    };
    return within({ milliseconds: REDIS_DEADLINE_MS, late, signals: [] }, async (signal) => {
      await connection.ready;
      signal.throwIfAborted();
      return work(connection);
    }).catch((error) => Promise.reject(redisFailed(error)));
  }
}
