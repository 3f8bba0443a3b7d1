import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { TINY_ENGINE } from '../support/bot.ts';
import { kiryoku, tempFolder } from '../support/cli.ts';

const play = (args, lines, options = {}) =>
  kiryoku(['play', '--engine', TINY_ENGINE, ...args], { input: lines.join('\n'), ...options });

test('plays piped moves, explains bad ones, asks before resigning and ends with the report', async () => {
  const out = tempFolder();
  const lines = ['', '55角', 'hello', '76ふ', 'undo', '58金', '2', 'hint', 'resign', 'n', '投了', 'y', 'P-1f'];
  const { stdout, stderr, exitCode } = await play(['--pieces', 'letters', '--out', out], lines);
  expect(stderr).toMatch(/55角 is not legal. No such piece.*\n.*can't read "hello"/);
  expect(stdout).toContain('|  L   N   S   G   K   G   S   N   L |i');
  expect(stdout).toMatch(/You: P-7f.*not rated.*2\) G4i-5h.*Move 1, You: G4i-5h.*Hint: .*Resign this.*Resign this/s);
  expect(stdout).toMatch(/White won by resignation after 2 moves.*Black: You.*Engine match/s);
  expect(readdirSync(out, { recursive: true }).join()).toContain('annotated.kif');
  expect(exitCode).toBe(0);
});

test('the end of the input interrupts the match, in Japanese and from the side of White', async () => {
  const { stdout, exitCode } = await play(['--lang', 'ja', '--side', 'white', '--handicap', '10-piece'], ['52玉']);
  expect(stdout).toMatch(/あなたは上手.*十枚落ち.*\n {3}1 {3}2.*v玉.*△５二玉.*2手で中断.*最善手一致率/s);
  expect(exitCode).toBe(0);
});

test('a wrong option is refused with the right ones', async () => {
  const { stderr, exitCode } = await play(['--clock', '5'], []);
  expect([stderr, exitCode]).toEqual([expect.stringMatching(/^There is no clock "5".*10m.*\.$/), 1]);
});

test('the council shows its vote on a reply and on a hint, and a take-back clears both', async () => {
  const { stdout, stderr } = await play(['--opponent', 'council'], ['7g7f', 'explain', 'council', 'undo']);
  const [, , replied, hinted, undone] = stdout.split('\n\n');
  expect(replied).toMatch(/Kiryoku: (\S+)\nVote of 11 groups: \1 ×\d/);
  expect(hinted).toMatch(/Vote of 11.*\nHint: (\S+)\nVote of 11 groups: \1 ×\d.*\n.*not rated/);
  expect(undone).not.toContain('Vote');
  expect(stderr).toContain('Only the classic');
});

test('the classic explains from the side of the member, although the main engine is another', async () => {
  const args = ['play', '--opponent', 'classic', '--side', 'white', '--handicap', '6-piece', '--lang', 'ja'];
  const { stdout } = await kiryoku(args, { input: '32金\n形勢' });
  expect(stdout).toMatch(
    /2手目 Kiryoku.*こちらが指しやすい.*「駒の損得と持ち駒」です。\n- 駒の損得と持ち駒：−\d+\n.*玉の安全度.*合計 −\d+/s,
  );
});
