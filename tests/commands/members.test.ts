// /profile, /leaderboard, /settings and /forget through one bot. Later tests build on the games of earlier ones.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { MessageFlags } from 'discord.js';
import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { writeKif } from '../../src/kifu/write-kif.ts';
import { legalMovesAt } from '../../src/play/match/choices.ts';
import { openStore } from '../../src/store/store.ts';
import { CARELESS_GAME, isReport, openClub, TINY_ENGINE, wordsOf } from '../support/bot.ts';
import { calibrate } from '../support/calibration.ts';
import { log, rawEntries } from '../support/club.ts';
import { answerTo, isOver, makePlayer, optionsOf } from '../support/discord/player.ts';
import { csaRecord } from '../support/floodgate-records.ts';
import { randomGame } from '../support/random-games.ts';

const PRIVATE = { flags: MessageFlags.Ephemeral };

let club: Awaited<ReturnType<typeof openClub>>;
let discord: typeof club.discord;
let bot: Awaited<ReturnType<typeof club.startBot>>;
let settings: object;
let aoi: ReturnType<typeof makePlayer>;
let ren: typeof aoi;
let admin: typeof aoi;

beforeAll(async () => {
  club = await openClub();
  discord = club.discord;
  // The tiny engine, with a model by which every game is a 1 dan's.
  const path = join(club.folder, 'tiny.json');
  writeFileSync(path, readFileSync(TINY_ENGINE));
  calibrate(path, { offset: 1 });
  settings = { KIRYOKU_ENGINE: path, KIRYOKU_MEMBER_RATE: '1000' };
  bot = await club.startBot(settings);
  [aoi, ren, admin] = ['aoi *@everyone*', 'ren', 'admin'].map((name) => makePlayer(discord, name));
  admin.who.isManager = true;
});
afterAll(() => club.close());

/** The message once it has been filled in. */
const shown = async (interaction) => (await interaction.edit()).response;
const usisOf = (seed: number) => randomGame(seed, { plies: 52 }).moves.map(({ usi }) => usi);
const rate = async (player, values) => (await player.command('rate', values).edit(isReport)).response;
const stored = async (text: string) =>
  (await rawEntries({ dataDir: club.folder })).filter((entry) => entry.includes(text));
const profileOf = async ({ who }) =>
  JSON.parse((await stored(`profiles:${who.user.id}`))[0].replace(/^\S+/, '')).value.data;

test('site names tell /rate the side, and a game counts once in any form', async () => {
  expect((await shown(aoi.command('profile'))).content).toContain('No games count for you yet');
  const file = { name: 'game.kif', data: writeKif(randomGame(1, { plies: 52 })) };
  expect((await rate(aoi, { file })).content).toContain('Your game?');
  expect(await shown(aoi.command('settings me', { names: 'other、AOI 三段' }))).toMatchObject({
    ...PRIVATE,
    content: expect.stringContaining('other, AOI\n'),
  });
  expect((await rate(aoi, { file })).content).toMatch(/Added to your \/profile.*this week/);
  expect((await rate(aoi, { moves: usisOf(1).join(' '), side: 'black' })).content).toContain('already in');
  expect((await rate(ren, { file, side: 'black' })).content).toContain('another member');
  for (const seed of [2, 3]) await rate(aoi, { moves: usisOf(seed).join(' '), side: 'white' });

  const profile = await shown(aoi.command('profile'));
  expect(wordsOf(profile)).toMatch(/3 games: 0 played here, 3 posted\nShogi Wars rank: about \d dan.*Endgame/s);
  expect(profile).toMatchObject({ flags: 0, attachments: [{ description: expect.stringContaining('After game 3') }] });
});

