import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { analyseGame } from '../../../src/analysis/game/analyse.ts';
import { winRate } from '../../../src/analysis/game/evaluation.ts';
import { LABELS, worstMoves } from '../../../src/analysis/game/report.ts';
import { storyOf } from '../../../src/analysis/game/story.ts';
import { positionsOf } from '../../../src/kifu/replay.ts';
import { legalMoves, positionAfter } from '../../../src/shogi/rules.ts';
import { cp, gameOf, mate, words } from '../../support/analysis.ts';
import { scriptedPool, TICKET } from '../../support/engines.ts';
import { randomGame } from '../../support/random-games.ts';

const ENGINE = { name: 'Table', scale: 600, quick: { depth: 1 }, deep: { depth: 2 } };
const PAWNS = gameOf('9g9f 9c9d 8g8f 8c8d 6g6f 6c6d 5g5f 5c5d');

/**
 * Analyses with an engine that says what `opinion(plies, depth, position)` does, and otherwise sees a level game and
 * prefers a move that was not played. `plies` is -1 for a position outside the game.
 */
async function analyse(game, opinion, traits = {}) {
  const engine = { ...ENGINE, ...traits };
  const sfens = positionsOf(game).map(({ sfen }) => sfen);
  const searches = [];
  async function search(request) {
    const position = positionAfter(request);
    const plies = sfens.indexOf(position.sfen);
    const depth = ['quick', 'middle', 'deep'].find((tier) => engine[tier] === request.limit);
    searches.push({ plies, depth, request });
    const { score = cp(0), line } = opinion(plies, depth, position, request) ?? {};
    if (plies < 0 && !line) return { bestMove: 'resign', lines: [{ score, pv: [] }] };
    const pv = line ? words(line) : [legalMoves(position).find((usi) => usi !== game.moves[plies]?.usi)];
    return { bestMove: pv[0], lines: [{ score, pv }] };
  }
  const report = await analyseGame(game, { engine, search }, TICKET);
  const deep = searches.filter(({ depth, plies }) => depth === 'deep' && plies >= 0).map(({ plies }) => plies);
  const labels = Object.fromEntries(report.moves.filter(({ label }) => label).map(({ ply, label }) => [ply, label]));
  return { report, searches, deep, labels };
}

const forBlack = (plies, value) => ({ score: cp(plies % 2 === 0 ? value : -value) });
const blackRate = (plies, score) => (plies % 2 === 0 ? winRate(score, 600) : 100 - winRate(score, 600));

