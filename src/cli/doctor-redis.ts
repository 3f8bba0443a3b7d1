// The checks of `kiryoku doctor` that need a Redis client.
import type { Redis } from 'ioredis';
import type { Localized } from '../language.ts';
import { Refusal } from '../refusal.ts';
import { loadProfile } from '../usi/profile.ts';
import { Connection } from '../usi/remote/connection.ts';
import { noWorker } from '../usi/remote/errors.ts';
import { identityOf } from '../usi/remote/identity.ts';
import { enginesOf, listWorkers } from '../usi/remote/roster.ts';

function ask<T>(url: string, question: (redis: Redis) => Promise<T>): Promise<T> {
  const connection = new Connection(url);
  return connection.use(question).finally(() => connection.close());
}

const unfit = (en: string, ja: string) => new Refusal('redis-unfit', { en, ja });

export async function checkRedis(url: string): Promise<Localized> {
  const info = await ask(url, (redis) => redis.info());
  const field = (name: string) => new RegExp(`^${name}:(.*)$`, 'm').exec(info)?.[1];
  if (field('role') === 'slave') {
    throw unfit(
      'This Redis is a replica. Point REDIS_URL at its primary.',
      'この Redis はレプリカです。REDIS_URL にプライマリを指定してください。',
    );
  }
  if (Number(field('maxmemory')) > 0 && field('maxmemory_policy') !== 'noeviction') {
    throw unfit(
      "When it is full, this Redis will throw away members' data. Set its maxmemory-policy to noeviction.",
      'メモリが不足すると、Redis がデータを削除する設定です。maxmemory-policy を noeviction にしてください。',
    );
  }
  if (field('rdb_last_bgsave_status') === 'err' || field('aof_last_write_status') === 'err') {
    throw unfit(
      'Redis cannot write to its disk. Check its log and the free space.',
      'Redis がディスクに書き込めません。Redis のログと空き容量を確認してください。',
    );
  }
  const version = field('redis_version');
  if (field('aof_enabled') === '1')
    return { en: `Version ${version} answers.`, ja: `バージョン ${version} が応答しています。` };
  return {
    en: `Version ${version} answers, but its appendonly is off, so a crash would lose recent data.`,
    ja: `バージョン ${version} が応答しています。ただし appendonly が無効のため、異常終了すると直近のデータが失われます。`,
  };
}

export async function checkWorkers(url: string, engine: string): Promise<Localized> {
  const identity = await identityOf(loadProfile(engine));
  const all = await ask(url, listWorkers);
  const alike = all.filter((card) => card.identity === identity);
  if (alike.length === 0) throw noWorker(all.length);
  const [engines, others] = [enginesOf(alike), all.length - alike.length];
  return {
    en: `${alike.length} with this engine (${identity}), running up to ${engines} in all; ${others} with another.`,
    ja: `このエンジン（${identity}）のワーカーは${alike.length}台、エンジンは計${engines}個です。別のエンジンのワーカーは${others}台です。`,
  };
}
