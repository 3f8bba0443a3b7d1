// Connections to the queue's Redis, and the list of live workers that is kept there.
import { Redis, type RedisOptions } from 'ioredis';
import { REDIS_DEADLINE_MS, redisFailed } from '../../shared/redis.ts';
import { QUEUE_PREFIX } from './protocol.ts';

const RECONNECT_MS = 250;

const RECONNECTING: RedisOptions = { retryStrategy: () => RECONNECT_MS, disconnectTimeout: 0, keepAlive: 5000 };

/** Its commands wait for Redis however long that takes, as BullMQ's workers require. */
export function connectForWorker(url: string): Redis {
  // A client with no listener would print its errors, and those may hold the password.
  return new Redis(url, { ...RECONNECTING, maxRetriesPerRequest: null }).on('error', () => {});
}

/** A connection that keeps reconnecting, while its commands are refused rather than kept for later. */
export class Connection {
  readonly redis: Redis;
  /** The connection's error names the cause better than a command's does. */
  #lastError: unknown;

  constructor(url: string) {
    this.redis = new Redis(url, {
      ...RECONNECTING,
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

// The workers that are alive: a sorted set, in which each one keeps renewing its own expiry time.

export const HEARTBEAT_MS = 1000;
/** A worker that has been silent for this long is taken for dead. */
export const SILENCE_MS = 4000;

const WORKERS_KEY = `${QUEUE_PREFIX}:workers`;

export interface WorkerInfo {
  id: string;
  identity: string;
  engines: number;
}

async function redisTime(redis: Redis): Promise<number> {
  const [seconds, microseconds] = await redis.time();
  return Number(seconds) * 1000 + Math.floor(Number(microseconds) / 1000);
}

export async function registerWorker(redis: Redis, worker: WorkerInfo): Promise<void> {
  const now = await redisTime(redis);
  await Promise.all([
    redis.zadd(WORKERS_KEY, now + SILENCE_MS, JSON.stringify(worker)),
    redis.zremrangebyscore(WORKERS_KEY, 0, now),
    redis.pexpire(WORKERS_KEY, SILENCE_MS),
  ]);
}

export async function unregisterWorker(redis: Redis, worker: WorkerInfo): Promise<void> {
  await redis.zrem(WORKERS_KEY, JSON.stringify(worker));
}

export async function listWorkers(redis: Redis): Promise<WorkerInfo[]> {
  const workers = await redis.zrangebyscore(WORKERS_KEY, await redisTime(redis), '+inf');
  return workers.map((worker) => JSON.parse(worker));
}

export const enginesOf = (workers: readonly WorkerInfo[]): number =>
  workers.reduce((sum, worker) => sum + worker.engines, 0);
