import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { execa } from 'execa';
import { onTestFinished } from 'vitest';
import { PACKAGE_ROOT } from '../../src/shared/package.ts';

/** `npm test` builds it first. */
export const BIN = join(PACKAGE_ROOT, 'dist/cli/main.js');
export const SCRIPTED_ENGINE = join(PACKAGE_ROOT, 'tests/support/scripted-engine.json');

/** None of the developer's own settings, and one cheap engine. */
export const CLI_ENV = { PATH: process.env.PATH, KIRYOKU_ENGINE: SCRIPTED_ENGINE, KIRYOKU_ENGINES: '1' };

/** An empty folder that lasts for the current test. */
export function tempFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'kiryoku-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Runs the built `kiryoku`, by default in an empty folder. Await it for the result, whatever the exit code. */
export function kiryoku(args, { env = {}, cwd = tempFolder(), ...options } = {}) {
  const child = execa(process.execPath, [BIN, ...args], {
    cwd,
    env: { ...CLI_ENV, ...env },
    extendEnv: false,
    reject: false,
    ...options,
  });
  onTestFinished(() => void child.kill('SIGKILL'));
  return child;
}

/** `kiryoku serve` on a free port, once it has printed its address. */
export async function startServe(args = [], env = {}, cwd = tempFolder()) {
  const child = kiryoku(['serve', '--port', '0', ...args], { env, cwd });
  const url = await new Promise((resolve, reject) => {
    createInterface(child.stdout).on('line', (line) => line.startsWith('http') && resolve(line));
    child.then(({ stderr }) => reject(new Error(`it did not start:\n${stderr}`)));
  });
  return { url, stop: () => child.kill('SIGINT') && child };
}
