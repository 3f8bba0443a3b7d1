import fc from 'fast-check';
import { expect, test } from 'vitest';
import { analyseGame } from '../../src/analysis/game/analyse.ts';
import { legalMoves, positionAfter } from '../../src/shogi/rules.ts';
import { firstFrame, framesAfter } from '../../src/web/frames.ts';
import { reviewScreen, whatIf } from '../../src/web/review.ts';
import { ENGLISH, exampleReport, gameOf, JAPANESE } from '../support/example-report.ts';
import { DECLARABLE } from '../support/play.ts';
import { MATE_IN_3, searcher } from '../support/puzzles.ts';
import { randomGame } from '../support/random-games.ts';

const TICKET = { owner: 'test', priority: 'report' };
const quick = {
  ...searcher,
  engine: { ...searcher.engine, quick: { nodes: 50 }, middle: undefined, deep: { nodes: 200 } },
};

test('a mistake has its three arrows and both lines, from a report with no proofs too', async () => {
  const { frames } = await reviewScreen(exampleReport(), 'black', JAPANESE, false);
  const { title, label, arrows, variations } = frames[3].note;
  expect([title, label]).toEqual(['3手目 ▲３三角成は大悪手', 'blunder']);
  expect(arrows.map(({ kind, usi, side }) => `${kind} ${usi} ${side}`)).toEqual([
    'played 8h3c+ black',
    'reply 2b3c white',
    'better 2g2f black',
  ]);
  expect(variations.map((line) => line.frames.map(({ text }) => text).join(' '))).toEqual([
    '▲３三角成 △同角 ▲２六歩',
    '▲２六歩 △８四歩',
  ]);
  expect(frames[3].isCheck).toBe(true);
  expect(JSON.stringify(frames)).not.toContain('legal');
});

test('every position of a review follows from the one before, and offers exactly its legal moves', async () => {
  let notes = 0;
  const follows = (before, { sfen, usi, legal }) => {
    const position = positionAfter({ initialSfen: before.sfen, moves: [usi] });
    expect([sfen, legal]).toEqual([position.sfen, legalMoves(position).sort()]);
    return { sfen };
  };
  const property = fc.asyncProperty(fc.nat(), async (seed) => {
    const report = await analyseGame(randomGame(seed, { plies: 30 }), quick, TICKET);
    const { frames, shown } = await reviewScreen(report, null, ENGLISH, true);
    expect(frames[shown]).toBeDefined();
    frames.reduce(follows);
    for (const [ply, { note }] of frames.entries()) {
      if (report.moves[ply - 1]?.label) expect(note.label).toBe(report.moves[ply - 1].label);
      for (const line of note?.variations ?? []) line.frames.reduce(follows, frames[ply - 1]);
      notes += Number(note !== undefined);
    }
  });
  await fc.assert(property, { seed: 1, numRuns: 3 });
  expect(notes).toBeGreaterThan(5);
});

function ask(initialSfen, moves) {
  const game = gameOf([], initialSfen && { initialSfen });
  const start = firstFrame({ sfen: game.initialSfen });
  const [before, tried] = [start, ...framesAfter(start, moves, ENGLISH)].slice(-2);
  return whatIf({ game, before, tried }, ENGLISH, searcher, TICKET);
}

test.each([
  ['a piece given away', undefined, '7g7f 3c3d 8h5e', /B-5e\? Blunder/, /bishop.*Black's win rate: \d+% → \d+%/],
  ['a sound move', undefined, '7g7f 3c3d', /^What if P-3d\?$/, /engine's choice.*White's win rate/],
  ['a mate passed over', MATE_IN_3, '5i5h', /K-5h\? /, /mate in 3/],
  ['a declaration passed over', DECLARABLE, '9b9c', /K-9c\?/, /declar/i],
  ['a mate', '4k4/9/4P4/9/9/9/9/9/4K4 b G 1', 'G*5b', /^What if G\*5b\?$/, /engine's choice too.*100% → 100%/],
])('what if: %s', async (_, sfen, line, title, text) => {
  const moves = line.split(' ');
  const note = await ask(sfen, moves);
  expect(note.title).toMatch(title);
  expect(note.lines.join()).toMatch(text);
  expect(note.variations[0].frames[0].usi).toBe(moves.at(-1));
});
