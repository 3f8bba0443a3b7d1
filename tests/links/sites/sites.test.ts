import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { csa, kif, MOVES, setUp, usiOf } from '../../support/link-samples.ts';
import { answer } from '../../support/sites.ts';

/** Checks that each link gives the sample game, and that all of them together make one request, to `file`. */
async function expectOneFile(file, body, links) {
  const { serve, loader, urls } = await setUp();
  serve(file, body);
  for (const link of links) expect(usiOf(await loader.fromText(link)), link).toEqual(MOVES);
  expect(urls()).toEqual([new URL(file).href]);
}

describe('Shogi Wars', () => {
  const KEY = 'aoi_1-Ren-20260102_030405';
  const LINK = `https://shogiwars.heroz.jp/games/${KEY}`;
  const FILE = `https://www.shogi-extend.com/w/${KEY}.kif?body_encode=UTF-8`;
  const HEADERS = `*詳細URL：https://www.shogi-extend.com/swars/battles/${KEY}
先手：aoi_1 三段
後手：Ren 1級
開始日時：2026/01/02 03:04:05
棋戦：将棋ウォーズ(3分切れ負け)
持ち時間：3分`;

  test('every shape of link asks SHOGI-EXTEND alone', () =>
    expectOneFile(FILE, kif(HEADERS), [
      `将棋ウォーズ棋譜(aoi_1:三段 vs Ren:1級) #shogiwars #棋神解析\n${LINK}?tw=1`,
      `${LINK}?locale=ja`,
      `http://kif-pona.heroz.jp/games/${KEY}`,
      `https://kishin-analytics.heroz.jp/?ply=2&amp;wars_game_id=${KEY}`,
      ...['', '/', '/piyo_shogi', '/kento'].map((end) => `https://www.shogi-extend.com/swars/battles/${KEY}${end}`),
      ...[`w/${KEY}`, `w/${KEY}.kif`, `wr/${KEY}`].map((path) => `https://www.shogi-extend.com/${path}`),
    ]));

  test('keeps ranks, the clock and the winner of a disconnection', async () => {
    const { serve, loader } = await setUp();
    serve(FILE, kif(`${HEADERS}\n結末：切断\n勝者：△`, '   6 中断'));
    expect(await loader.fromLink(LINK)).toMatchObject({
      black: { name: 'aoi_1', rank: '三段' },
      white: { name: 'Ren', rank: '1級' },
      winner: 'white',
      timeControl: { mainSeconds: 180 },
    });
  });

  test.each([
    [answer('', 404), /not on SHOGI-EXTEND yet.*\n.*棋譜コピー.*\n.*shogi-extend.com\/swars\/battles\/aoi_1-Ren/],
    [answer('<html>Down</html>', 503), /SHOGI-EXTEND.*503.*Paste the record/],
    [answer('<html>Log in</html>'), /SHOGI-EXTEND.*web page.*Paste the record/],
    [answer('Something went wrong'), /shogi-extend.com.*Paste the record/],
    [kif(HEADERS, ''), /in progress/],
  ])('a failure says what to do (%#)', async (handler, words) => {
    const { serve, refuse } = await setUp();
    serve(FILE, handler);
    expect((await refuse(LINK)).message).toMatch(words);
  });
});

