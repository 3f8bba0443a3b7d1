import { inspect } from 'node:util';
import { describe, expect, test } from 'vitest';
import { START_SFEN } from '../../../src/shogi/game.ts';
import { kif, LANCE_HANDICAP, MOVES, setUp, usiOf } from '../../support/link-samples.ts';
import { answer, lishogiExport, redirect } from '../../support/sites.ts';

const LINK = 'https://lishogi.org/abcd1234';
const EXPORT = 'https://lishogi.org/game/export/abcd1234';

const exported = (changes = {}) =>
  lishogiExport({
    id: 'abcd1234',
    variant: 'standard',
    createdAt: Date.UTC(2026, 0, 2, 3, 4, 5),
    status: 'resign',
    winner: 'sente',
    players: {
      sente: { user: { id: 'aoi', name: 'Aoi' }, rating: 1580, ratingDiff: 7 },
      gote: { user: { id: 'ren', name: 'Ren', title: 'BOT' }, rating: 1702 },
    },
    moves: MOVES.join(' '),
    clock: { initial: 600, increment: 0, byoyomi: 30, periods: 1, totalTime: 1350 },
    notation: kif(
      `開始日時：2026/01/02 03:04:05\n棋戦：Rated Shogi game\n場所：${LINK}\n先手：初段 Aoi\n後手：BOT Ren`,
    ),
    ...changes,
  });

async function load(changes) {
  const { serve, loader } = await setUp();
  serve(EXPORT, exported(changes));
  return loader.fromLink(LINK);
}

describe('a game', () => {
  test('keeps ratings, ranks, the clock, times, the date and engine marks', async () => {
    expect(await load({})).toEqual({
      initialSfen: START_SFEN,
      moves: MOVES.map((usi, ply) => ({ usi, seconds: ply + 1 })),
      black: { name: 'Aoi', rank: '初段', rating: 1580 },
      white: { name: 'Ren', rating: 1702, isEngine: true },
      winner: 'black',
      ending: 'resignation',
      timeControl: { mainSeconds: 600, byoyomiSeconds: 30, incrementSeconds: 0 },
      startedAt: '2026-01-02T03:04:05.000Z',
      event: 'Rated Shogi game',
      site: LINK,
    });
  });

  test('is one request, whatever the shape of its link', async () => {
    const { serve, loader, urls } = await setUp();
    serve(EXPORT, exported());
    const paths = ['abcd1234WXYZ', 'abcd1234', 'abcd1234/sente', 'abcd1234/gote#12', 'abcd1234#last'];
    paths.push('embed/abcd1234', 'embed/abcd1234/gote', 'game/export/abcd1234', 'game/export/abcd1234.kif?csa=1');
    const links = [...paths.map((path) => `https://lishogi.org/${path}`), 'http://www.LISHOGI.org./abcd1234'];
    for (const link of links) expect(usiOf(await loader.fromLink(link))).toEqual(MOVES);
    expect(urls()).toEqual([`${EXPORT}?notationInJson=true&clocks=true&evals=false`]);
  });

  test('may be a handicap game between a guest and the computer, with no notation', async () => {
    const players = { sente: {}, gote: { aiLevel: 3 } };
    const game = await load({ initialSfen: LANCE_HANDICAP, moves: '3c3d 7g7f', players, notation: undefined });
    expect(game).toMatchObject({
      initialSfen: LANCE_HANDICAP,
      moves: [{ usi: '3c3d' }, { usi: '7g7f' }],
      black: { name: null },
      white: { name: 'lishogi AI level 3', isEngine: true },
    });
  });

  test.each([
    ['resign', 'gote', 'resignation', 'white'],
    ['outoftime', 'sente', 'time', 'black'],
    ['timeout', 'gote', 'disconnection', 'white'],
    ['illegalMove', 'sente', 'illegal-move', 'black'],
    ['impasse27', 'gote', 'declaration', 'white'],
    ['repetition', undefined, 'repetition', null],
    ['unknownFinish', undefined, null, null],
  ])('takes %s and its winner from the JSON, not the notation', async (status, side, ending, winner) => {
    expect(await load({ status, winner: side })).toMatchObject({ ending, winner });
  });

  test.each(['created', 'started', 'paused'])('is refused while %s, and read once it has ended', async (status) => {
    const { serve, loader, refuse } = await setUp();
    serve(EXPORT, exported({ status, winner: undefined }));
    expect((await refuse(LINK)).code).toBe('game-in-progress');
    serve(EXPORT, exported());
    expect((await loader.fromText(LINK)).winner).toBe('black');
  });

  test('in progress cannot be had through a short link to its KIF', async () => {
    const { serve, refuse } = await setUp();
    serve('https://short.example/x', redirect(`${EXPORT}.kif`));
    serve(`${EXPORT}.kif`, kif(undefined, ''));
    serve(EXPORT, exported({ status: 'started' }));
    expect((await refuse('https://short.example/x')).code).toBe('game-in-progress');
  });

  test.each([
    [{ variant: 'minishogi' }, 'minishogi'],
    [{ variant: 'annanshogi' }, 'Annan shogi'],
    [{ variant: 'checkshogi' }, 'checkshogi'],
    [{ variant: 'newshogi' }, 'newshogi'],
    [{ status: 'aborted', moves: '' }, 'no moves'],
    [{ players: 'none' }, 'could not be read'],
    [{ moves: '7g7f 3c3d 2h2c 3a2b' }, '2h2c'],
  ])('with %o is refused', async (changes, words) => {
    await expect(load(changes)).rejects.toThrow(words);
  });
});

