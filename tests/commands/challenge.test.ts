import { ChannelType, MessageFlags } from 'discord.js';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { readRecord } from '../../src/kifu/read.ts';
import { openStore } from '../../src/store/store.ts';
import { isReport, openClub } from '../support/bot.ts';
import { log, rawEntries } from '../support/club.ts';
import { answerTo, isBoard, isOver, makePlayer, optionsOf } from '../support/discord/player.ts';
import { randomGame } from '../support/random-games.ts';

const SETTINGS = { KIRYOKU_MESSAGE_CONTENT: 'true' };
/** Black mates with the seventh move. */
const MATE = '7g7f 6a7b 8h3c+ 4a4b 3c4b 5a6a G*5b'.split(' ');
const POLL = { timeout: 30_000 };

let club: Awaited<ReturnType<typeof openClub>>;
let discord: typeof club.discord;
let bot: Awaited<ReturnType<typeof club.startBot>>;
let store: ReturnType<typeof openStore>;

beforeAll(async () => {
  club = await openClub({ allowMessageContent: true });
  discord = club.discord;
  bot = await club.startBot(SETTINGS);
  store = openStore({ dataDir: club.folder, reportDays: 90 }, log);
});
afterAll(async () => {
  await store.close();
  await club.close();
});

const idOf = (player) => player.who.user.id;
const newMembers = (...names) => names.map((name) => makePlayer(discord, name));
const postedIn = (thread) =>
  [...discord.world.messages.values()].filter(
    ({ channel_id, author, flags }) => channel_id === thread && author.bot && !(flags & MessageFlags.Ephemeral),
  );
const withFile = (thread, name) =>
  postedIn(thread).filter(({ attachments }) => attachments.some(({ filename }) => filename === name));
const requestOf = (message) =>
  discord.requests.find(({ method, response }) => method === 'POST' && response?.id === message.id);
const notifiedBy = (message) => requestOf(message).body.allowed_mentions.users;
const reportIn = async (thread) =>
  (await discord.waitFor((request) => isReport(request) && request.response.channel_id === thread)).response;
const recordOf = (board) => readRecord(discord.world.blobs.get(board.attachments[1].url));
const movesOf = (board) => recordOf(board).moves.map(({ usi }) => usi);

const offerOf = (challenger, opponent, terms = {}) =>
  answerTo(
    challenger.command('challenge', { ...(opponent && { member: opponent.who.user }), side: 'black', ...terms }),
  );

async function begin(black, white, terms = {}) {
  const offer = await offerOf(black, white, terms);
  return white.board(() => white.click(offer, /Accept/));
}

async function expectRefusal(interaction, pattern: RegExp) {
  const { body } = await interaction.callback();
  const answer = body.data?.content ? body.data : (await interaction.followUp()).body;
  expect(answer).toMatchObject({ flags: MessageFlags.Ephemeral, content: expect.stringMatching(pattern) });
}

const WAYS = {
  '/move': (player, usi, board) => player.command('move', { move: usi }, board.channel_id),
  chat: (player, usi, board) => player.say(usi, board.channel_id),
  mentions: (player, usi, board) => player.say(`<@${discord.world.bot.id}> ${usi}`, board.channel_id),
  /** A step that has only one choice is skipped. */
  async menus(player, usi, board) {
    let message = board;
    for (const value of [usi.slice(0, 2), usi.slice(0, 4)]) {
      if (!optionsOf(message).some((option) => option.value === value)) continue;
      const step = player.select(message, value);
      if (!(await step.callback()).body.data) return;
      message = step.message;
    }
    const isIt = ({ custom_id }) => custom_id.endsWith(`${usi}!`);
    const components = message.components.flatMap((row) => row.components).filter(isIt);
    player.click({ ...message, components: [{ type: 1, components }] }, /./);
  },
};

async function play(players, moves, first, way = WAYS['/move']) {
  let board = first;
  for (const [ply, usi] of moves.entries()) board = await players[0].board(() => way(players[ply % 2], usi, board));
  return board;
}

test.each(Object.keys(WAYS))('two members play a whole game by %s, and each is told of their turn', async (way) => {
  const [aoi, ren] = newMembers('aoi', 'ren');
  const first = await begin(aoi, ren);
  const thread = first.channel_id;
  expect(discord.world.channelOf(thread)).toMatchObject({ type: ChannelType.PublicThread, name: '▲aoi vs △ren' });
  expect(notifiedBy(first)).toEqual([idOf(aoi), idOf(ren)]);
  const second = await play([aoi], MATE.slice(0, 1), first, WAYS[way]);
  expect(notifiedBy(second)).toEqual([idOf(ren)]);

  const last = await play([ren, aoi], MATE.slice(1), second, WAYS[way]);
  expect(recordOf(last)).toMatchObject({
    black: { name: 'aoi' },
    white: { name: 'ren' },
    winner: 'black',
    ending: 'mate',
  });
  expect(movesOf(last)).toEqual(MATE);
  expect(last.content).toContain(`<@${idOf(aoi)}> club rating: 1500 → 1662 (+162)`);
  await reportIn(thread);
  expect([...withFile(thread, 'board.png'), ...withFile(thread, 'squares.png')].map(({ id }) => id)).toEqual([last.id]);
});

