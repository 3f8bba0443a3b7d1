import { expect, onTestFinished } from 'vitest';
import { collectionIn, openKeyv } from '../support/club.ts';
import { startRedis, testWithRedis } from '../support/redis.ts';

function notesAt({ url }) {
  const keyv = openKeyv({ dataDir: '', redisUrl: url });
  onTestFinished(() => keyv.disconnect());
  return collectionIn(keyv, { lifetimeMs: 3_600_000 });
}

testWithRedis('while Redis is away a call is refused, and afterwards all is as it was', async () => {
  const redis = await startRedis();
  const notes = notesAt(redis);
  await notes.set('a', ':before');
  expect(await redis.call('TTL', 'kiryoku:notes:a')).toBeGreaterThan(3000);

  await redis.kill();
  await expect(notes.get('a')).rejects.toMatchObject({ code: 'redis-unavailable' });
  await expect(notes.set('a', 'refused')).rejects.toMatchObject({ code: 'redis-unavailable' });
  await redis.start();
  expect(await notes.get('a')).toBe(':before');

  redis.signal('SIGSTOP');
  await expect(notes.set('a', 'refused')).rejects.toThrow(/no answer/);
  redis.signal('SIGCONT');
  await redis.call('CONFIG', 'SET', 'maxmemory', 1);
  await expect(notes.set('a', 'refused')).rejects.toThrow(/OOM/);
  expect(await notes.get('a')).toBe(':before');
});
