// What each kind of link may do, asked of the running bot as a page would ask.
import { MessageFlags } from 'discord.js';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { stock } from '../../src/club/puzzles/stock.ts';
import { openStore } from '../../src/store/store.ts';
import { ACTIONS, WHAT_IF } from '../../src/web/limits.ts';
import { Links } from '../../src/web/links.ts';
import { CARELESS_GAME, isReport } from '../support/bot.ts';
import { log, rawEntries } from '../support/club.ts';
import { answerTo, isBoard } from '../support/discord/player.ts';
import { apiOf, linkIn, openWebClub } from '../support/web.ts';

const POLL = { timeout: 30_000 };
const tokens = [];

let web: Awaited<ReturnType<typeof openWebClub>>;

beforeAll(async () => {
  web = await openWebClub();
});
afterAll(() => web.close());

const movesOf = ({ frames }) => frames.slice(1).map(({ usi }) => usi);

async function beginMatch(name, terms = {}) {
  const member = web.member(name);
  const board = await web.play(member, terms);
  const links = await web.linksFor(member, board);
  tokens.push(links.play.split('#')[1]);
  return { member, board, links, api: apiOf(links.play) };
}

async function rate(member, moves = CARELESS_GAME, who = {}) {
  const asked = web.discord.command('rate', { moves, side: 'black' }, { ...member.who, ...who });
  return (await asked.edit(isReport)).response;
}

test("an altered, expired or watcher's link moves nothing and asks no engine, while the member's own does", async () => {
  const { board, links, api } = await beginMatch('aoi');
  const stranger = await web.linksFor(web.member('ren'), board);
  expect([links.message.flags, stranger.message.flags, stranger.play]).toEqual([
    MessageFlags.Ephemeral,
    MessageFlags.Ephemeral,
    undefined,
  ]);
  const store = openStore({ dataDir: web.folder, reportDays: 90 }, log);
  const signer = new Links(store, web.origin);
  const grant = await signer.open(links.play.split('#')[1]);
  const expired = await signer.urlFor({ ...grant, expiresAt: Date.now() - 1 }, grant.subject);
  await store.close();
  const altered = links.play.replace(/.$/, (last) => (last === 'A' ? 'B' : 'A'));

  const refused = {
    'token-invalid': [altered],
    'token-expired': [expired],
    'not-allowed': [links.watch, stranger.watch],
  };
  for (const [code, all] of Object.entries(refused)) {
    for (const { act, whatIf } of all.map((link) => apiOf(link))) {
      const answers = [await act('move', '7g7f'), await act('resign'), await act('hint'), await whatIf(0, '7g7f')];
      expect(answers).toMatchObject(answers.map(() => ({ status: 403, code })));
    }
  }
  expect(await api.whatIf(0, '7g7f')).toMatchObject({ status: 403 });
  expect(await api.screen()).toMatchObject({ frames: { length: 1 }, heading: 'Your move.', revision: 1 });
  const watched = await apiOf(stranger.watch).screen();
  expect([watched.actions, watched.frames[0].legal]).toEqual([[], undefined]);

  const seen = apiOf(stranger.watch).screen(watched.version);
  expect(movesOf(await api.act('move', '7g7f'))[0]).toBe('7g7f');
  expect(movesOf(await seen)[0]).toBe('7g7f');
});

test('the host judges every move, and one sent twice is played once', async () => {
  const { api } = await beginMatch('haru');
  for (const usi of ['7g7e', '3c3d', 'P*5e']) expect(await api.act('move', usi)).toMatchObject({ status: 409 });
  for (const usi of ['7g7f\nquit', '']) expect(await api.act('move', usi)).toMatchObject({ code: 'bad-request' });
  for (const id of ['declare', 'board', 'constructor']) expect(await api.act(id)).toMatchObject({ status: 409 });
  expect(await api.request('act', { id: 'x'.repeat(3000), revision: 1 })).toMatchObject({ status: 413 });

  const send = (usi) => api.request('act', { id: 'move', usi, revision: 1 });
  const statuses = (await Promise.all([send('2g2f'), send('2g2f')])).map(({ status }) => status);
  expect(statuses.filter((status) => status === 200)).toHaveLength(1);
  await api.until(({ frames }) => frames.length === 3);
  expect(await send('1g1f')).toMatchObject({ status: 409, message: expect.stringContaining('nothing was changed') });
  expect(movesOf(await api.screen())).toHaveLength(2);
});

