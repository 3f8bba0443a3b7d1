import { MessageFlags } from 'discord.js';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { stock } from '../../src/club/puzzles/stock.ts';
import { openStore } from '../../src/store/store.ts';
import { describeBoard } from '../../src/views/images/board.ts';
import { openClub, TINY_ENGINE } from '../support/bot.ts';
import { log, setServer } from '../support/club.ts';
import { flatten } from '../support/discord/limits.ts';
import { makePlayer, optionsOf } from '../support/discord/player.ts';
import { makeUser } from '../support/discord/world.ts';
import { stockMate } from '../support/puzzles.ts';

let club: Awaited<ReturnType<typeof openClub>>;
let bot: object;

const start = () => club.startBot({ KIRYOKU_ENGINE: TINY_ENGINE });
const isDaily = ({ line, body }) => /^POST \/channels/.test(line) && /Daily puzzle/.test(body.content);

beforeAll(async () => {
  club = await openClub();
  const { guildId, channel } = club.discord.world;
  const store = openStore({ dataDir: club.folder, reportDays: 90, language: 'en' }, log);
  const server = await setServer(store, { hour: 0 }, guildId);
  await store.servers.set(guildId, { ...server, dailyPuzzle: { channelId: channel.id } });
  await store.close();
  bot = await start();
});
afterAll(() => club.close());

async function shown(interaction) {
  await interaction.edit();
  return structuredClone(interaction.message);
}

async function type(message, text, who) {
  const { body } = await club.discord.click(message, /Type a move/, who).callback();
  return club.discord.submitModal(body.data, [text], who, message);
}

/** Takes whichever menu item or button leads to the move, until the words change. */
async function pick(first, usi, player) {
  let message = first;
  while (message.content === first.content) {
    const { value } = optionsOf(message).findLast((option) => usi.startsWith(option.value)) ?? {};
    const button = message.components.flatMap(flatten).find(({ custom_id }) => custom_id?.endsWith(`:${usi}!`));
    const alone = { ...message, components: [{ type: 1, components: [button] }] };
    message = await shown(value ? player.select(message, value) : player.click(alone, /./));
  }
  return message;
}

test.each([
  ['a server', {}, /to play and/, /Give up/, /Answer: /, /Next puzzle/],
  ['a direct message', { direct: true, locale: 'ja' }, /[先後]手番/, /答えを見る/, /正解手順：/, /次の問題/],
])(
  'a new member in %s gets a puzzle in private, its answer, and another',
  async (_, where, task, giveUp, answer, next) => {
    const who = { user: makeUser('new'), ...where };
    const first = await shown(club.discord.command('puzzle', {}, who));
    expect([first.flags & MessageFlags.Ephemeral, first.content]).toEqual([
      MessageFlags.Ephemeral,
      expect.stringMatching(task),
    ]);
    const ended = await shown(club.discord.click(first, giveUp, who));
    expect(ended.content).toMatch(answer);
    const second = await shown(club.discord.click(ended, next, who));
    expect(second.content).toMatch(task);
    expect(second.attachments[0].description).not.toBe(first.attachments[0].description);
  },
);

test('a line is played by menus and by typing across a kill, after which the daily puzzle is not posted again', async () => {
  const { response: daily } = await club.discord.waitFor(isDaily);
  const player = makePlayer(club.discord, 'aoi');
  const [button] = daily.components[0].components;
  const posted = stock().find(({ id }) => button.custom_id.endsWith(id));
  const opened = await shown(player.click(daily, /Solve it/));
  expect(opened.flags & MessageFlags.Ephemeral).toBe(MessageFlags.Ephemeral);
  expect(opened.attachments[0].description).toBe(describeBoard(posted.sfen, 'en', 'western'));

  // The same button on the post of a day that had a mate in three.
  const { id, line } = stockMate(3);
  const components = [{ type: 1, components: [{ ...button, custom_id: `puzzle:daily:2026-01-01:${id}` }] }];
  const first = await shown(player.click({ ...daily, components }, /Solve it/));
  const second = await pick(first, line[0], player);
  expect(second.content).toMatch(/mate in 3.*\nRight! .* is answered by .*\nFind the next check/);
  await bot.stop('SIGKILL');
  await start();

  expect((await shown(await type(first, line[0], player.who))).content).toMatch(/So far: /);
  const hinted = await shown(player.click(second, /Hint/));
  expect(hinted.content).toMatch(/Hint: (move|drop) the/);
  expect((await (await type(hinted, 'hello', player.who)).followUp()).body.content).toMatch(/hello/);
  expect((await shown(await type(hinted, line[2], player.who))).content).toMatch(
    /Solved!.*Mate in 3.*return tomorrow/s,
  );
  expect(club.discord.requests.filter(isDaily)).toHaveLength(1);
});
