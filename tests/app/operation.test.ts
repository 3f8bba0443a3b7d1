import { MessageFlags } from 'discord.js';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { isReport, openClub, QUIET_GAME } from '../support/bot.ts';
import { answerTo, makePlayer } from '../support/discord/player.ts';

let club: Awaited<ReturnType<typeof openClub>>;
let discord: typeof club.discord;
let bot: Awaited<ReturnType<typeof club.startBot>>;

beforeAll(async () => {
  club = await openClub({ shards: 2 });
  discord = club.discord;
  bot = await club.startBot({ KIRYOKU_MEMBER_RATE: '2', KIRYOKU_SERVER_RATE: '4' });
});
afterAll(() => club.close());

const helpFor = async (who) => (await answerTo(discord.command('help', {}, who))).content;

test('a flood is refused with the wait, once in chat, while play goes on', async () => {
  const [aoi, ren, mio] = ['aoi', 'ren', 'mio'].map((name) => makePlayer(discord, name));
  const { channel_id: thread } = await aoi.board(() => aoi.command('play', { opponent: 'full' }));
  expect(await helpFor(aoi.who)).toContain('/rate');
  expect(await answerTo(aoi.command('help'))).toMatchObject({
    flags: MessageFlags.Ephemeral,
    content: expect.stringMatching(/too quickly.*in \d+ seconds/),
  });
  await Promise.all([helpFor(ren.who), helpFor(ren.who)]);
  expect(await helpFor(mio.who)).toMatch(/This server.*in \d+ seconds/);
  const flood = [1, 2, 3].map(() => mio.say(`<@${discord.world.bot.id}>`).id);

  for (let key = 0; key < 25; key++) expect(await aoi.suggestions('')).not.toEqual([]);
  for (const move of ['1g1f', '9g9f', '5i5h']) await aoi.board(() => aoi.command('move', { move }, thread));
  const answers = discord.requests.filter(({ body }) => flood.includes(body?.message_reference?.message_id));
  expect(answers).toHaveLength(1);
});

test('takes the shards that Discord asks for, and serves health and metrics', async () => {
  // The server, in the test above, is on the other shard.
  expect(await helpFor({ direct: true })).toContain('/rate');
  const checks = { discord: 'ok', engines: 'ok', store: 'ok' };
  expect(await (await bot.get('/health')).json()).toEqual({ ok: true, checks });
  const metrics = await (await bot.get('/metrics')).text();
  expect(metrics).toContain('kiryoku_requests_total{command="help",outcome="member-rate"} 1');
  expect(metrics).toMatch(/^kiryoku_searches_total{priority="match",outcome="ok"} [1-9]/m);
});

test('when told to stop, it finishes the report in hand and turns away new requests', async () => {
  const release = discord.holdDownloads();
  const rate = discord.command('rate', { file: { name: 'game.usi', data: QUIET_GAME } }, { direct: true });
  await rate.callback();
  const ended = bot.stop();
  await expect.poll(() => helpFor({ direct: true }), { timeout: 4000 }).toContain('stopped or restarted');
  release();
  await rate.edit(isReport);
  const { exitCode, stderr } = await ended;
  expect(exitCode).toBe(0);
  expect(stderr).toContain('"host":"127.0.0.1"');
});
