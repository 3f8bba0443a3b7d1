import { expect, test } from 'vitest';
import { START_SFEN } from '../../src/shogi/game.ts';
import { handicapSfen } from '../../src/shogi/handicaps.ts';
import { openingsOf } from '../../src/shogi/openings.ts';
import { positionAfter } from '../../src/shogi/rules.ts';

function named(line, initialSfen = START_SFEN) {
  const moves = line.split(' ');
  positionAfter({ initialSfen, moves });
  const { black, white } = openingsOf({ initialSfen, moves: moves.map((usi) => ({ usi })) });
  const ja = ({ openings, castles }) => [openings, castles].map((names) => names.map(({ ja }) => ja).join(' '));
  return { black: ja(black), white: ja(white) };
}

const FOURTH_FILE =
  '7g7f 8c8d 6g6f 3c3d 2h6h 7a6b 5i4h 5a4b 4h3h 4b3b 3h2h 6a5b 8h7g 5c5d 3i3h 1c1d 6i5h 8d8e 4g4f 7c7d 5h4g';

test('each side gets all that it played and built, with the most telling last', () => {
  expect(named(FOURTH_FILE)).toEqual({
    black: ['四間飛車 ノーマル四間飛車', '片美濃囲い 美濃囲い 高美濃囲い'],
    white: ['', '舟囲い'],
  });
});

test('a name is given in every language', () => {
  const { black } = openingsOf({ initialSfen: START_SFEN, moves: [{ usi: '2h6h' }] });
  expect(black).toEqual({ openings: [{ en: 'Fourth File Rook', ja: '四間飛車' }], castles: [] });
});

test.each([
  ['7g7f 3c3d 2g2f 5c5d 2f2e 8b5b', '', 'ゴキゲン中飛車'],
  ['7g7f 3c3d 7f7e 5a4b 2h7h', '早石田', ''],
  ['2g2f 8c8d 2f2e 8d8e 6i7h 4a3b', '相掛かり', '相掛かり'],
  ['7g7f 8c8d 2g2f 8d8e 8h7g 3c3d 7i8h 2b7g+ 8h7g 3a2b 3i3h 2b3c', '角換わり', '角換わり'],
  ['7g7f 8c8d 7i6h 3c3d 6h7g', '矢倉', ''],
  ['2g2f 3c3d 2f2e 2b3c 3i3h 8b2b 3h2g', '原始棒銀', '向かい飛車'],
  ['7g7f 3c3d 8h2b+ 3a2b B*4e', '筋違い角', ''],
])('%s is %s against %s', (line, black, white) => {
  const sides = named(line);
  expect([sides.black, sides.white].map(([openings]) => openings.split(' ').at(-1))).toEqual([black, white]);
});

test('a shape that arose in passing never stands for the game', () => {
  const silverOn77 = '7g7f 3c3d 8h2b+ 3a2b 7i8h 1c1d 8h7g';
  expect(named(silverOn77).black[0]).toBe('');
  expect(named(`${silverOn77} 1d1e 2h6h`).black[0]).toBe('矢倉 四間飛車');
  expect(named('2h7h 3c3d 7h5h').black[0]).toBe('中飛車 三間飛車');
});

test('a static-rook name is taken back when the rook swings', () => {
  const snowroof = '7g7f 8c8d 6g6f 8d8e 8h7g 7a6b 7i6h 5a4b 6h6g 4b3b 6i7h';
  expect(named(snowroof).black[0]).toBe('雁木戦法');
  expect(named(`${snowroof} 3c3d 2h5h`).black[0]).toBe('中飛車');
});

test('a castle is not named for what a departing piece leaves behind', () => {
  const waits = ['1c1d', '1d1e', '9c9d', '9d9e', '3c3d', '7c7d', '8c8d'];
  const line = ['2h6h', '6i5h', '5i4h', '4h3h', '3h2h', '3i3h', '5h5i'].flatMap((usi, index) => [usi, waits[index]]);
  expect(named(line.join(' ')).black[1]).toBe('美濃囲い');
});

test('nothing is named once the middle game has begun', () => {
  expect(named('7g7f 3c3d 8h2b+ 1c1d 2b2a 1d1e 2h6h').black[0]).toBe('');
});

test('a handicap game has castles but no openings', () => {
  const line = '7a6b 2h6h 1c1d 5i4h 1d1e 4h3h 9c9d 3h2h 9d9e 3i3h';
  expect(named(line, handicapSfen('二枚落ち'))).toEqual({ black: ['', '片美濃囲い'], white: ['', ''] });
});

test('a set position has no names', () => {
  expect(named('3i3h 5a5b 8h6h', '4k4/9/9/9/9/9/5PPP1/1R5K1/5GSNL b - 1')).toEqual({
    black: ['', ''],
    white: ['', ''],
  });
});
