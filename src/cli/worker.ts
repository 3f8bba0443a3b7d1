import { setTimeout as sleep } from 'node:timers/promises';
import { Monitor } from '../app/monitor.ts';
import type { Settings } from '../app/settings.ts';
import { stopRequested } from '../app/stop.ts';
import { TEXT } from '../locales/index.ts';
import { createLog, type Log } from '../shared/log.ts';
import { redisAddress, redisFailed } from '../shared/redis.ts';
import type { Refusal } from '../shared/refusal.ts';
import { noRedisUrl } from '../usi/errors.ts';
import { EnginePool } from '../usi/pool.ts';
import { loadProfile } from '../usi/profile.ts';
import { HEARTBEAT_MS } from '../usi/workers/connection.ts';
import { identityOf } from '../usi/workers/protocol.ts';
import { QueueWorker } from '../usi/workers/queue.ts';
import { print } from './terminal.ts';

const LINGER_MS = 200;

/** Sits out any absence of Redis. Only a password that has never worked makes it give up. */
async function keepBeating(worker: QueueWorker, stopped: AbortSignal, log: Log, onReady: () => void): Promise<void> {
  let hasWorked = false;
  let last: Refusal | undefined;
  while (!stopped.aborted) {
    const trouble = await worker.heartbeat().then(() => undefined, redisFailed);
    if (trouble?.code === 'redis-login' && !hasWorked) throw trouble;
    if (trouble && !last) log.warn({ reason: trouble.message }, 'waiting for Redis');
    if (!trouble && last) log.info('Redis is back');
    if (!trouble && !hasWorked) onReady();
    hasWorked ||= !trouble;
    last = trouble;
    await sleep(HEARTBEAT_MS, undefined, { signal: stopped }).catch(() => {});
  }
}

/** `kiryoku worker`: runs until SIGINT or SIGTERM, then finishes the jobs in hand. */
export async function runWorker(settings: Settings): Promise<void> {
  const { redisUrl, engines, language } = settings;
  if (!redisUrl) throw noRedisUrl();
  const stop = new AbortController();
  void stopRequested().then(() => stop.abort());
  const log = createLog(settings.logLevel);
  const profile = loadProfile(settings.engine);
  const onFault = (error: Error) => log.warn({ error }, 'an engine was replaced');
  const pool = new EnginePool(profile, { size: engines, onFault });
  const monitor = new Monitor('worker', settings, log);
  let worker: QueueWorker | undefined;
  try {
    const [identity] = await Promise.all([identityOf(profile), pool.check()]);
    await monitor.listen({ engines: () => pool.check(), redis: () => worker?.heartbeat() });
    worker = new QueueWorker(monitor.meter(pool), redisUrl, { identity, engines });
    const lent = `${profile.name} (${identity}) × ${engines}`;
    const ready = TEXT.workers.ready(lent, redisAddress(redisUrl));
    await keepBeating(worker, stop.signal, log, () => print(ready[language]));
  } finally {
    monitor.close();
    await worker?.drain();
    await pool.close();
    // While Redis is away, BullMQ's own connection cannot be made to stop waiting for it.
    setTimeout(() => process.exit(), LINGER_MS).unref();
  }
}
