import { randomUUID } from 'node:crypto';
import { EventEmitter } from 'node:events';
import type { default as KeyvRedis, RedisClientType } from '@keyv/redis';
import type { StoredData } from 'keyv';
import { REDIS_DEADLINE_MS, redisFailed } from '../shared/redis.ts';
import { within } from '../shared/time.ts';
import { type Adapter, NAMESPACE } from './adapter.ts';

const PAGE = 100;
const LEASE_MS = '10000';
const RENEW_EVERY_MS = 2000;

// Both keys are outside the namespace, so backups leave them out. The lease keeps other processes waiting. The owner,
// which never expires, decides who may write: a bot outlives an outage of Redis unless another took over meanwhile.
const LEASE_KEY = `${NAMESPACE}-lock:lease`;
const OWNER_KEY = `${NAMESPACE}-lock:owner`;

/** Runs a command, unless the owner is another process: then it gives nil. The check and the command are atomic. */
const AS_OWNER = `
  if not redis.call('GET', KEYS[1]) then redis.call('SET', KEYS[1], ARGV[1]) end
  if redis.call('GET', KEYS[1]) == ARGV[1] then return redis.call(unpack(ARGV, 2)) end
`;

interface Connection {
  client: RedisClientType;
  store: KeyvRedis<string>;
  ready: Promise<unknown>;
}

/**
 * Wraps @keyv/redis, which alone would wait for Redis for ever and then make writes that were given up long ago.
 * Here a call connects if it must, and is refused if Redis does not answer at once.
 */
export class RedisAdapter extends EventEmitter implements Adapter {
  readonly opts = {};
  readonly #library = import('@keyv/redis');
  #connection: Connection | undefined;
  #isClosed = false;
  #lock: { token: string; renewal: NodeJS.Timeout; onLost(): void } | undefined;

  constructor(private readonly url: string) {
    super();
  }

  /** Takes the lease if it is free, and renews it until `disconnect()`. */
  async tryLock(onLost: () => void): Promise<boolean> {
    const token = randomUUID();
    const lease = ['SET', LEASE_KEY, token, 'PX', LEASE_MS];
    if (!(await this.#write([...lease, 'NX']))) return false;
    await this.#write(['SET', OWNER_KEY, token]);
    const renewal = setInterval(() => this.#write(lease).catch(() => {}), RENEW_EVERY_MS).unref();
    this.#lock = { token, renewal, onLost };
    return true;
  }

  get<Value>(key: string): Promise<StoredData<Value> | undefined> {
    return this.#use(({ store }) => store.get<StoredData<Value>>(key));
  }

  async set(key: string, value: string, ttl?: number): Promise<void> {
    await this.#write(['SET', key, value, ...(ttl ? ['PX', String(Math.ceil(ttl))] : [])]);
  }

  async delete(key: string): Promise<boolean> {
    return (await this.#write(['DEL', key])) === 1;
  }

  /** Leaves alone whatever else the database holds. */
  async clear(): Promise<void> {
    for await (const keys of this.#pages()) await this.#write(['DEL', ...keys]);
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
    clearInterval(this.#lock?.renewal);
    // Redis answers in order, so this also waits for the writes under way.
    if (this.#connection?.client.isReady) await this.#write(this.#lock ? ['DEL', LEASE_KEY] : ['PING']).catch(() => {});
    this.#isClosed = true;
    if (this.#connection?.client.isOpen) this.#connection.client.destroy();
  }

  async #write(command: string[]): Promise<unknown> {
    const lock = this.#lock;
    const sent = lock ? ['EVAL', AS_OWNER, '1', OWNER_KEY, lock.token, ...command] : command;
    const reply = await this.#use(({ client }) => client.sendCommand(sent));
    if (!lock || reply !== null) return reply;
    lock.onLost();
    throw redisFailed();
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
    const client: RedisClientType = createClient({ url: this.url, socket });
    const store = new KeyvRedis<string>(client, { throwOnErrors: true });
    // A failure also rejects the call that caused it, and is reported there.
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
