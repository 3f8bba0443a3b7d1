import { readFileSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { phasesOf, playedGameOf } from '../../../src/analysis/game/played-game.ts';
import { estimateFrom } from '../../../src/analysis/strength/estimate.ts';
import { exercisesOf, judgeRetry, profileOf } from '../../../src/club/profile/profile.ts';
import { readRecord } from '../../../src/kifu/read.ts';
import { positionsOf } from '../../../src/kifu/replay.ts';
import { EnginePool } from '../../../src/usi/pool.ts';
import { loadProfile } from '../../../src/usi/profile.ts';
import { SCRIPTED_ENGINE } from '../../support/bot.ts';
import { DAY, evidenceOf, reportOf } from '../../support/club.ts';
import { exampleReport } from '../../support/example-report.ts';

const played = (report, side = 'black', playedAt = 0) => playedGameOf(report, side, { origin: 'posted', playedAt });
const plain = played(reportOf(1));
const gamesAt = (ranks, gap = DAY) =>
  ranks.map((rank, index) => ({ ...plain, evidence: evidenceOf(rank), playedAt: index * gap }));
const rankOf = (games) => profileOf(games).estimate.wars.value;

test('one game reads as its report does, and the range narrows as games pool', () => {
  const { history, estimate } = profileOf(gamesAt([0, 0, 0, 0, 0, 0]));
  expect(history[0].estimate).toEqual(estimateFrom([evidenceOf(0)]));
  expect(history.at(-1).estimate).toEqual(estimate);
  const widths = history.map(({ estimate: { wars } }) => wars.high - wars.low);
  expect(widths.slice(1).every((width, index) => width < widths[index])).toBe(true);
});

test('recent games count more, and more again after a long gap', () => {
  const rising = [-4, -4, -4, 2, 2, 2];
  expect(rankOf(gamesAt(rising))).toBeGreaterThan(rankOf(gamesAt(rising.toReversed())));
  expect(rankOf(gamesAt(rising, 100 * DAY))).toBeGreaterThan(rankOf(gamesAt(rising)) + 1);
});

test('games with no evidence leave the estimate alone, and say why there is none', () => {
  const handicap = { ...plain, evidence: null, unrated: 'uneven', playedAt: 9 * DAY };
  expect(profileOf([handicap])).toMatchObject({ games: 1, rated: 0, estimate: null, unrated: 'uneven', history: [] });
  expect(rankOf([...gamesAt([3]), handicap])).toBe(rankOf(gamesAt([3])));
});

test('names the commonest mistakes and how each opening goes, also from games that older releases stored', () => {
  const [rook, mate] = [
    { kind: 'loses-piece', piece: 'rook' },
    { kind: 'missed-mate', plies: 3 },
  ];
  const [yagura, central] = ['Yagura', 'Central'].map((name) => ({ en: name, ja: name }));
  const { mistakes, opening, ...older } = { ...plain, puzzles: [{ reason: rook }, { reason: null }] };
  const games = [
    older,
    { ...plain, opening: yagura, hasWon: true, mistakes: [rook] },
    { ...plain, opening: yagura, hasWon: null, mistakes: [] },
    { ...plain, opening: central, hasWon: false, mistakes: [mate] },
  ];
  expect(profileOf(games)).toMatchObject({
    mistakes: [
      { reason: rook, times: 2 },
      { reason: mate, times: 1 },
    ],
    openings: [
      { name: yagura, games: 2, won: 1, lost: 0 },
      { name: central, games: 1, won: 0, lost: 1 },
    ],
  });
  expect(played(exampleReport()).mistakes).toEqual([{ kind: 'loses-piece', piece: 'bishop' }]);
});

test("a real game has its three phases in order, and each of a side's losses goes to one place", () => {
  const game = readRecord(readFileSync('samples/fourth-file-rook.kif'));
  const phases = phasesOf(game, positionsOf(game));
  expect(phases.map((phase) => phase[0]).join('')).toMatch(/^o{20,40}m+e+$/);

  const report = reportOf(1, { moves: game.moves });
  const blacks = (phase: string) =>
    report.moves.filter(({ side }, index) => side === 'black' && phases[index] === phase);
  for (const move of report.moves) move.loss = 1;
  Object.assign(blacks('opening')[3], { loss: 12, label: 'mistake', best: '1g1f' });
  Object.assign(blacks('middle')[0], { loss: 6, label: 'inaccuracy', best: '1g1f' });
  const explanation = { reason: { kind: 'missed-mate', plies: 1 }, betterLine: ['G*5b'] };
  Object.assign(blacks('endgame')[0], { loss: 50, label: 'blunder', best: 'G*5b', explanation });

  const games = [played(report)];
  expect(profileOf(games)).toMatchObject({
    missedMates: 1,
    losses: {
      opening: blacks('opening').length + 11,
      middle: blacks('middle').length + 5,
      endgame: blacks('endgame').length - 1,
      'missed-mate': 50,
    },
  });
  expect(exercisesOf(games).map(({ puzzle }) => puzzle.loss)).toEqual([50, 12]);
  expect(played(report, 'white').puzzles).toEqual([]);
});

test('a retry is told apart as the best move, as good, the same again, or poor with its reason', async () => {
  const pool = new EnginePool(loadProfile(SCRIPTED_ENGINE), { size: 1 });
  onTestFinished(() => pool.close());
  const judge = (puzzle, usi: string) => judgeRetry(puzzle, usi, pool, { owner: 'aoi', priority: 'report' });
  // White can take a horse on 3c with the bishop or the knight, and moved the rook instead.
  const [puzzle] = played(exampleReport(), 'white').puzzles;
  expect(await judge(puzzle, '2b3c')).toEqual({ kind: 'best' });
  expect(await judge(puzzle, '2a3c')).toEqual({ kind: 'good' });
  expect(await judge(puzzle, '8b4b')).toEqual({ kind: 'repeated' });
  const poor = await judge(puzzle, '5a6b');
  expect(poor).toMatchObject({ kind: 'poor', refutation: expect.arrayContaining([expect.stringMatching(/^3c/)]) });
  expect(poor.loss).toBeGreaterThan(20);
});