describe("a player's own link", () => {
  test.each([
    ['a game', `${LINK}WXYZ`, exported()],
    ['an unknown id', `${LINK}WXYZ`, answer('', 404)],
    ['a failure', `見て ${LINK}WXYZ`, (response) => response.destroy()],
    ['a short link', 'https://short.example/x', exported()],
    ['a comment in a record', kif(undefined, `*${LINK}WXYZ`), exported()],
    ['a faulty line of a record', kif(undefined, `   6 ${LINK}WXYZ`), exported()],
  ])('is neither sent nor echoed for %s', async (_, text, handler) => {
    const { serve, loader, requests } = await setUp();
    serve(EXPORT, handler);
    serve('https://short.example/x', redirect(`${LINK}WXYZ`));
    const outcome = await loader.fromText(text).catch((error) => error);
    const everything = inspect([outcome, requests], { depth: null });
    expect(everything).toContain('abcd1234');
    expect(everything).not.toContain('WXYZ');
  });
});

describe('a study', () => {
  test.each(['study123/chap5678', 'study123#chap5678', 'embed/study123/chap5678', 'study123/chap5678.csa'])(
    '/study/%s is one chapter',
    async (path) => {
      const { serve, loader } = await setUp();
      serve('https://lishogi.org/study/study123/chap5678.kif', kif());
      expect(usiOf(await loader.fromLink(`https://lishogi.org/study/${path}`))).toEqual(MOVES);
    },
  );

  test('needs no chapter if it has only one', async () => {
    const { serve, loader } = await setUp();
    serve('https://lishogi.org/study/study123.kif', kif());
    expect(usiOf(await loader.fromLink('https://lishogi.org/study/study123'))).toEqual(MOVES);
  });

  test.each([
    [`${kif()}\n\n${kif()}`, 'several chapters'],
    [answer('<html>This study is private</html>', 401), 'private'],
  ])('is refused with its reason (%#)', async (handler, words) => {
    const { serve, refuse } = await setUp();
    serve('https://lishogi.org/study/study123.kif', handler);
    expect((await refuse('https://lishogi.org/study/study123.kif')).message).toContain(words);
  });
});

test.each([
  ...['', 'features', 'insights/aoi', 'streamer', 'timeline', 'training/abcde', 'tournament/abcd1234', '@/aoi'].map(
    (path) => [path, 'link-not-a-game'],
  ),
  ['analysis', 'link-no-moves'],
  [`editor/${START_SFEN.replaceAll(' ', '_')}`, 'link-no-moves'],
  ['analysis/kyotoshogi?moves=1e1d', 'variant'],
])('/%s is refused with no request', async (path, code) => {
  const { refuse, requests } = await setUp();
  expect((await refuse(`https://lishogi.org/${path}`)).code).toBe(code);
  expect(requests).toEqual([]);
});
