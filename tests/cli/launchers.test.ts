import { cpSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { execa } from 'execa';
import { expect, test } from 'vitest';
import { kiryoku, tempFolder } from '../support/cli.ts';

const STYLES = readdirSync('launchers').flatMap((name) => /^kiryoku-(\w+)$/.exec(name)?.[1] ?? []);

/** As ShogiHome runs an engine: no arguments and no shell. */
async function play(path, cwd) {
  const input = 'usi\nisready\nusinewgame\nposition startpos\ngo nodes 200\n';
  const env = { PATH: `${dirname(process.execPath)}:/usr/bin:/bin` };
  return (await execa(path, { cwd, input, env, extendEnv: false })).stdout;
}

const dialogueOf = (name) => new RegExp(`^id name ${name} \\d[^]*\nusiok\nreadyok\n[^]*\nbestmove \\d\\w{3}$`);

test('every style has a launcher, and they are in the package', async () => {
  const { stderr } = await kiryoku(['engine', '--style', 'none']);
  expect(/choices are (.+)\./.exec(stderr)[1].split(', ').sort()).toEqual(STYLES);
  expect(JSON.parse(readFileSync('package.json', 'utf8')).files).toContain('launchers');
});

test.each(STYLES)('the launcher of %s plays from any folder', async (style) => {
  expect(await play(resolve(`launchers/kiryoku-${style}`), tempFolder())).toMatch(dialogueOf(`Kiryoku ${style}`));
});

test('a launcher works in a folder with an awkward name, and through a link', async () => {
  const [root, elsewhere] = [join(tempFolder(), "将棋 club's $HOME"), tempFolder()];
  mkdirSync(root);
  cpSync('launchers', join(root, 'launchers'), { recursive: true });
  symlinkSync(resolve('dist'), join(root, 'dist'));
  symlinkSync(join(root, 'launchers/kiryoku-classic'), join(elsewhere, 'link'));
  expect(await play(join(root, 'launchers/kiryoku'), join(root, 'launchers'))).toMatch(dialogueOf('Kiryoku'));
  expect(await play(join(elsewhere, 'link'), elsewhere)).toMatch(dialogueOf('Kiryoku classic'));
});

test('each launcher for Windows is one silent line, with a quoted path from its own folder', () => {
  const read = (name) => readFileSync(`launchers/${name}.cmd`, 'utf8');
  expect(read('kiryoku')).toBe('@node "%~dp0..\\dist\\cli\\main.js" engine %*\r\n');
  for (const style of STYLES) expect(read(`kiryoku-${style}`)).toBe(`@"%~dp0kiryoku.cmd" --style ${style}\r\n`);
});
