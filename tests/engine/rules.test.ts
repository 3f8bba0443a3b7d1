import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Board, moveText } from '../../src/engine/board.ts';
import { loadNetwork } from '../../src/engine/wasm.ts';
import { outcomeOf } from '../../src/kifu/ending.ts';
import { positionsOf } from '../../src/kifu/replay.ts';
import { START_SFEN } from '../../src/shogi/game.ts';
import { canDeclare, isCheckmate, legalMoves, positionAfter } from '../../src/shogi/rules.ts';
import { arbitraryGame, randomGame, seededRandom } from '../support/random-games.ts';

const board = new Board();
const fresh = new Board();
loadNetwork(board.wasm);
loadNetwork(fresh.wasm);

const BUSY = 'l6nl/5+P1gk/2np1S3/p1p4Pp/3P2Sp1/1PPb2P1P/P5GS1/R8/LN4bKL w RGgsn5p 1';
const MOST_MOVES = 'R8/2K1S1SSk/4B4/9/9/9/9/9/1L1L1L3 b RBGSNLP3g3n17p 1';

test.each([
  [START_SFEN, 5, 19_861_490],
  [BUSY, 3, 4_809_015],
  [MOST_MOVES, 1, 593],
  [MOST_MOVES, 3, 53_393_368],
])('perft of %s to depth %i', (sfen, depth, sequences) => {
  expect(board.set(sfen).wasm.countSequences(depth)).toBe(sequences);
});

test('every position of a random game has the legal moves that tsshogi allows', () => {
  const agrees = fc.property(arbitraryGame({ minPlies: 100, maxPlies: 200 }), (game) => {
    board.set(game.initialSfen);
    for (const [plies, position] of positionsOf(game).entries()) {
      expect(board.legalMoves().sort()).toEqual(legalMoves(position).sort());
      expect(board.inCheck).toBe(position.checked);
      if (game.moves[plies]) board.play(game.moves[plies].usi);
    }
  });
  fc.assert(agrees, { seed: 1, numRuns: 12 });
});

test('a move is accepted just when it is among the legal ones', () => {
  const game = randomGame(5, { plies: 150 });
  board.set(game.initialSfen);
  for (const { usi } of game.moves) {
    const accepted = [];
    for (let code = 0; code < 1 << 15; code++) {
      const origin = (code >> 7) & 127;
      if ((code & 127) > 80 || origin > (code >> 14 ? 80 : 87) || !board.wasm.tryMove(code)) continue;
      accepted.push(moveText(code));
      board.undo();
    }
    expect(accepted.sort()).toEqual(board.legalMoves().sort());
    board.play(usi);
  }
});

test('the incremental evaluation equals a fresh one, through moves, gaps and take-backs', () => {
  const equal = fc.property(arbitraryGame({ minPlies: 60, maxPlies: 300 }), fc.nat(), (game, seed) => {
    const random = seededRandom(seed);
    const positions = positionsOf(game);
    const check = (plies) => {
      if (random() < 0.5) expect(board.wasm.evaluate()).toBe(fresh.set(positions[plies].sfen).wasm.evaluate());
    };
    board.set(game.initialSfen);
    for (const [index, { usi }] of game.moves.entries()) {
      board.play(usi);
      check(index + 1);
    }
    for (let plies = game.moves.length - 1; plies >= 0; plies--) {
      board.undo();
      check(plies);
    }
  });
  fc.assert(equal, { seed: 2, numRuns: 8 });
});

test('what the quick test calls mate in one is mate, and it finds most', () => {
  const random = seededRandom(3);
  const mates = (usi) => {
    board.play(usi);
    const isMate = board.wasm.listLegalMoves() === 0;
    board.undo();
    return isMate;
  };
  let [found, missed] = [0, 0];
  for (let game = 0; game < 60; game++) {
    board.set(BUSY);
    for (let moves = board.legalMoves(), ply = 0; moves.length > 0 && ply < 60; moves = board.legalMoves(), ply++) {
      const claimed = board.inCheck ? undefined : board.wasm.mateInOne();
      if (claimed) expect(mates(moveText(claimed))).toBe(true);
      if (claimed) found++;
      else if (claimed === 0 && moves.some(mates)) missed++;
      board.play(moves[Math.floor(random() * moves.length)]);
    }
  }
  expect(found).toBeGreaterThan(Math.max(50, 2 * missed));
});

describe('pawn drops', () => {
  test('may not mate', () => {
    expect(board.set('7nk/9/7G1/9/9/9/9/9/K8 b P 1').legalMoves()).not.toContain('P*1b');
  });

  test('may check when the pawn can be taken, but not if the taker is pinned', () => {
    expect(board.set('7sk/9/7G1/9/9/9/9/9/K8 b P 1').legalMoves()).toContain('P*1b');
    expect(board.set('R6sk/9/7G1/9/9/9/9/9/K8 b P 1').legalMoves()).not.toContain('P*1b');
  });
});

