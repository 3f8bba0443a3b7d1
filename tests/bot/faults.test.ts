import { join } from 'node:path';
import { MessageFlags } from 'discord.js';
import Database from 'libsql';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { isReport, openClub, QUIET_GAME } from '../support/bot.ts';
import { isBoard, makePlayer } from '../support/discord/player.ts';

let club: Awaited<ReturnType<typeof openClub>>;
let discord: typeof club.discord;
let bot: Awaited<ReturnType<typeof club.startBot>>;

beforeAll(async () => {
  club = await openClub();
  discord = club.discord;
  bot = await club.startBot();
});
afterAll(() => club.close());

const mention = () => `<@${discord.world.bot.id}>`;
const messagesWhere = (accepts) => [...discord.world.messages.values()].filter(accepts);
const answersTo = ({ id }) => messagesWhere(({ message_reference }) => message_reference?.message_id === id);
const filesOf = ({ attachments }) => attachments.map(({ filename }) => filename);
const isRestartNotice = ({ status, body }) => status === 200 && /was restarted/.test(body?.content);

async function seated() {
  const player = makePlayer(discord, 'Hanako');
  const { channel_id: thread } = await player.board(() => player.command('play', { opponent: 'full' }));
  const boardsWith = (text) => messagesWhere((each) => each.channel_id === thread && each.content.includes(text));
  return { ...player, thread, boardsWith, move: (move) => player.command('move', { move }, thread) };
}

test.each([
  ['429', 429, false],
  ['503', 503, false],
  ['502 that follows success', 502, true],
])('a %s at each step of a move and a report costs nothing, and doubles nothing', async (_, status, hasLanded) => {
  const player = await seated();
  const failEach = (...steps) => {
    for (const step of steps) discord.failNext(step, status, 0, { hasLanded });
  };
  const failures = () => discord.requests.filter((request) => request.status === status).length;

  failEach(/\/callback$/, /^PATCH /);
  await player.move('7g7f').edit(isBoard);
  expect(player.boardsWith('You: `P-7f`').map(filesOf)).toEqual([['board.png']]);

  failEach(/^POST \/channels/, /^PATCH /);
  const earlier = new Set(discord.requests);
  const chat = player.say(`${mention()} ${QUIET_GAME}`);
  await discord.waitFor((request) => !earlier.has(request) && isReport(request));
  expect(answersTo(chat).map(filesOf)).toEqual([['summary.png']]);
  expect(failures()).toBe(4);
});

test('a move made while the gateway is down is played once when it is back', async () => {
  const player = await seated();
  discord.gateway.drop();
  await player.board(() => player.say(`${mention()} 7g7f`, player.thread));
  discord.gateway.drop();
  await player.board(() => player.say(`${mention()} 2g2f`, player.thread));
  expect(player.boardsWith('You: `').map(({ content }) => /\d, You: `.+`/.exec(content)[0])).toEqual([
    '1, You: `P-7f`',
    '3, You: `P-2f`',
  ]);
});

test("a board whose token has expired goes to the match's channel", async () => {
  const player = await seated();
  const move = player.move('7g7f');
  const stopWatching = discord.onRequest(({ path }) => path.endsWith('/callback') && move.expire());
  await player.expecting(isBoard, () => move.callback());
  stopWatching();
  expect(player.boardsWith('You: `P-7f`')).toHaveLength(1);
});

test('told to wait long for an edit, as error 30046 may, the bot posts a new board', async () => {
  const player = await seated();
  discord.failNext(/^PATCH /, 429, 30046, { retryAfter: 3600 });
  await player.board(() => player.move('7g7f'));
  expect(player.boardsWith('You: `P-7f`')).toHaveLength(1);
});

test('a request that only a user install allows is refused in a server', async () => {
  const { body } = await discord.command('rate', { moves: QUIET_GAME }, { isUserInstall: true }).callback();
  expect(body.data.content).toContain('not been added to this server');
});

test('a store that cannot write refuses a move with the reason, and the match goes on afterwards', async () => {
  const player = await seated();
  await player.move('board').edit(isBoard);
  // The bot notes that a board was shown only once it has heard back, and that write must not meet the lock.
  await discord.command('leaderboard').edit();
  const other = new Database(join(club.folder, 'kiryoku.sqlite'));
  other.exec('PRAGMA busy_timeout = 10000; BEGIN IMMEDIATE');
  const isRefusal = ({ body }) => /cannot save/.test((body?.data ?? body)?.content);
  player.move('7g7f');
  const { body } = await discord.waitFor(isRefusal);
  other.exec('ROLLBACK');
  expect((body.data ?? body).flags).toBe(MessageFlags.Ephemeral);
  expect((await player.move('2g2f').edit(isBoard)).body.content).toContain('Move 1, You: `P-2f`');
});

test('after a kill, whoever was promised a report is told, even once their token has expired', async () => {
  const done = discord.command('rate', { moves: QUIET_GAME });
  await done.edit(isReport);
  const release = discord.holdDownloads();
  const file = { name: 'game.usi', data: QUIET_GAME };
  const [fresh, stale] = ['ja', 'en-US'].map((locale) => discord.command('rate', { file }, { locale }));
  const chat = discord.say(mention(), { files: [file] });
  await stale.edit();
  // Requests are handled in order, so by this answer the bot has heard back about the edit.
  await discord.command('help').callback();
  const { stderr } = await bot.stop('SIGKILL');
  release();
  stale.expire();

  bot = await club.startBot();
  await discord.waitFor((request) => isRestartNotice(request) && request.response.id === stale.message.id);
  await fresh.edit(({ body }) => body.content.includes('再起動'));
  await expect
    .poll(() => answersTo(chat).map(({ content }) => content), { timeout: 30_000 })
    .toEqual([expect.stringContaining('was restarted')]);
  expect(done.message.content).not.toContain('restarted');

  const log = stderr + (await bot.stop()).stderr;
  expect(log).toContain('store-unwritable');
  expect(log).not.toMatch(/stand-in-token|token-\d|Hanako|7g7f|2g2f|P-7f/);
});
