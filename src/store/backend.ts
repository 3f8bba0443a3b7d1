import { existsSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { TEXT } from '../locales/index.ts';
import { redisAddress } from '../shared/redis.ts';
import { Refusal } from '../shared/refusal.ts';
import type { Adapter } from './adapter.ts';
import { RedisAdapter } from './redis.ts';
import { SqliteAdapter, tryLockFile } from './sqlite.ts';

/** Longer than the lease that a killed bot leaves in Redis. */
const LOCK_WAIT_MS = 12_000;
const LOCK_RETRY_MS = 250;

/** Redis if there is a URL, and otherwise SQLite in the folder. */
export interface StoreLocation {
  dataDir: string;
  redisUrl?: string;
}

/** Where the store is, without any password. */
export function addressOf({ dataDir, redisUrl }: StoreLocation): string {
  return redisUrl ? redisAddress(redisUrl) : join(dataDir, 'kiryoku.sqlite');
}

export function storeUnavailable(location: StoreLocation, cause: unknown): Refusal {
  if (cause instanceof Refusal) return cause;
  const why = cause instanceof Error ? cause.message : cause;
  return new Refusal('store-unavailable', TEXT.store.unavailable(addressOf(location), why), { cause });
}

export function openAdapter(location: StoreLocation, access: 'read' | 'write' = 'write'): Adapter {
  if (location.redisUrl) return new RedisAdapter(location.redisUrl);
  try {
    mkdirSync(location.dataDir, { recursive: true, mode: 0o700 });
    return new SqliteAdapter(addressOf(location), access);
  } catch (cause) {
    throw storeUnavailable(location, cause);
  }
}

/** Opens the store without changing it. Gives undefined if the SQLite file does not exist yet. */
export function openForReading(location: StoreLocation): Adapter | undefined {
  return location.redisUrl || existsSync(addressOf(location)) ? openAdapter(location, 'read') : undefined;
}

/** Opens the store as its only writer. `onLost` is called if another process takes it over, and writes then fail. */
export async function openLocked(location: StoreLocation, onLost?: (refusal: Refusal) => void): Promise<Adapter> {
  const { dataDir, redisUrl } = location;
  const inUse = new Refusal('store-locked', TEXT.store.inUse(addressOf(location)));
  const redis = redisUrl ? new RedisAdapter(redisUrl) : undefined;
  const deadline = performance.now() + LOCK_WAIT_MS;
  try {
    if (!redis) mkdirSync(dataDir, { recursive: true, mode: 0o700 });
    while (performance.now() < deadline) {
      if (redis && (await redis.tryLock(() => onLost?.(inUse)))) return redis;
      const lock = !redis && tryLockFile(join(dataDir, 'kiryoku.lock'));
      if (lock) return new SqliteAdapter(addressOf(location), 'write', lock);
      await setTimeout(LOCK_RETRY_MS);
    }
    throw inUse;
  } catch (cause) {
    await redis?.disconnect();
    throw storeUnavailable(location, cause);
  }
}
