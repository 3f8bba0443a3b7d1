import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { execa } from 'execa';
import { describe, expect, test, vi } from 'vitest';
import { poolSides, sidesOf } from '../../src/analysis/game/mean-loss.ts';
import { BIN, CLI_ENV, kiryoku, SCRIPTED_ENGINE, tempFolder } from '../support/cli.ts';
import { gameOf, sideOf } from '../support/example-report.ts';
import { zipOf } from '../support/zip.ts';

const BLUNDER = 'N+Ann\nN-Ben\nPI\n+\n+7776FU\n-3334FU\n+8833UM\n-2233KA\n%TORYO\n';
const QUIET = 'N+Ben\nN-Ann\nPI\n+\n+2726FU\n-8384FU\n%TORYO\n';
const FILES = { 'a/game.csa': BLUNDER, 'b/game.csa': QUIET, 'notes.txt': 'Milk, eggs and tea' };

function folderOfGames() {
  const cwd = tempFolder();
  for (const [name, text] of Object.entries(FILES)) {
    mkdirSync(dirname(join(cwd, name)), { recursive: true });
    writeFileSync(join(cwd, name), text);
  }
  return cwd;
}

const jsonLines = (stdout) => stdout.split('\n').map((line) => JSON.parse(line));

test('--json gives a line for each input in order, goes on past a refusal, and saves nothing', async () => {
  const cwd = folderOfGames();
  const args = ['rate', 'a/game.csa', 'notes.txt', '-', '-', '--json', '--player', 'ann'];
  const { stdout, stderr, exitCode } = await kiryoku(args, { cwd, input: QUIET });
  const [first, refused, piped, pipedAgain, pooled, ...rest] = jsonLines(stdout);

  expect(Object.keys(first).join(' ')).toBe('input engine winner moves winRates black white floodgate folder');
  expect(first.moves[2]).toEqual({
    ply: 3,
    usi: '8h3c+',
    reason: {
      kind: 'loses-piece',
      motif: 'hanging',
      text: 'Gives away the bishop for nothing.',
      line: ['8h3c+', '2a3c'],
    },
    best: expect.any(String),
    label: 'blunder',
    loss: expect.any(Number),
  });
  expect(first.black).toMatchObject({ name: 'Ann', meanLoss: null, positions: 0, estimate: null });
  expect(refused).toEqual({ input: 'notes.txt', error: { code: expect.any(String), message: expect.any(String) } });
  expect(piped.moves.map(({ usi }) => usi)).toEqual(['2g2f', '8c8d']);
  expect(pipedAgain.error.code).toBe('stdin-used');
  expect(pooled).toEqual({ name: 'Ann', meanLoss: null, positions: 0, estimate: null, unrated: 'short', games: 2 });
  expect(rest).toEqual([]);
  expect(stderr).toMatch(/^notes\.txt: .+\n-: .+$/);
  expect(exitCode).toBe(1);
  expect(existsSync(join(cwd, 'kiryoku-reports'))).toBe(false);
});

test('inputs of the same name are saved apart, and a rerun adds nothing', async () => {
  const cwd = folderOfGames();
  const { stdout, stderr, exitCode } = await kiryoku(['rate', 'a/game.csa', 'b/game.csa', 'a/game.csa'], { cwd });
  expect({ stderr, exitCode }).toEqual({ stderr: '', exitCode: 0 });
  expect(stdout).toContain("Losing move: Black's B-3c+, move 3.");
  expect(stdout).toMatch(/Black: Ann\n[\s\S]*Move 3: .*a blunder[\s\S]*== b\/game.csa ==[\s\S]*no mistakes/);

  const [blunder, quiet, again] = stdout.match(/kiryoku-reports.*/g).map((folder) => join(cwd, folder));
  expect(again).toBe(blunder);
  expect(readdirSync(blunder)).toEqual(expect.arrayContaining(['annotated.kif', 'move-3.png', 'summary.png']));
  expect(readdirSync(quiet)).toEqual(['annotated.kif', 'review.html', 'summary.png']);
  expect(readFileSync(join(blunder, 'move-3.png')).toString('latin1', 1, 4)).toBe('PNG');
});

test('a report that cannot be saved is still printed', async () => {
  const args = ['rate', 'b/game.csa', '--out', 'notes.txt', '--lang', 'ja'];
  const { stdout, stderr, exitCode } = await kiryoku(args, { cwd: folderOfGames() });
  expect(stdout).toContain('2手で後手の勝ち（投了）');
  expect(stderr).toMatch(/^.*notes.txt に保存できません.*$/);
  expect(exitCode).toBe(1);
});

test.each([
  [['--player', 'Nobody'], /^No game that was rated has a player named "Nobody".*$/],
  [['--engine', 'nothing'], /^There is no engine profile "nothing".*$/],
])('rate %j is refused in a sentence', async (flags, sentence) => {
  const { stderr, exitCode } = await kiryoku(['rate', '-', '--json', ...flags], { input: QUIET });
  expect(stderr).toMatch(sentence);
  expect(exitCode).toBe(1);
});