test('a hint is asked about first, and the end leads only the player on to the report', async () => {
  const { board, links, api } = await beginMatch('mio', { clock: '10m+30s' });
  const before = await api.screen();
  expect(before.actions.map(({ id, question, isDisabled }) => [id, Boolean(question), isDisabled])).toEqual([
    ['hint', true, false],
    ['take-back', true, true],
    ['resign', true, false],
  ]);
  expect(before.players.black.clock).toEqual({ main: 600, byoyomi: 30, spent: 0, isRunning: false });
  const [hint] = (await api.act('hint')).frames[0].arrows;
  await api.act('move', hint.usi);
  await api.until(({ players }) => players.black.clock.isRunning);
  await api.act('resign');

  const end = await api.until(({ version }) => !version);
  expect([end.heading, movesOf(end).length]).toEqual(['White won by resignation after 2 moves', 2]);
  expect(await apiOf(`${web.origin}/#${end.actions[0].link}`).screen()).toMatchObject({ kind: 'review' });
  expect(await apiOf(links.watch).screen()).toMatchObject({ heading: end.heading, actions: [] });
  expect(await api.act('move', '2g2f')).toMatchObject({ status: 404 });
  // The one board was edited each time, so that the member was not notified.
  expect(web.boardsIn(board.channel_id).map(({ id }) => id)).toEqual([board.id]);
});

test("a link is for one match, and not for the member's next", async () => {
  const { member, api } = await beginMatch('sora');
  const next = await web.play(member);
  expect(await api.act('move', '7g7f')).toMatchObject({ code: 'match-gone' });
  expect(movesOf(await apiOf((await web.linksFor(member, next)).play).screen())).toEqual([]);
});

test('a move stands when Discord refuses its board, which follows later', async () => {
  const { board, api } = await beginMatch('yui');
  web.discord.failNext(/^PATCH \/channels/, 404, 10008);
  await api.act('move', '7g7f');
  await expect
    .poll(() => web.boardsIn(board.channel_id).map(({ content }) => content), POLL)
    .toEqual([expect.stringContaining('Move 2')]);
});

test('a slow Discord holds up no move on a page, and the thread ends with only the latest board', async () => {
  const players = [web.member('eri'), web.member('gen')];
  const board = await web.challenge(...players);
  const apis = await Promise.all(players.map(async (each) => apiOf((await web.linksFor(each, board)).play)));
  const isPost = ({ line }) => line === `POST /channels/${board.channel_id}/messages`;
  web.discord.failNext(isPost, 429, 0, { retryAfter: 5 });
  for (const [plies, usi] of ['5g5f', '5c5d', '9g9f', '9c9d'].entries()) {
    expect(movesOf(await apis[plies % 2].act('move', usi)).at(-1)).toBe(usi);
  }
  const thread = () => web.boardsIn(board.channel_id).map(({ content }) => content);
  expect(thread()).toEqual([board.content]);
  await expect.poll(thread, POLL).toEqual([expect.stringContaining('Move 4')]);
  expect(web.discord.requests.filter(isPost).map(({ status }) => status)).toEqual([200, 429, 200, 200]);
  await apis[0].act('resign');
});

test('a match that gets no report ends on its last screen', async () => {
  const { api } = await beginMatch('mei');
  const end = await api.act('resign');
  expect([end.status, end.version, end.lines]).toEqual([200, undefined, []]);
});

