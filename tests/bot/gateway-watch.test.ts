import { expect, onTestFinished, test } from 'vitest';
import { openClub } from '../support/bot.ts';
import { isBoard, makePlayer } from '../support/discord/player.ts';

test('a gateway that goes silent is noticed, logged, and costs a member no time', async () => {
  const club = await openClub({ shards: 2 });
  onTestFinished(() => club.close());
  const { discord } = club;
  const bot = await club.startBot();
  const health = () =>
    expect.poll(async () => (await (await bot.get('/health')).json()).checks.discord, {
      timeout: 40_000,
      interval: 250,
    });
  const player = makePlayer(discord, 'Hanako');
  const { channel_id: thread } = await player.board(() => player.command('play', { opponent: 'full', clock: '3m' }));
  const move = (move) => player.command('move', { move }, thread).edit(isBoard);
  await move('7g7f');

  const closeAtLast = discord.gateway.silence();
  await health().toBe('failed');
  // It is replayed as soon as the bot resumes.
  const { content } = await player.board(() => {
    player.say(`<@${discord.world.bot.id}> 2g2f`, thread);
    closeAtLast();
  });
  expect(content).toMatch(/3:00|2:5[6-9]/);
  await health().toBe('ok');
  expect((await bot.stop()).stderr).toMatch(/"level":40.*the gateway is silent[\s\S]*the gateway is back/);
});
