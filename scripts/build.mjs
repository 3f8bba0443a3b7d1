// Builds dist/, skipping whatever is newer than its sources.
import { spawnSync } from 'node:child_process';
import { chmodSync, readdirSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';

const modified = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

function isStale(output, ...folders) {
  const sources = folders.flatMap((folder) =>
    readdirSync(folder, { recursive: true }).map((name) => join(folder, name)),
  );
  return [...folders, ...sources].some((source) => modified(source) > modified(output));
}

function runNode(...args) {
  const { status } = spawnSync(process.execPath, args, { stdio: ['ignore', 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

const BIN = 'dist/cli/main.js';
const PAGE = 'dist/page/page.js';
const ENGINE = 'dist/engine.wasm';

if (isStale(ENGINE, 'engines/builtin', 'scripts'))
  runNode('scripts/compile-wasm.mjs', 'engines/builtin/index.ts', ENGINE);

if (isStale(PAGE, 'src', 'scripts')) {
  for (const name of readdirSync('dist')) {
    if (join('dist', name) !== join(ENGINE)) rmSync(join('dist', name), { recursive: true });
  }
  runNode('node_modules/typescript/bin/tsc', '--project', 'tsconfig.build.json');
  chmodSync(BIN, 0o755);
  runNode('--import', 'tsx', 'scripts/bundle-page.ts');
}
