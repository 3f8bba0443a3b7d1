import { expect, test } from 'vitest';
import { analysePosition, isBarePosition } from '../../../src/analysis/position/analyse.ts';
import { Engine, searcherOn } from '../../../src/engine/search.ts';
import { readRecord } from '../../../src/kifu/read.ts';
import { localize } from '../../../src/locales/index.ts';
import { Refusal } from '../../../src/shared/refusal.ts';
import { START_SFEN } from '../../../src/shogi/game.ts';
import { isCheckmate, positionAfter } from '../../../src/shogi/rules.ts';
import { describePosition } from '../../../src/views/text/position.ts';
import { TICKET } from '../../support/engines.ts';
import { DECLARABLE } from '../../support/play.ts';

const engine = new Engine();
const TRAITS = { name: 'Test', scale: 600, quick: { nodes: 100 }, deep: { nodes: 1000 } };
const searcher = searcherOn((task) => engine.think(task), TRAITS);
const noEngine = { engine: TRAITS, search: () => Promise.reject(new Error('the engine was asked')) };

const wordsOf = (report, language = 'en') =>
  describePosition(report, { language, notation: language === 'en' ? 'western' : 'japanese' }).paragraphs.flat();

test('a quiet position gets three different legal moves, best first, with short lines', async () => {
  const report = await analysePosition(START_SFEN, searcher, TICKET);
  expect(report).toMatchObject({ turn: 'black', state: 'playing', mate: 'none', threat: 'none' });
  expect(new Set(report.candidates.map(({ line }) => line[0])).size).toBe(3);
  for (const { line } of report.candidates) {
    expect(line.length).toBeLessThanOrEqual(5);
    positionAfter({ initialSfen: START_SFEN, moves: line });
  }
  const rates = report.candidates.map(({ winRate }) => winRate);
  expect(rates).toEqual(rates.toSorted((a, b) => b - a));
  expect(report.winRate).toBe(rates[0]);
});

test('a mate and a threatmate are both named, each with its line', async () => {
  const report = await analysePosition('4k4/9/4P4/9/9/9/4p4/9/4K4 w Gg 1', searcher, TICKET);
  expect(report).toMatchObject({ winRate: 100, mate: { line: ['G*5h'] }, threat: { line: ['G*5b'] } });
  expect(report.candidates.filter(({ line }) => line[0] === 'G*5h')).toHaveLength(1);
  expect(wordsOf(report).slice(0, 5)).toEqual([
    'White has a mate in 1.',
    'G*5h',
    'Threatmate: Black threatens mate in 1.',
    'G*5b',
    'Best (win rate 100%): G*5h',
  ]);
  expect(wordsOf(report, 'ja').slice(2, 4)).toEqual(['後手玉は詰めろです（1手詰め）。', '▲５二金']);
});

test('a mating problem with no attacking king is solved without the engine', async () => {
  const initialSfen = '3sks3/9/4S4/9/9/8B/9/9/9 b S2rb4g4n4l18p 1';
  const report = await analysePosition(initialSfen, noEngine, TICKET);
  expect(report).toMatchObject({ isProblem: true, winRate: 100, mate: { plies: 3 }, threat: 'none' });
  expect(isCheckmate(positionAfter({ initialSfen, moves: report.mate.line }))).toBe(true);
});

test.each([
  ['4k4/9/9/9/9/9/9/9/9 b G 1', null, 'Black has no mate by checks.'],
  ['9/9/9/9/9/9/9/9/P8 b - 1', null, 'Black has no mate by checks.'],
  ['4k4/9/4P4/9/9/9/9/9/9 w G 1', null, 'Threatmate: Black threatens mate in 1.'],
  ['4k4/4G4/4P4/9/9/9/9/9/9 w - 1', 0, 'White has no legal move, and has lost.'],
  ['8k/9/6G1L/9/9/9/9/9/9 w G 1', 0, 'White is in check, and cannot escape mate.'],
  ['8k/9/8L/9/9/9/9/9/9 w - 1', null, 'White is in check.'],
  [DECLARABLE, 100, 'Black can declare a win by entering king.'],
])('%s needs no engine', async (sfen, winRate, headline) => {
  const report = await analysePosition(sfen, noEngine, TICKET);
  expect(wordsOf(report)[0]).toBe(headline);
  expect(report.winRate).toBe(winRate);
});

test('an engine without MultiPV gives one move', async () => {
  const unsupported = new Refusal(
    'engine-unsupported',
    localize(() => 'No MultiPV'),
  );
  const search = (request) => (request.multiPv ? Promise.reject(unsupported) : searcher.search(request, TICKET));
  expect((await analysePosition(START_SFEN, { ...searcher, search }, TICKET)).candidates).toHaveLength(1);
});

test.each([
  ['position startpos', true],
  ['4k4/9/4P4/9/9/9/9/9/9 b G 1', true],
  ['先手：葵\n後手：蓮\n手合割：平手\n手数----指手--\n', false],
  ['position startpos moves 7g7f', false],
])('%j is a bare position: %s', (record, expected) => {
  expect(isBarePosition(readRecord(record))).toBe(expected);
});
