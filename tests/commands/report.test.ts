import { ButtonStyle, MessageFlags } from 'discord.js';
import iconv from 'iconv-lite';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { CARELESS_GAME, isReport, openClub, QUIET_GAME } from '../support/bot.ts';
import { flatten } from '../support/discord/limits.ts';
import { makeUser } from '../support/discord/world.ts';
import { randomGame } from '../support/random-games.ts';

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

const labelsOf = ({ components }) =>
  components.flatMap(flatten).flatMap(({ label, disabled }) => (!disabled && label) || []);
const plyOf = ({ title }) => Number(/\d+/.exec(title));

test('pages through every mistake in private and in game order, and leaves the report alone', async () => {
  const moves = randomGame(1, { plies: 40 }).moves.map(({ usi }) => usi);
  const rate = club.discord.command('rate', { moves: moves.join(' ') });
  const { response } = await rate.edit(isReport);
  const shown = response.embeds.slice(1).map(plyOf);
  let page = await press(rate.message, /more/, { user: makeUser('onlooker') });
  const { message } = page;
  expect(shown).not.toContain(plyOf(page));
  while (labelsOf(message).includes('Previous')) page = await press(message, /Previous/);
  const plies = [plyOf(page)];
  while (labelsOf(message).includes('Next')) plies.push(plyOf(await press(message, /Next/)));

  expect(page.footer.text).toBe(`1 / ${plies.length}`);
  expect(plies).toEqual([...new Set(plies)].sort((a, b) => a - b));
  expect(plies.filter((ply) => shown.includes(ply))).toEqual(shown);
  expect(message).toMatchObject({ flags: MessageFlags.Ephemeral, attachments: [{ description: expect.any(String) }] });
  expect(rate.message).toEqual(response);
});

test('steps through both lines of a mistake, a board for each move, and comes back', async () => {
  let page = await press(report, /^▶ Move/);
  const { message } = page;
  for (const _ of ['the proof', 'the other line']) {
    const boards = [message.attachments[0].description];
    while (labelsOf(message).includes('One move on ▶')) {
      page = await press(message, /One move on/);
      boards.push(message.attachments[0].description);
    }
    expect(page.footer.text).toBe(`${new Set(boards).size} / ${boards.length}`);
    expect(page.description).toMatch(/\*\*__\S+__\*\*$/);
    expect((await press(message, /One move back/)).footer.text).toBe(`${boards.length - 1} / ${boards.length}`);
    page = await press(message, /^▶/);
  }
  expect((await press(message, /Back to the mistake/)).description).toBe(report.embeds[1].description);
});

test('sets a position to try, gives a hint and then the answer, and goes round the others', async () => {
  const { response: report } = await club.discord.command('rate', { moves: CARELESS_GAME }).edit(isReport);
  const { message } = await press(report, /Try it/, { user: makeUser('onlooker') });
  const question = message.content;
  expect(question).toMatch(/^\*\*\w+ played .*Position 1 of/s);
  await press(message, /Hint/);
  expect(message.content).toMatch(/Hint: move the \w+\./);
  expect(message.content).not.toContain('Best');
  await press(message, /Show the answer/);
  const [, best] = /Best: ([\w+-]+)/.exec(message.content);

  const second = await press(report, /Try it/);
  const box = (await club.discord.click(second.message, /Type/).callback()).body.data;
  const answer = await club.discord.submitModal(box, [best], {}, second.message).edit();
  expect(answer.response.content).toMatch(/Correct!.*In the game/s);
  const total = Number(/of (\d+)$/.exec(question)[1]);
  const questions = [];
  while (questions.length < total) questions.push((await press(second.message, /Next position/)).message.content);
  expect(new Set(questions).size).toBeGreaterThan(1);
  expect(questions.at(-1)).toBe(question);
});

test('links to ShogiHome: by a link button, or for a long game by a private answer', async () => {
  const linkOf = ({ components }) => components.flatMap(flatten).find(({ style }) => style === ButtonStyle.Link);
  const quiet = await club.discord.command('rate', { moves: QUIET_GAME }).edit(isReport);
  expect(linkOf(quiet.response).url).toMatch(/^https:.*shogihome.*usen=~0\.\w{6}\.$/);

  const moves = randomGame(2, { plies: 150 }).moves.map(({ usi }) => usi);
  const long = await club.discord.command('rate', { moves: moves.join(' ') }).edit(isReport);
  expect(linkOf(long.response)).toBeUndefined();
  expect((await press(long.response, /ShogiHome/)).description).toMatch(/usen=~0\.\w{450}\./);
});

test('flips the board and letters the pieces, and back', async () => {
  const original = posted.files[1].data;
  const flipped = await press(report, /Flip/);
  const lettered = await press(flipped.message, /Letters/);
  expect(new Set([original, flipped.file.data, lettered.file.data].map((png) => png.toString('hex'))).size).toBe(3);
  await press(flipped.message, /Flip/);
  await press(flipped.message, /Move marks/);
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
