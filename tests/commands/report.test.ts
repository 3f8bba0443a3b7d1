import { MessageFlags } from 'discord.js';
import iconv from 'iconv-lite';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { CARELESS_GAME, isReport, openClub } from '../support/bot.ts';
import { makeUser } from '../support/discord/world.ts';

let club: Awaited<ReturnType<typeof openClub>>;
let report: object;
let posted: object;

// Every click below reaches a bot that was killed and started again after it posted the report.
beforeAll(async () => {
  club = await openClub();
  const first = await club.startBot();
  const rate = club.discord.command('rate', { moves: CARELESS_GAME, side: 'white' });
  posted = await rate.edit(isReport);
  report = rate.message;
  await first.stop('SIGKILL');
  await club.startBot();
});
afterAll(() => club.close());

async function press(message, label: RegExp, who = {}) {
  const click = club.discord.click(message, label, who);
  const { files } = await click.edit();
  return { message: click.message, file: files[0], ...click.message.embeds[0] };
}

test("pages through every mistake in private, the member's own first, and leaves the report alone", async () => {
  const who = { user: makeUser('onlooker') };
  let page = await press(report, /more/, who);
  const { message } = page;
  const count = Number(page.footer.text.replace('4 / ', ''));
  const titles = [...report.embeds.slice(1).map(({ title }) => title), page.title];
  while (titles.length < count) {
    page = await press(message, /Next/, who);
    titles.push(page.title);
  }

  const plies = titles.map((title) => Number(/\d+/.exec(title)));
  expect(new Set(plies).size).toBe(count);
  expect(plies.map((ply) => (ply % 2 ? 'b' : 'w')).join('')).toMatch(/^w+b+$/);
  expect(() => club.discord.click(message, /Next/)).toThrow(/no enabled/);
  expect((await press(message, /Previous/, who)).title).toBe(titles.at(-2));
  expect(message).toMatchObject({ flags: MessageFlags.Ephemeral, attachments: [{ description: expect.any(String) }] });
  expect(report).toEqual(posted.response);
});

test('flips the board and letters the pieces, and back', async () => {
  const original = posted.files[1].data;
  const flipped = await press(report, /Flip/);
  const lettered = await press(flipped.message, /Letters/);
  expect(new Set([original, flipped.file.data, lettered.file.data].map((png) => png.toString('hex'))).size).toBe(3);
  await press(flipped.message, /Flip/);
  expect((await press(flipped.message, /Kanji/)).file.data.equals(original)).toBe(true);
});

test('gives the annotated KIF in Shift_JIS, in the language of whoever asks', async () => {
  const { file } = await press(report, /KIF/, { locale: 'ja' });
  expect(file.name).toMatch(/^[\w-]+\.kif$/);
  expect(iconv.decode(file.data, 'Shift_JIS')).toMatch(/７六歩\(77\).*悪手/s);
});

test('a button whose report has gone, or from another version, is explained in private', async () => {
  const withButton = (custom_id) => ({
    ...report,
    components: [{ type: 1, components: [{ type: 2, style: 2, custom_id }] }],
  });
  const { message } = await press(withButton('report:open:expired:0:black:kanji'), /report/);
  expect(message).toMatchObject({
    flags: MessageFlags.Ephemeral,
    content: expect.stringContaining('no longer stored'),
  });

  const { body } = await club.discord.click(withButton('future:1'), /future/).callback();
  expect(body.data).toMatchObject({
    flags: MessageFlags.Ephemeral,
    content: expect.stringContaining('another version'),
  });
});
