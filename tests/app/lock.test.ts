import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { openLocked } from '../../src/store/backend.ts';
import { openClub } from '../support/bot.ts';
import { kiryoku } from '../support/cli.ts';
import { rawEntries } from '../support/club.ts';
import { makePlayer } from '../support/discord/player.ts';
import { startRedis, testWithRedis } from '../support/redis.ts';

const IN_USE = { exitCode: 1, stderr: expect.stringMatching(/^Another Kiryoku bot is using the store at .*\.$/m) };

async function expectOneWriter(settings) {
  const club = await openClub();
  onTestFinished(() => club.close());
  const { discord, folder } = club;
  const [file, env] = [join(folder, 'club.jsonl'), { ...settings, KIRYOKU_DATA_DIR: folder }];
  const first = await club.startBot(settings);
  const player = makePlayer(discord, 'aoi');
  expect((await kiryoku(['backup', file], { env })).stdout).toMatch(/^Saved/);
  await player.command('settings me', { names: 'after-the-backup' }).edit();

  // Both wait for longer than a lease lasts, so this also shows that it is renewed.
  const requests = discord.requests.length;
  const refused = await Promise.all([club.runBot(settings), kiryoku(['restore', file, '--replace'], { env })]);
  expect(refused).toMatchObject([IN_USE, IN_USE]);
  expect(refused[0].stderr).not.toContain('hunter2');
  expect(discord.requests).toHaveLength(requests);

  // The next gives up after 12 seconds, so its start shows that the lock was free by then.
  await first.stop('SIGKILL');
  const next = await club.startBot(settings);
  expect((await player.command('settings me').edit()).body.content).toContain('after-the-backup');
  expect((await next.stop()).exitCode).toBe(0);
}

test('SQLite has one writer, a backup needs no lock, and a kill frees it', () => expectOneWriter({}));

testWithRedis('so has Redis, and a bot that stops gives its lease back', async () => {
  const redis = await startRedis();
  await expectOneWriter({ REDIS_URL: redis.url });
  expect(await redis.call('EXISTS', 'kiryoku-lock:lease')).toBe(0);
});

testWithRedis('a bot that was frozen until another took its lease ends, saying why', async () => {
  const [club, redis] = await Promise.all([openClub(), startRedis()]);
  onTestFinished(() => club.close());
  const frozen = await club.startBot({ REDIS_URL: redis.url });
  frozen.ended.kill('SIGSTOP');
  const other = await openLocked({ redisUrl: redis.url }).finally(() => frozen.ended.kill('SIGCONT'));
  onTestFinished(() => other.disconnect());
  expect(await frozen.ended).toMatchObject(IN_USE);
  expect(await redis.call('EXISTS', 'kiryoku-lock:lease')).toBe(1);
});

testWithRedis('a lease that lapsed allows writes until another process takes it, and never after', async () => {
  const redis = await startRedis();
  const place = { redisUrl: redis.url };
  const losses = [];
  const first = await openLocked(place, ({ code }) => losses.push(code));
  onTestFinished(() => first.disconnect());
  await redis.call('DEL', 'kiryoku-lock:lease');
  await first.set('kiryoku:a', 'kept');
  expect(losses).toEqual([]);

  await (await openLocked(place)).disconnect();
  for (const write of [() => first.set('kiryoku:a', 'stale'), () => first.delete('kiryoku:a'), () => first.clear()]) {
    await expect(write()).rejects.toMatchObject({ name: 'Refusal' });
  }
  expect([losses[0], await rawEntries(place)]).toEqual(['store-locked', ['kiryoku:a kept']]);
});
