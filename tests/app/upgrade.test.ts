// Stores, backups and messages that earlier releases wrote. See the README beside each.
import { copyFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { InteractionType } from 'discord.js';
import { expect, onTestFinished, test } from 'vitest';
import { COLLECTIONS } from '../../src/store/store.ts';
import { freePort } from '../../tools/support/free-port.ts';
import { isReport, openClub, TINY_ENGINE, wordsOf } from '../support/bot.ts';
import { kiryoku } from '../support/cli.ts';
import { rawEntries } from '../support/club.ts';
import { makePlayer, optionsOf } from '../support/discord/player.ts';
import { startLishogi } from '../support/lishogi.ts';
import { preloadFor } from '../support/sites.ts';
import { apiOf, linkIn } from '../support/web.ts';

const pathOf = (name: string) => fileURLToPath(new URL(`../fixtures/${name}`, import.meta.url));
/** Within an hour of when the fixtures were made, so that nothing in them has expired. */
const CLOCK = `--import=${new URL('../fixtures/7e79f84/clock.mjs?now=2020-01-13T13:00Z', import.meta.url)}`;
const COMMITS = ['7e79f84', 'c3ceafa'];

const savedBy = (commit: string) =>
  readFileSync(pathOf(`${commit}/backup.jsonl`), 'utf8')
    .trim()
    .split('\n')
    .slice(1, -1)
    .map((line) => JSON.parse(line));

const shown = async (interaction) => (await interaction.edit()).response;

const WAYS = {
  store: (commit, folder) => copyFileSync(pathOf(`${commit}/kiryoku.sqlite`), join(folder, 'kiryoku.sqlite')),
  backup: (commit, folder) =>
    kiryoku(['restore', pathOf(`${commit}/backup.jsonl`)], { env: { KIRYOKU_DATA_DIR: folder, NODE_OPTIONS: CLOCK } }),
};

/** Gives the stand-in the server, channels and messages that the old bot knew. */
function restoreDiscord(discord, commit: string) {
  const { world } = discord;
  const { bot, guildId, channels, users, messages, waitingToken } = JSON.parse(
    readFileSync(pathOf(`${commit}/discord.json`)),
  );
  Object.assign(world, { bot, guildId, channel: channels[0] });
  for (const channel of channels) world.channels.set(channel.id, channel);
  for (const message of Object.values(messages)) world.messages.set(message.id, structuredClone(message));
  const waiting = world.messages.get(messages.waiting?.id);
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

/** A club with all that the commit stored, before its bot is started. */
async function openOldClub(commit: string, way: string, nodeOptions = []) {
  const club = await openClub({ nodeOptions: [CLOCK, ...nodeOptions] });
  onTestFinished(() => club.close());
  const saved = savedBy(commit);
  await WAYS[way](commit, club.folder);
  expect(await rawEntries({ dataDir: club.folder })).toEqual(
    saved.map(({ key, ...rest }) => `kiryoku:${key} ${JSON.stringify(rest)}`),
  );
  const savedAt = (wanted: string) => saved.find(({ key }) => key === wanted).value.data;
  return { club, savedAt, ...restoreDiscord(club.discord, commit) };
}

test('the fixtures hold every version of every collection, and no other', () => {
  const saved = COMMITS.flatMap(savedBy).map(({ key, value }) => `${key.split(':')[0]} ${value.version}`);
  const registered = Object.values(COLLECTIONS).flatMap(({ name, upgrades }) =>
    [undefined, ...upgrades].map((_, index) => `${name} ${index + 1}`),
  );
  expect([...new Set(saved)].sort()).toEqual(registered.sort());
});

test.each(Object.keys(WAYS))(
  'a %s of 7e79f84 opens whole, its match goes on, and the old buttons work',
  async (way) => {
    const { club, savedAt, aoi, ren, old, waiting } = await openOldClub('7e79f84', way);
    const { discord, folder } = club;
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
  },
);

test.each(Object.keys(WAYS))(
  'a %s of c3ceafa opens whole, with its challenges, puzzles, accounts and pages',
  async (way) => {
    const lishogi = await startLishogi();
    lishogi.addAccount('aoi81');
    const { club, savedAt, aoi, ren, old } = await openOldClub('c3ceafa', way, preloadFor(lishogi));
    const port = await freePort();
    const origin = `http://127.0.0.1:${port}`;
    await club.startBot({ KIRYOKU_ENGINE: TINY_ENGINE, KIRYOKU_PUBLIC_URL: origin, KIRYOKU_WEB_PORT: `${port}` });

    const { id } = aoi.who.user;
    const copy = JSON.parse((await aoi.click(old.forget, /copy/).followUp()).files[0].data);
    expect(Object.values(copy)).toEqual(
      expect.arrayContaining(['members', 'profiles', 'puzzle-progress'].map((name) => savedAt(`${name}:${id}`))),
    );
    const page = linkIn(old.report, /Walk through/).replace('https://shogi.example', origin);
    expect(await apiOf(page).screen()).toMatchObject({ kind: 'review', frames: { length: 53 } });

    const link = linkIn(await shown(aoi.click(old.challenge, /Tap to move/)), /my board/);
    expect((await aoi.board(() => apiOf(link).act('move', '2g2f'))).content).toMatch(
      /Move 3, .*`P-2f`.*3 days a move/s,
    );
    expect((await ren.board(() => ren.select(old.board, '2g'))).content).toContain('Move 2, Kiryoku');
    expect((await ren.board(() => ren.click(old.offer, /Accept/))).content).toContain('Lance');
    expect((await shown(aoi.click(old.puzzle, /Hint/))).content).toMatch(/Hint: (move|drop) the/);
    expect((await shown(aoi.click(old.daily, /Solve it/))).content).toContain('Answer: ');
    await aoi.select(old.digest, optionsOf(old.digest)[0].value).edit(isReport);
    expect((await shown(aoi.command('follow'))).content).toContain('aoi81');
    expect(wordsOf(await shown(ren.command('leaderboard')))).toMatch(/Club rating.*aoi.*ren/s);

    await shown(aoi.click(old.forget, /Delete/));
    expect((await rawEntries({ dataDir: club.folder })).filter((entry) => entry.includes(id))).toEqual([]);
  },
);
