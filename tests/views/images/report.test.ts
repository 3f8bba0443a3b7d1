import { describe, expect, test } from 'vitest';
import { drawBoard } from '../../../src/views/images/board.ts';
import { LABEL_COLOURS, PALETTE } from '../../../src/views/images/canvas.ts';
import { roundTicks } from '../../../src/views/images/page.ts';
import { drawMistake, drawSummary } from '../../../src/views/images/report.ts';
import { describeMistake } from '../../../src/views/text/report.ts';
import { exampleReport, gameOf, JAPANESE, sideOf } from '../../support/example-report.ts';
import { look } from '../../support/pixels.ts';

const UPPER_GRAPH = { x: 90, y: 215, width: 620, height: 100 };
const LOWER_GRAPH = { x: 90, y: 335, width: 620, height: 135 };

describe('the summary', () => {
  const steady = (winRate, plies = 4) => ({ ...exampleReport(), moves: [], winRates: Array(plies + 1).fill(winRate) });

  test("puts Black's lead above the middle and White's below", async () => {
    const [black, white] = [await look(drawSummary(steady(90), 'en')), await look(drawSummary(steady(10, 1000), 'ja'))];
    expect(black.count(PALETTE.blackArea, UPPER_GRAPH)).toBeGreaterThan(100_000);
    expect(white.count(PALETTE.blackArea, UPPER_GRAPH)).toBe(0);
    expect(white.count(PALETTE.card, LOWER_GRAPH)).toBeGreaterThan(100_000);
    expect(black.count(LABEL_COLOURS.blunder, UPPER_GRAPH)).toBe(0);
  });

  test('marks a blunder at its move, and nowhere else', async () => {
    const report = exampleReport();
    const { count } = await look(drawSummary({ ...report, moves: report.moves.slice(0, 3) }, 'en'));
    expect(count(LABEL_COLOURS.blunder, { x: 525, y: 431, width: 30, height: 30 })).toBeGreaterThan(400);
    for (const x of [90, 560]) expect(count(LABEL_COLOURS.blunder, { x, y: 176, width: 150, height: 280 })).toBe(0);
  });

  test('draws a game with no moves', async () => {
    const report = { ...steady(50, 0), game: gameOf([]), black: sideOf(), white: sideOf() };
    expect((await look(drawSummary(report, 'en'))).count(PALETTE.blackArea, UPPER_GRAPH)).toBe(0);
  });

  test("keeps a huge name and rank on their player's card", async () => {
    const black = { name: '棋'.repeat(5000), rank: '九段'.repeat(5000) };
    const [plain, named] = await Promise.all(
      [{}, { black }].map((game) => look(drawSummary(exampleReport(game), 'ja'))),
    );
    const same = (box) => named.bytes(box).equals(plain.bytes(box));
    expect(same({ x: 350, y: 0, width: 370, height: 170 })).toBe(true);
    expect(same({ x: 0, y: 0, width: 350, height: 170 })).toBe(false);
  });
});

test('a mistake is drawn on the position before it', async () => {
  const report = exampleReport();
  const { title, reason, played, better } = describeMistake(report, report.moves[2], JAPANESE);
  const expected = await drawBoard({
    ...JAPANESE,
    sfen: 'lnsgkgsnl/1r5b1/pppppp1pp/6p2/9/2P6/PP1PPPPPP/1B5R1/LNSGKGSNL b - 3',
    lastMove: '3c3d',
    arrows: [
      { kind: 'played', usi: '8h3c+', label: played },
      { kind: 'better', usi: '2g2f', label: better },
    ],
    caption: title,
    note: reason,
  });
  expect((await drawMistake(report, report.moves[2], JAPANESE)).equals(expected)).toBe(true);
});

test.each([
  [0, 0, [0]],
  [0, 3, [0, 1, 2, 3]],
  [0, 87, [0, 20, 40, 60, 80]],
  [1130, 1690, [1200, 1300, 1400, 1500, 1600]],
])('ticks from %i to %i are round', (low, high, values) => {
  expect(roundTicks(low, high, 8).map(({ value }) => value)).toEqual(values);
});