test('a worst position is tried by typing and by menus, and stays solved', async () => {
  const profile = await shown(aoi.command('profile'));
  const question = await shown(aoi.click(profile, /Retry/));
  expect(question).toMatchObject({ ...PRIVATE, content: expect.stringContaining('Solved 0 of') });
  const [, , gameId, ply] = question.components[0].components[0].custom_id.split(':');
  const { games } = await profileOf(aoi);
  const { played, line, sfen } = games.find(({ id }) => id === gameId).puzzles.find((each) => each.ply === Number(ply));
  const box = (await aoi.click(question, /Type/).callback()).body.data;
  const type = (text: string) => discord.submitModal(box, [text], aoi.who, question);

  expect((await type('hello').followUp()).response).toMatchObject({
    ...PRIVATE,
    content: expect.stringContaining("can't read"),
  });
  const again = await shown(type(played));
  expect(again.content).toContain('what was played in the game');
  expect(again.content).not.toContain('Best');

  let answer = await shown(aoi.select(again, line[0].slice(0, 2)));
  if (optionsOf(answer).length > 0) answer = await shown(aoi.select(answer, line[0].slice(0, 4)));
  if (!answer.content.includes('Correct'))
    answer = await shown(aoi.click(answer, line[0].endsWith('+') ? /^Promote/ : /^Don't/));
  expect(answer.content).toMatch(/Correct!.*Best: .*In the game: .*Solved 1 of/s);
  const other = legalMovesAt(sfen).find((usi) => usi !== played && usi !== line[0]);
  expect((await shown(type(other))).content).toMatch(/Not yet: |about as good/);

  const next = await shown(aoi.click(profile, /Retry/));
  expect(next.attachments[0].description).not.toBe(question.attachments[0].description);
  expect((await shown(aoi.click(next, /Show the answer/))).content).toMatch(/Best: .*Solved 1 of/s);
});

test('the leaderboard shows the week and the own place, and only an admin strikes from it', async () => {
  const board = await shown(aoi.command('leaderboard'));
  expect(board.content).toMatch(/Strongest play: No. 1 of 1 .*Most improved: no place.*No. 1 of 1 \(3 games\)/s);
  expect(board.embeds[0].description).toContain('aoi \\*@\u200beveryone\\*: 3 games (3 posted)');
  expect(isReport(await ren.click(board, /best game/).edit())).toBe(true);
  expect(wordsOf(await shown(aoi.command('leaderboard', { 'weeks-ago': 1 })))).toContain('No games count');

  const strike = { strike: aoi.who.user };
  expect((await answerTo(ren.command('leaderboard', strike))).content).toContain('Manage Server');
  const list = await shown(admin.command('leaderboard', strike));
  expect((await answerTo(ren.click(list, /Strike all/))).content).toContain('Manage Server');
  await shown(admin.select(list, optionsOf(list)[0].value));
  expect((await shown(aoi.command('leaderboard'))).content).toMatch(/Strongest play: no place.*2 games/s);
  await shown(admin.click(list, /Put all back/));
  await shown(aoi.command('settings me', { leaderboard: false }));
  expect(wordsOf(await shown(ren.command('leaderboard')))).toContain('No games count');
  const refused = await ren.click(board, /best game/).edit();
  expect([isReport(refused), refused.body.content]).toEqual([false, expect.stringContaining('no longer')]);
  await shown(aoi.command('settings me', { leaderboard: true }));
  expect(isReport(await ren.click(board, /best game/).edit())).toBe(true);
  expect((await shown(aoi.command('leaderboard'))).content).toContain('3 games');
});

test('a month has its own tables, and only an admin gets them as CSV', async () => {
  expect(wordsOf(await shown(ren.command('leaderboard', { period: 'month' })))).toMatch(/Monthly.*3 games.*month's/s);
  expect(wordsOf(await shown(ren.command('leaderboard', { period: 'last-month' })))).toContain('count for this month');
  expect((await answerTo(ren.command('leaderboard', { period: 'month', 'weeks-ago': 1 }))).content).toContain(
    'not both',
  );
  expect((await answerTo(ren.command('leaderboard', { csv: true }))).content).toContain('Manage Server');
  const { files, response } = await admin.command('leaderboard', { csv: true, period: 'month' }).edit();
  expect([files[0].name, response]).toMatchObject([expect.stringMatching(/month-\d{4}-\d\d-01\.csv$/), PRIVATE]);
  expect(String(files[0].data)).toContain('"Most active",1,"aoi *@everyone*",3,3,');
});

test('a greeting is answered briefly in its language, and the rules are a button away', async () => {
  const greet = (text: string) =>
    ren.expecting(
      ({ line }) => /^POST \/channels/.test(line),
      () => discord.say(text, { ...ren.who, direct: true }),
    );
  expect((await greet('Hello! 👋')).content).toMatch(/^Hello!.*\/play.{0,100}$/);
  expect((await greet('こんばんは〜')).content).toMatch(/^よろしく.*\/play/);
  for (const [locale, label, foul] of [
    ['en-US', /Rules/, 'Dropping a pawn'],
    ['ja', /ルール/, '二歩'],
  ]) {
    const player = makePlayer(discord, 'new', locale);
    const rules = await shown(player.click(await answerTo(player.command('help')), label));
    expect(rules).toMatchObject({ ...PRIVATE, attachments: [{ filename: 'rules.png' }] });
    expect(wordsOf(rules)).toContain(foul);
  }
});

test('"I was White" counts a posted game once, and the profile then names the opponent and reopens it', async () => {
  const [poster, opponent] = ['poster', 'opponent'].map((name) => makePlayer(discord, name));
  const game = { ...randomGame(4, { plies: 52 }), black: { name: '*Sora*' }, white: { name: 'Umi' } };
  const report = await rate(poster, { file: { name: 'game.kif', data: writeKif(game) } });
  const claimed = await shown(opponent.click(report, /I was White/));
  expect(claimed).toMatchObject({ ...PRIVATE, content: expect.stringContaining('Added to your /profile') });
  expect(wordsOf(claimed)).toContain('Tip for White');
  expect((await shown(opponent.click(report, /I was White/))).content).toContain('already in');
  expect(await stored(`"memberId":"${opponent.who.user.id}","guildId"`)).toHaveLength(1);

  await shown(poster.click(await answerTo(poster.command('forget')), /Delete/));
  const profile = await shown(opponent.command('profile'));
  expect(wordsOf(profile)).toMatch(/Commonest mistakes\*\*\n.+: \d+ times?\n.*Tip: /s);
  const list = await shown(opponent.click(profile, /My games/));
  expect(list.content).toContain('v \\*Sora\\* · White');
  expect((await shown(opponent.select(list, optionsOf(list)[0].value))).embeds[0].description).toBe(
    claimed.embeds[0].description,
  );

  const strike = await shown(admin.command('leaderboard', { strike: opponent.who.user }));
  const [change, open] = optionsOf(strike);
  expect(change.label).toMatch(/^Strike: .* v \*Sora\*$/);
  expect((await answerTo(ren.select(strike, open.value))).content).toContain('Manage Server');
  expect(await shown(admin.select(strike, open.value))).toMatchObject({
    ...PRIVATE,
    embeds: { 0: { description: claimed.embeds[0].description } },
  });

  expect((await shown(opponent.click(claimed, /I was Black/))).content).toContain('now has this side');
  expect((await profileOf(opponent)).games).toMatchObject([{ side: 'black', opponent: 'Umi' }]);
  await shown(opponent.click(await answerTo(opponent.command('forget')), /Delete/));
  expect(await stored(opponent.who.user.id)).toEqual([]);
});

test('a game can be removed, and a profile kept private', async () => {
  const list = await shown(ren.click(await shown(ren.command('profile')), /My games/));
  expect((await shown(ren.select(list, optionsOf(list).at(-1).value))).content).toMatch(/no longer.*No games/s);

  const member = aoi.who.user;
  expect(await shown(ren.command('profile', { member }))).toMatchObject({ components: [], attachments: { length: 1 } });
  const elsewhere = discord.command('profile', { member }, { ...ren.who, direct: true });
  expect((await shown(elsewhere)).content).toContain('no profile here');
  await shown(aoi.command('settings me', { private: true }));
  expect((await ren.command('profile', { member }).followUp()).body.content).toContain('keeps it private');
  expect(await shown(aoi.command('profile'))).toMatchObject({ ...PRIVATE, attachments: { length: 1 } });
});

test("a member's language, notation and pieces hold in a report", async () => {
  const reportFor = (player) => player.command('rate', { moves: CARELESS_GAME }).edit(isReport);
  const player = makePlayer(discord, 'mio');
  const set = (values) => shown(player.command('settings me', values));
  expect((await set({ language: 'ja', notation: 'western' })).content).toContain('あなたの設定');
  const kanji = await reportFor(player);
  expect(kanji.body.embeds[1].title).toMatch(/手目 [A-Z][-x]\d[a-i]/);
  await set({ pieces: 'letters' });
  const letters = await reportFor(player);
  expect([0, 1].map((index) => letters.files[index].data.equals(kanji.files[index].data))).toEqual([true, false]);
  await set({ language: 'auto', notation: 'japanese' });
  expect((await reportFor(player)).body.embeds[1].title).toMatch(/^Move \d+: [▲△]/);
});

test('and in a match: its menus, suggestions, chat moves and boards, and a change takes effect at the next move', async () => {
  const player = makePlayer(discord, 'sora');
  await shown(player.command('settings me', { notation: 'japanese', pieces: 'letters' }));
  const first = await player.board(() => player.command('play', { opponent: 'close' }));
  expect(optionsOf(first).map(({ label }) => label)).toContain('P pawn on ７七');
  expect(await player.suggestions('7776')).toEqual([{ name: '▲７六歩', value: '7g7f' }]);
  const say = (move: string) => player.board(() => player.say(`<@${discord.world.bot.id}> ${move}`, first.channel_id));
  const second = await say('7776');
  expect(second.content).toContain('Move 1, You: `▲７六歩`');
  expect(second.attachments[0].description).toContain('king 5九');
  await shown(player.command('settings me', { language: 'ja', notation: 'western' }));
  expect((await say('1716')).content).toContain('3手目 あなた：`P-1f`');
});

test("engines' own evaluations add the Floodgate rates, and count for nobody", async () => {
  const report = await rate(ren, { file: { name: 'game.csa', data: csaRecord() }, side: 'black' });
  expect(report.attachments[1].filename).toBe('floodgate.png');
  expect(report.embeds[1].description).toMatch(/north, judged by south\nBad-move rate: 50.0% \(2 of 4 moves\)/);
  expect(report.content).toContain('a program played');
});

test('a finished match counts as one, and its record does not count again', async () => {
  const player = makePlayer(discord, 'kai');
  let board = await player.board(() => player.command('play', { opponent: 'close' }));
  const move = (text: string) => player.command('move', { move: text }, board.channel_id);
  for (let moves = 0; moves < 15 && !isOver(board); moves++) {
    const choices = await player.suggestions('');
    const quiet = choices.filter(({ value }) => /[g-i]$/.test(value));
    const { value } = quiet[(5 * moves) % quiet.length] ?? choices[0];
    board = await player.board(() => move(value));
  }
  const question = await answerTo(move('resign'));
  const report = await player.expecting(isReport, async () => {
    board = await player.board(() => player.click(question, /Yes/));
  });
  expect(report.content).toContain('Added to your /profile');
  const file = { name: 'match.kif', data: discord.world.blobs.get(board.attachments[1].url) };
  expect((await rate(player, { file, side: 'white' })).content).toContain('counts when it ends');
  expect(wordsOf(await shown(player.command('leaderboard')))).toContain('kai: 1 game (1 played)');
});

test('only a manager sets the server up, and a post that fell due while the bot was down is made', async () => {
  const values = { channel: discord.world.channel.id, day: 'friday', hour: 20, timezone: 'new york' };
  expect(await answerTo(ren.command('settings server', values))).toMatchObject({
    ...PRIVATE,
    content: expect.stringContaining('Manage Server'),
  });
  expect((await shown(admin.command('settings server', { timezone: 'Mars' }))).content).toContain(
    'no time zone "Mars"',
  );
  const choices = await discord.autocomplete('settings server', { timezone: 'tok' }, 'timezone', admin.who).callback();
  expect(choices.body.data.choices[0].value).toBe('Asia/Tokyo');
  expect((await shown(admin.command('settings server', values))).content).toMatch(
    /<#\d+>.*Friday at 20:00 \(America.*York/s,
  );

  await bot.stop();
  // The week has ended just now.
  const store = openStore({ dataDir: club.folder, reportDays: 90 }, log);
  await store.servers.update(discord.world.guildId, ({ calendar, post, ...rest }) => ({
    ...rest,
    calendar: { ...calendar, since: Date.now(), closed: [Date.now()] },
    post: { ...post, dueAt: Date.now() },
  }));
  await store.close();
  const post = await aoi.expecting(
    ({ line }) => /^POST \/channels/.test(line),
    async () => {
      bot = await club.startBot(settings);
    },
  );
  expect(post).toMatchObject({ attachments: [{ filename: 'leaderboard.png' }] });
  expect(await shown(aoi.click(post, /My place/))).toMatchObject({
    ...PRIVATE,
    content: expect.stringContaining('No. 1 of 2 (3 games)'),
  });
});

test("an admin sets the server's pieces and daily puzzle, and a member shares puzzles only by choice", async () => {
  const set = async (values) => (await shown(admin.command('settings server', values))).content;
  expect(await set({})).toMatch(/Daily puzzle: off.*Pieces: Kanji/s);
  expect(await set({ 'puzzle-channel': discord.world.channel.id, pieces: 'marks' })).toContain(
    `puzzle: <#${discord.world.channel.id}> at 20:00`,
  );
  expect(await set({ games: 'all' })).toMatch(/Daily puzzle: <#.*Pieces: Move marks/s);
  expect(await set({ puzzle: false, pieces: 'kanji' })).toMatch(/Weekly post: <#.*Daily puzzle: off/s);

  const own = async (values) => (await shown(ren.command('settings me', values))).content;
  expect(await own({ pieces: 'marks' })).toMatch(/Move marks.*for you alone/s);
  expect(await own({ pieces: 'auto', 'share-puzzles': true })).toMatch(/server's choice.*shared with the server/s);
});

test('/forget hands over the data, and then no byte of the store has the id, though a report was under way', async () => {
  const { id } = aoi.who.user;
  await aoi.board(() => aoi.command('play'));
  const question = await answerTo(aoi.command('forget'));
  const copy = await aoi.click(question, /copy/).followUp();
  expect(copy.response).toMatchObject(PRIVATE);
  expect(JSON.parse(copy.files[0].data)).toMatchObject({
    settings: { siteNames: ['other', 'AOI'] },
    profile: { games: { length: 3 } },
    matches: { length: 1 },
    reports: { length: 5 },
  });
  expect(String(copy.files[0].data)).not.toContain(ren.who.user.id);

  const hasId = () => readdirSync(club.folder).some((name) => readFileSync(join(club.folder, name)).includes(id));
  expect(hasId()).toBe(true);
  const release = discord.holdDownloads();
  const late = aoi.command('rate', { file: { name: 'late.usi', data: usisOf(4).join(' ') }, side: 'black' });
  await late.callback();
  expect((await shown(aoi.click(question, /Delete/))).content).toContain('has been deleted');
  release();
  expect((await late.edit(isReport)).body.components).toEqual([]);
  expect(await stored(id)).toEqual([]);
  await vi.waitUntil(() => !hasId(), { timeout: 30_000, interval: 200 });
});

test("a server's data goes when the bot is removed, and not in an outage", async () => {
  const { guildId: id } = discord.world;
  discord.gateway.dispatch('GUILD_DELETE', { id, unavailable: true });
  await answerTo(discord.command('help', {}, { direct: true }));
  expect(await stored(`servers:${id}`)).toHaveLength(1);
  discord.gateway.dispatch('GUILD_DELETE', { id });
  await vi.waitUntil(async () => (await stored(id)).length === 0, { timeout: 30_000, interval: 200 });
});
