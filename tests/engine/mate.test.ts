import { Position } from 'tsshogi';
import { describe, expect, test } from 'vitest';
import { Board } from '../../src/engine/board.ts';
import { MateSolver } from '../../src/engine/mate.ts';
import { isCheckmate, playUsi, positionAfter } from '../../src/shogi/rules.ts';
import { seededRandom } from '../support/random-games.ts';

const solver = new MateSolver();
const board = new Board();
const solve = (initialSfen, moves = [], nodes = 300_000) => solver.solve({ initialSfen, moves, nodes });

function expectMatingLine(initialSfen, line) {
  const position = positionAfter({ initialSfen, moves: [] });
  for (const [index, usi] of line.entries()) {
    expect(playUsi(position, usi), `${initialSfen} ${line}`).toBeDefined();
    if (index % 2 === 0) expect(position.checked).toBe(true);
  }
  expect(line.length % 2).toBe(1);
  expect(isCheckmate(position)).toBe(true);
}

/** White's king near a corner, a few pieces round it, and a few in the hands. Undefined if that is no legal position. */
function smallProblem(seed) {
  const random = seededRandom(seed);
  const below = (bound) => Math.floor(random() * bound);
  const pick = (words) => words.split(' ')[below(words.split(' ').length)];
  const ranks = Array.from({ length: 9 }, () => Array(9).fill('1'));
  for (let pieces = 2 + below(5); pieces > 0; pieces--) {
    ranks[below(5)][4 + below(5)] = pick('P L N S G B R +R +B +P p p p l n s g');
  }
  ranks[below(2)][7 + below(2)] = 'k';
  const hands = pick('P P 2P G S N L GP SP NP LP B R GS NL -') + pick('- - - p g n');
  const sfen = `${ranks.map((rank) => rank.join('')).join('/')} b ${hands.replaceAll('-', '') || '-'} 1`;
  try {
    return board.set(sfen) && sfen;
  } catch {
    return undefined;
  }
}

/**
 * The plies to mate by checks, from the whole graph of positions: Infinity if there is none, which covers perpetual
 * check, and undefined if the graph is too large.
 */
function exhaustiveMate(sfen, mostPositions) {
  const position = Position.newBySFEN(sfen);
  const nodes = new Map();
  board.set(sfen);
  function explore(height) {
    const known = nodes.get(position.sfen);
    if (known) return known;
    const node = { isAttack: height % 2 === 0, children: [], plies: Infinity };
    nodes.set(position.sfen, node);
    if (node.isAttack && matesWithin(1)) node.children.push({ plies: 0 });
    for (const usi of nodes.size > mostPositions || node.children.length > 0 ? [] : board.legalMoves()) {
      board.play(usi);
      if (board.inCheck || !node.isAttack) {
        const move = position.createMoveByUSI(usi);
        position.doMove(move, { ignoreValidation: true });
        node.children.push(explore(height + 1));
        position.undoMove(move);
      }
      board.undo();
    }
    return node;
  }
  const root = explore(0);
  if (nodes.size > mostPositions) return undefined;
  for (let isChanged = true; isChanged; ) {
    isChanged = false;
    for (const node of nodes.values()) {
      const after = node.children.map(({ plies }) => plies + 1);
      const plies = node.isAttack ? Math.min(...after) : Math.max(0, ...after);
      isChanged ||= plies !== node.plies;
      node.plies = plies;
    }
  }
  return root.plies;
}

/** Whether the board has a mate by checks within `plies`. */
function matesWithin(plies, isAttack = true) {
  const after = (usi) => {
    board.play(usi);
    const mates = isAttack ? board.inCheck && matesWithin(plies - 1, false) : plies > 0 && matesWithin(plies - 1);
    board.undo();
    return mates;
  };
  return isAttack ? board.legalMoves().some(after) : board.legalMoves().every(after);
}

const problems = Array.from({ length: 600 }, (_, seed) => smallProblem(seed) ?? []).flat();

