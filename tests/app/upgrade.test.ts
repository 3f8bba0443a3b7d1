// A store, a backup and messages that commit 7e79f84 wrote. See the README beside them.
import { copyFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { InteractionType } from 'discord.js';
import { expect, onTestFinished, test } from 'vitest';
import { COLLECTIONS } from '../../src/store/store.ts';
import { isReport, openClub, TINY_ENGINE, wordsOf } from '../support/bot.ts';
import { kiryoku } from '../support/cli.ts';
import { rawEntries } from '../support/club.ts';
import { makePlayer } from '../support/discord/player.ts';

const FOLDER = new URL('../fixtures/7e79f84/', import.meta.url);
const pathOf = (name: string) => fileURLToPath(new URL(name, FOLDER));
/** An hour after the fixtures were made, so that nothing in them has expired. */
const CLOCK = `--import=${new URL('clock.mjs?now=2020-01-13T13:00Z', FOLDER)}`;
const SAVED = readFileSync(pathOf('backup.jsonl'), 'utf8')
  .trim()
  .split('\n')
  .slice(1, -1)
  .map((line) => JSON.parse(line));

const savedAt = (wanted: string) => SAVED.find(({ key }) => key === wanted).value.data;
const shown = async (interaction) => (await interaction.edit()).response;

const WAYS = {
  store: (folder) => copyFileSync(pathOf('kiryoku.sqlite'), join(folder, 'kiryoku.sqlite')),
  backup: (folder) =>
    kiryoku(['restore', pathOf('backup.jsonl')], { env: { KIRYOKU_DATA_DIR: folder, NODE_OPTIONS: CLOCK } }),
};

/** Gives the stand-in the server, channels and messages that the old bot knew. */
function restoreDiscord(discord) {
  const { world } = discord;
  const { bot, guildId, channels, users, messages, waitingToken } = JSON.parse(readFileSync(pathOf('discord.json')));
  Object.assign(world, { bot, guildId, channel: channels[0] });
  for (const channel of channels) world.channels.set(channel.id, channel);
  for (const message of Object.values(messages)) world.messages.set(message.id, structuredClone(message));
  const waiting = world.messages.get(messages.waiting.id);
  world.interactions.set(waitingToken, {
    type: InteractionType.ApplicationCommand,
    acknowledgedAt: 1,
    original: waiting,
  });
  const [aoi, ren] = [users.aoi, users.ren].map((user) => {
    const player = makePlayer(discord, user.username);
    Object.assign(player.who, { user, isManager: user === users.ren });
    return player;
  });
  return { aoi, ren, old: messages, waiting };
}

test('the fixtures hold every collection of their time, and each is still registered', () => {
  const names = [...new Set(SAVED.map(({ key }) => key.split(':')[0]))];
  expect(names.join(' ')).toBe(
    'entries match-index matches members placeholders profiles report-ids reports rosters server-index servers tests',
  );
  expect(Object.values(COLLECTIONS).map(({ name }) => name)).toEqual(expect.arrayContaining(names));
});

test.each(Object.keys(WAYS))('an old %s opens whole, its match goes on, and the old buttons work', async (way) => {
  const club = await openClub({ nodeOptions: [CLOCK] });
  onTestFinished(() => club.close());
  const { discord, folder } = club;
  const { aoi, ren, old, waiting } = restoreDiscord(discord);
  await WAYS[way](folder);
  expect(await rawEntries({ dataDir: folder })).toEqual(
    SAVED.map(({ key, ...rest }) => `kiryoku:${key} ${JSON.stringify(rest)}`),
  );

  await club.startBot({ KIRYOKU_ENGINE: TINY_ENGINE });
  await expect.poll(() => waiting.content, { timeout: 30_000 }).toContain('was restarted');

  const { id } = aoi.who.user;
  const copy = JSON.parse((await aoi.click(old.forget, /copy/).followUp()).files[0].data);
  expect(copy).toMatchObject({
    settings: savedAt(`members:${id}`),
    profile: savedAt(`profiles:${id}`),
    reports: savedAt(`report-ids:${id}`).map((listed) => savedAt(`reports:${listed.id}`)),
    leaderboards: { [discord.world.guildId]: savedAt(`entries:${discord.world.guildId}:2610`).slice(0, 3) },
    matches: { length: 1 },
  });

  const board = await aoi.board(() => aoi.select(old.board, '2g'));
  // Three seconds had been used.
  expect(board.content).toMatch(/Move 5, .*`P-2f`\nMove 6, .*9:([0-4]\d|5[0-7])/s);

  const fourth = await shown(ren.click(old.report, /more/));
  expect(old.report.embeds.map(({ title }) => title)).not.toContain(fourth.embeds[0].title);
  expect((await shown(ren.click(fourth, /Better line/))).embeds[0].footer.text).toMatch(/^1 \/ /);
  expect((await shown(ren.click(old.report, /Flip/))).embeds[0].title).toBe(old.report.embeds[1].title);
  expect((await shown(ren.click(old.report, /KIF/))).attachments[0].filename).toMatch(/\.kif$/);
  expect((await shown(aoi.click(old.profile, /Retry/))).content).toContain('Solved 0 of');
  expect((await shown(aoi.click(old.profile, /My games/))).content.split('\n')).toHaveLength(3);
  expect((await shown(aoi.click(old.weeklyPost, /My place/))).content).toContain('No. 1 of 1 (3 games)');
  const reopened = await ren.click(old.weeklyPost, /best game/).edit(isReport);
  expect((await shown(ren.click(reopened.response, /Try it/))).content).toContain('Position 1 of');
  const profile = wordsOf(await shown(aoi.command('profile')));
  expect(profile).toContain('Commonest mistakes');
  const [, rank] = /Shogi Wars rank: about (\d+ (?:kyu|dan))/.exec(profile);
  const [suggested] = (await discord.autocomplete('play', { opponent: '' }, 'opponent', aoi.who).callback()).body.data
    .choices;
  expect(suggested.name).toBe(`${rank} (nearest to your rank)`);
  expect((await shown(ren.click(old.strike, /Put all back/))).content).toContain('Struck: 0');
  expect(wordsOf(await shown(ren.command('leaderboard', { 'weeks-ago': 1 })))).toMatch(/aoi: 3 games.*ren: 1 game/s);
  expect((await shown(ren.command('settings server'))).content).toContain('Tokyo');

  await shown(aoi.click(old.forget, /Delete/));
  expect((await rawEntries({ dataDir: folder })).filter((entry) => entry.includes(id))).toEqual([]);
});
