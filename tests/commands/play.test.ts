import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ChannelType, MessageFlags } from 'discord.js';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { readRecord } from '../../src/kifu/read.ts';
import { NEW_SERVER } from '../../src/store/records.ts';
import { openStore } from '../../src/store/store.ts';
import { isReport, openClub, SCRIPTED_ENGINE, TINY_ENGINE } from '../support/bot.ts';
import { log } from '../support/club.ts';
import { answerTo, isBoard, isOver, makePlayer, optionsOf } from '../support/discord/player.ts';

const SETTINGS = {
  KIRYOKU_ENGINE: TINY_ENGINE,
  KIRYOKU_MESSAGE_CONTENT: 'true',
  KIRYOKU_COUNCIL: '3x3 optimistic then majority',
};
/** The member has only a king and pawns, and walks the king forward, so the mate comes soon. */
const SHORT_GAME = { side: 'white', handicap: '10-piece', opponent: 'full' };

let club: Awaited<ReturnType<typeof openClub>>;
let discord: typeof club.discord;
let bot: Awaited<ReturnType<typeof club.startBot>>;

beforeAll(async () => {
  club = await openClub({ allowMessageContent: true });
  discord = club.discord;
});
afterAll(() => club.close());

/** A new member, for whom the bot is running. */
async function newMember(name: string, locale?: string) {
  bot ??= await club.startBot(SETTINGS);
  return makePlayer(discord, name, locale);
}

/** Of choices whose values are moves, the one that goes furthest down the board. */
const boldest = (choices) => choices.toSorted((a, b) => b.value[3].localeCompare(a.value[3]))[0];

async function kingMove(player) {
  const kings = await player.suggestions('k');
  return boldest(kings.length > 0 ? kings : await player.suggestions(''));
}

const saying = (pattern: RegExp) => (request) => pattern.test(request.body?.content ?? '');

async function expectRefusal(interaction, pattern: RegExp) {
  expect(await answerTo(interaction)).toMatchObject({
    flags: MessageFlags.Ephemeral,
    content: expect.stringMatching(pattern),
  });
}

/** Takes the hint, if the answer warns of what it costs. */
async function confirmed(player, interaction) {
  const answer = await answerTo(interaction);
  if (/ends the rating/.test(answer.content)) player.click(answer, /Show the hint/);
}

/** Plays on to the mate, and checks the record and the report that follow. */
async function playOut(first, takeTurn) {
  let board = first;
  while (!isOver(board)) board = await takeTurn(board);
  const game = readRecord(discord.world.blobs.get(board.attachments[1].url));
  expect(game).toMatchObject({ winner: 'black', ending: 'mate' });
  const report = await discord.waitFor(
    (request) => isReport(request) && request.response.channel_id === board.channel_id,
  );
  expect(report.body.embeds[0].title).toContain(String(game.moves.length));
  return { board, game };
}

