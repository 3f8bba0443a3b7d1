import { Redis, type RedisOptions } from 'ioredis';
import { REDIS_DEADLINE_MS, redisFailed } from '../../redis.ts';

const RECONNECT_MS = 250;

const ALWAYS: RedisOptions = { retryStrategy: () => RECONNECT_MS, disconnectTimeout: 0, keepAlive: 5000 };

/** Its commands wait for Redis however long that takes, as BullMQ's workers require. */
export function connectPatiently(url: string): Redis {
  // A client with no listener would print its errors, and those may hold the password.
  return new Redis(url, { ...ALWAYS, maxRetriesPerRequest: null }).on('error', () => {});
}

/** A connection that keeps reconnecting, while its commands are refused rather than kept for later. */
export class Connection {
  readonly redis: Redis;
  /** It says why better than the error of a command does. */
  #lastError: unknown;

  constructor(url: string) {
    this.redis = new Redis(url, {
      ...ALWAYS,
      maxRetriesPerRequest: 0,
      autoResubscribe: false,
      connectTimeout: REDIS_DEADLINE_MS,
      commandTimeout: 2 * REDIS_DEADLINE_MS,
      socketTimeout: 2 * REDIS_DEADLINE_MS,
    })
      .on('error', (error) => {
        this.#lastError = error;
      })
      .on('ready', () => {
        this.#lastError = undefined;
      });
  }

  /** Any failure becomes a Refusal. */
  async use<T>(work: (redis: Redis) => Promise<T>): Promise<T> {
    try {
      return await work(this.redis);
    } catch (error) {
      throw redisFailed(this.#lastError ?? error);
    }
  }

  close(): void {
    this.redis.disconnect();
  }
}