test('an offer is answered only by whom it concerns, and only once', async () => {
  const [aoi, ren, mio] = newMembers('aoi', 'ren', 'mio');
  await expectRefusal(aoi.command('challenge', { member: aoi.who.user }), /yourself/);
  await expectRefusal(aoi.command('challenge', { member: discord.world.bot }), /Bots/);
  const asked = aoi.command('challenge', { member: ren.who.user, handicap: 'rook', side: 'white', clock: '1d' });
  const offer = await answerTo(asked);
  expect(offer.content).toContain(`Rook handicap, given by <@${idOf(aoi)}> · 1 day a move`);
  expect((await asked.callback()).body.data.allowed_mentions.users).toEqual([idOf(ren)]);
  await expectRefusal(aoi.click(offer, /Accept/), /yourself/);
  for (const label of [/Accept/, /Decline/]) await expectRefusal(mio.click(offer, label), /other members/);
  await expectRefusal(ren.click(offer, /Withdraw/), /Only the member/);
  expect((await ren.click(offer, /Decline/).edit()).response).toMatchObject({ components: [] });
  await expectRefusal(ren.click(offer, /Accept/), /no longer open/);

  const open = await offerOf(aoi, null);
  const clicks = [];
  const board = await aoi.board(() => clicks.push(ren.click(open, /Accept/), mio.click(open, /Accept/)));
  await expectRefusal(clicks[board.content.includes(idOf(ren)) ? 1 : 0], /no longer open/);
  await expectRefusal(ren.command('move', { move: 'hint' }, board.channel_id), /no hints|two players/);
  const aborted = await aoi.board(() => aoi.click(board, /Abort/));
  expect(aborted.content).toMatch(/aborted/);
  expect(aborted.content).not.toMatch(/club rating/);
});

