import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import Keyv from 'keyv';
import { Refusal } from '../refusal.ts';
import type { Settings } from '../settings.ts';
import { SqliteAdapter } from './sqlite.ts';

export function openKeyv({ dataDir }: Pick<Settings, 'dataDir'>): Keyv {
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