test('it stops quietly when its reader has gone', async () => {
  const child = kiryoku(['rate', 'a/game.csa', 'b/game.csa', '-', '--json'], { cwd: folderOfGames() });
  child.stdout.destroy();
  expect(await child).toMatchObject({ stderr: '', exitCode: 0 });
});

test('Ctrl-C ends it and its engine', async () => {
  const cwd = folderOfGames();
  const log = join(cwd, 'engine.log');
  const profile = JSON.parse(readFileSync(SCRIPTED_ENGINE, 'utf8').replace('{profile}', dirname(SCRIPTED_ENGINE)));
  writeFileSync(join(cwd, 'slow.json'), JSON.stringify({ ...profile, options: { Log: log, Delay: 600_000 } }));
  const child = kiryoku(['rate', 'a/game.csa', '--engine', 'slow.json'], { cwd });
  await vi.waitFor(() => expect(readFileSync(log, 'utf8')).toContain(' go '), { timeout: 60_000 });

  child.kill('SIGINT');
  expect(await child).toMatchObject({ signal: 'SIGINT', stdout: '', stderr: '' });
  expect(() => process.kill(Number.parseInt(readFileSync(log, 'utf8'), 10), 0)).toThrow('ESRCH');
});

// util-linux's `script` provides the terminal.
test.skipIf(process.platform !== 'linux' || !existsSync('/usr/bin/script'))(
  'a terminal gets a progress bar',
  async () => {
    const env = { ...CLI_ENV, NODE: process.execPath, BIN };
    const command = '"$NODE" "$BIN" rate a/game.csa --json > out.json';
    const cwd = folderOfGames();
    const { stdout } = await execa('script', ['-qec', command, '/dev/null'], { cwd, env, extendEnv: false });
    expect(stdout).toMatch(/Analysing [█░]+ \d+%/);
    expect(JSON.parse(readFileSync(join(cwd, 'out.json'), 'utf8')).moves).toHaveLength(4);
  },
);

test('start with no token rates the sample and says how to connect Discord', async () => {
  const cwd = tempFolder();
  const { stdout, stderr, exitCode } = await kiryoku(['start'], { cwd });
  expect({ stderr, exitCode }).toEqual({ stderr: '', exitCode: 0 });
  expect(stdout).toMatch(/won by [\s\S]*a blunder[\s\S]*DISCORD_TOKEN=/);
  expect(stdout).toMatch(/npx kiryoku rate .*review\.html.*\n.*npx kiryoku serve/);
  expect(readdirSync(join(cwd, stdout.match(/kiryoku-reports.*/)[0]))).toHaveLength(6);
});

describe('--player', () => {
  test('weighs each game by its counted moves', () => {
    const games = [
      [sideOf({ meanLoss: -100, positions: 9 })],
      [sideOf()],
      [],
      [sideOf({ meanLoss: 100, positions: 1 })],
    ];
    expect(poolSides('Ann', games)).toMatchObject({ meanLoss: -80, positions: 10, games: 3 });
  });

  test.each([
    ['見本　太郎', 'Ben', '見本太郎', ['black']],
    ['Ann', 'Ｂｅｎ', 'ben', ['white']],
    ['Ann', 'ann', 'ann', ['white']],
    ['Ann', 'Ann', 'Ann', ['black', 'white']],
    ['Anna', null, 'Ann', []],
  ])('in %s against %s, finds %s', (black, white, name, sides) => {
    expect(sidesOf(gameOf([], { black: { name: black }, white: { name: white } }), name)).toEqual(sides);
  });
});

test('a zip or a file of several games gives a line for each, in order', async () => {
  const cwd = tempFolder();
  writeFileSync(join(cwd, 'night.zip'), zipOf(['a.usi', '7g7f'], ['b.kif', 'oops'], ['c.usi', '2g2f']));
  const input = 'position startpos moves 5g5f\nposition startpos moves 6g6f\n';
  const { stdout, stderr, exitCode } = await kiryoku(['rate', 'night.zip', '-', '--json'], { cwd, input });
  const lines = stdout.split('\n').map((line) => JSON.parse(line));
  expect(
    lines.map(({ input, game, moves, error }) => [input, game.number, game.file, moves?.[0].usi ?? error.code]),
  ).toEqual([
    ['night.zip', 1, 'a.usi', '7g7f'],
    ['night.zip', 2, 'b.kif', 'not-a-record'],
    ['night.zip', 3, 'c.usi', '2g2f'],
    ['-', 1, null, '5g5f'],
    ['-', 2, null, '6g6f'],
  ]);
  expect([exitCode, stderr]).toEqual([1, expect.stringMatching(/^night.zip #2 b.kif: No shogi game/)]);
});
