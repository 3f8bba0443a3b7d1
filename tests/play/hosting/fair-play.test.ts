import { expect, test } from 'vitest';
import { showsMatch } from '../../../src/play/hosting/fair-play.ts';
import { sfenOf } from '../../../src/play/match/match.ts';
import { START_SFEN } from '../../../src/shogi/game.ts';
import { gameOf } from '../../support/analysis.ts';
import { matchWith, withMoves } from '../../support/play.ts';

const LONG = '7g7f 8c8d 6g6f 3c3d 2h6h 7a6b 5i4h 5a4b 4h3h 4b3b 3h2h 6a5b 8h7g 5c5d 3i3h 1c1d 6i5h 8d8e 4g4f 7c7d';
const LATER = '5h4g 9c9d 9g9f 6c6d 1g1f 2c2d';
const matchAt = (line) => (line ? withMoves(matchWith(), line) : matchWith());
const bare = (initialSfen) => ({ initialSfen, moves: [] });

test.each([
  ['as it is', 'lnsgkgsnl/1r5b1/ppppppppp/9/9/2P6/PP1PPPPPP/1B5R1/LNSGKGSNL w - 2'],
  ['with another turn and hand', 'lnsgkgsnl/1r5b1/ppppppppp/9/9/2P6/PP1PPPPPP/1B5R1/LNSGKGSNL b P 1'],
  ['with the colours swapped', 'lnsgkgsnl/1r5b1/pppppp1pp/6p2/9/9/PPPPPPPPP/1B5R1/LNSGKGSNL b - 1'],
  ['with left and right swapped', 'lnsgkgsnl/1b5r1/ppppppppp/9/9/6P2/PPPPPP1PP/1R5B1/LNSGKGSNL w - 1'],
  ['with both', 'lnsgkgsnl/1b5r1/pp1pppppp/2p6/9/9/PPPPPPPPP/1R5B1/LNSGKGSNL b - 1'],
])("a match's position is recognised %s", (_how, sfen) => {
  expect(showsMatch(bare(sfen), [matchAt('2g2f'), matchAt('7g7f')])).toBe(true);
  expect(showsMatch(bare(sfen), [matchAt('2g2f')])).toBe(false);
});

test.each([
  ['7g7f 3c3d 2g2f', '2g2f 3c3d 7g7f', true],
  ['7g7f 3c3d', '7g7f 3c3d 2g2f 8c8d', true],
  ['7g7f 8c8d', LONG, false],
  ['', '7g7f 3c3d', false],
  [LONG, `${LONG} ${LATER}`, true],
  [`${LONG} 5h4g`, LONG, true],
  [`${LONG} ${LATER}`, LONG, false],
])('with a match at "%s", the game "%s" shows it: %s', (match, game, expected) => {
  expect(showsMatch(gameOf(game), [matchAt(match)])).toBe(expected);
});

test('after the opening, a position a move ahead or with a pawn nudged is recognised too', () => {
  expect(showsMatch(bare(sfenOf(matchAt(`${LONG} 1g1f`))), [matchAt(LONG)])).toBe(true);
  expect(showsMatch(bare(START_SFEN), [matchAt(LONG)])).toBe(false);
  expect(showsMatch(bare(START_SFEN), [matchAt('')])).toBe(true);
});
