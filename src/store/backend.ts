import { existsSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import Keyv from 'keyv';
import { redisAddress } from '../redis.ts';
import { Refusal } from '../refusal.ts';
import type { Settings } from '../settings.ts';
import { type Adapter, NAMESPACE } from './adapter.ts';
import { RedisAdapter } from './redis.ts';
import { SqliteAdapter } from './sqlite.ts';

export type Place = Pick<Settings, 'dataDir'> & Partial<Pick<Settings, 'redisUrl'>>;

/** Where the store is, without any password. */
export function addressOf({ dataDir, redisUrl }: Place): string {
  return redisUrl ? redisAddress(redisUrl) : join(dataDir, 'kiryoku.sqlite');
}

export function storeUnavailable(place: Place, cause: unknown): Refusal {
  if (cause instanceof Refusal) return cause;
  const path = addressOf(place);
  const why = cause instanceof Error ? cause.message : cause;
  const text = {
    en: `The store at ${path} cannot be used (${why}). Set KIRYOKU_DATA_DIR to a folder that the bot can write to.`,
    ja: `データベース ${path} を使用できません（${why}）。KIRYOKU_DATA_DIR に、書き込みできるフォルダーを指定してください。`,
  };
  return new Refusal('store-unavailable', text, { cause });
}

export function openAdapter(place: Place, access: 'read' | 'write' = 'write'): Adapter {
  if (place.redisUrl) return new RedisAdapter(place.redisUrl);
  try {
    mkdirSync(place.dataDir, { recursive: true, mode: 0o700 });
    return new SqliteAdapter(addressOf(place), access);
  } catch (cause) {
    throw storeUnavailable(place, cause);
  }
}

/** Opens the store without changing it. There is none until the bot has made its file. */
export function openForReading(place: Place): Adapter | undefined {
  return place.redisUrl || existsSync(addressOf(place)) ? openAdapter(place, 'read') : undefined;
}

export function openKeyv(place: Place): Keyv {
  return new Keyv({ store: openAdapter(place), namespace: NAMESPACE, throwOnErrors: true });
}
