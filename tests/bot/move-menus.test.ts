import fc from 'fast-check';
import { expect, test } from 'vitest';
import { narrow, pieceRows } from '../../src/bot/move-menus.ts';
import { START_SFEN } from '../../src/shogi/game.ts';
import { legalMoves, positionAfter } from '../../src/shogi/rules.ts';
import { complaintsAbout } from '../support/discord/limits.ts';
import { arbitraryGame } from '../support/random-games.ts';

const pickerAt = (game, suggests = false) => ({
  ...{ language: 'en', notation: 'western', pieces: 'kanji' },
  sfen: positionAfter(game).sfen,
  previous: game.moves.at(-1),
  suggestFrom: suggests ? game : undefined,
  idOf: (detail) => `pick:${detail}`,
});
const after = (moves: string) => ({ initialSfen: START_SFEN, moves: moves.split(' ').filter(Boolean) });

/** What each option or button picks, without the way back. */
const picksIn = (rows) =>
  rows
    .flatMap(({ components }) => components)
    .flatMap(({ options, custom_id }) => options?.map(({ value }) => value) ?? (custom_id.slice('pick:'.length) || []));

function movesReached(picker, rows) {
  expect(complaintsAbout({ path: '', body: { components: rows }, files: [] })).toEqual([]);
  expect(rows.map(({ components }) => components[0].options?.length)).not.toContain(1);
  return picksIn(rows).flatMap((picked) => {
    const next = narrow(picker, picked);
    return Array.isArray(next) ? movesReached(picker, next) : next;
  });
}

function expectEveryMove(game) {
  for (const picker of [pickerAt(game), pickerAt(game, true)]) {
    const rows = pieceRows(picker);
    expect(rows.length).toBeLessThanOrEqual(2);
    expect([...new Set(movesReached(picker, rows))].sort()).toEqual(legalMoves(positionAfter(game)).sort());
  }
}

test.each([
  ['79 squares for a drop', '4k4/9/9/9/9/9/9/9/4K4 b RBGSNLP 1'],
  ['over 25 pieces that can move', 'k8/9/9/PPPPPPPPP/9/+P+P+P+P+P+P+P+P+P/9/GGGGSSSS1/RB2K4 b NL 1'],
  ['one legal move', 'k6rr/9/9/9/9/9/9/9/7K1 b - 1'],
  ['only a king, with eight squares', 'k8/9/9/9/4K4/9/9/9/9 b - 1'],
  ['only a drop', 'k6r1/9/9/9/9/9/9/r8/8K b G 1'],
  ['one square, and a choice to promote', 'k8/9/9/4P4/9/9/9/9/8K b - 1'],
])("the menus stay within Discord's limits, and none has one item, with %s", (_, initialSfen) =>
  expectEveryMove({ initialSfen, moves: [] }),
);

test('the menus reach every legal move and no other', () => {
  const property = fc.property(arbitraryGame(), ({ initialSfen, moves }) =>
    expectEveryMove({ initialSfen, moves: moves.map(({ usi }) => usi) }),
  );
  fc.assert(property, { seed: 4, numRuns: 8 });
});

test('a piece with one move says so, and choosing it plays the move', () => {
  const picker = pickerAt(after(''));
  const [{ components }] = pieceRows(picker);
  expect(components[0].options.filter(({ value }) => ['7g', '2h'].includes(value))).toMatchObject([
    { description: 'Plays P-7f' },
    { description: undefined },
  ]);
  expect(narrow(picker, '7g')).toBe('7g7f');
});

test('recaptures come first, and nothing else is suggested unless asked for', () => {
  const picker = pickerAt(after('7g7f 3c3d 8h2b+'));
  expect(picksIn(pieceRows(picker)).slice(0, 3)).toEqual(['3a', '8b', '1c']);
  expect(picksIn(narrow(picker, '8b'))[0]).toBe('8b2b');
});

test('suggestions are the recaptures and then natural moves, in board order', () => {
  const suggested = (moves) => picksIn(pieceRows(pickerAt(after(moves), true)).slice(0, 1));
  expect(suggested('7g7f 3c3d 8h2b+').slice(0, 2)).toEqual(['3a2b!', '8b2b!']);
  expect(suggested('')).toEqual(expect.arrayContaining(['2g2f!', '7g7f!']));
  const squares = suggested('').map((usi) => usi.slice(2, 4));
  expect([squares.length, squares]).toEqual([5, squares.toSorted()]);
});