test('while Discord is out of reach the match goes on with its clock stopped, and the thread catches up', async () => {
  const { board, api } = await beginMatch('ken', { clock: '10m' });
  const thread = () => web.boardsIn(board.channel_id).map(({ content }) => content);
  const closeAtLast = web.discord.gateway.silence();
  await expect.poll(async () => (await web.bot.get('/health')).status, POLL).toBe(503);
  for (const [turn, usi] of ['7g7f', '1g1f'].entries()) {
    await api.act('move', usi);
    await api.until(({ frames }) => frames.length === 2 * turn + 3);
  }
  expect([(await api.screen()).players.black.clock.isRunning, thread()]).toEqual([false, [board.content]]);
  closeAtLast();
  await expect.poll(thread, POLL).toEqual([expect.stringContaining('Move 3, You: `P-1f`')]);
  await api.until(({ players }) => players.black.clock.isRunning);
});

test('between members, each moves only their own side, and a take-back is agreed on the page', async () => {
  const [kai, nao] = [web.member('kai'), web.member('nao', 'ja')];
  const board = await web.challenge(kai, nao);
  const [black, white] = [apiOf((await web.linksFor(kai, board)).play), apiOf((await web.linksFor(nao, board)).play)];
  expect(await white.act('move', '7g7f')).toMatchObject({ code: 'not-your-turn' });
  expect(await black.act('hint')).toMatchObject({ status: 409 });
  await black.act('move', '7g7f');
  expect(await white.screen()).toMatchObject({ viewpoint: 'white', heading: 'あなたの手番です。' });
  await white.act('move', '3c3d');

  const { version } = await black.screen();
  await white.act('take-back');
  const asked = await black.screen(version);
  expect(asked.lines[0]).toMatch(/^.kai., .nao. asks to take back/);
  expect(await white.act('allow')).toMatchObject({ status: 409 });
  expect(movesOf(await black.act('allow'))).toEqual(['7g7f']);
});

test("a server's report has a public page whose questions are limited, and none may be about a match under way", async () => {
  const member = web.member('riku');
  const api = apiOf(linkIn(await rate(member, '1g1f 9c9d 7g7f 3c3d 8h5e 1c1d'), /Walk through/));
  expect(await api.screen()).toMatchObject({ kind: 'review', frames: { length: 7 }, language: 'en' });
  expect(await api.act('move', '7g7f')).toMatchObject({ status: 403 });
  expect((await api.whatIf(4, '8h4d')).lines[0]).toContain('bishop');
  for (const [ply, usi] of [
    [4, '8h8e'],
    [7, '2g2f'],
  ])
    expect(await api.whatIf(ply, usi)).toMatchObject({ code: 'illegal-move' });
  expect(await api.whatIf(0, ...Array(WHAT_IF.plies + 1).fill('2h3h'))).toMatchObject({ code: 'line-too-long' });

  const [kou, emi] = [web.member('kou'), web.member('emi')];
  const board = await web.challenge(kou, emi);
  await apiOf((await web.linksFor(kou, board)).play).act('move', '1g1f');
  expect(await api.whatIf(1, '8c8d')).toMatchObject({ code: 'match-under-way' });

  const answers = await Promise.all(Array.from({ length: 2 * WHAT_IF.perMinute }, () => api.whatIf(4, '8h8e')));
  expect(answers.filter(({ status }) => status === 429).length).toBeGreaterThanOrEqual(WHAT_IF.perMinute);
  expect(await api.screen()).toMatchObject({ status: 200 });
});

test("a direct message's report and a private member's have no public page, only a link for whoever asks", async () => {
  const [direct, shy] = [web.member('jun'), web.member('rin')];
  await answerTo(shy.command('settings me', { private: true }));
  for (const [member, who] of [
    [direct, { direct: true }],
    [shy, {}],
  ]) {
    const report = await rate(member, CARELESS_GAME, who);
    expect(JSON.stringify(report)).not.toContain(web.origin);
    const [, reportId] = /report:page:([^:]+)/.exec(JSON.stringify(report));
    expect(await apiOf(`${web.origin}/#report.${reportId}.kanji`).screen()).toMatchObject({ code: 'not-public' });
    const { response } = await web.discord.click(report, /Walk through/, { ...member.who, ...who }).edit();
    expect(response.flags).toBe(MessageFlags.Ephemeral);
    expect(await apiOf(linkIn(response, /Walk through/)).screen()).toMatchObject({ kind: 'review' });
  }
});