describe('verdicts', () => {
  test.each([
    [115, {}],
    [125, { 3: 'inaccuracy' }],
    [250, { 3: 'mistake' }],
    [510, { 3: 'blunder' }],
  ])('a fall of %i from level gives %j', async (fall, expected) => {
    const { labels } = await analyse(PAWNS, (plies) => forBlack(plies, plies >= 3 ? -fall : 0));
    expect(labels).toEqual(expected);
  });

  test('a false alarm is searched again and dropped, and quiet positions are not', async () => {
    const { labels, deep, report } = await analyse(PAWNS, (plies, depth) =>
      forBlack(plies, plies === 3 && depth === 'quick' ? -900 : 0),
    );
    expect(labels).toEqual({});
    expect(deep).toEqual([2, 3, 4]);
    expect(report.winRates).toEqual(Array(9).fill(50));
  });

  test('deep searches follow a loss back to the move that caused it', async () => {
    const { labels } = await analyse(PAWNS, (plies, depth) =>
      forBlack(plies, plies >= (depth === 'deep' ? 3 : 7) ? -900 : 0),
    );
    expect(labels).toEqual({ 3: 'blunder' });
  });

  test("the engine's own choice is never marked, nor is the move that only seemed to allow it", async () => {
    const { labels, report } = await analyse(PAWNS, (plies) => plies === 2 && { score: cp(900), line: '8g8f' });
    expect(labels).toEqual({});
    expect(report.winRates).toEqual(Array(9).fill(50));
    expect([report.black.matchRate, report.white.matchRate]).toEqual([0.25, 0]);
  });

  test("when the engine's own choice is refuted, a better move is looked for among the others", async () => {
    const opinion = (plies, _, __, { searchMoves }) => {
      if (plies === 2) return searchMoves ? { score: cp(-20), line: '7g7f' } : { score: cp(0), line: '8g8f' };
      return forBlack(plies, plies > 2 ? -900 : 0);
    };
    const { labels, report, searches } = await analyse(PAWNS, opinion, { searchMoves: true });
    expect([labels, report.moves[2].best]).toEqual([{ 3: 'blunder' }, '7g7f']);
    expect(searches.flatMap(({ request }) => request.searchMoves ?? [])).not.toContain('8g8f');
  });

  test('with a middle search, the deep one is kept for the moves shown, and doubtful verdicts after the opening', async () => {
    const game = randomGame(1, { plies: 40 });
    const leads = { 38: 2000, 33: 0, 23: 150, 20: 900, 13: 0, 8: 900, 4: 150 };
    const lead = (plies) => Object.entries(leads).findLast(([from]) => plies >= from)?.[1] ?? 0;
    const { labels, deep } = await analyse(game, (plies) => forBlack(plies, lead(plies)), { middle: { depth: 3 } });
    expect(labels).toMatchObject({ 4: 'inaccuracy', 8: 'blunder', 23: 'blunder', 33: 'inaccuracy' });
    // Position 8 is searched only in the hope of a reason.
    expect(deep.toSorted((a, b) => a - b)).toEqual([8, 12, 13, 19, 20, 32, 33, 37, 38]);
  });

  test('a smaller loss that gets a board for its reason gets the deep search too', async () => {
    const game = gameOf('9i9h 9a9b 9h9i 9b9a 9i8i 9a8a 3i4i', { initialSfen: 'k8/9/9/9/9/9/9/9/K5G2 b b 1' });
    const leads = [0, -200, 200, -200, 200, 200, 200, -100];
    const opinion = (plies) =>
      plies < 0
        ? { score: cp(-200) }
        : { ...forBlack(plies, leads[plies]), line: { 6: '3i3h 8a9a', 7: 'B*2h 8i9i' }[plies] };
    const { report, deep } = await analyse(game, opinion, { middle: { depth: 3 } });
    const shown = storyOf(report, null).boards.map(({ move }) => move.ply);
    expect(worstMoves(report).findIndex(({ ply }) => ply === 7)).toBe(3);
    expect(shown).toContain(7);
    expect(deep).toEqual(expect.arrayContaining(shown.flatMap((ply) => [ply - 1, ply])));
  });

  test('a slower mate is not marked, nor is a quicker defeat', async () => {
    const distances = [3, -10, 9, -2, 7, -6, 5, -4, 3];
    const { labels } = await analyse(PAWNS, (plies) => ({ score: mate(distances[plies]) }));
    expect(labels).toEqual({});
  });

  test('whatever the engine says, the graph, the list and the counts agree, and labels rest on deep searches', async () => {
    const score = fc.oneof(fc.integer({ min: -400, max: 400 }).map(cp), fc.constantFrom(cp(0), mate(9), mate(-8)));
    const view = fc.record({ score, agrees: fc.boolean() });
    const views = fc.array(fc.record({ quick: view, deep: view }), { minLength: 9, maxLength: 9 });
    const property = fc.asyncProperty(views, async (table) => {
      const { report, deep } = await analyse(PAWNS, (plies, depth) => {
        const { score, agrees } = table[plies]?.[depth] ?? {};
        return { score, line: agrees ? PAWNS.moves[plies]?.usi : undefined };
      });
      for (const { ply, side, usi, best, label, loss, explanation } of report.moves) {
        const fall = (report.winRates[ply - 1] - report.winRates[ply]) * (side === 'black' ? 1 : -1);
        expect(loss).toBeCloseTo(Math.max(0, fall), 6);
        expect(label).toBe(loss >= 20 ? 'blunder' : loss >= 10 ? 'mistake' : loss >= 5 ? 'inaccuracy' : null);
        if (usi === best) expect(loss).toBe(0);
        if (label) {
          expect(deep).toContain(ply - 1);
          // What became of the move may show only in a later position.
          const later = deep.filter((plies) => plies >= ply).map((plies) => blackRate(plies, table[plies].deep.score));
          expect(later).toContainEqual(expect.closeTo(report.winRates[ply], 1));
        }
        expect(explanation?.betterLine[0]).toBe(label ? best : undefined);
      }
      for (const label of LABELS) {
        const marked = report.moves.filter((move) => move.label === label && move.side === 'white');
        expect(report.white.counts[label]).toBe(marked.length);
      }
      expect(new Set(deep).size).toBe(deep.length);
      expect(JSON.parse(JSON.stringify(report))).toEqual(report);
    });
    await fc.assert(property, { seed: 1, numRuns: 60 });
  });

  test.each([
    [0, 'allows-drop'],
    [350, 'positional'],
  ])('a doubtful reason is checked by a search after the better move, which scores %i', async (value, kind) => {
    const game = gameOf('3i4i', { initialSfen: 'k8/9/9/9/9/9/9/9/K5G2 b b 1' });
    const { report, deep } = await analyse(game, (plies, depth) => {
      if (plies < 0) return depth === 'deep' ? { score: cp(value), line: '9a8a' } : undefined;
      return plies === 0 ? { line: '3i3h 9a8a' } : { score: cp(400), line: 'B*2h 9i8i' };
    });
    expect(report.moves[0]).toMatchObject({ label: 'mistake', explanation: { reason: { kind } } });
    expect(deep).toEqual([0, 1]);
  });

  test('a mate is played out in full, and explains the lost win', async () => {
    const game = gameOf('5a5b 5i5h', { initialSfen: '4k4/9/9/4+P4/9/9/9/9/4K4 w 2G 1' });
    const { report } = await analyse(game, (plies, _, { color }) => {
      if (plies === -1) return color === 'white' ? { score: mate(-2), line: '5b5a G*5b' } : undefined;
      return [{ score: mate(-4) }, { score: mate(3), line: 'G*5c' }][plies];
    });
    expect(report.moves[1].explanation).toMatchObject({
      reason: { kind: 'missed-mate', plies: 3 },
      betterLine: ['G*5c', expect.stringMatching(/^5b/), expect.stringMatching(/^G\*.b/)],
    });
  });
});

