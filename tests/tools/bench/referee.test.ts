import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { expect, test } from 'vitest';
import { agreement } from '../../../tools/support/agreement.ts';
import { sequentialVerdict, shareOf } from '../../../tools/support/statistics.ts';
import { SCRIPTED, temporaryFolder } from '../../support/engines.ts';

test('precision and recall each allow one grade of difference', () => {
  // At scale 600, a fall from level of 200 is an inaccuracy, 300 a mistake and 600 a blunder.
  const game = (label, fall) => ({ moves: [{ ply: 1, side: 'white', label }], cp: [0, fall] });
  const called = [game('blunder', 200), game('blunder', 300), game('blunder', -600), game('blunder', 30_000)];
  const others = [game('mistake', 600), game('inaccuracy', 600), game(null, 300)];
  expect(agreement([...called, ...others])).toEqual({
    precision: { hits: 2, trials: 4 },
    recall: { hits: 2, trials: 3 },
    strictPrecision: { hits: 1, trials: 4 },
    strictRecall: { hits: 1, trials: 3 },
  });
});

test("Wilson's interval", () => {
  expect(shareOf(9, 10)).toEqual({ value: 0.9, low: expect.closeTo(0.596, 3), high: expect.closeTo(0.982, 3) });
  expect(shareOf(0, 0)).toBeUndefined();
});

test('the sequential test waits for enough games, and then tells a gain from none', () => {
  const repeat = (scores, times) => Array(times).fill(scores).flat();
  expect(sequentialVerdict([1, 1, 0.5], 60)).toBe('undecided');
  expect(sequentialVerdict(repeat([1, 0.5, 0.5, 0, 1], 40), 60)).toBe('gains');
  expect(sequentialVerdict(repeat([1, 0.5, 0.5, 0], 40), 60)).toBe('no gain');
});

test('the command prints each figure for an engine and its peer', async () => {
  const path = join(temporaryFolder(), 'referee.jsonl');
  const moves = '7g7f 3c3d 7i6h';
  const records = [-1500, 0].map((last, id) => JSON.stringify({ id: `g${id}`, moves, cp: [0, 0, 0, last] }));
  writeFileSync(path, records.join('\n'));
  const options = ['--engine', SCRIPTED, '--engine', SCRIPTED, '--peer-quick', '--confirm', SCRIPTED];
  const { stdout } = await execa(process.execPath, ['--import', 'tsx', 'tools/bench/referee.ts', path, ...options]);
  expect(stdout).toMatch(/Precision +0\.50 .*1 of 2\n +Recall +1\.00 .*1 of 1/);
  expect(stdout).toMatch(/Confirmed +1\.00 .*2 of 2/);
  expect(stdout).toContain('Scripted, quick pass only');
  if (process.platform === 'linux') expect(Number(/takes ([\d.]+) of/.exec(stdout)[1])).toBeGreaterThan(0);
});
