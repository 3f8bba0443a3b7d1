import { MessageFlags } from 'discord.js';
import { expect, onTestFinished, test } from 'vitest';
import { isReport, openClub, wordsOf } from '../support/bot.ts';
import { startLishogi } from '../support/lishogi.ts';
import { preloadFor } from '../support/sites.ts';

const isDigest = ({ line, body }) => /^POST \/channels/.test(line) && /latest games/.test(body.content);

test('a member links an account, gets each game once across a kill, and unlinks', { timeout: 180_000 }, async () => {
  const lishogi = await startLishogi();
  const club = await openClub({ nodeOptions: preloadFor(lishogi) });
  onTestFinished(() => club.close());
  const { discord } = club;
  const account = lishogi.addAccount('Aoi_1');
  let bot = await club.startBot();

  const elsewhere = await discord.command('follow', { name: 'https://shogiwars.heroz.jp/users/aoi' }).callback();
  expect(elsewhere.body.data.content).toContain('no permitted way');
  const asked = discord.command('follow', { name: 'aoi_1' });
  await asked.edit();
  expect(asked.message.flags).toBe(MessageFlags.Ephemeral);
  expect((await discord.click(asked.message, /Check/).followUp()).body.content).toContain('not in the biography');
  [account.bio] = /kiryoku-\w+/.exec(asked.message.content);
  expect((await discord.click(asked.message, /Check/).edit()).body.content).toContain('**Aoi\\_1** is linked');

  lishogi.addGame('Aoi_1', 'rival');
  const second = lishogi.addGame('rival', 'Aoi_1');
  const firstIsRated = new Promise((resolve) => lishogi.interceptNext(new RegExp(second.id), resolve));
  // A bot that has just started looks at once.
  await bot.stop();
  bot = await club.startBot();
  await firstIsRated;
  await bot.stop('SIGKILL');
  await club.startBot();

  const { response: digest } = await discord.waitFor(isDigest);
  expect(digest.channel_id).toBe(discord.world.directChannel(discord.world.player).id);
  const { options } = digest.components[0].components[0];
  expect(options.map(({ label }) => label)).toEqual([
    expect.stringMatching(/Aoi_1.*rival/),
    expect.stringMatching(/rival.*Aoi_1/),
  ]);
  await discord.select(digest, /./, [options[0].value]).edit(isReport);
  expect(wordsOf((await discord.command('leaderboard').edit()).body)).toMatch(/player.*2 games/);

  const state = discord.command('follow');
  expect((await state.edit()).body.content).toContain('Analysed today: 2. Waiting: 0.');
  expect((await discord.click(state.message, /Stop the digest/).edit()).body.content).toContain('The digest is off');
  await discord.click(state.message, /Unlink/).edit();
  expect((await discord.command('follow', {}, { locale: 'ja' }).edit()).body.content).toContain(
    '連携中のアカウントはありません',
  );
});
