import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { gumbel } from '../../src/play/opponents/opponent.ts';
import { candidatesFor } from '../../src/play/opponents/selection.ts';
import { START_SFEN } from '../../src/shogi/game.ts';
import { kiryoku, tempFolder } from '../support/cli.ts';

const PROFILE = JSON.parse(readFileSync('tests/support/tiny-engine.json', 'utf8'));
const [STRONG, WEAK] = [0.5, 3];

/** Each side plays what a person would, with more or less randomness. */
function movesOf(seed: number, whims: number[]) {
  const turn = { initialSfen: START_SFEN, moves: [], seed };
  while (turn.moves.length < 30) {
    const randomness = whims[turn.moves.length % 2];
    const choices = candidatesFor(turn, { rating: 2200 }).map(({ usi, logChance }) => ({
      usi,
      appeal: logChance + randomness * gumbel(turn, usi),
    }));
    if (choices.length === 0) return movesOf(seed + 1000, whims);
    turn.moves.push(choices.sort((a, b) => b.appeal - a.appeal)[0].usi);
  }
  return turn.moves.join(' ');
}

function folderWith(games: number) {
  const cwd = tempFolder();
  writeFileSync(join(cwd, 'mine.json'), JSON.stringify(PROFILE));
  const lines = Array.from({ length: games }, (_, seed) => {
    const sides = [
      { player: `strong ${seed}`, rank: '5d' },
      { player: `weak ${seed}`, rank: '3級' },
    ];
    const [black, white] = seed % 2 ? sides : sides.toReversed();
    return JSON.stringify({ moves: movesOf(seed, seed % 2 ? [STRONG, WEAK] : [WEAK, STRONG]), black, white });
  });
  writeFileSync(join(cwd, 'games.jsonl'), `\uFEFF${lines.join('\r\n')}\r\n{"moves": 7}\r\n`);
  return cwd;
}

test('fits an engine, whose reports then have estimates for as long as its budget stays the same', async () => {
  const cwd = folderWith(16);
  const run = (...args) => kiryoku([...args, '--engine', 'mine.json'], { cwd, input: movesOf(99, [STRONG, WEAK]) });
  const report = async () => JSON.parse((await run('rate', '-', '--json')).stdout);
  const fitted = await run('calibrate', 'games.jsonl');
  expect(fitted).toMatchObject({ exitCode: 0, stdout: expect.stringContaining('Fitted on 32 players') });
  expect(fitted.stderr).toMatch(/^games\.jsonl:17: It must be JSON/);

  const { black, white } = await report();
  expect(black.estimate.wars.value).toBeGreaterThan(white.estimate.wars.value + 3);
  expect(await run('calibrate', 'games.jsonl')).toMatchObject({
    exitCode: 1,
    stderr: expect.stringContaining('--replace'),
  });

  writeFileSync(join(cwd, 'mine.json'), JSON.stringify({ ...PROFILE, quick: { nodes: 61 } }));
  expect((await report()).black).toMatchObject({ estimate: null, unrated: 'uncalibrated' });
});

test('counts the ranked players of records in a folder, and refuses too few', async () => {
  const cwd = folderWith(0);
  mkdirSync(join(cwd, 'records'));
  const kif = `先手：甲 三段\n後手：乙\n手合割：平手\n${movesOf(1, [STRONG, STRONG])}`;
  for (const name of ['one.kif', 'copy.kif']) writeFileSync(join(cwd, 'records', name), kif);
  const { stderr, exitCode } = await kiryoku(['calibrate', 'records', 'missing.jsonl', '--engine', 'mine.json'], {
    cwd,
  });
  expect(stderr).toMatch(/^missing\.jsonl: .*ENOENT.*\n.*at least 30 players.* these have 1\./);
  expect(exitCode).toBe(1);
  expect(existsSync(join(cwd, 'mine.calibration.json'))).toBe(false);
});
