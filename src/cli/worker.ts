import { setTimeout as sleep } from 'node:timers/promises';
import { Monitor } from '../app/monitor.ts';
import type { Settings } from '../app/settings.ts';
import { stopRequested } from '../app/stop.ts';
import { TEXT } from '../locales/index.ts';
import { createLog, type Log } from '../shared/log.ts';
import { redisAddress, redisFailed } from '../shared/redis.ts';
import { Refusal } from '../shared/refusal.ts';
import { EnginePool } from '../usi/pool.ts';
import { loadProfile } from '../usi/profile.ts';
import { HEARTBEAT_MS } from '../usi/workers/connection.ts';
import { identityOf } from '../usi/workers/protocol.ts';
import { QueueWorker } from '../usi/workers/queue.ts';
import { print } from './terminal.ts';

const EXIT_DELAY_MS = 200;

/** Keeps trying while Redis is down. It gives up only on a password that has never worked. */
async function sendHeartbeats(worker: QueueWorker, stopped: AbortSignal, log: Log, onReady: () => void): Promise<void> {
  let hasWorked = false;
  let last: Refusal | undefined;
  while (!stopped.aborted) {
    const failure = await worker.heartbeat().then(() => undefined, redisFailed);
    if (failure?.code === 'redis-login' && !hasWorked) throw failure;
    if (failure && !last) log.warn({ reason: failure.message }, 'waiting for Redis');
    if (!failure && last) log.info('Redis is back');
    if (!failure && !hasWorked) onReady();
    hasWorked ||= !failure;
    last = failure;
    await sleep(HEARTBEAT_MS, undefined, { signal: stopped }).catch(() => {});
  }
}

/** `kiryoku worker`: runs until SIGINT or SIGTERM, then finishes the jobs it has begun. */
export async function runWorker(settings: Settings): Promise<void> {
  const { redisUrl, engines, language } = settings;
  if (!redisUrl) throw new Refusal('no-redis', TEXT.workers.noRedisUrl);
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
    const description = `${profile.name} (${identity}) × ${engines}`;
    const ready = TEXT.workers.ready(description, redisAddress(redisUrl));
    await sendHeartbeats(worker, stop.signal, log, () => print(ready[language]));
  } finally {
    monitor.close();
    await worker?.drain();
    await pool.close();
    // While Redis is away, BullMQ's own connection cannot be made to stop waiting for it.
    setTimeout(() => process.exit(), EXIT_DELAY_MS).unref();
  }
}