describe('engine games', () => {
  const ID = 'wdoor+floodgate-300-10F+Aoi_v1.2+ren-4c+20260102233000';
  const WDOOR = 'https://wdoor.c.u-tokyo.ac.jp/shogi';
  const FLOODGATE = `${WDOOR}/x/2026/01/02/${ID}.csa`;
  const DENRYU_ID = 'dr5prd+buoy_blackbid300_dr5a-9-top_4_aoi_ren-600-2F+aoi+ren+20241201185029';
  const EVENT = 'https://denryu-sen.jp/denryusen/dr5_production';
  const DENRYUSEN = `${EVENT}/kifufiles/${DENRYU_ID}.csa`;
  const WCSC = 'http://live4.computer-shogi.org/wcsc35/kifu/WCSC35+F7_1-900-5F+aoi+ren+20250505160000.csa';

  test('Floodgate', () =>
    expectOneFile(FLOODGATE, csa(), [
      FLOODGATE,
      FLOODGATE.replace('.csa', '.html'),
      FLOODGATE.replace('/x/', '/LATEST/').replace('https', 'http'),
      FLOODGATE.replace('/x/', '/view/').replaceAll('+', '%2B'),
      `${WDOOR}/view/index.cgi?csa=${FLOODGATE}&move_to=3`,
      `${WDOOR}/view/index.cgi?go_last=on&csa=${encodeURIComponent(FLOODGATE)}`,
      `${WDOOR}/view/index.cgi?csa=${encodeURIComponent(FLOODGATE.replaceAll('+', '%2B'))}`,
    ]));

  test('Denryusen', () =>
    expectOneFile(DENRYUSEN, csa(), [
      `${EVENT}/dist/#/${DENRYU_ID}`,
      `${EVENT}/dist/#/${DENRYU_ID}/58`,
      `${EVENT}/kifujs/${DENRYU_ID}.html`,
      DENRYUSEN,
    ]));

  test('WCSC', () => expectOneFile(WCSC, csa(), [WCSC, WCSC.replace('/kifu/', '/html/').replace('.csa', '.html')]));

  test.each([FLOODGATE, DENRYUSEN, WCSC])('a live file is refused, even in mid-line: %s', async (file) => {
    const { serve, refuse } = await setUp();
    serve(file, csa(undefined, "'** 30 -6152KI,%TORYO\n-61"));
    expect((await refuse(file)).code).toBe('game-in-progress');
  });

  test('both sides are marked as engines', async () => {
    const { serve, loader } = await setUp();
    serve(WCSC, csa());
    expect(await loader.fromLink(WCSC)).toMatchObject({ black: { isEngine: true }, white: { isEngine: true } });
  });

  test('a live file is read once it has a summary', async () => {
    const { serve, refuse, loader } = await setUp();
    serve(FLOODGATE, csa(undefined, ''));
    await refuse(FLOODGATE);
    serve(FLOODGATE, csa(undefined, "'summary:time up:aoi win:ren lose"));
    expect((await loader.fromLink(FLOODGATE)).winner).toBe('black');
  });
});

describe('files', () => {
  test('GitHub', () =>
    expectOneFile('https://raw.githubusercontent.com/club/games/main/2026/第1局.kif', iconv.encode(kif(), 'cp932'), [
      'https://github.com/club/games/blob/main/2026/%E7%AC%AC1%E5%B1%80.kif?plain=1#L3',
      'https://github.com/club/games/raw/main/2026/第1局.kifをお願いします',
    ]));

  test('a gist', () =>
    expectOneFile('https://gist.githubusercontent.com/aoi/0123abcd/raw', kif(), [
      'https://gist.github.com/aoi/0123abcd',
      'gist.github.com/aoi/0123abcd#file-a-kif',
    ]));

  test('Discord, with its signature', () => {
    const file = 'https://cdn.discordapp.com/attachments/1/2/a.kif?ex=6a&is=69&hm=ff&';
    return expectOneFile(file, kif(), [file, file.replace('cdn.discordapp.com', 'media.discordapp.net')]);
  });

  test('an expired attachment', async () => {
    const { refuse } = await setUp();
    expect((await refuse('https://cdn.discordapp.com/attachments/1/2/a.kif?ex=1')).message).toMatch(/expired.*again/);
  });

  test('a host that only resembles a site is an ordinary file', async () => {
    await expectOneFile('https://notlishogi.org/abcd1234', kif(), ['https://notlishogi.org/abcd1234']);
    await expectOneFile('https://club.example/abcd1234', kif(), ['https://lishogi.org@club.example/abcd1234']);
  });

  test("Piyo Shogi's and KENTO's links to a file", () =>
    expectOneFile('https://club.example/a.kif', kif(), [
      'piyoshogi://?num=0&url=https%3A%2F%2Fclub.example%2Fa.kif&viewpoint=black',
      'piyoshogi://?url=https://club.example/a.kif',
      'https://www.kento-shogi.com/?kifu=https%3A%2F%2Fclub.example%2Fa.kif',
    ]));
});

test.each([
  ['https://system.81dojo.com/ja/kifus/1234567?turn=1&moves=20', /81Dojo.*login/],
  ['https://system.81dojo.com/en/kifus/1234567', /81Dojo/],
  ['http://81dojo.com/kifuviewer_jp.html?kid=123', /81Dojo/],
  [`https://shogidb2.com/games/${'0a'.repeat(20)}#lnsgkgsnl%2F1r5b1`, /shogidb2.*browser/],
  ['https://www.shogidojo.net/kifu/show?id=1', /Club 24/],
  ['http://live.shogi.or.jp/oui/kifu/66/oui202507050101.html', /restricts/],
  ['http://live.shogi.or.jp/oui/kifu/66/oui202507050101.kif', /restricts/],
])('%s is explained and never asked', async (link, words) => {
  const { refuse, requests } = await setUp();
  const { message } = await refuse(link);
  expect(message).toMatch(words);
  expect(message).toContain('send it as a file');
  expect(requests).toEqual([]);
});
