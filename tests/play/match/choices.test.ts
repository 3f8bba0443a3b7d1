import fc from 'fast-check';
import { expect, test } from 'vitest';
import { pickerOf, turnRows } from '../../../src/bot/match/controls.ts';
import { narrow } from '../../../src/bot/move-menus.ts';
import { revised } from '../../../src/play/hosting/hosted-match.ts';
import { completeMove, originMeant, targetsOf } from '../../../src/play/match/choices.ts';
import { positionOf } from '../../../src/play/match/match.ts';
import { completeWord, readRequest } from '../../../src/play/match/turns.ts';
import { legalMoves } from '../../../src/shogi/rules.ts';
import { complaintsAbout } from '../../support/discord/limits.ts';
import { DECLARABLE, matchWith, withMoves } from '../../support/play.ts';
import { arbitraryGame } from '../../support/random-games.ts';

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

function expectEveryMoveInMenus(match) {
  const hosted = revised({ ...match, memberId: '9'.repeat(20), language: 'en', pieces: 'kanji', testGame: null });
  const checked = (components) => {
    expect(complaintsAbout({ path: '', body: { components }, files: [] })).toEqual([]);
    return components.flatMap((row) => row.components);
  };
  const valuesOf = (rows) => checked(rows).flatMap(({ options = [] }) => options.map(({ value }) => value));
  const paths = valuesOf(turnRows(hosted)).flatMap((origin) => valuesOf(narrow(pickerOf(hosted), origin)));
  const legal = legalMoves(positionOf(match));
  expect(paths.toSorted()).toEqual([...new Set(legal.map((usi) => usi.slice(0, 4)))].sort());
  for (const path of paths.filter((path) => legal.includes(path) && legal.includes(`${path}+`))) {
    const ids = checked(narrow(pickerOf(hosted), path)).map(({ custom_id }) => custom_id.split(':').at(-1));
    expect(ids.map((id) => id && narrow(pickerOf(hosted), id))).toEqual([`${path}+`, path, '']);
  }
}

test.each([
  ['79 squares for a drop', '4k4/9/9/9/9/9/9/9/4K4 b RBGSNLP 1'],
  ['over 25 pieces that can move', 'k8/9/9/PPPPPPPPP/9/+P+P+P+P+P+P+P+P+P/9/GGGGSSSS1/RB2K4 b NL 1'],
  ['a declaration', DECLARABLE],
])("the menus stay within Discord's limits with %s", (_, sfen) => expectEveryMoveInMenus(matchWith({}, sfen)));

test('the menus reach every legal move and no other', () => {
  const property = fc.property(arbitraryGame(), ({ initialSfen, moves }) =>
    expectEveryMoveInMenus(withMoves(matchWith({}, initialSfen), moves.map(({ usi }) => usi).join(' '))),
  );
  fc.assert(property, { seed: 4, numRuns: 8 });
});