test('a whole game by /move, across a kill while the bot owes a reply', async () => {
  const player = makePlayer(discord, 'aoi');
  const [profile, engineLog] = [join(club.folder, 'stalled.json'), join(club.folder, 'engine.log')];
  const command = ['{node}', SCRIPTED_ENGINE.replace(/json$/, 'mjs')];
  const options = { Delay: 600_000, Log: engineLog };
  writeFileSync(profile, JSON.stringify({ ...JSON.parse(readFileSync(SCRIPTED_ENGINE, 'utf8')), command, options }));
  await bot?.stop();
  bot = await club.startBot({ ...SETTINGS, KIRYOKU_ENGINE: profile });

  const first = await player.board(() => player.command('play', SHORT_GAME));
  const thread = first.channel_id;
  expect(discord.world.channelOf(thread)).toMatchObject({ type: ChannelType.PublicThread, name: 'Shogi: aoi' });
  player.command('move', { move: '5a5b' }, thread);
  await expect.poll(() => readFileSync(engineLog, 'utf8'), { timeout: 60_000 }).toMatch(/ go /);
  await expectRefusal(player.command('move', { move: '5c5d' }, thread), /still thinking/);
  const killed = bot.stop('SIGKILL');
  // The stalled engine would outlive its parent.
  process.kill(Number.parseInt(readFileSync(engineLog, 'utf8'), 10), 'SIGKILL');
  await killed;

  const owed = await player.board(async () => {
    bot = await club.startBot(SETTINGS);
  });
  expect(owed).toMatchObject({ channel_id: thread, content: expect.stringMatching(/You: `K-5b`\nMove 2, Kiryoku: `/) });
  const { board, game } = await playOut(owed, async () => {
    const { value } = await kingMove(player);
    return player.board(() => player.command('move', { move: value }, thread));
  });
  expect([game.white.name, game.moves[0].usi]).toEqual(['aoi', '5a5b']);

  const rematch = await player.board(() => [player.click(board, /Rematch/), player.click(board, /Rematch/)]);
  expect(rematch).toMatchObject({ channel_id: thread, content: expect.stringContaining('Ten-piece') });
  await discord.waitFor(({ body }) => /already have a match/.test(body?.content ?? body?.data?.content));
});

test('a whole game by menus, in the channel when no thread can be made', async () => {
  const player = await newMember('ren');
  discord.failNext(/\/threads$/, 400, 160006);
  const first = await player.board(() => player.command('play', SHORT_GAME));
  expect(first.channel_id).toBe(discord.world.channel.id);
  const { board } = await playOut(first, async (board) => {
    // A step that has only one answer is skipped, or is a button.
    const step = (message) => {
      const options = optionsOf(message);
      if (options.length === 0) return player.click(message, /./);
      const isPieces = options[0].value.length === 2;
      const option = isPieces ? (options.find(({ label }) => label.includes('king')) ?? options[0]) : boldest(options);
      return player.select(message, option.value);
    };
    return player.board(async () => {
      let next = step(board);
      while ((await next.callback()).body.data) next = step(next.message);
    });
  });
  expect(board.id).toBe(first.id);
});

test('a whole game by chat in Japanese, where talk draws no answer', async () => {
  const player = await newMember('そら', 'ja');
  const first = await player.board(() => player.command('play', SHORT_GAME));
  const thread = first.channel_id;
  const talk = [
    player.say('よろしくお願いします', thread),
    player.say('52玉', discord.world.channel.id),
    discord.say('52玉', { channelId: thread }),
  ];
  await player.expecting(saying(/55玉.*指せません/), () => player.say('55玉', thread));
  await playOut(first, async () => {
    const { name } = await kingMove(player);
    return player.board(() => player.say(name, thread));
  });
  const answered = discord.requests.map(({ body }) => body?.message_reference?.message_id);
  expect(talk.filter(({ id }) => answered.includes(id))).toEqual([]);
});

test.each([
  ['council', /Ask the council/, /Hint: (`.+`)\nVote of 3 groups: \1 ×/, /Kiryoku: (`.+`)\nVote of 3 groups: \1 ×/],
  ['classic', /Explain/, /I am ahead, mostly on material.*King safety.*In all −\d+/s, /Kiryoku: `.+`\n\*\*/],
])('a whole game against the %s, which shows its thinking', async (opponent, label, asked, everyReply) => {
  const player = await newMember(opponent);
  const first = await player.board(() => player.command('play', { ...SHORT_GAME, opponent }));
  const click = player.click(first, label);
  const answered = await player.board(async () => {
    if (opponent === 'council') player.click(await answerTo(click), /Show the hint/);
  });
  expect(answered.content).toMatch(asked);
  await playOut(answered, async () => {
    const { value } = await kingMove(player);
    const board = await player.board(() => player.command('move', { move: value }, first.channel_id));
    expect(board.content).toMatch(everyReply);
    expect(board.content).not.toMatch(asked);
    return board;
  });
});

test('unclear moves are asked about, and stale or foreign clicks change nothing', async () => {
  const player = await newMember('mio');
  await expectRefusal(player.command('move', { move: '7g7f' }), /no match/);
  const first = await player.board(() => player.command('play', { clock: '10m' }));
  const thread = first.channel_id;
  await expectRefusal(player.command('move', { move: 'P*5e' }), /not in hand/);
  await expectRefusal(discord.click(first, /Resign/), /another member's/);

  const question = await answerTo(player.command('move', { move: '58金' }, thread));
  const second = await player.board(() => player.click(question, /G4i-5h/));
  expect(second).toMatchObject({ flags: 0, content: expect.stringMatching(/G4i-5h.*Time left 10:00.*<t:\d+:R>/s) });
  await expectRefusal(player.click(question, /G6i-5h/), /moved on/);
  await expectRefusal(player.select(first, '7g'), /moved on/);

  const warning = await answerTo(player.click(second, /Hint/));
  expect(warning).toMatchObject({ flags: MessageFlags.Ephemeral, content: expect.stringMatching(/ends the rating/) });
  const hinted = await player.board(() => player.click(warning, /Show the hint/));
  expect(hinted.content).toMatch(/Hint: `.+`\n.*not rated/);
  const advised = await player.board(() => player.click(hinted, /Ask the council/));
  expect(advised.content).toMatch(/Hint: `.+`\nVote of 3 groups/);
  const undone = await player.board(() => player.click(advised, /Take back/));
  expect(undone.content).not.toContain('G4i-5h');

  const elsewhere = player.command('move', { move: '7776' });
  const copy = await discord.waitFor(
    (request) => isBoard(request) && request.path.includes(thread) && saying(/You: `P-7f/)(request),
  );
  expect((await elsewhere.edit(isBoard)).response.flags).toBe(MessageFlags.Ephemeral);
  const kept = await answerTo(player.click(await answerTo(player.click(copy.response, /Resign/)), /Keep playing/));
  expect(kept).toMatchObject({ content: 'The match goes on.', components: [] });

  const direct = discord.world.directChannel(player.who.user).id;
  const offer = await answerTo(player.command('play', {}, direct));
  expect(offer.content).toContain(`<#${thread}>`);
  expect(await player.board(() => player.click(offer, /Continue it here/))).toMatchObject({ channel_id: direct });
  await player.expecting(saying(/can't read "76x"/), () => player.say('76x', direct));
});

test('a first match offers the piece sets, squares are shown, and typed moves leave one board', async () => {
  const player = await newMember('nao');
  const isSquares = ({ files }) => files.some(({ name }) => name === 'squares.png');
  const first = await player.board(() => player.command('play', { opponent: 'full' }));
  const thread = first.channel_id;
  expect(first.content).toContain('Which pieces');
  const lettered = await player.board(() => player.click(first, /Letters/));

  const marked = await player.expecting(isSquares, () => player.select(lettered, '2h'));
  expect([marked.id, marked.attachments.length]).toEqual([first.id, 1]);
  const illegal = await player.expecting(isSquares, () => player.command('move', { move: '2h2d' }, thread));
  expect(illegal).toMatchObject({
    flags: MessageFlags.Ephemeral,
    content: expect.stringMatching(/not legal.*marked/s),
  });

  await player.board(() => player.command('move', { move: '7g7f' }, thread));
  const last = await player.board(() => player.say('2g2f', thread));
  const boards = () =>
    [...discord.world.messages.values()].filter((each) => each.channel_id === thread && each.components.length > 0);
  await expect.poll(() => boards().map(({ id }) => id)).toEqual([last.id]);

  const question = await answerTo(player.command('move', { move: 'resign' }, thread));
  await player.board(() => player.click(question, /Yes/));
  const next = await player.board(() => player.command('play'));
  expect(next.content).not.toContain('Which pieces');
  expect(optionsOf(next)[0].label).toMatch(/^P pawn/);
});

test("a member who has chosen no pieces gets the server's", async () => {
  const store = openStore({ dataDir: club.folder, reportDays: 90 }, log);
  const player = await newMember('kei');
  await store.servers.update(discord.world.guildId, (server = NEW_SERVER) => ({ ...server, pieces: 'letters' }));
  const first = await player.board(() => player.command('play'));
  await store.servers.delete(discord.world.guildId);
  await store.close();
  expect(optionsOf(first).map(({ label }) => label)).toContain('R rook on 2h');
});

test.each(['hint', 'undo'])('a match counts although the member resigns straight after a %s', async (help) => {
  const player = await newMember(help);
  const { channel_id: thread } = await player.board(() => player.command('play', { opponent: 'level-1' }));
  const send = (move) => player.command('move', { move }, thread);
  for (let moves = 0; moves < 15; moves++) {
    const [{ value }] = await player.suggestions('');
    await player.board(() => send(value));
  }
  expect((await player.board(() => confirmed(player, send(help)))).content).toContain('Rated up to move 30');
  const question = await answerTo(send('resign'));
  const isOwnReport = (request) => isReport(request) && request.response.channel_id === thread;
  const report = await player.expecting(isOwnReport, () => player.click(question, /Yes/));
  expect(report.content).toMatch(/Rated up to move 30.*Added to your \/profile.*this week's \/leaderboard/);
});

test('the test leaves out an assisted game, goes on by command or button, and ends with the pooled result', async () => {
  const player = await newMember('yui');
  const direct = discord.world.directChannel(player.who.user).id;
  const send = (move) => player.command('move', { move }, direct);
  async function playBriefly(start, words = []) {
    const { content } = await player.board(start);
    for (const move of [...words, (await kingMove(player)).value])
      await player.board(() => confirmed(player, send(move)));
    const question = await answerTo(send('resign'));
    const isProgress = (request) => request.method === 'POST' && saying(/Rating test: /)(request);
    return { heading: content, progress: await player.expecting(isProgress, () => player.click(question, /Yes/)) };
  }

  const assisted = await playBriefly(() => player.command('test', {}, direct), ['hint']);
  expect(assisted.heading).toMatch(/game 1 of 4.*Black.*10 minutes/s);
  expect(assisted.progress.content).toMatch(/0 of 4.*does not count/s);
  const first = await playBriefly(() => player.click(assisted.progress, /Play game 1/));
  await player.expecting(saying(/test has moved on/), () => player.click(assisted.progress, /Play game 1/));
  const second = await playBriefly(() => player.command('test', { clock: '20m' }, direct));
  const third = await playBriefly(() => player.click(second.progress, /Play game 3/));
  const fourth = await playBriefly(() => player.command('test', {}, direct));

  expect(first.progress.content).toMatch(/1 of 4.*0 counted moves so far/s);
  expect(second.heading).toMatch(/game 2 of 4.*White.*20 minutes\n/s);
  expect(third.heading).toMatch(/game 3 of 4.*Black.*20 minutes · Opening book/s);
  expect(fourth.progress.content).toMatch(/your result.*Mean loss/s);
  expect((await player.command('test', {}, direct).edit()).body.content).toContain('your result');
  expect((await player.board(() => player.click(fourth.progress, /again/))).content).toContain('game 1 of 4');
});
