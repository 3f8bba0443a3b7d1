import { accessSync, constants, existsSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import type { Settings } from '../app/settings.ts';
import { type Localized, TEXT } from '../locales/index.ts';
import { Refusal } from '../shared/refusal.ts';
import { START_SFEN } from '../shogi/game.ts';
import { addressOf, openForReading, storeUnavailable } from '../store/backend.ts';
import { isEmpty } from '../store/backup.ts';
import { EnginePool } from '../usi/pool.ts';
import { loadProfile } from '../usi/profile.ts';
import { print, refusalLanguage } from './terminal.ts';

function describeSettings({ token }: Settings): Localized {
  if (token) return TEXT.doctor.valid;
  return TEXT.doctor.noToken;
}

async function checkEngines({ engine, engines }: Settings): Promise<Localized> {
  const pool = new EnginePool(loadProfile(engine), { size: 1 });
  const { name, quick } = pool.engine;
  try {
    await pool.search({ initialSfen: START_SFEN, moves: [], limit: quick }, { owner: 'doctor', priority: 'match' });
  } finally {
    await pool.close();
  }
  return TEXT.doctor.engineWorks(name, engines);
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
      return TEXT.doctor.storeHasData(address);
    }
    return TEXT.doctor.storeEmpty(address);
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
  if (!(await report(TEXT.doctor.parts.settings, () => loading.then(describeSettings)))) return;
  const settings = await loading;
  const { redisUrl: url, engine } = settings;
  const redis = () => import('./doctor-redis.ts');
  await report(TEXT.doctor.parts.engines, () => checkEngines(settings));
  await report(TEXT.doctor.parts.store, () => checkStore(settings));
  await report(TEXT.doctor.parts.redis, async () => (url ? (await redis()).checkRedis(url) : TEXT.doctor.noRedis));
  await report(TEXT.doctor.parts.workers, async () =>
    url ? (await redis()).checkWorkers(url, engine) : TEXT.doctor.noRedis,
  );
}
