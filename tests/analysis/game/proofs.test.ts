import { expect, test } from 'vitest';
import { analyseGame } from '../../../src/analysis/game/analyse.ts';
import { playedGameOf } from '../../../src/analysis/game/played-game.ts';
import { reportJson } from '../../../src/cli/output.ts';
import { legalMoves, positionAfter } from '../../../src/shogi/rules.ts';
import { drawMistake } from '../../../src/views/images/report.ts';
import { annotatedKif, describeMistake } from '../../../src/views/text/report.ts';
import { localEngine, TICKET } from '../../../tools/support/local-engine.ts';
import { cp, gameOf } from '../../support/analysis.ts';

/** An engine that sees every position as level, so whatever the report finds is the rules' or the solver's. */
const blind = {
  engine: { name: 'Blind', scale: 600, quick: { depth: 1 }, deep: { depth: 2 } },
  async search(request) {
    const pv = legalMoves(positionAfter(request)).slice(0, 1);
    return { bestMove: pv[0] ?? 'resign', lines: [{ score: cp(0), pv }] };
  },
};
const analyse = (initialSfen, moves, searcher = blind) => analyseGame(gameOf(moves, { initialSfen }), searcher, TICKET);
const ENGLISH = { language: 'en', notation: 'western', pieces: 'kanji' };

test('a missed mate is found whatever the engine sees, and counted without useless blocks', async () => {
  const report = await analyse('k8/pp+P6/9/9/9/9/9/9/1K6R b 2g2s4p 1', '1i1h');
  const [{ label, best, explanation }] = report.moves;
  expect([label, best.slice(0, 4)]).toEqual(['blunder', '1i1a']);
  expect(explanation.reason).toEqual({ kind: 'missed-mate', plies: 1 });
  expect(explanation.betterLine).toHaveLength(3);
});

test('a move that allows a mate says so', async () => {
  const report = await analyse('4k4/9/4P4/9/9/9/8p/9/K8 w G 1', '1g1h+');
  expect(report.moves[0].explanation).toMatchObject({
    reason: { kind: 'allows-mate', plies: 1 },
    refutation: ['G*5b'],
  });
});

test('a slower check that still mates is no mistake', async () => {
  const report = await analyse('4k4/9/4P4/9/9/9/9/9/K8 b 2GS 1', 'S*5b');
  expect(report.moves[0].label).toBeNull();
  expect(report.winRates).toEqual([100, 100]);
});

const ENTERED = '4K4/9/9/9/9/9/+p+p+p+p+p+p+p+p+p/4k4/8+p';

test('a position that can be declared is won, and declaring is the better move', async () => {
  const report = await analyse(`${ENTERED} w 2B4G4S4N4LPr7p 1`, '5g5f');
  const [move] = report.moves;
  expect(report.winRates[0]).toBe(0);
  expect(move).toMatchObject({ best: 'win', label: 'blunder' });
  expect(describeMistake(report, move, ENGLISH).betterLine).toContain('declare a win');
  expect((await drawMistake(report, move, ENGLISH)).length).toBeGreaterThan(1000);
  expect(annotatedKif(report, 'ja').length).toBeGreaterThan(100);
  expect(playedGameOf(report, 'white', { origin: 'posted', playedAt: 0 }).puzzles).toEqual([]);
});

test("the engine counts a handicap's pieces towards a declaration, so a move before one is no blunder", async () => {
  const report = await analyse(`${ENTERED} b 2N4LPr7p 1`, '5a4a 1i2i 4a5a', localEngine());
  expect(Math.max(...report.winRates)).toBeLessThan(1);
  expect(report.moves.map(({ label }) => label)).toEqual([null, null, null]);
});

test('a short mate that is missed is named in the JSON, even if the player stays far ahead', async () => {
  const winning = async (request) => {
    const { bestMove, lines } = await blind.search(request);
    return { bestMove, lines: [{ ...lines[0], score: cp(positionAfter(request).color === 'black' ? 5000 : -5000) }] };
  };
  const reasonsOf = async (moves) => {
    const report = await analyse('4k4/9/4P4/9/9/9/9/9/K8 b 2GS 1', moves, { ...blind, search: winning });
    return reportJson('-', report, null, 'en').moves.map(({ label, reason }) => [label, reason]);
  };
  const reason = { kind: 'missed-mate', text: 'Misses mate in 1.', line: ['G*5b'] };
  expect(await reasonsOf('9i9h 5a4a')).toEqual([
    [null, reason],
    [null, null],
  ]);
  expect(await reasonsOf('S*5b')).toEqual([[null, null]]);
  expect(await reasonsOf('G*5b')).toEqual([[null, null]]);
});

test('a move that the rules condemn is not called positional', async () => {
  const lastKind = async (...game) => (await analyse(...game)).moves.at(-1).explanation.reason.kind;
  expect(await lastKind('9/4k3R/9/9/9/9/9/9/4K4 w - 1', '5b5a 1b1a 5a5b 1a1b '.repeat(3))).toBe('perpetual-check');
  expect(await lastKind(`${ENTERED} w 2B4G4S4N4LPr7p 1`, '5g5f')).toBe('missed-declaration');
});

test('a hand full of pieces does not hide a declaration that it cannot stop', async () => {
  const initialSfen = '9/4K4/3+P+P+P3/9/9/9/+p+p+p+p+p+p+p+p+p/4k4/+p8 b RB4G3S2N2L3Ps2p 1';
  const report = await analyse(initialSfen, '5b5a', localEngine());
  expect(Math.max(...report.winRates)).toBeLessThan(5);
  expect(report.moves[0].label).toBeNull();
});