describe('repetition', () => {
  const times = (count, cycle) => Array(count).fill(cycle.split(' ')).flat();

  test('is a draw the fourth time, and not before', () => {
    expect(board.set(START_SFEN, times(2, '2h3h 8b7b 3h2h 7b8b')).repetition).toBeNull();
    expect(board.set(START_SFEN, times(3, '2h3h 8b7b 3h2h 7b8b')).repetition).toBe('draw');
  });

  test('loses for the side that checked throughout', () => {
    expect(board.set('8k/9/9/9/9/9/9/9/K6R1 b - 1', times(3, '2i1i 1a2a 1i2i 2a1a')).repetition).toBe('loss');
    expect(board.set('8k/9/9/9/9/9/9/9/K7R w - 1', times(3, '1a2a 1i2i 2a1a 2i1i')).repetition).toBe('win');
  });
});

test.each([
  ['Black with 28 points', 'RB2K4/GGSSGGSS1/9/9/9/9/9/9/4k4 b RB 1', true],
  ['Black with 27', 'RB2K4/GGSSGGSS1/9/9/9/9/9/9/4k4 b R4P 1', false],
  ['White with 27', '4K4/9/9/9/9/9/9/ggssggss1/rb2k4 w r4p 1', true],
  ['White with 22 and a rook given', '4K4/9/9/9/9/9/+p+p+p+p+p+p+p+p+p/4k4/8+p w 2B4G4S4N4LPr7p 1', true],
  ['White with 22 and nothing given', '4K4/9/9/9/9/9/+p+p+p+p+p+p+p+p+p/4k4/8+p w R2B4G4S4N4LPr7p 1', false],
  ['nine pieces in the zone', 'RB2K4/GGSSGGS2/9/9/9/9/9/9/4k4 b RB9P 1', false],
  ['a king in check', 'RB2K3r/GGSSGGSS1/9/9/9/9/9/9/4k4 b B9P 1', false],
  ['a king outside the zone', 'RB7/GGSSGGSS1/9/4K4/9/9/9/9/4k4 b RB 1', false],
])('declaration by %s', (_, sfen, allowed) => {
  expect(board.set(sfen).canDeclare).toBe(allowed);
});

/** One side's king and most of its pieces in the far ranks, from a set that may lack some. */
function enteredPosition(seed) {
  const random = seededRandom(seed);
  const below = (bound) => Math.floor(random() * bound);
  const isBlack = random() < 0.5;
  const own = (text) => (isBlack ? text : text.toLowerCase());
  const other = (text) => (isBlack ? text.toLowerCase() : text);
  const squares = Array(81).fill('1');
  const place = (piece, from, count) => {
    const square = from + below(count);
    if (squares[square] === '1') squares[square] = piece;
    else place(piece, from, count);
  };
  place(own('K'), 0, 30);
  place(other('K'), 63, 18);
  const hands = [];
  for (const kind of `RRBBGGGGSSSSNNNNLLLL${'P'.repeat(18)}`) {
    const [lot, piece] = [below(100), kind === 'G' ? kind : `+${kind}`];
    if (lot < 30) place(own(piece), 0, 36);
    else if (lot < 33) place(other(piece), 0, 81);
    else if (lot < 90) hands.push(lot < 53 ? own(kind) : other(kind));
  }
  if (!isBlack) squares.reverse();
  const ranks = Array.from({ length: 9 }, (_, rank) => squares.slice(9 * rank, 9 * rank + 9).join(''));
  return `${ranks.join('/')} ${isBlack ? 'b' : 'w'} ${hands.join('') || '-'} 1`;
}

test('the engine and tsshogi agree on declarations, with and without missing pieces', () => {
  const seen = new Map();
  for (let seed = 0; seed < 1500; seed++) {
    const initialSfen = enteredPosition(seed);
    try {
      board.set(initialSfen);
    } catch {
      continue;
    }
    const position = positionAfter({ initialSfen, moves: [] });
    expect(board.canDeclare, initialSfen).toBe(canDeclare(position));
    expect(board.legalMoves().length === 0, initialSfen).toBe(isCheckmate(position));
    const kind = `${position.color} ${board.canDeclare}`;
    seen.set(kind, (seen.get(kind) ?? 0) + 1);
  }
  expect(seen.size).toBe(4);
  expect(Math.min(...seen.values())).toBeGreaterThan(30);
});

test('a side with no legal move has lost, though it is not in check', () => {
  const initialSfen = '8k/9/8G/9/9/9/9/9/K6R1 w - 1';
  expect(board.set(initialSfen).legalMoves()).toEqual([]);
  expect(outcomeOf([], [positionAfter({ initialSfen, moves: [] })])).toEqual({ winner: 'black', ending: 'mate' });
});
