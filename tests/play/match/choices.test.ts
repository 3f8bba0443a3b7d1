import { expect, test } from 'vitest';
import { completeMove, originMeant, targetsOf } from '../../../src/play/match/choices.ts';
import { positionOf } from '../../../src/play/match/match.ts';
import { completeWord, readRequest } from '../../../src/play/match/turns.ts';
import { matchWith, withMoves } from '../../support/play.ts';

const exchanged = withMoves(matchWith(), '7g7f 3c3d 8h2b+');

test.each([
  ['７六', ['7g7f']],
  ['76ふ', ['7g7f']],
  ['7f', ['7g7f']],
  ['P-76', ['7g7f']],
  ['58金', ['6i5h', '4i5h']],
  ['k', ['5i4h', '5i5h', '5i6h']],
  ['香', ['1i1h', '9i9h']],
  ['hello', []],
])('%s is completed', (typed, moves) => {
  expect(completeMove(positionOf(matchWith()), typed)).toEqual(moves);
});

test('同 is completed to the recaptures, and words to what they begin', () => {
  expect(completeMove(positionOf(exchanged), '同', '8h2b+')).toEqual(['3a2b', '8b2b']);
  expect(['r', 'res', '待', ''].map(completeWord)).toEqual([[], ['resign'], ['take-back'], []]);
  expect(
    ['Ｒｅｓｉｇｎ', '投了。', 'I resign myself to it', '同銀'].map((text) => readRequest(exchanged, text).kind),
  ).toEqual(['resign', 'resign', 'unreadable', 'move']);
});

test.each([
  ['7f7d', '7f'],
  ['P-2e', '2g'],
  ['２四歩', '2g'],
  ['56ギン', '7i'],
  ['36 ぎん', '3i'],
  ['R-2d!', '2h'],
  ['B*5a', 'B*'],
  ['５一角', 'B*'],
  ['同飛', '2h'],
  ['同金', undefined],
  ['G*5e', undefined],
  ['3d3e', undefined],
  ['55馬', undefined],
  ['hello', undefined],
])('the illegal move %s is about %s', (text, origin) => {
  expect(originMeant(positionOf(withMoves(exchanged, '3a2b')), text)).toBe(origin);
});

test("a piece's squares are its legal ones, each once", () => {
  expect(targetsOf('4k4/9/9/2P6/9/9/9/9/4K4 b - 1', '7d')).toEqual(['7c']);
  expect(targetsOf('k3r4/9/9/9/9/9/9/4G4/4K4 b - 1', '5h')).toEqual(['5g']);
  expect(targetsOf('k3r4/9/9/9/9/9/9/9/4K4 b P 1', 'P*')).toEqual(['5b', '5c', '5d', '5e', '5f', '5g', '5h']);
});

test.each([
  ['ぎん ギン ｷﾞﾝ', '銀'],
  ['ふ フ', '歩'],
  ['きょ きょう キョウシャ 香車', '香'],
  ['けい けいま 桂馬', '桂'],
  ['きん', '金'],
  ['かく', '角'],
  ['ひ ひしゃ 飛車', '飛'],
  ['ぎょく おう 王', '玉'],
  ['うま', '馬'],
  ['りゅう 竜', '龍'],
  ['ときん と金', 'と'],
  ['なりぎん', '成銀'],
  ['かくうち', '角打'],
])('%s are completed as %s is', (readings, kanji) => {
  const position = positionOf(matchWith({}, '4k4/9/9/9/+P1+S3+B1+R/9/P8/1B5R1/LNSGK4 b B 1'));
  const moves = completeMove(position, kanji);
  expect(moves.length).toBeGreaterThan(0);
  for (const reading of readings.split(' ')) expect(completeMove(position, reading)).toEqual(moves);
});

test('recaptures are offered first, and どう finds them', () => {
  for (const typed of ['', 'どう'])
    expect(completeMove(positionOf(exchanged), typed, '8h2b+').slice(0, 2)).toEqual(['3a2b', '8b2b']);
});
