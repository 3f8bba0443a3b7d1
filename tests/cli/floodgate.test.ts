import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { floodgateJson } from '../../src/cli/output.ts';
import { readRecord } from '../../src/kifu/read.ts';
import { kiryoku, tempFolder } from '../support/cli.ts';
import { csaRecord, recordWithBadMoves } from '../support/floodgate-records.ts';

function folderOf(files) {
  const folder = tempFolder();
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  return folder;
}

const played = (white, rating, bad) =>
  recordWithBadMoves(bad, { black: 'umpire', white, ratings: rating ? { white: rating } : {} });

// The points are (0.25, 3000), (0.5, 2000) and (0.75, 1600), about a mean of (0.5, 2200).
// Sxy = −350, Sxx = 0.125 and Syy = 1,040,000, so the slope is −2800 and R² = 980,000 / 1,040,000.
const LEAGUE = {
  'a.csa': played('strong', 3000, 1),
  '01/b.csa': played('middle', 1900, 1),
  '01/02/c.CSA': played('middle', 2100, 3),
  '01/02/d.csa': played('weak', 1600, 3),
  '01/e.csa': played('new\u001b[2J', undefined, 0),
};

test('a tree of records becomes a table and a line, past a loop, a broken link and a bad record', async () => {
  const cwd = folderOf({ ...LEAGUE, 'bad.csa': 'PI\n+\n+7775FU\n-3334FU', 'human.kif': '7g7f 3c3d', 'a.html': '' });
  symlinkSync(cwd, join(cwd, '01/loop'));
  symlinkSync('nowhere', join(cwd, 'gone.csa'));
  const { stdout, stderr, exitCode } = await kiryoku(['floodgate', '.', '01', '--json'], { cwd });
  const { files, errors, judges } = JSON.parse(stdout);

  expect(exitCode).toBe(0);
  expect(files).toEqual({ judged: 5, withoutEvaluations: 1, unreadable: 2, ignored: 1 });
  expect(errors.map(({ input }) => input).sort()).toEqual(['bad.csa', 'gone.csa']);
  expect(stderr).toMatch(/^bad\.csa: /m);
  expect(judges.map(({ judge }) => judge)).toEqual(['umpire']);
  expect(judges[0].rows[1]).toEqual({
    name: 'middle',
    games: 2,
    rating: 2000,
    plain: { moves: 8, bad: 4, good: 0, badRate: 0.5, goodRate: 0 },
    weighted: { moves: 8, bad: 4, good: 0, badRate: 0.5, goodRate: 0 },
    paperRatings: [],
  });
  const line = { slope: expect.closeTo(-2800), intercept: expect.closeTo(3600), rSquared: expect.closeTo(98 / 104, 6) };
  expect(judges[0].fits).toEqual(
    ['plain', 'weighted'].map((variant) => ({ variant, verdict: 'bad', ...line, points: 3 })),
  );
});

test('the table is printed even though a named file is missing, which fails the exit code', async () => {
  const { stdout, stderr, exitCode } = await kiryoku(['floodgate', 'missing.csa', folderOf(LEAGUE)]);
  expect(stdout.split('\n').slice(0, 7)).toEqual([
    'Judged by umpire',
    '  Games  Rating  Moves    Bad  Good  W.moves  W.bad  W.good  Engine',
    '      1    3000      4  25.0%  0.0%        4   0.25    0.00  strong',
    '      2    2000      8  50.0%  0.0%        8   0.50    0.00  middle',
    '      1    1600      4  75.0%  0.0%        4   0.75    0.00  weak',
    '      1       —      4   0.0%  0.0%        4   0.00    0.00  new[2J',
    '  Rating = 3600.0 − 2800.0 × bad-move rate (R² 0.942, 3 points)',
  ]);
  expect(stderr).toMatch(/^missing\.csa: There is no such file/);
  expect(exitCode).toBe(1);
});

test('a long run shows progress, and one with no evaluations says so', async () => {
  const files = Object.fromEntries(Array.from({ length: 501 }, (_, index) => [`${index}.csa`, 'PI\n+\n+7776FU']));
  const { stdout, stderr, exitCode } = await kiryoku(['floodgate', folderOf(files), '--lang', 'ja']);
  expect(stdout).toContain('ない棋譜 501局');
  expect(stderr).toMatch(/^500局まで読み込みました\nエンジン自身の評価値が付いた棋譜がありません/);
  expect(exitCode).toBe(1);
});

test("one game's JSON has each side under its judge", () => {
  const { black, white } = floodgateJson(readRecord(csaRecord({ white: 'gps_l' })));
  // 11540.86 − 38529.26 × 2/4
  expect(black).toMatchObject({ judge: 'gps_l', paperRatings: [{ verdict: 'bad', rating: -7724 }] });
  expect(white).toMatchObject({
    judge: 'north',
    plain: { moves: 6, bad: 3 },
    weighted: { bad: 2.9 },
    paperRatings: [],
  });
  expect(floodgateJson(readRecord('7g7f 3c3d'))).toBeNull();
});
