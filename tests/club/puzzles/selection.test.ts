import { expect, test } from 'vitest';
import { checksAfter } from '../../../src/club/puzzles/checks.ts';
import { judgeMove } from '../../../src/club/puzzles/judge.ts';
import { findPuzzle, puzzleIdOf } from '../../../src/club/puzzles/selection.ts';
import { stock } from '../../../src/club/puzzles/stock.ts';
import { START_SFEN } from '../../../src/shogi/game.ts';
import { isCheckmate, positionAfter } from '../../../src/shogi/rules.ts';
import { TICKET } from '../../../tools/support/local-engine.ts';
import { FORK, MATE_IN_3, searcher } from '../../support/puzzles.ts';

const find = (sfen, previous?) => findPuzzle({ sfen, previous }, searcher, TICKET);
const judge = (sfen, kind, rest, usi) =>
  judgeMove({ sfen, reason: { kind } }, { moves: [], rest }, usi, searcher, TICKET);

/** G*5b mates at once, and S*5b in three. */
const TWO_WAYS = '4k4/9/4P4/9/9/9/9/9/4K4 b 2GS 1';
const HANGING_ROOK = 'lnsgkgsnl/7b1/p1ppppppp/9/4r4/2P6/PP1PPPPPP/1B5R1/LNSGKGSNL b p 1';

test('finds a mate and a fork, and rates the longer mate higher', async () => {
  const [one, three] = [await find('4k4/9/4P4/9/9/9/9/9/4K4 b G 1'), await find(MATE_IN_3)];
  expect(one).toMatchObject({ line: ['G*5b'], reason: { kind: 'missed-mate', plies: 1 } });
  expect(three).toMatchObject({ line: { 0: '1f5b+', length: 3 }, reason: { plies: 3 } });
  expect(three.rating).toBeGreaterThan(one.rating);
  expect(await find(FORK)).toMatchObject({ line: { 0: 'B*9e' }, reason: { motif: 'king-rook-fork', piece: 'rook' } });
});

test('a quiet position, a mate with two first moves and the capture of the piece just moved are no puzzles', async () => {
  expect(await find(HANGING_ROOK, '8c8d')).toMatchObject({ line: ['8h5e'] });
  for (const start of [[START_SFEN], [TWO_WAYS], [HANGING_ROOK, '8e5e']]) expect(await find(...start)).toBeUndefined();
});

test('a longer mate is right, and goes on with the best defence', async () => {
  const { kind, rest } = await judge(TWO_WAYS, 'missed-mate', ['G*5b'], 'S*5b');
  expect(kind).toBe('right');
  expect(isCheckmate(positionAfter({ initialSfen: TWO_WAYS, moves: ['S*5b', ...rest] }))).toBe(true);
});

test('a check that lets the king go is shown its escape, and a slower win is not counted as wrong', async () => {
  const line = ['1f5b+', '4a5b', 'S*4b'];
  expect(await judge(MATE_IN_3, 'missed-mate', line, 'S*4b')).toMatchObject({ why: 'escapes', refutation: ['4a4b'] });
  expect(await judge(MATE_IN_3, 'missed-mate', line, '1f2g')).toMatchObject({ kind: 'wrong', why: 'no-check' });
  const cornered = '8k/9/8P/9/9/9/9/9/4K4 b GS 1';
  expect(await judge(cornered, 'missed-mate', ['G*1b'], 'S*2c')).toEqual({ kind: 'undecided', why: 'slower' });
});

test('a move that wins the piece as well is accepted, and one that does not is refused', async () => {
  const twoCaptors = HANGING_ROOK.replace('2P6/PP1PPPPPP', '2P1P4/PP1P1PPPP');
  expect(await judge(twoCaptors, 'missed-capture', ['8h5e'], '5f5e')).toMatchObject({ kind: 'as-good' });
  expect(await judge(FORK, 'missed-capture', ['B*9e'], '1g1f')).toMatchObject({ kind: 'wrong', why: 'worse' });
});

test('the stock is legal, has no repeats, mates by checks, and has every length and easy puzzles', () => {
  for (const { id, sfen, line, sequel, reason } of stock()) {
    expect([id, line.length % 2]).toEqual([puzzleIdOf(sfen), 1]);
    const end = positionAfter({ initialSfen: sfen, moves: [...line, ...sequel] });
    if (reason.kind !== 'missed-mate') continue;
    expect([isCheckmate(end), reason.plies]).toEqual([true, line.length]);
    for (let plies = 0; plies < line.length; plies += 2)
      expect(checksAfter(sfen, line.slice(0, plies))).toContain(line[plies]);
  }
  expect(new Set(stock().map(({ id }) => id)).size).toBe(stock().length);
  for (const plies of [1, 3, 5, 7, 9, undefined])
    expect(stock().filter(({ reason }) => reason.plies === plies).length).toBeGreaterThan(9);
  expect(stock().filter(({ rating }) => rating < 1000).length).toBeGreaterThan(50);
});