describe('the last position is scored by the rules', () => {
  const CHECKS = '1b1a 5a5b 1a1b 5b5a '.repeat(3);

  test.each([
    ['mate', gameOf('G*5b', { initialSfen: '4k4/9/4P4/9/9/9/9/9/4K4 b G 1' }), 100],
    ['repetition', gameOf('5i5h 5a5b 5h5i 5b5a '.repeat(3)), 50],
    ['perpetual check', gameOf(CHECKS, { initialSfen: '4k4/8R/9/9/9/9/9/9/4K4 b - 1' }), 0],
    ['declaration', gameOf('9i8i', { initialSfen: '+R+BGGSS3/+P+P+P+PK4/9/9/9/9/9/9/k8 w RB2G2S4N4L14P 1' }), 100],
    ['try', gameOf('5b5a', { initialSfen: '9/4K4/9/9/9/9/9/k8/9 b - 1', ending: 'try', winner: 'black' }), 100],
  ])('%s', async (_, game, rate) => {
    const { report } = await analyse(game, (plies) => forBlack(plies, 100));
    expect(report.winRates.at(-1)).toBe(rate);
  });

  test('and the engine hears of earlier moves only when a repetition is near', async () => {
    const { searches } = await analyse(gameOf(`${'5i5h 5a5b 5h5i 5b5a '.repeat(2)}7g7f`), () => {});
    expect(searches.map(({ request }) => request.moves.length)).toEqual([0, 0, 0, 0, 0, 0, 0, 0, 8, 9]);
  });
});

test('a game with no moves has an empty report', async () => {
  const { report } = await analyse(gameOf(''), () => {});
  expect(report).toMatchObject({ winRates: [50], moves: [], black: { meanLoss: null, matchRate: null, moves: 0 } });
});

describe('with engines as child processes', () => {
  const advance = (from, to) => [1, 2, 4, 5, 6, 9].map((file) => `${file}${from}${file}${to}`);
  const interleave = (black, white) => black.flatMap((usi, index) => [usi, white[index]]).join(' ');
  const kings = '5i5h 5a5b 5h4h 5b4b 4h3h 4b5b 3h4h 5b6b 4h5h 6b7b 5h6h 7b6b 6h7h 6b5b 7h6h 5b4b 6h5h 4b3b';
  const GAME = gameOf(
    `${interleave(advance('g', 'f'), advance('c', 'd'))} ${kings} 1i1h 1a1b 9i9h 9a9b 2h2g 8b7b 3g3f 7c7d ` +
      '7g7f 3c3d 8h7g 2b3c 7g9e 9d9e 5h4h',
  );

  test('the report is the same when an engine is killed or hangs in mid-game', async () => {
    const progress = [];
    const report = await analyseGame(GAME, scriptedPool().pool, TICKET, (...counts) => progress.push(counts));
    expect(report.moves[42]).toMatchObject({ label: 'blunder', explanation: { reason: { piece: 'bishop' } } });
    // Plies 41 and 43 count: one loses nothing, and the other gives a bishop for a pawn.
    expect(report.black).toMatchObject({ name: 'Sente', moves: 23, positions: 2, meanLoss: -700 });
    expect(progress.map(([done]) => done)).toEqual(progress.map((_, index) => index + 1));
    expect(progress.at(-1)).toEqual([progress.length, progress.length]);

    for (const [Fault, message] of Object.entries({ crash: 'SIGKILL', hang: 'no "bestmove"' })) {
      const options = { Fault, FaultAt: 10 };
      const { pool, faults } = scriptedPool({ options, profile: { searchSeconds: 2 }, once: true, size: 2 });
      expect(await analyseGame(GAME, pool, TICKET)).toEqual(report);
      expect(faults).toContainEqual(expect.stringContaining(message));
    }
  });

  test('an aborted game leaves no searches waiting', async () => {
    const { pool, log } = scriptedPool();
    const controller = new AbortController();
    const stop = () => controller.abort(new Error('withdrawn'));
    await expect(analyseGame(GAME, pool, { ...TICKET, signal: controller.signal }, stop)).rejects.toThrow('withdrawn');
    await pool.search({ initialSfen: GAME.initialSfen, moves: [], limit: { nodes: 9 } }, TICKET);
    expect(log().commands.filter((command) => command === 'go nodes 1').length).toBeLessThanOrEqual(2);
  });
});
