// The weekly post through discord.js, in this process so that it can be run at will.
import { once } from 'node:events';
import { Events, PermissionFlagsBits } from 'discord.js';
import { afterAll, beforeEach, expect, test } from 'vitest';
import { channelPublisher } from '../../src/bot/leaderboard.ts';
import { WeeklyPosts } from '../../src/club/leaderboard/weekly-post.ts';
import { DAY, fakeClock, log, passTime, post, reportOf, setServer, tempStore } from '../support/club.ts';
import { connectClient } from '../support/discord/client.ts';
import { snowflake } from '../support/discord/world.ts';

let store: ReturnType<typeof tempStore>['store'];
let channel: object;

async function tell(event: string, heard: string, changes = {}) {
  discord.gateway.dispatch(event, Object.assign(channel, changes));
  await once(client, heard);
}

const { discord, client, close } = await connectClient();
afterAll(close);

// A post is owed in a new channel.
beforeEach(async () => {
  ({ store } = tempStore());
  channel = { ...discord.world.channel, id: snowflake() };
  discord.world.channels.set(channel.id, channel);
  await tell('CHANNEL_CREATE', Events.ChannelCreate);
  await setServer(store, { channelId: channel.id, language: 'ja' }, discord.world.guildId, Date.now() - 7 * DAY);
});

async function round() {
  const weekly = new WeeklyPosts(store, channelPublisher(client), log);
  await weekly.start();
  await weekly.close();
  return store.servers.get(discord.world.guildId);
}

const isPost = ({ line }) => line === `POST /channels/${channel.id}/messages`;
const attempts = () => discord.requests.filter(isPost).length;
const posts = () => [...discord.world.messages.values()].filter(({ channel_id }) => channel_id === channel.id);
const deny = (bits: bigint) =>
  tell('CHANNEL_UPDATE', Events.ChannelUpdate, {
    permission_overwrites: [{ id: discord.world.guildId, type: 0, allow: '0', deny: String(bits) }],
  });

test("an empty week gets one short notice in the server's language", async () => {
  await round();
  await round();
  expect(posts()).toMatchObject([
    { attachments: [], embeds: [{ description: expect.stringContaining('対局はありません') }] },
  ]);
  expect(attempts()).toBe(1);
});

test.each([
  ['landed is found in the channel', true, 1],
  ['did not land is sent again', false, 2],
])('a post whose answer was lost and that %s', async (_, hasLanded, expected) => {
  discord.failNext(isPost, 500, 0, { hasLanded });
  await round();
  expect((await round()).post.dueAt).toBeGreaterThan(Date.now());
  expect([posts().length, attempts()]).toEqual([1, expected]);
});

test('without a permission nothing is sent, and the post follows when it is given', async () => {
  await deny(PermissionFlagsBits.EmbedLinks);
  expect([(await round()).problem, attempts()]).toEqual(['not-permitted', 0]);
  await deny(0n);
  expect([(await round()).problem, posts().length]).toEqual([undefined, 1]);
});

test("Discord's own refusal is noted too, and a post that was refused is owed even with no history to read", async () => {
  await deny(PermissionFlagsBits.ReadMessageHistory);
  discord.failNext(isPost, 403, 50013);
  expect((await round()).problem).toBe('not-permitted');
  expect([(await round()).problem, posts().length]).toEqual([undefined, 1]);
});

test('if AutoMod blocks a name, the tables go out with names in the picture alone', async () => {
  fakeClock(Date.now() - 7 * DAY);
  await post(store, reportOf(1), { guildId: discord.world.guildId, name: 'rude' });
  passTime(7 * DAY);
  discord.failNext((request) => isPost(request) && request.body.embeds[0].description.includes('rude'), 400, 200000);
  await round();
  expect([attempts(), posts()]).toMatchObject([2, [{ attachments: [{ filename: 'leaderboard.png' }] }]]);
  expect(posts()[0].embeds[0].description).toContain('…：1局（投稿1）');
});

test('a deleted channel turns the post off', async () => {
  discord.world.channels.delete(channel.id);
  await tell('CHANNEL_DELETE', Events.ChannelDelete);
  expect(await round()).toMatchObject({ post: null, problem: 'channel-gone' });
});
