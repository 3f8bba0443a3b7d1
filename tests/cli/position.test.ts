import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { kiryoku, tempFolder } from '../support/cli.ts';

const DIAGRAM = `後手の持駒：残り全部
  ９ ８ ７ ６ ５ ４ ３ ２ １
+---------------------------+
| ・ ・ ・ ・v玉 ・ ・ ・ ・|一
| ・ ・ ・ ・ ・ ・ ・ ・ ・|二
| ・ ・ ・ ・ 歩 ・ ・ ・ ・|三
${[...'四五六七八九'].map((rank) => `|${' ・'.repeat(9)}|${rank}`).join('\n')}
+---------------------------+
先手の持駒：金
`;

test('--json keeps the fields of a report, and adds the position', async () => {
  const input = '4k4/9/4P4/9/9/9/4p4/9/4K4 w Gg 1';
  const { stdout, exitCode } = await kiryoku(['rate', '-', '--json'], { input });
  const side = { name: null, meanLoss: null, positions: 0, estimate: null };
  expect(exitCode).toBe(0);
  expect(JSON.parse(stdout)).toMatchObject({
    moves: [],
    winRates: [0],
    black: side,
    white: side,
    folder: null,
    position: {
      turn: 'white',
      winRate: 100,
      candidates: expect.arrayContaining([{ usi: 'G*5h', winRate: 100, line: ['G*5h'] }]),
      mate: { plies: 1, isShortest: true, line: ['G*5h'] },
      threat: { plies: 1, line: ['G*5b'] },
      unsettled: [],
    },
  });
});

test("a mating problem's diagram is solved, and its board saved", async () => {
  const cwd = tempFolder();
  const { stdout } = await kiryoku(['rate', '-', '--lang', 'ja'], { cwd, input: DIAGRAM });
  expect(stdout).toContain('先手から1手詰めがあります。\n▲５二金\n');
  expect(stdout).toMatch(/v玉.*\|一\n/);
  const [folder] = /kiryoku-reports.+$/.exec(stdout);
  expect(readFileSync(join(cwd, folder, 'position.png'), 'latin1')).toMatch(/^.PNG/);
});

test('the answer is printed even if its board cannot be saved', async () => {
  const cwd = tempFolder();
  writeFileSync(join(cwd, 'taken'), '');
  const { stdout, stderr, exitCode } = await kiryoku(['rate', '-', '--out', 'taken'], { cwd, input: DIAGRAM });
  expect(stdout).toContain('Black has a mate in 1.');
  expect([exitCode, stderr]).toEqual([1, expect.stringContaining('cannot be saved')]);
});
