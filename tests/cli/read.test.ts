import { truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { expect, test } from 'vitest';
import { START_SFEN } from '../../src/shogi/game.ts';
import { kiryoku, tempFolder } from '../support/cli.ts';
import { zipOf } from '../support/zip.ts';

const KIF = '先手：Sample 三段\n後手：見本\n手数----指手--\n1 ７六歩(77)\n2 投了\n';

function expectRefusal({ exitCode, stdout, stderr }, sentence) {
  expect({ exitCode, stdout }).toEqual({ exitCode: 1, stdout: '' });
  expect(stderr).toMatch(sentence);
  expect(stderr).not.toMatch(/^\s+at /m);
}

test('--json prints the promised fields', async () => {
  const { stdout, stderr, exitCode } = await kiryoku(['read', '-', '--json'], { input: KIF });
  expect({ stderr, exitCode }).toEqual({ stderr: '', exitCode: 0 });
  expect(JSON.parse(stdout)).toEqual({
    initialSfen: START_SFEN,
    finalSfen: expect.stringMatching('^lnsgkgsnl/1r5b1/ppppppppp/9/9/2P6/PP1PPPPPP/1B5R1/LNSGKGSNL w - '),
    moves: ['7g7f'],
    black: { name: 'Sample', rank: '三段', rating: null, openings: [], castles: [] },
    white: { name: '見本', rank: null, rating: null, openings: [], castles: [] },
    winner: 'black',
    ending: 'resignation',
  });
});

test('--json names the openings in both languages', async () => {
  const { stdout } = await kiryoku(['read', '-', '--json'], { input: 'position startpos moves 7g7f 8b4b' });
  expect(JSON.parse(stdout).white.openings).toEqual([{ ja: '四間飛車', en: 'Fourth File Rook' }]);
});

test("the words follow the system's language", async () => {
  const { stdout } = await kiryoku(['read', '-'], { input: KIF, env: { LANG: 'ja_JP.UTF-8' } });
  expect(stdout).toMatch(/^先手：Sample \(三段\)\n後手：見本\n1手で先手の勝ち（投了）\n {3}1 {2}.７六歩\n/);
});

test('a link that holds its game is read', async () => {
  const { stdout } = await kiryoku(['read', 'https://www.kento-shogi.com/?moves=7g7f.3c3d', '--json']);
  expect(JSON.parse(stdout).moves).toEqual(['7g7f', '3c3d']);
});

test.each([[[]], [['--json']]])('control characters in a name never reach the terminal %j', async (flags) => {
  const input = JSON.stringify({ header: { 先手: 'a\x1b[2Jb\x9b2Jc\u202ed\x7f' }, moves: [{}] });
  const { stdout, exitCode } = await kiryoku(['read', '-', ...flags], { input });
  expect(exitCode).toBe(0);
  expect(stdout).toContain('2Jb');
  expect(stdout.replaceAll('\n', '')).not.toMatch(/[\p{Cc}\u202e]/u);
});

test.each([
  [['missing.kif'], /no such file/],
  [['missing.kif', '--lang', 'ja'], /見つかりません/],
  [['.'], /folder/],
  [[], /missing required argument/],
])('read %j is refused in a sentence', async (args, sentence) => {
  expectRefusal(await kiryoku(['read', ...args]), sentence);
});

test('a zip of one game is read, and one of two is refused', async () => {
  const read = (...files) => kiryoku(['read', '-', '--json'], { input: zipOf(...files) });
  expect(JSON.parse((await read(['a.kif', KIF])).stdout).moves).toEqual(['7g7f']);
  expectRefusal(await read(['a.kif', KIF], ['b.kif', KIF]), /2 in all.*kiryoku rate/);
});

test('a record cut in mid-line is refused, and one cut between lines has a warning', async () => {
  const read = (end) => kiryoku(['read', '-', '--json'], { input: KIF.replace('\n2 投了\n', end) });
  expectRefusal(await read(' ( 0:'), /cut off/);
  const { stdout, stderr, exitCode } = await read('\n');
  expect([exitCode, JSON.parse(stdout).warnings]).toEqual([0, [{ code: 'no-ending', message: stderr }]]);
});

test('an 8 GB file is refused unread', async () => {
  const path = join(tempFolder(), 'huge.kif');
  writeFileSync(path, KIF);
  truncateSync(path, 2 ** 33);
  expectRefusal(await kiryoku(['read', path]), /2 MB/);
});

test('an endless standard input is refused', async () => {
  const input = new Readable({ read: () => input.push('*comment\n'.repeat(10_000)) });
  expectRefusal(await kiryoku(['read', '-'], { input }), /2 MB/);
});
