import { accessSync, constants, existsSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { START_SFEN } from '../kifu/game.ts';
import type { Localized } from '../language.ts';
import { Refusal } from '../refusal.ts';
import type { Settings } from '../settings.ts';
import { addressOf, openForReading, storeUnavailable } from '../store/backend.ts';
import { isEmpty } from '../store/transfer.ts';
import { EnginePool } from '../usi/pool.ts';
import { loadProfile } from '../usi/profile.ts';
import { refusalLanguage } from './program/shared.ts';
import { print } from './terminal.ts';

const NO_REDIS: Localized = {
  en: 'Not used, since REDIS_URL is not set.',
  ja: 'REDIS_URL が未設定のため、使用しません。',
};

function describeSettings({ token }: Settings): Localized {
  if (token) return { en: 'Valid.', ja: '問題ありません。' };
  return {
    en: 'Valid, but there is no DISCORD_TOKEN, which `kiryoku bot` needs.',
    ja: '問題ありません。ただし、kiryoku bot に必要な DISCORD_TOKEN は未設定です。',
  };
}

async function checkEngines({ engine, engines }: Settings): Promise<Localized> {
  const pool = new EnginePool(loadProfile(engine), { size: 1 });
  const { name, quick } = pool.engine;
  try {
    await pool.search({ initialSfen: START_SFEN, moves: [], limit: quick }, { owner: 'doctor', priority: 'match' });
  } finally {
    await pool.close();
  }
  return {
    en: `${name} starts and finds a move. This machine runs up to ${engines}.`,
    ja: `${name} は正常に動作します（このマシンで最大${engines}個）。`,
  };
}

/** The store's file, if there is one, and the nearest folder above it that exists. */
function checkWritable(file: string): void {
  if (existsSync(file)) accessSync(file, constants.W_OK);
  let folder = dirname(file);
  while (!existsSync(folder)) folder = dirname(folder);
  if (!statSync(folder).isDirectory()) throw new Error('ENOTDIR');
  accessSync(folder, constants.W_OK);
}

async function checkStore(settings: Settings): Promise<Localized> {
  const address = addressOf(settings);
  const adapter = openForReading(settings);
  try {
    if (!settings.redisUrl) checkWritable(address);
    if (adapter && !(await isEmpty(adapter))) {
      return { en: `${address} holds data.`, ja: `${address} にデータがあります。` };
    }
    return { en: `${address} holds nothing yet.`, ja: `${address} にはまだデータがありません。` };
  } catch (error) {
    throw storeUnavailable(settings, error);
  } finally {
    await adapter?.disconnect();
  }
}

/** Prints one line, and gives whether all is well. */
async function report(title: Localized, check: () => Promise<Localized>): Promise<boolean> {
  const found = await check().catch((error) => (error instanceof Refusal ? error : Promise.reject(error)));
  const failed = found instanceof Refusal;
  const language = refusalLanguage();
  print(`${failed ? 'FAIL' : 'ok  '}  ${title[language]}: ${(failed ? found.text : found)[language]}`);
  if (failed) process.exitCode = 1;
  return !failed;
}

/** `kiryoku doctor`: a line for each part. It writes to no store, and does not call Discord. */
export async function doctor(load: () => Promise<Settings>): Promise<void> {
  const loading = load();
  if (!(await report({ en: 'Settings', ja: '設定' }, () => loading.then(describeSettings)))) return;
  const settings = await loading;
  const { redisUrl: url, engine } = settings;
  const redis = () => import('./doctor-redis.ts');
  await report({ en: 'Engines', ja: 'エンジン' }, () => checkEngines(settings));
  await report({ en: 'Store', ja: 'データベース' }, () => checkStore(settings));
  await report({ en: 'Redis', ja: 'Redis' }, async () => (url ? (await redis()).checkRedis(url) : NO_REDIS));
  await report({ en: 'Workers', ja: 'ワーカー' }, async () =>
    url ? (await redis()).checkWorkers(url, engine) : NO_REDIS,
  );
}