test('a puzzle is solved on the page, counts once, and leads to the next', async () => {
  const member = web.member('ai');
  const { response: message } = await member.command('puzzle').edit();
  const api = apiOf(linkIn(message, /Tap to move/));
  let screen = await api.screen();
  const { line } = stock().find(({ sfen }) => sfen.startsWith(screen.frames[0].sfen.replace(/\d+$/, '')));
  expect(screen.frames).toHaveLength(1);
  expect(await api.whatIf(0, line[0])).toMatchObject({ status: 403 });
  for (const usi of line.filter((_, plies) => plies % 2 === 0)) screen = await api.act('move', usi);
  expect(screen.smallPrint).toMatch(/\(\+\d+\)/);
  expect(screen.frames.some(({ legal }) => legal)).toBe(false);
  expect((await member.click(message, /Hint/).edit()).response.content).toContain(screen.heading);

  const next = await api.act('next');
  expect(next.frames[0].sfen).not.toBe(screen.frames[0].sfen);
  const nextApi = apiOf(`${web.origin}/#${next.link}`);
  expect((await nextApi.act('hint')).lines.at(-1)).toMatch(/^Hint/);
  expect(await nextApi.act('give-up')).toMatchObject({ shown: 0, frames: { 0: { arrows: [{ kind: 'better' }] } } });
  const answers = await Promise.all(Array.from({ length: ACTIONS.exercise + 20 }, () => nextApi.screen()));
  expect(answers.map(({ status }) => status)).toContain(429);
});

test("/forget ends a member's links, their watchers' and their reports' pages, even one that is waiting", async () => {
  const { member, links, api } = await beginMatch('taku');
  const report = await rate(member);
  const tryIt = linkIn((await member.click(report, /Try it/).edit()).response, /Tap to move/);
  const puzzle = linkIn((await member.command('puzzle').edit()).response, /Tap to move/);
  const all = [links.play, links.watch, linkIn(report, /Walk through/), tryIt, puzzle].map((link) => apiOf(link));
  const statuses = async () => (await Promise.all(all.map(({ screen }) => screen()))).map(({ status }) => status);
  expect(await statuses()).toEqual([200, 200, 200, 200, 200]);

  const waiting = api.screen((await api.screen()).version);
  await member.click(await answerTo(member.command('forget')), /Delete/).edit();
  expect([403, 404]).toContain((await waiting).status);
  expect((await rawEntries({ dataDir: web.folder })).filter((entry) => entry.includes(member.who.user.id))).toEqual([]);
  await web.linksFor(member, await web.play(member));
  expect(await statuses()).toEqual([403, 403, 403, 403, 403]);
});

test('no link was logged or posted in public, and with the board switched off its buttons say so', async () => {
  const { member, board } = await beginMatch('zen');
  const { stderr, stdout } = await web.bot.stop();
  const posted = JSON.stringify(
    [...web.discord.world.messages.values()].filter(({ flags }) => !(flags & MessageFlags.Ephemeral)),
  );
  for (const token of tokens) expect(stderr + stdout + posted).not.toContain(token.split('.')[1]);
  expect(stderr).not.toContain('"level":50');

  await web.startBot();
  expect((await member.click(board, /Tap to move/).callback()).body.data.content).toContain('switched off');
  const isNext = (request) => isBoard(request) && request.response.channel_id === board.channel_id;
  const next = await member.expecting(isNext, () => member.command('move', { move: '7g7f' }, board.channel_id));
  expect(JSON.stringify(next.components)).not.toContain('Tap to move');
});