describe('against an exhaustive search', () => {
  test('says mate or no mate exactly as the whole graph does', () => {
    const seen = { mates: 0, none: 0 };
    for (const sfen of problems) {
      const plies = exhaustiveMate(sfen, 200);
      if (plies === undefined) continue;
      const answer = solve(sfen);
      seen[plies === Infinity ? 'none' : 'mates']++;
      if (plies === Infinity) expect(answer, sfen).toBe('none');
      else expectMatingLine(sfen, answer.line);
    }
    expect(Math.min(seen.mates, seen.none)).toBeGreaterThan(5);
  });

  test('gives the shortest of the short mates, and no other that is as short', () => {
    let mates = 0;
    for (const sfen of problems) {
      const answer = solve(sfen, [], 20_000);
      board.set(sfen);
      const plies = [1, 3, 5].find((length) => matesWithin(length));
      if (plies !== undefined) expect(answer.isShortest && answer.plies <= plies, sfen).toBe(true);
      if (typeof answer === 'string') continue;
      mates++;
      expectMatingLine(sfen, answer.line);
      // Only a check from afar can meet a useless block.
      if (answer.plies <= 5 && !/[LBR]/.test(sfen)) expect(answer.plies, sfen).toBe(plies);
      // The first check must mate against every defence, not only the one in the line.
      for (const defence of board.set(sfen, [answer.line[0]]).legalMoves()) {
        expect(solve(sfen, [answer.line[0], defence]), `${sfen} ${defence}`).toHaveProperty('line');
      }
    }
    expect(mates).toBeGreaterThan(50);
  });
});

test('a pawn may not be dropped to mate, though it may be pushed', () => {
  expect(solve('7nk/9/7G1/9/9/9/9/9/9 b P 1')).toBe('none');
  expect(solve('7nk/9/7GP/9/9/9/9/9/9 b - 1')).toMatchObject({ plies: 1, isShortest: true });
});

test('endless checks are no mate', () => {
  expect(solve('8k/9/9/9/9/9/9/9/R8 b - 1', [], 3_000_000)).toBe('none');
});

test('useless blocks are not counted, but the line plays one out', () => {
  const sfen = '8k/6+Ppp/9/9/9/9/9/9/R8 b r2b4g4s4n4l15p 1';
  const mate = solve(sfen);
  expect(mate).toMatchObject({ plies: 1, isShortest: true });
  expect(mate.line).toHaveLength(3);
  expectMatingLine(sfen, mate.line);
});

test('a useless block may come before the real defence', () => {
  const sfen = '5+B2k/9/7R1/9/5+R2p/9/9/9/9 b Ln 1';
  expect(solve(sfen).isShortest).toBe(true);
  expectMatingLine(sfen, solve(sfen).line);
});

test('a block that holds is no useless one', () => {
  expect(solve('8k/7pp/9/9/9/9/9/9/R8 b g 1', [], 20_000).plies).not.toBe(1);
});

test('a side in check must answer it with a check', () => {
  expect(solve('4k4/9/4P4/9/9/9/9/9/K7r b G 1')).toBe('none');
  expect(solve('4k4/9/4P4/9/9/9/9/9/K8 b G 1').line).toEqual(['G*5b']);
});

test('tells a threatmate', () => {
  const threat = (initialSfen) => solver.threat({ initialSfen, moves: [], nodes: 10_000 });
  expect(threat('4k4/9/4P4/9/9/9/9/9/K8 w G 1')).toMatchObject({ line: ['G*5b'], plies: 1 });
  expect(threat('4k4/9/4P4/9/9/9/9/9/K8 w P 1')).toBe('none');
});

test('gives the longest defence of a side that is mated, and none for one that escapes', () => {
  const defence = (initialSfen) => solver.longestDefence({ initialSfen, moves: ['G*5c'], nodes: 10_000 });
  expect(defence('9/4k4/9/4P4/9/9/9/9/K8 b 2G 1')).toHaveLength(2);
  expect(defence('9/4k4/9/4P4/9/9/9/9/K8 b G 1')).toBeUndefined();
});

test('a limit gives no verdict rather than a wrong one', () => {
  const sfen = '3sks3/9/4+P4/9/9/8+B/9/9/9 b S2rb4gs4n4l17p 1';
  expect(solve(sfen, [], 2)).toBe('unknown');
  expectMatingLine(sfen, solve(sfen).line);
});
