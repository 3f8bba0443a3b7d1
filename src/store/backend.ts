import { existsSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import Keyv from 'keyv';
import { TEXT } from '../locales/index.ts';
import { redisAddress } from '../shared/redis.ts';
import { Refusal } from '../shared/refusal.ts';
import { type Adapter, NAMESPACE } from './adapter.ts';
import { RedisAdapter } from './redis.ts';
import { SqliteAdapter } from './sqlite.ts';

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
  const path = addressOf(location);
  const why = cause instanceof Error ? cause.message : cause;
  const text = TEXT.store.unavailable(path, why);
  return new Refusal('store-unavailable', text, { cause });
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

/** Opens the store without changing it. There is none until the bot has made its file. */
export function openForReading(location: StoreLocation): Adapter | undefined {
  return location.redisUrl || existsSync(addressOf(location)) ? openAdapter(location, 'read') : undefined;
}

export function openKeyv(location: StoreLocation): Keyv {
  return new Keyv({ store: openAdapter(location), namespace: NAMESPACE, throwOnErrors: true });
}
