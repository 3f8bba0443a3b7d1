import { once } from 'node:events';
import { Events } from 'discord.js';
import { afterAll, beforeEach, expect, test } from 'vitest';
import { dailyPublisher } from '../../src/bot/daily-puzzle.ts';
import { postDaily } from '../../src/club/puzzles/daily.ts';
import { DAY, fakeClock, HOUR, passTime, setServer, tempStore } from '../support/club.ts';
import { connectClient } from '../support/discord/client.ts';
import { snowflake } from '../support/discord/world.ts';

let store: ReturnType<typeof tempStore>['store'];
let channel: object;

const { discord, client, close } = await connectClient();
afterAll(close);

beforeEach(async () => {
  ({ store } = tempStore());
  channel = { ...discord.world.channel, id: snowflake() };
  discord.world.channels.set(channel.id, channel);
  discord.gateway.dispatch('CHANNEL_CREATE', channel);
  await once(client, Events.ChannelCreate);
  const server = await setServer(store, { language: 'ja', hour: 0 }, discord.world.guildId);
  await store.servers.set(discord.world.guildId, { ...server, dailyPuzzle: { channelId: channel.id } });
});

const round = () => postDaily(store, dailyPublisher(client), discord.world.guildId);
const isPost = ({ line }) => line === `POST /channels/${channel.id}/messages`;
const attempts = () => discord.requests.filter(isPost).length;
const posts = () => [...discord.world.messages.values()].filter(({ channel_id }) => channel_id === channel.id);

test("posts once a day, from the server's hour in its time zone, in its language", async () => {
  fakeClock(Date.parse('2027-01-05T22:00Z'));
  await setServer(store, { hour: 8, timeZone: 'Asia/Tokyo' }, discord.world.guildId);
  const counts = [];
  for (const wait of [HOUR - 1, 1, HOUR, 22 * HOUR, HOUR]) {
    passTime(wait);
    await round();
    counts.push(attempts());
  }
  expect(counts).toEqual([0, 1, 1, 1, 2]);
  expect(posts().map(({ content }) => /今日の一問（(.*)）/.exec(content)[1])).toEqual(['2027-01-06', '2027-01-07']);
  const [first, second] = await store.dailyPosts.get(discord.world.guildId);
  expect(first.puzzleId).not.toBe(second.puzzleId);
});

test.each([
  ['landed is found in the channel', true, 1],
  ['did not land is sent again', false, 2],
])('a post whose answer was lost, as by a kill, and that %s', async (_, hasLanded, expected) => {
  discord.failNext(isPost, 500, 0, { hasLanded });
  await expect(round()).rejects.toThrow();
  await round();
  await round();
  expect([posts().length, attempts()]).toEqual([1, expected]);
});

test('a missing permission costs one try a day, and a deleted channel turns the post off', async () => {
  fakeClock(Date.now());
  discord.failNext(isPost, 403, 50013);
  expect([await round(), await round(), attempts()]).toEqual(['not-permitted', undefined, 1]);
  passTime(DAY);
  discord.failNext(isPost, 404, 10003);
  expect(await round()).toBe('channel-gone');
  expect((await store.servers.get(discord.world.guildId)).dailyPuzzle).toBeUndefined();
});
