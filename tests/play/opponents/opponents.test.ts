import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { quickSearchGame } from '../../../src/analysis/game/analyse.ts';
import { countedChanges } from '../../../src/analysis/game/mean-loss.ts';
import { close, nearestToLevel } from '../../../src/play/opponents/close.ts';
import { bookMove, OPPONENTS, withDeclarationAndBook } from '../../../src/play/opponents/index.ts';
import { level } from '../../../src/play/opponents/levels.ts';
import { natural } from '../../../src/play/opponents/natural.ts';
import { candidatesFor, scorerFor } from '../../../src/play/opponents/selection.ts';
import { START_SFEN } from '../../../src/shogi/game.ts';
import { legalMoves, positionAfter } from '../../../src/shogi/rules.ts';
import { localEngine, TICKET } from '../../../tools/support/local-engine.ts';
import { firstDayPlayer, simulate } from '../../../tools/support/simulated.ts';
import { words } from '../../support/analysis.ts';
import { arbitraryGame } from '../../support/random-games.ts';
import { startEngine } from '../../support/usi.ts';

const local = localEngine();
const engine = { ...local, engine: { ...local.engine, quick: { nodes: 300 } } };
const turnAfter = (moves, rest = {}) => ({
  initialSfen: START_SFEN,
  moves: words(moves),
  seed: 1,
  book: false,
  ...rest,
});
const reply = async (opponent, turn) => (await opponent(turn, engine, TICKET)).move;
const EXCHANGE = '7g7f 3c3d 8h2b+';

test('in any position each opponent plays a legal move, and the same one when asked again', async () => {
  const opponents = [close, nearestToLevel, natural, level(1), level(4), level(7), OPPONENTS.full.reply];
  const property = fc.asyncProperty(arbitraryGame({ maxPlies: 130 }), async ({ initialSfen, moves }) => {
    const turn = turnAfter('', { initialSfen, moves: moves.slice(0, -1).map(({ usi }) => usi) });
    for (const opponent of opponents) {
      const move = await reply(opponent, turn);
      expect(legalMoves(positionAfter(turn))).toContain(move);
      expect(await reply(opponent, turn)).toBe(move);
    }
  });
  await fc.assert(property, { seed: 1, numRuns: 8 });
});

test('instinct gives every legal move a probability, and recaptures above all', () => {
  const turn = turnAfter(EXCHANGE);
  const choices = candidatesFor(turn, 1);
  const chanceOf = (some) => some.reduce((sum, { logChance }) => sum + Math.exp(logChance), 0);
  expect(choices.map(({ usi }) => usi).sort()).toEqual(legalMoves(positionAfter(turn)).sort());
  expect(chanceOf(choices)).toBeCloseTo(1, 6);
  expect(chanceOf(choices.filter(({ usi }) => usi.endsWith('2b')))).toBeGreaterThan(0.9);
});

test('the natural style and the close opponent take back a bishop', async () => {
  for (const opponent of [natural, close]) expect(await reply(opponent, turnAfter(EXCHANGE))).toMatch(/2b$/);
});

test("the paper's rule plays the move that scores nearest to level", async () => {
  const turn = turnAfter('7g7f 3c3d 6i5h');
  const scored = await scorerFor(turn, engine, TICKET).top(600, 6);
  const move = await reply(nearestToLevel, turn);
  const distances = scored.map(({ points }) => Math.abs(points));
  expect(distances[scored.findIndex(({ usi }) => usi === move)]).toBe(Math.min(...distances));
});

test('the close opponent keeps a beginner in the game, where full strength does not', async () => {
  async function countedAgainst(bot) {
    const { game, side } = await simulate(engine, { member: level(3), bot, number: 0, maxPlies: 80 });
    const quickSearches = await quickSearchGame(game, engine, TICKET);
    return countedChanges(
      game,
      quickSearches.map(({ score }) => score),
      side,
    ).length;
  }
  expect(await countedAgainst(close)).toBeGreaterThanOrEqual(10);
  expect(await countedAgainst(OPPONENTS.full.reply)).toBeLessThan(3);
});

test('a first-day player mates level 1', async () => {
  const played = [];
  for (const number of [0, 1]) played.push(await simulate(engine, { member: firstDayPlayer, bot: level(1), number }));
  expect(played.map(({ game, side }) => game.winner === side && game.ending)).toContain('mate');
});

test('the book varies with the match, and ends at ply 20', () => {
  const firstMoves = Array.from({ length: 30 }, (_, seed) => bookMove(turnAfter('', { seed })));
  expect(firstMoves).toEqual(expect.arrayContaining(['7g7f', '2g2f']));
  const shuffle = '5i5h 5a5b 5h5i 5b5a ';
  expect([4, 5].map((times) => bookMove(turnAfter(shuffle.repeat(times))))).toEqual([expect.any(String), undefined]);
});

test('an opponent declares when it may', async () => {
  const initialSfen = '+R+BGGSS3/+P+P+P+PK4/9/9/9/9/9/9/k8 b RB2G2S4N4L14P 1';
  expect(await reply(withDeclarationAndBook(close), turnAfter('', { initialSfen }))).toBe('win');
});

describe.each(['close', 'natural'])('kiryoku engine --style %s', (style) => {
  test('answers by nodes and on a clock, and resigns only when it is mated', async () => {
    const { ask, child } = startEngine('--style', style);
    const bestMove = async (position, limit) => (await ask('bestmove', `position ${position}`, `go ${limit}`)).at(-1);
    try {
      for (const limit of ['nodes 5000', 'btime 0 wtime 0 byoyomi 2000']) {
        expect(await bestMove(`startpos moves ${EXCHANGE}`, limit)).toMatch(/^bestmove ..2b$/);
      }
      expect(await bestMove('sfen 4k4/9/4P4/9/9/9/9/9/4K4 w RG 1', 'nodes 100')).toMatch(/^bestmove 5a/);
      expect(await bestMove('sfen 4k4/4G4/4P4/9/9/9/9/9/4K4 w - 1', 'nodes 100')).toBe('bestmove resign');
    } finally {
      child.kill();
    }
  });
});
