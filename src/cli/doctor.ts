import { accessSync, constants, existsSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { Hono } from 'hono';
import type { Redis } from 'ioredis';
import type { Settings } from '../app/settings.ts';
import { type Localized, TEXT } from '../locales/index.ts';
import { createLog } from '../shared/log.ts';
import { Refusal } from '../shared/refusal.ts';
import { START_SFEN } from '../shogi/game.ts';
import { addressOf, openForReading, storeUnavailable } from '../store/backend.ts';
import { isEmpty } from '../store/backup.ts';
import { loadSqlite } from '../store/sqlite.ts';
import { noWorker } from '../usi/errors.ts';
import { EnginePool } from '../usi/pool.ts';
import { loadProfile } from '../usi/profile.ts';
import { Connection, enginesOf, listWorkers } from '../usi/workers/connection.ts';
import { identityOf } from '../usi/workers/protocol.ts';
import { DEFAULT_WEB_PORT, PING, WebServer } from '../web/server.ts';
import { print, refusalLanguage } from './terminal.ts';

const PING_MS = 10_000;

const describeSettings = ({ token }: Settings): Localized => (token ? TEXT.doctor.valid : TEXT.doctor.noToken);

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

/** Checks the store's file, if there is one, and the nearest folder above it that exists. */
function checkWritable(file: string): void {
  if (existsSync(file)) accessSync(file, constants.W_OK);
  let folder = dirname(file);
  while (!existsSync(folder)) folder = dirname(folder);
  if (!statSync(folder).isDirectory()) throw new Error('ENOTDIR');
  accessSync(folder, constants.W_OK);
}

async function checkStore(settings: Settings): Promise<Localized> {
  const address = addressOf(settings);
  if (!settings.redisUrl) loadSqlite();
  const adapter = openForReading(settings);
  try {
    if (!settings.redisUrl) checkWritable(address);
    return adapter && !(await isEmpty(adapter)) ? TEXT.doctor.storeHasData(address) : TEXT.doctor.storeEmpty(address);
  } catch (error) {
    throw storeUnavailable(settings, error);
  } finally {
    await adapter?.disconnect();
  }
}

function ask<T>(url: string, question: (redis: Redis) => Promise<T>): Promise<T> {
  const connection = new Connection(url);
  return connection.use(question).finally(() => connection.close());
}

async function checkRedis(url: string): Promise<Localized> {
  const info = await ask(url, (redis) => redis.info());
  const field = (name: string) => new RegExp(`^${name}:(.*)$`, 'm').exec(info)?.[1];
  const unfit = (why: Localized) => new Refusal('redis-unfit', why);
  const evicts = Number(field('maxmemory')) > 0 && field('maxmemory_policy') !== 'noeviction';
  const cannotWrite = field('rdb_last_bgsave_status') === 'err' || field('aof_last_write_status') === 'err';
  if (field('role') === 'slave') throw unfit(TEXT.doctor.redisReplica);
  if (evicts) throw unfit(TEXT.doctor.redisEvicts);
  if (cannotWrite) throw unfit(TEXT.doctor.redisCannotWrite);
  const version = field('redis_version');
  return field('aof_enabled') === '1' ? TEXT.doctor.redisAnswers(version) : TEXT.doctor.redisWithoutLog(version);
}

async function checkWorkers(url: string, engine: string): Promise<Localized> {
  const identity = await identityOf(loadProfile(engine));
  const all = await ask(url, listWorkers);
  const matching = all.filter((worker) => worker.identity === identity);
  if (matching.length === 0) throw noWorker(all.length);
  return TEXT.doctor.workers(matching.length, identity, enginesOf(matching), all.length - matching.length);
}

/** If the bot is not running, a server that only says who it is takes its place for a moment. */
async function checkWebBoard({ publicUrl: url, webHost, webPort = DEFAULT_WEB_PORT }: Settings): Promise<Localized> {
  const words = TEXT.doctor.web;
  if (!url) return words.off;
  const place = `${webHost}:${webPort}`;
  const server = new WebServer(new Hono(), { log: createLog('silent'), basePath: new URL(url).pathname });
  await server.listen(webPort, webHost).catch((error) => error.cause?.code === 'EADDRINUSE' || Promise.reject(error));
  try {
    const signal = AbortSignal.timeout(PING_MS);
    const { status, text } = await fetch(`${url}/api/ping`, { signal, redirect: 'manual' })
      .then(async (response) => ({ status: response.status, text: await response.text() }))
      .catch((error) => {
        throw new Refusal('web-unreachable', words.unreachable(url, error.cause?.code ?? error.name, place));
      });
    if (text !== PING) throw new Refusal('web-elsewhere', words.somethingElse(url, status, place));
    const isSafe = /^(https:|http:\/\/(localhost|127\.0\.0\.1|\[::1\])([:/]|$))/.test(url);
    return isSafe ? words.reached(url) : words.notEncrypted(url);
  } finally {
    await server.close();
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
  await report(TEXT.doctor.parts.engines, () => checkEngines(settings));
  await report(TEXT.doctor.parts.store, () => checkStore(settings));
  await report(TEXT.doctor.parts.redis, async () => (url ? checkRedis(url) : TEXT.doctor.noRedis));
  await report(TEXT.doctor.parts.workers, async () => (url ? checkWorkers(url, engine) : TEXT.doctor.noRedis));
  await report(TEXT.doctor.parts.web, () => checkWebBoard(settings));
}
