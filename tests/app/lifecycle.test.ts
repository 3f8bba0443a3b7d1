import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { GatewayCloseCodes, MessageFlags, PermissionsBitField } from 'discord.js';
import { afterEach, expect, test } from 'vitest';
import { isReport, openClub, QUIET_GAME } from '../support/bot.ts';
import { makeUser } from '../support/discord/world.ts';

let club: Awaited<ReturnType<typeof openClub>>;
afterEach(() => club.close());

function expectAdvice({ exitCode, stderr }, advice: RegExp) {
  expect(stderr).toMatch(advice);
  expect(stderr).not.toMatch(/^\s+at /m);
  expect(exitCode).toBe(1);
}

test.each([
  ['no token', { DISCORD_TOKEN: '' }, /DISCORD_TOKEN is not set/],
  ['a wrong token', { DISCORD_TOKEN: 'wrong' }, /refused the token.*Reset Token/],
  ['an intent that is not turned on', { KIRYOKU_MESSAGE_CONTENT: 'true' }, /Turn on Message Content Intent/],
])('%s ends the bot with how to mend it', async (_, settings, advice) => {
  club = await openClub();
  expectAdvice(await club.runBot(settings), advice);
});

test('a Discord that cannot take the commands ends the bot with where to look', async () => {
  club = await openClub();
  club.discord.failNext(/^PUT /, 403, 50001);
  expectAdvice(await club.runBot(), /could not start at http:\/\/127\.0\.0\.1.*DISCORD_API_URL/);
});

test('prints an invite, follows a reply with the privileged intent, and ends when its token is reset', async () => {
  club = await openClub({ allowMessageContent: true });
  const { discord } = club;
  const bot = await club.startBot({ KIRYOKU_MESSAGE_CONTENT: 'true' });
  const { client_id, permissions, scope } = Object.fromEntries(new URL(bot.invite).searchParams);
  expect([client_id, scope]).toEqual([discord.world.bot.id, 'bot applications.commands']);
  expect(new PermissionsBitField(BigInt(permissions)).has(['EmbedLinks', 'AttachFiles'])).toBe(true);

  discord.say(`<@${client_id}>`, { replyTo: discord.say(QUIET_GAME) });
  await discord.waitFor(isReport);

  discord.gateway.drop(GatewayCloseCodes.AuthenticationFailed);
  expectAdvice(await bot.ended, /refused the token/);
});

test('shows progress and places, refuses when full, and tells everyone when it stops', async () => {
  club = await openClub();
  const { discord, folder } = club;
  const engineLog = join(folder, 'engine.log');
  const profile = club.scriptedEngine('stalled', { Delay: 600_000, Log: engineLog });
  const bot = await club.startBot({ KIRYOKU_ENGINE: profile, KIRYOKU_QUEUE_LIMIT: '3' });

  const ask = (name: string) => discord.command('rate', { moves: QUIET_GAME }, { user: makeUser(name) });
  const asked = [];
  for (const name of ['first', 'second', 'third']) {
    asked.push(ask(name));
    await asked.at(-1).callback();
  }
  const { body } = await ask('fourth').callback();
  expect(body.data).toMatchObject({ flags: MessageFlags.Ephemeral, content: expect.stringMatching(/full.*about \d+/) });
  await asked[0].edit(({ body }) => /Analysing.*0%/.test(body.content));
  await asked[2].edit(({ body }) => /Number 1 in the queue/.test(body.content));

  expect((await bot.stop('SIGINT')).exitCode).toBe(0);
  for (const rate of asked) expect((await rate.followUp()).body.content).toContain('stopped or restarted');
  const enginePid = Number.parseInt(readFileSync(engineLog, 'utf8'), 10);
  expect(() => process.kill(enginePid, 0)).toThrow(/ESRCH/);
});
