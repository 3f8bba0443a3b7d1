import fc from 'fast-check';
import { InitialPositionSFEN } from 'tsshogi';
import { expect, test } from 'vitest';
import { storyOf } from '../../../src/analysis/game/story.ts';
import { readRecord } from '../../../src/kifu/read.ts';
import { describeOpening, describeStory } from '../../../src/views/text/story.ts';
import { shogiHomeLink } from '../../../src/views/text/viewer-link.ts';
import { ENGLISH, gameOf, JAPANESE, reportWith } from '../../support/example-report.ts';
import { randomGame } from '../../support/random-games.ts';

const told = (report, reader) =>
  describeStory(report, storyOf(report, null), reader).map(({ heading, text }) => `${heading}|${text}`);

test('tells the losing move with its reason, a good move and a tip', () => {
  const report = reportWith({ 5: 10 }, { 5: { reason: { kind: 'allows-mate', plies: 5 } } });
  expect(told(report, ENGLISH)).toEqual([
    expect.stringMatching(/^Losing move\|Black's \S+, move 5\. .*mate in 5/),
    expect.stringMatching(/^Good move\|White's \S+, move 6\./),
    expect.stringMatching(/^Tip for Black\|\w/),
  ]);
  expect(told(report, JAPANESE)[0]).toMatch(/^敗着\|5手目、先手の▲.*5手詰/);
});

test('gives the better move where the losing move has no concrete reason', () => {
  expect(told(reportWith({ 5: 10 }, { 5: { best: '1g1f' } }), ENGLISH)[0]).toMatch(/move 5\. P-1f was better\.$/);
});

test('tells of resigning while winning, and of each missed mate', () => {
  const missed = { best: '1g1f', reason: { kind: 'missed-mate', plies: 3 } };
  expect(told(reportWith({ 10: 100 }, { 21: missed, 23: missed }), ENGLISH).slice(0, 2)).toEqual([
    'Resigned while winning|The engine gives Black 100% in the final position.',
    'Missed mate|Black at moves 21, 23 (mate in 3).',
  ]);
});

test('says nothing of a level game, or of an opening with no name', () => {
  expect(told(reportWith({}), ENGLISH)).toEqual([]);
  expect(describeOpening(gameOf(['1g1f']), 'black', 'en')).toBe('');
});

const usenOf = (game) => new URL(shogiHomeLink(game)).searchParams.get('usen');

test("ShogiHome's link holds every move", () => {
  const property = fc.property(fc.nat(), (seed) => {
    const game = randomGame(seed, { plies: 80 });
    const usis = ({ moves }) => moves.map(({ usi }) => usi);
    expect(usis(readRecord(Buffer.from(usenOf(game))))).toEqual(usis(game));
  });
  fc.assert(property, { seed: 1, numRuns: 5 });
});

test("ShogiHome's link keeps a handicap, and opens at a move", () => {
  const game = gameOf(['3c3d'], { initialSfen: InitialPositionSFEN.HANDICAP_BISHOP });
  expect(readRecord(Buffer.from(usenOf(game))).initialSfen).toBe(game.initialSfen);
  expect(shogiHomeLink(gameOf(['7g7f']), 1)).toMatch(/\?usen=~0\.7ku\.&ply=1$/);
});
