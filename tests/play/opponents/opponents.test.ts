import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { quickSearchGame } from '../../../src/analysis/game/analyse.ts';
import { countedChanges } from '../../../src/analysis/game/mean-loss.ts';
import { ratingOf } from '../../../src/analysis/strength/scales.ts';
import { agreeTerms } from '../../../src/play/match/terms.ts';
import { close, nearestToLevel } from '../../../src/play/opponents/close.ts';
import { bookMove, OPPONENTS, suggestOpponents, withDeclarationAndBook } from '../../../src/play/opponents/index.ts';
import { fallsBehind } from '../../../src/play/opponents/levels.ts';
import { natural } from '../../../src/play/opponents/natural.ts';
import { ranked } from '../../../src/play/opponents/ranked.ts';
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
  const opponents = [close, nearestToLevel, natural(0), fallsBehind, ranked(-14), ranked(5), OPPONENTS.full.reply];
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
  const choices = candidatesFor(turn, { rating: 1500 });
  const chanceOf = (some) => some.reduce((sum, { logChance }) => sum + Math.exp(logChance), 0);
  expect(choices.map(({ usi }) => usi).sort()).toEqual(legalMoves(positionAfter(turn)).sort());
  expect(chanceOf(choices)).toBeCloseTo(1, 6);
  expect(chanceOf(choices.filter(({ usi }) => usi.endsWith('2b')))).toBeGreaterThan(0.9);
});

test('the natural style and the close opponent take back a bishop', async () => {
  for (const opponent of [natural(1500), close]) expect(await reply(opponent, turnAfter(EXCHANGE))).toMatch(/2b$/);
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
    const { game, side } = await simulate(engine, { member: ranked(-6), bot, number: 0, maxPlies: 80 });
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
  for (const number of [0, 1])
    played.push(await simulate(engine, { member: firstDayPlayer, bot: fallsBehind, number }));
  expect(played.map(({ game, side }) => game.winner === side && game.ending)).toContain('mate');
});

test('a dan opponent beats one of 15 kyu with either side', async () => {
  for (const number of [0, 1]) {
    const { game, side } = await simulate(engine, { member: ranked(3), bot: ranked(-14), number, book: false });
    expect(game.winner).toBe(side);
  }
});

test('a ranked opponent varies its openings, and keeps to those that people play', async () => {
  const firstMoves = [];
  for (let seed = 0; seed < 40; seed++) firstMoves.push(await reply(ranked(0), turnAfter('', { seed })));
  expect(new Set(firstMoves).size).toBeGreaterThan(2);
  expect(firstMoves.filter((usi) => ['7g7f', '2g2f', '5g5f'].includes(usi)).length).toBeGreaterThan(28);
});

test('the close opponent gives back a lead only by moves that a person of that rank plays', async () => {
  for (let seed = 0; seed < 10; seed++) {
    const turn = turnAfter('7g7f 3c3d 6i5h 2b8h+ 9g9f', { seed, memberRank: -2 });
    const [move, [best]] = [await reply(close, turn), await scorerFor(turn, engine, TICKET).top(1, 1)];
    const usual = candidatesFor(turn, { rating: ratingOf(-2) }).filter(({ logChance }) => Math.exp(logChance) >= 0.01);
    expect([best, ...usual].map(({ usi }) => usi)).toContain(move);
  }
});

test.each([
  ['5k', '5k'],
  ['5 kyu', '5k'],
  ['５級', '5k'],
  ['初段', '1d'],
  ['level-3', 'level-3'],
  ['Full strength', 'full'],
  ['互角の相手', 'close'],
])('%s names the opponent %s', (typed, opponent) => {
  expect(agreeTerms({ opponent: typed }).opponent).toBe(opponent);
  expect(suggestOpponents(typed)[0]).toBe(opponent);
});

test("the first suggestion is the nearest to the member's own rank, and all fit Discord's list", () => {
  expect([-25, -2.4, 0.6, 8, undefined].map((rank) => suggestOpponents('', rank)[0])).toEqual([
    '15k',
    '3k',
    '1d',
    '5d',
    'close',
  ]);
  expect(suggestOpponents('', 0)).toHaveLength(25);
  expect(() => agreeTerms({ opponent: '9 dan' })).toThrow('There is no opponent "9 dan"');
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
