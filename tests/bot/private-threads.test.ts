import { afterAll, beforeAll, expect, test } from 'vitest';
import { isReport, openClub, QUIET_GAME } from '../support/bot.ts';
import { answerTo, isBoard, isOver, makePlayer } from '../support/discord/player.ts';

let club: Awaited<ReturnType<typeof openClub>>;
let discord: typeof club.discord;

beforeAll(async () => {
  club = await openClub();
  discord = club.discord;
  await club.startBot();
});
afterAll(() => club.close());

const directId = ({ who }) => discord.world.directChannel(who.user).id;

test.each([
  ['is not in goes to the member directly', false],
  ['is in stays there', true],
])('a late report for a private thread that the bot %s', async (_, isIn) => {
  const [player, thread] = [makePlayer(discord, 'Hanako'), discord.world.privateThread()];
  if (isIn) discord.world.hidden.delete(thread.id);
  const release = discord.holdDownloads();
  const asked = player.command('rate', { file: { name: 'game.usi', data: QUIET_GAME } }, thread.id);
  await asked.callback();
  asked.expire();
  expect((await player.expecting(isReport, release)).channel_id).toBe(isIn ? thread.id : directId(player));
});

test("a match's result and report reach the member after the bot is removed from its thread", async () => {
  const [player, thread] = [makePlayer(discord, 'Taro'), discord.world.privateThread()];
  discord.world.hidden.delete(thread.id);
  await player.board(() => player.command('play', { opponent: 'full' }, thread.id));
  discord.world.hidden.add(thread.id);
  await player.command('move', { move: '7g7f' }, thread.id).edit(isBoard);
  const question = await answerTo(player.command('move', { move: 'resign' }, thread.id));
  const report = await player.expecting(isReport, () => player.click(question, /resign/i));
  const direct = [...discord.world.messages.values()].filter(({ channel_id }) => channel_id === directId(player));
  expect(direct.map((message) => (message.id === report.id ? 'report' : isOver(message)))).toEqual([true, 'report']);
});

test('a match or a weekly post is refused until a mention adds the bot to the thread', async () => {
  const [player, thread] = [makePlayer(discord, 'Jiro'), discord.world.privateThread()];
  const play = () => player.command('play', { opponent: 'full' }, thread.id);
  const advice = /not in this private thread.*Mention me/;
  expect((await answerTo(play())).content).toMatch(advice);
  const tells = ({ body }) => /Mention me.*choose another channel/.test((body?.data ?? body)?.content);
  await player.expecting(tells, () => discord.command('settings server', { channel: thread.id }, { isManager: true }));

  player.say(`<@${discord.world.bot.id}>`, thread.id);
  expect((await player.board(play)).channel_id).toBe(thread.id);
});
