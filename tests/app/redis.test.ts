import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { isReport, openClub, QUIET_GAME } from '../support/bot.ts';
import { isBoard, makePlayer } from '../support/discord/player.ts';
import { startRedis, testWithRedis } from '../support/redis.ts';

testWithRedis('a match and a report outlive a killed worker, a killed Redis and a killed bot', async () => {
  const [club, redis] = await Promise.all([openClub(), startRedis()]);
  onTestFinished(() => club.close());
  const { discord, folder } = club;
  const hung = join(folder, 'hung');
  const engine = club.scriptedEngine('hanging', { Fault: 'hang', FaultOnce: hung });
  const settings = { REDIS_URL: redis.url, KIRYOKU_ENGINE: engine };
  const [first, doomed] = await Promise.all([club.startBot(settings), club.startWorker(settings)]);
  const health = async () => (await (await first.get('/health')).json()).checks;
  const patiently = { timeout: 60_000 };

  const player = makePlayer(discord, 'aoi');
  const { channel_id: thread } = await player.board(() => player.command('play', { opponent: 'full' }));
  const move = (move) => player.command('move', { move }, thread);
  const inMidJob = move('7g7f');
  await expect.poll(() => existsSync(hung), patiently).toBe(true);
  await club.startWorker(settings);
  await doomed.stop('SIGKILL');
  expect((await inMidJob.edit(isBoard)).body.content).toMatch(/Move 1, You: `P-7f`\nMove 2, Kiryoku/);
  await player.command('rate', { moves: QUIET_GAME }).edit(isReport);

  await redis.kill();
  move('9g9f');
  await discord.waitFor(({ body }) => /cannot use its Redis/.test((body?.data ?? body)?.content));
  expect(await health()).toEqual({ discord: 'ok', engines: 'redis-unavailable', store: 'redis-unavailable' });
  await redis.start();
  await expect.poll(health, patiently).toEqual({ discord: 'ok', engines: 'ok', store: 'ok' });
  expect((await move('1g1f').edit(isBoard)).body.content).toContain('Move 3, You: `P-1f`');

  await player.command('help').callback();
  const { stderr } = await first.stop('SIGKILL');
  await club.startBot(settings);
  expect((await move('1f1e').edit(isBoard)).body.content).toContain('Move 5, You: `P-1e`');
  const played = discord.requests.filter(isBoard).flatMap(({ body }) => /You: `(.+)`/.exec(body.content)?.[1] ?? []);
  expect(played).toEqual(['P-7f', 'P-1f', 'P-1e']);
  expect(existsSync(join(folder, 'kiryoku.sqlite'))).toBe(false);
  expect(stderr).not.toContain('hunter2');
});
