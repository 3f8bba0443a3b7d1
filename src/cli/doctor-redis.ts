// The checks of `kiryoku doctor` that need a Redis client.
import type { Redis } from 'ioredis';
import { type Localized, TEXT } from '../locales/index.ts';
import { Refusal } from '../shared/refusal.ts';
import { noWorker } from '../usi/errors.ts';
import { loadProfile } from '../usi/profile.ts';
import { Connection, enginesOf, listWorkers } from '../usi/workers/connection.ts';
import { identityOf } from '../usi/workers/protocol.ts';

function ask<T>(url: string, question: (redis: Redis) => Promise<T>): Promise<T> {
  const connection = new Connection(url);
  return connection.use(question).finally(() => connection.close());
}

export async function checkRedis(url: string): Promise<Localized> {
  const info = await ask(url, (redis) => redis.info());
  const field = (name: string) => new RegExp(`^${name}:(.*)$`, 'm').exec(info)?.[1];
  if (field('role') === 'slave') {
    throw new Refusal('redis-unfit', TEXT.doctor.redisReplica);
  }
  if (Number(field('maxmemory')) > 0 && field('maxmemory_policy') !== 'noeviction') {
    throw new Refusal('redis-unfit', TEXT.doctor.redisEvicts);
  }
  if (field('rdb_last_bgsave_status') === 'err' || field('aof_last_write_status') === 'err') {
    throw new Refusal('redis-unfit', TEXT.doctor.redisCannotWrite);
  }
  const version = field('redis_version');
  if (field('aof_enabled') === '1') return TEXT.doctor.redisAnswers(version);
  return TEXT.doctor.redisWithoutLog(version);
}

export async function checkWorkers(url: string, engine: string): Promise<Localized> {
  const identity = await identityOf(loadProfile(engine));
  const all = await ask(url, listWorkers);
  const alike = all.filter((card) => card.identity === identity);
  if (alike.length === 0) throw noWorker(all.length);
  const [engines, others] = [enginesOf(alike), all.length - alike.length];
  return TEXT.doctor.workers(alike.length, identity, engines, others);
}
