import { describe, expect, test } from 'vitest';
import { storyOf } from '../../../src/analysis/game/story.ts';
import { drawBoard } from '../../../src/views/images/board.ts';
import { LABEL_COLOURS, PALETTE, wrapText } from '../../../src/views/images/canvas.ts';
import { roundTicks } from '../../../src/views/images/page.ts';
import { drawMistake, drawStep, drawSummary, spreadTags } from '../../../src/views/images/report.ts';
import { describeMistake } from '../../../src/views/text/report.ts';
import { exampleReport, gameOf, JAPANESE, reportWith, sideOf } from '../../support/example-report.ts';
import { look } from '../../support/pixels.ts';

const UPPER_GRAPH = { x: 90, y: 245, width: 620, height: 95 };
const LOWER_GRAPH = { x: 90, y: 347, width: 620, height: 125 };

const summary = (report, language, own = null) => drawSummary(report, storyOf(report, own), language);

describe('the summary', () => {
  const steady = (winRate, plies = 4) => ({ ...exampleReport(), moves: [], winRates: Array(plies + 1).fill(winRate) });

  test("puts Black's lead above the middle and White's below", async () => {
    const [black, white] = [await look(summary(steady(90), 'en')), await look(summary(steady(10, 1000), 'ja'))];
    expect(black.count(PALETTE.blackArea, UPPER_GRAPH)).toBeGreaterThan(100_000);
    expect(white.count(PALETTE.blackArea, UPPER_GRAPH)).toBe(0);
    expect(white.count(PALETTE.card, LOWER_GRAPH)).toBeGreaterThan(100_000);
    expect(black.count(LABEL_COLOURS.blunder, UPPER_GRAPH)).toBe(0);
  });

  test('marks a blunder at its move, and nowhere else', async () => {
    const report = exampleReport();
    const { count } = await look(summary({ ...report, moves: report.moves.slice(0, 3) }, 'en'));
    expect(count(LABEL_COLOURS.blunder, { x: 525, y: 434, width: 30, height: 30 })).toBeGreaterThan(400);
    for (const x of [90, 560]) expect(count(LABEL_COLOURS.blunder, { x, y: 176, width: 150, height: 280 })).toBe(0);
  });

  test('leads a line to each move that has a board, and to no other', async () => {
    const rates = { 5: 38, 10: 95, 15: 70, 20: 99, 25: 55, 30: 85, 35: 10 };
    for (const [own, plies] of Object.entries({ black: [15, 25, 35], white: [10, 30, 35] })) {
      const { count } = await look(summary(reportWith(rates), 'en', own));
      const hasLine = (ply) => count(PALETTE.blue, { x: 80 + (608 * ply) / 40, y: 202, width: 8, height: 6 }) > 0;
      expect(Object.keys(rates).map(Number).filter(hasLine)).toEqual(plies);
    }
  });

  test('keeps tags apart and inside the picture', () => {
    expect(spreadTags([90, 95, 400], 117, 675)).toEqual([117, 189, 400]);
    expect(spreadTags([680, 685, 690], 117, 675)).toEqual([531, 603, 675]);
  });

  test('draws a game with no moves', async () => {
    const report = { ...steady(50, 0), game: gameOf([]), black: sideOf(), white: sideOf() };
    expect((await look(summary(report, 'en'))).count(PALETTE.blackArea, UPPER_GRAPH)).toBe(0);
  });

  test("keeps a huge name and rank on their player's card", async () => {
    const black = { name: '棋'.repeat(5000), rank: '九段'.repeat(5000) };
    const [plain, named] = await Promise.all([{}, { black }].map((game) => look(summary(exampleReport(game), 'ja'))));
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
      { kind: 'reply', usi: '2b3c', label: '△同角' },
    ],
    caption: title,
    note: reason,
  });
  expect((await drawMistake(report, report.moves[2], JAPANESE, true)).equals(expected)).toBe(true);
});

test('a target is ringed on the board that it belongs to, and on the first only if the arrows reach it', async () => {
  const report = exampleReport();
  const { explanation, ...blunder } = report.moves[2];
  const markedAfter = (after) => {
    const marks = { after, attacker: '3c', targets: ['9i'] };
    const proof = { shows: 'punishment', line: ['8h3c+', '2b3c', '2g2f'], marks };
    return { ...blunder, explanation: { ...explanation, proof } };
  };
  const isRinged = async (png) =>
    (await look(png)).count(PALETTE.purple, { x: 10, y: 720, width: 60, height: 80 }) > 100;
  const step = async (line, plies) => isRinged((await drawStep(report, markedAfter(2), line, plies, JAPANESE)).picture);
  expect([await step('played', 1), await step('played', 2), await step('better', 2)]).toEqual([false, true, false]);
  expect(await isRinged(drawMistake(report, markedAfter(2), JAPANESE))).toBe(true);
  expect(await isRinged(drawMistake(report, markedAfter(3), JAPANESE))).toBe(false);
});

test.each([
  [0, 0, [0]],
  [0, 3, [0, 1, 2, 3]],
  [0, 87, [0, 20, 40, 60, 80]],
  [1130, 1690, [1200, 1300, 1400, 1500, 1600]],
])('ticks from %i to %i are round', (low, high, values) => {
  expect(roundTicks(low, high, 8).map(({ value }) => value)).toEqual(values);
});

test('a note is wrapped between words, and never before a full stop', () => {
  const wrap = (text, maxWidth) => wrapText(text, { size: 20, maxWidth });
  expect(wrap('Loses the dragon.', 110)).toEqual(['Loses the', 'dragon.']);
  expect(wrap('取られます。後手の勝率', 135)).toEqual(['取られます。', '後手の勝率']);
});
