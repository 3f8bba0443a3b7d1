import { expect, test } from 'vitest';
import { START_SFEN } from '../../../src/shogi/game.ts';
import { CSA_MOVES, csa, LANCE_HANDICAP, MOVES, setUp, usiOf } from '../../support/link-samples.ts';
import { answer, json } from '../../support/sites.ts';

const LINK = 'https://kifu.questgames.net/shogi/games/abc123def456';
const OFFICIAL = 'https://kifu.questgames.net/game/abc123def456.json';
const PLAIN = 'http://questgames.net/game/abc123def456.json';
const MIRROR = 'https://c-loft.com/shogi/quest/history/download/?id=abc123def456';
const MIRROR_HEADERS = "'Shogi Quest\nN+Aoi(1464)\nN-Ren(1651)";

const TURNS = CSA_MOVES.map((move, ply) => ({ m: move.slice(1), t: ply * 1000 + 900 }));

const questJson = (moves = [...TURNS, { s: 'LOSE:RESIGN', t: 400 }], changes = {}) =>
  json({
    id: 'abc123def456',
    gtype: 'shogi10',
    created: '2026-03-18T18:17:13.535Z',
    finished: true,
    tcb: 600_000,
    players: [
      { id: 'aoi', name: 'Aoi', oldR: 1464.996, newR: 1471.3 },
      { id: ':shogi8bot', name: 'Shogi8Bot', oldR: 1651.2, avatar: 'bot_s' },
    ],
    position: { moves },
    ...changes,
  });

async function load(handler) {
  const { serve, loader } = await setUp();
  serve(OFFICIAL, handler);
  return loader.fromLink(LINK);
}

test('a game keeps ratings, the clock, times, the date and engine marks', async () => {
  expect(await load(questJson())).toEqual({
    initialSfen: START_SFEN,
    moves: MOVES.map((usi, ply) => ({ usi, seconds: ply + 1 })),
    black: { name: 'Aoi', rating: 1464 },
    white: { name: 'Shogi8Bot', rating: 1651, isEngine: true },
    winner: 'black',
    ending: 'resignation',
    timeControl: { mainSeconds: 600, byoyomiSeconds: 0, incrementSeconds: 0 },
    startedAt: '2026-03-18T18:17:13.535Z',
    site: '将棋クエスト',
  });
});

test('every shape of link is the same request', async () => {
  const { serve, loader, urls } = await setUp();
  serve(OFFICIAL, questJson());
  const others = ['shogi10', 'shogi2'].map((type) => LINK.replace('/shogi/', `/${type}/`));
  const old = ['http://wars.fm/shogi10?gameId=abc123def456#game/abc123def456', 'wars.fm/shogi#game/abc123def456'];
  for (const link of [LINK, ...others, ...old, OFFICIAL, PLAIN, MIRROR]) {
    expect(usiOf(await loader.fromLink(link))).toEqual(MOVES);
  }
  expect(urls()).toEqual([OFFICIAL]);
});

test('plain HTTP is tried only after HTTPS, and not when the site has asked for a pause', async () => {
  for (const [secure, next] of [
    [json({ error: 'Game not found' }), PLAIN],
    [answer('', 429), MIRROR],
  ]) {
    const { serve, loader, urls } = await setUp();
    serve(OFFICIAL, secure);
    serve(PLAIN, questJson());
    serve(MIRROR, csa(MIRROR_HEADERS));
    expect(usiOf(await loader.fromLink(LINK))).toEqual(MOVES);
    expect(urls()).toEqual([OFFICIAL, next]);
  }
});

test.each([
  [5, 'LOSE:TIMEUP', 'black', 'time'],
  [4, 'LOSE:DISCONNECT', 'white', 'disconnection'],
  [4, 'WIN:TRY', 'black', 'try'],
  [5, 'WIN:PERPETUAL_CHECK', 'white', 'perpetual-check'],
  [5, 'LOSE:ILLEGAL', 'black', 'illegal-move'],
  [5, 'DRAW:REPETITION', null, 'repetition'],
  [5, 'DRAW', null, 'draw'],
])('after %i moves, %s is seen from the side to move', async (plies, s, winner, ending) => {
  const game = await load(questJson([...TURNS.slice(0, plies), { s }]));
  expect(game).toMatchObject({ winner, ending });
  expect(game.moves).toHaveLength(plies);
});

test('an illegal last move is left out and loses', async () => {
  const game = await load(questJson([...TURNS, { m: '0055FU' }, { s: 'WIN:ILLEGAL' }]));
  expect(game).toMatchObject({ winner: 'black', ending: 'illegal-move' });
  expect(usiOf(game)).toEqual(MOVES);
});

test('White starts a handicap game', async () => {
  const game = await load(questJson([{ m: '3334FU' }, { s: 'LOSE:RESIGN' }], { handicap: 'KYO' }));
  expect(game).toMatchObject({ initialSfen: LANCE_HANDICAP, moves: [{ usi: '3c3d' }], winner: 'white' });
});

test.each([
  ['game-in-progress', questJson(TURNS, { finished: false })],
  ['game-in-progress', questJson(TURNS, { finished: undefined })],
  ['variant', questJson([{ m: 'B[ee]' }], { gtype: 'go9' })],
  ['link-no-moves', questJson([{ s: 'LOSE:DISCONNECT' }])],
])('%s is final: the mirror is not asked (%#)', async (code, handler) => {
  const { serve, refuse, urls } = await setUp();
  serve(OFFICIAL, handler);
  expect((await refuse(LINK)).code).toBe(code);
  expect(urls()).toEqual([OFFICIAL]);
});

test.each([
  ['an error field', json({ error: 'Game not found' })],
  ['a 500', answer('', 500)],
  ['a page', answer('<!doctype html><script>window.__NUXT__=1</script>')],
  ['an unknown handicap', questJson(undefined, { handicap: '4MAI' })],
])('after %s the game comes from the mirror', async (_, handler) => {
  const { serve, loader } = await setUp();
  serve(OFFICIAL, handler);
  serve(MIRROR, csa(MIRROR_HEADERS));
  const game = await loader.fromLink(LINK);
  expect(game).toMatchObject({ black: { name: 'Aoi', rating: 1464 }, winner: 'black', site: '将棋クエスト' });
  expect(usiOf(game)).toEqual(MOVES);
});

test.each([
  ['', /questgames.net has no game.*Paste the record/],
  [csa(MIRROR_HEADERS, ''), /in progress/],
])('a mirror with nothing finished is refused (%#)', async (body, words) => {
  const { serve, refuse } = await setUp();
  serve(OFFICIAL, json({ error: 'Game not found' }));
  serve(MIRROR, body);
  expect((await refuse(LINK)).message).toMatch(words);
});
