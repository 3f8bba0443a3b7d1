import { MessageFlags } from 'discord.js';
import { expect, onTestFinished, test } from 'vitest';
import { isReport, kifBetween, openClub, wordsOf } from '../support/bot.ts';
import { extendImport, preloadFor, startSites } from '../support/sites.ts';

const KEY = 'aoi_1-Ren-20260102_030405';
const PAGE = `https://www.shogi-extend.com/swars/battles/${KEY}`;

test('a fresh Shogi Wars game is answered with the two ways, and both work', async () => {
  const sites = await startSites();
  const extend = extendImport(kifBetween('Aoi', 'Ren'));
  sites.serve(`https://www.shogi-extend.com/w/${KEY}.kif`, extend);
  sites.serve(PAGE, extend);
  const club = await openClub({ nodeOptions: preloadFor(sites) });
  onTestFinished(() => club.close());
  await club.startBot();
  const { discord } = club;
  const rate = () => discord.command('rate', { url: `https://shogiwars.heroz.jp/games/${KEY}`, side: 'white' });

  const { response } = await rate().followUp();
  expect(response.flags).toBe(MessageFlags.Ephemeral);
  expect(response.content.split('\n').slice(1)).toEqual([
    expect.stringContaining('棋譜コピー'),
    expect.stringContaining(`(<${PAGE}>)`),
  ]);
  expect(sites.requests.map(({ headers }) => headers['user-agent'])).toEqual([expect.stringMatching(/^Kiryoku.* bot/)]);

  const box = (await discord.click(response, /Paste/).callback()).body.data;
  const pasted = await discord.submitModal(box, [kifBetween('Aoi', 'Ren')], {}, response).edit(isReport);
  expect(pasted.response.components.at(-1).components[0].custom_id).toContain(':white:');

  await fetch(sites.origin + new URL(PAGE).pathname, {
    headers: { 'x-origin': new URL(PAGE).origin, 'user-agent': 'Safari' },
  });
  expect(wordsOf((await rate().edit(isReport)).response)).toContain('Aoi');
});