test('nobody else can move, the position is not analysed, and a take-back needs consent', async () => {
  const [aoi, ren, mio] = newMembers('aoi', 'ren', 'mio');
  const first = await begin(aoi, ren);
  const thread = first.channel_id;
  await mio.board(() => mio.command('play', { opponent: 'full' }));
  await expectRefusal(mio.select(first, '7g'), /two players/);
  await expectRefusal(mio.click(first, /Resign/), /two players/);
  await expectRefusal(mio.command('move', { move: '7g7f' }, thread), /two players/);
  await expectRefusal(ren.select(first, '7g'), /opponent's turn/);
  await expectRefusal(ren.command('move', { move: '7g7f' }, thread), /opponent's turn/);
  await expectRefusal(aoi.command('move', { move: 'hint' }, thread), /no hints/);
  expect(await ren.suggestions('')).toEqual([]);

  const board = await play([aoi, ren], ['5g5f', '1c1d', '5f5e'], first);
  await expectRefusal(aoi.command('move', { move: 'abort' }, thread), /no longer be aborted/);
  expect((await mio.command('rate', { moves: '5g5f 1c1d 5f5e' }).followUp()).body.content).toMatch(/match under way/);
  const request = await aoi.board(() => aoi.click(board, /Take back/));
  expect(notifiedBy(request)).toEqual([idOf(ren)]);
  await expectRefusal(aoi.click(request, /Allow/), /opponent has to answer/);
  const undone = await ren.board(() => ren.click(request, /Allow/));
  expect(undone.content).not.toContain('P-5e');

  const question = await answerTo(ren.click(undone, /Resign/));
  await play([aoi], ['2g2f'], undone);
  const last = await ren.board(() => ren.click(question, /Yes/));
  expect(movesOf(last)).toEqual(['5g5f', '1c1d', '2g2f']);
  expect(last.content).toContain('1500 → 1338');

  await expectRefusal(mio.click(last, /Rematch/), /two players/);
  await answerTo(ren.click(last, /Rematch/));
  const rematch = await aoi.board(() => aoi.click(last, /Rematch/));
  expect(rematch).toMatchObject({ channel_id: thread, content: expect.stringContaining(`▲ <@${idOf(ren)}>`) });
});

test('/move picks the match by its thread, or else by whose turn it is, or else asks', async () => {
  const [aoi, ren] = newMembers('aoi', 'ren');
  const againstRen = await begin(aoi, ren);
  const againstBot = await aoi.board(() => aoi.command('play', { opponent: 'full' }));
  const { content } = await answerTo(aoi.command('move', { move: '7g7f' }));
  for (const { channel_id } of [againstRen, againstBot]) expect(content).toContain(`<#${channel_id}>`);
  expect(await play([aoi], ['7g7f'], againstRen)).toMatchObject({ channel_id: againstRen.channel_id });
  const isPublicBoard = (request) => isBoard(request) && request.method === 'POST';
  const next = await aoi.expecting(isPublicBoard, () => aoi.command('move', { move: '2g2f' }));
  expect(next.channel_id).toBe(againstBot.channel_id);
});

test('moves sent at once and two kills lose and double nothing, and the game counts once for both', async () => {
  const players = newMembers('aoi', 'ren');
  const [aoi, ren] = players;
  const moves = randomGame(1, { plies: 30 }).moves.map(({ usi }) => usi);
  const first = await begin(aoi, ren, { clock: '3d' });
  const thread = first.channel_id;
  await aoi.board(() => [WAYS.chat, WAYS['/move'], WAYS.mentions].map((way) => way(aoi, moves[0], first)));

  async function killAt(isMoment, action) {
    const stop = discord.onRequest((request) => isMoment(request) && bot.stop('SIGKILL'));
    action();
    await bot.ended;
    stop();
    // Discord has forgotten the nonces by the time that the bot is back.
    discord.failNext(({ body }) => void delete body?.nonce, 500);
    bot = await club.startBot(SETTINGS);
  }

  await killAt(isBoard, () => WAYS.chat(ren, moves[1], first));
  await expect.poll(() => withFile(thread, 'board.png').length, POLL).toBe(1);
  const board = await play(players, moves.slice(2), first, WAYS.chat);
  const question = await answerTo(aoi.click(board, /Resign/));
  await killAt(isBoard, () => aoi.click(question, /Yes/));

  expect((await reportIn(thread)).content.match(/Added to your \/profile.*this week's \/leaderboard/g)).toHaveLength(2);
  const boards = withFile(thread, 'board.png');
  expect([boards.map(isOver), withFile(thread, 'summary.png').length]).toEqual([[true], 1]);
  expect(movesOf(boards[0])).toEqual(moves);
  const { members } = await store.clubRatings.get(discord.world.guildId);
  expect(players.map((each) => members[idOf(each)].games)).toEqual([1, 1]);
  const profiles = await Promise.all(players.map((each) => store.profiles.get(idOf(each))));
  expect(profiles).toMatchObject([{ games: [{ hasWon: false }] }, { games: [{ hasWon: true }] }]);
});

test('/forget in mid-game ends the match, leaves nothing of that member, and the other keeps both games', async () => {
  const [leaver, ren, mio] = newMembers('Hanako Leaver', 'ren', 'mio');
  const earlier = await play([leaver, ren], MATE, await begin(leaver, ren), WAYS.chat);
  await reportIn(earlier.channel_id);
  const board = await play([leaver, ren], MATE.slice(0, 4), await begin(leaver, ren), WAYS.chat);
  await Promise.all([offerOf(leaver, mio), offerOf(mio, leaver)]);

  const question = await answerTo(leaver.command('forget'));
  const [copy] = (await leaver.click(question, /copy/i).followUp()).files;
  expect(JSON.parse(copy.data)).toMatchObject({
    challenges: expect.arrayContaining([expect.objectContaining({ outcome: null })]),
    offers: { length: 2 },
    clubRatings: [{ games: 1 }],
  });
  expect(String(copy.data)).not.toContain(idOf(ren));

  const last = await ren.board(() => leaver.click(question, /Delete/).edit());
  expect(last).toMatchObject({ channel_id: board.channel_id, content: expect.stringMatching(/deleted their data/) });
  expect([notifiedBy(last), movesOf(last)]).toEqual([[idOf(ren)], MATE.slice(0, 4)]);
  await reportIn(board.channel_id);
  const stored = await rawEntries({ dataDir: club.folder });
  expect(stored.filter((entry) => entry.includes(idOf(leaver)) || entry.includes('Hanako'))).toEqual([]);
  const reports = await Promise.all((await store.reportIds.get(idOf(ren))).map(({ id }) => store.reports.get(id)));
  expect(reports.filter(({ side }) => side === 'white').map(({ report }) => report.game.moves.length)).toEqual([7, 4]);
});

test('without the Message Content intent, a player is told once how to move', async () => {
  await bot.stop();
  bot = await club.startBot();
  const [aoi, ren] = newMembers('aoi', 'ren');
  const first = await begin(aoi, ren);
  const isTelling = ({ content }) => /cannot read plain messages/.test(content);
  await aoi.expecting(
    ({ body }) => isTelling(body ?? {}),
    () => [aoi, aoi].map((player) => WAYS.chat(player, '7g7f', first)),
  );
  await play([aoi], ['7g7f'], first, WAYS.mentions);
  expect(postedIn(first.channel_id).filter(isTelling)).toHaveLength(1);
});
