import fc from 'fast-check';
import { Record as ShogiRecord } from 'tsshogi';
import { describe, expect, test } from 'vitest';
import { GameLoader } from '../../../src/links/loader.ts';
import { Refusal } from '../../../src/shared/refusal.ts';
import { START_SFEN } from '../../../src/shogi/game.ts';
import { CSA_MOVES, MOVES, usiOf } from '../../support/link-samples.ts';
import { refusalOf } from '../../support/sites.ts';

const noNetwork = () => Promise.reject(new Error('A link that holds its game needs no network'));
const loader = new GameLoader({ resolve: noNetwork, transport: noNetwork });

const percent = encodeURIComponent;
const form = (text) => new URLSearchParams({ text }).toString().slice('text='.length);

function linksTo(sfen, moves, csaMoves) {
  const usi = `position sfen ${sfen} moves ${moves.join(' ')}`;
  const [usen] = ShogiRecord.newByUSI(usi).usen;
  return [
    `https://www.kento-shogi.com/?initpos=${form(sfen)}&moves=${form(moves.join('.'))}#3`,
    `https://share.kento-shogi.com/?initpos=${percent(sfen)}&moves=${moves.join('.')}&branch=1g1f&branchFrom=2`,
    `https://www.kento-shogi.com/?branch=${form(moves.join('.'))}&branchFrom=0&initpos=${percent(sfen)}`,
    `https://sunfish-shogi.github.io/shogihome/webapp/index.html?usen=${usen}&branch=0&ply=2`,
    `https://play.mogproject.com/?u=${usen}&move=2&flip=false&bn=&wn=`,
    `https://play.mogproject.com/?u=${usen}`,
    `https://www.studiok-i.net/kifu/?sfen=${percent(usi)}`,
    `https://www.studiok-i.net/kifu/?sfen=${form(`${usi} resign`)}`,
    `piyoshogi://?sfen=${usi.replaceAll(' ', '%20')}`,
    `https://lishogi.org/analysis/${sfen.replaceAll(' ', '_')}?moves=${moves.join('_')}&color=gote`,
    `https://lishogi.org/analysis/standard/${percent(sfen.replaceAll(' ', '_'))}?moves=${percent(moves.join('_'))}`,
    `https://www.shogi-extend.com/share-board?xbody=${Buffer.from(usi).toString('base64url')}&turn=2`,
    `https://www.shogi-extend.com/share-board?body=${form(usi)}`,
    `https://www.shogi-extend.com/share-board?body=${percent(usi.replaceAll(' ', '.'))}`,
    `https://shogidb2.com/board?sfen=${percent(sfen)}&moves=${percent(csaMoves.join(''))}`,
  ];
}

const EVEN_LINKS = [
  ...linksTo(START_SFEN, MOVES, CSA_MOVES),
  'https://www.kento-shogi.com/?moves=7g7f.3c3d.8h2b%2B.3a2b.B%2A4e',
  'https://lishogi.org/analysis?moves=7g7f_3c3d_8h2b+_3a2b_B*4e',
  'https://lishogi.org/analysis/standard?moves=7g7f_3c3d_8h2b%2B_3a2b_B*4e',
];

test.each(EVEN_LINKS)('%s holds the game', async (link) => {
  const game = await loader.fromText(`この将棋です→${link}。どうでしょう？`);
  expect(game.initialSfen).toBe(START_SFEN);
  expect(usiOf(game)).toEqual(MOVES);
});

describe('from a position with a promoted piece, ending in a promotion', () => {
  const sfen = '4k4/9/9/P8/7+b1/9/9/9/4K4 w Gp 1';
  const moves = ['P*5e', '9d9c+'];
  test.each(linksTo(sfen, moves, ['-0055FU', '+9493TO']))('%s', async (link) => {
    const game = await loader.fromLink(link);
    expect(game.initialSfen).toBe(sfen);
    expect(usiOf(game)).toEqual(moves);
  });
});

test.each([
  `https://sunfish-shogi.github.io/shogihome/webapp/index.html?usen=~0.7ku2jm.r&bname=${percent('葵')}&wname=Ren+S`,
  `https://play.mogproject.com/?u=~0.7ku2jm.r&bn=${percent('葵')}&wn=Ren%20S`,
  `https://www.studiok-i.net/kifu/?sfen=position+startpos+moves+7g7f+3c3d+resign&sente_name=${percent('葵')}&gote_name=Ren+S`,
])('%s keeps the names and the result', async (link) => {
  expect(await loader.fromText(link)).toMatchObject({
    black: { name: '葵' },
    white: { name: 'Ren S' },
    winner: 'white',
  });
});

test('a name in a link is one short line, apart from its rank', async () => {
  const names = `bn=${percent('葵\u202e\n三段')}&wn=${'a'.repeat(5000)}`;
  const { black, white } = await loader.fromText(`https://play.mogproject.com/?u=~0.7ku2jm.r&${names}`);
  expect(black).toEqual({ name: '葵', rank: '三段' });
  expect(white.name).toHaveLength(256);
});

test.each([
  ['https://www.kento-shogi.com/', /no moves/],
  [`https://www.kento-shogi.com/?initpos=${percent(START_SFEN)}`, /no moves/],
  ['https://www.studiok-i.net/kifu/?sfen=position%20startpos', /no moves/i],
  ['https://www.kento-shogi.com/?moves=7g7f.3c3d.8h2b%2', /cut short/],
  ['https://www.kento-shogi.com/?moves=7g7f.3c3d.oops', /damaged/],
  ['https://www.kento-shogi.com/?moves=7g7f.3c3d.2h2c.3a3b', /2h2c.*illegal/],
  ['https://lishogi.org/analysis/lnsgkgsnl/1r5b1/ppp?moves=7g7f', /damaged/],
  ['https://shogidb2.com/board?sfen=nonsense&moves=-3334FU', /damaged/],
  ['piyoshogi://?url=file:///a.kif', /damaged/],
])('%s is refused', async (link, words) => {
  expect((await refusalOf(loader.fromLink(link))).message).toMatch(words);
});

test('a damaged link gives a game or a refusal, never a crash', async () => {
  const damage = [fc.constantFrom(...EVEN_LINKS), fc.nat(), fc.nat(8), fc.stringMatching(/^[%+&=/_.~a-z0-9-]{0,4}$/)];
  const property = fc.asyncProperty(...damage, async (link, place, cut, junk) => {
    const start = link.indexOf('?');
    const at = start + (place % (link.length - start));
    const outcome = await loader.fromText(link.slice(0, at) + junk + link.slice(at + cut)).catch((error) => error);
    expect(outcome instanceof Refusal || outcome.moves?.length > 0, String(outcome)).toBe(true);
  });
  await fc.assert(property, { seed: 1, numRuns: 300 });
});
