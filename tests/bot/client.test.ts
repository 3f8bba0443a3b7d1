import { once } from 'node:events';
import { Events } from 'discord.js';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { Connection } from '../../src/bot/client.ts';
import { createLog } from '../../src/shared/log.ts';
import { startDiscord } from '../support/discord/stand-in.ts';
import { makeUser } from '../support/discord/world.ts';

const MINUTE_MS = 60_000;
const HOUR_MS = 60 * MINUTE_MS;

let discord: Awaited<ReturnType<typeof startDiscord>>;
let connection: Connection;

beforeEach(async () => {
  vi.useFakeTimers({ toFake: ['setInterval', 'Date'] });
  discord = await startDiscord();
  const settings = { token: discord.world.token, apiUrl: discord.api, cdnUrl: discord.cdn, messageContent: false };
  const commands = [{ definitions: [{ type: 1, name: 'help', description: 'Help' }] }];
  connection = new Connection(settings, { commands, onInteraction() {}, onMessage() {} }, createLog('error'));
  await connection.open();
});

afterEach(async () => {
  await connection.close();
  await discord.close();
  vi.useRealTimers();
});

/** Gives the event that `act` causes. */
async function heard(event, act) {
  const [[first]] = await Promise.all([once(connection.client, event), act()]);
  return first;
}

const ask = (who) => heard(Events.InteractionCreate, () => discord.command('help', {}, who));
const say = (who) => heard(Events.MessageCreate, () => discord.say('hello', who));
const inPrivate = (name) => ({ user: makeUser(name), direct: true });
const cachedChannels = () => new Set(connection.client.channels.cache.keys());

test('commands are only for servers that have the bot, and for its direct messages', () => {
  expect(discord.world.commands).toMatchObject([{ integration_types: [0], contexts: [0, 1] }]);
});

test("an answered interaction's request queue is gone in a minute", async () => {
  for (let count = 0; count < 5; count++) {
    const interaction = await ask();
    await interaction.deferReply();
    await interaction.editReply('done');
  }
  const queues = () => connection.client.rest.handlers.filter((_, key) => key.includes('token-')).size;
  expect(queues()).toBe(5);
  vi.advanceTimersByTime(MINUTE_MS);
  expect(queues()).toBe(0);
});

test('only a direct channel that has been idle for two hours is dropped', async () => {
  const [writer, asker] = [inPrivate('writer'), inPrivate('asker')];
  for (const who of [writer, asker, inPrivate('gone')]) await say(who);
  await ask(inPrivate('also gone'));
  await connection.client.channels.fetch(discord.world.directChannel(makeUser('fetched')).id);
  await say();
  vi.advanceTimersByTime(2 * HOUR_MS);
  expect(cachedChannels().size).toBe(6);

  const active = [await say(writer), await ask(asker)].map(({ channelId }) => channelId);
  vi.advanceTimersByTime(2 * MINUTE_MS);
  expect(cachedChannels()).toEqual(new Set([discord.world.channel.id, ...active]));
});

test('a dropped direct channel can be heard and posted in again', async () => {
  const who = inPrivate('member');
  const { channelId } = await say(who);
  vi.advanceTimersByTime(3 * HOUR_MS);
  expect(cachedChannels()).not.toContain(channelId);
  const posted = await (await connection.client.channels.fetch(channelId)).send('your move');
  expect((await posted.edit('time is up')).content).toBe('time is up');

  vi.advanceTimersByTime(3 * HOUR_MS);
  expect((await say(who)).channel.id).toBe(channelId);
});

test('a quiet gateway that answers heartbeats stays reachable, and one that does not is given up after 8 seconds', async () => {
  const { client } = connection;
  const reach = [];
  connection.watchReach((isReachable) => reach.push(isReachable));
  await say();
  for (let round = 0; round < 3; round++) await heard(Events.Debug, () => vi.advanceTimersByTime(5000));
  expect(reach).toEqual([true]);

  const closeAtLast = discord.gateway.silence();
  vi.advanceTimersByTime(7000);
  expect(reach).toEqual([true]);
  vi.advanceTimersByTime(1000);
  expect(reach).toEqual([true, false]);
  closeAtLast();
  await once(client, Events.ShardResume);
  expect(reach).toEqual([true, false, true]);
});
