// Times `kiryoku rate` on a batch of games with one worker and with two, each with one engine.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { availableParallelism, cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import type { Readable } from 'node:stream';
import { Command } from 'commander';
import { execa } from 'execa';
import { median } from 'simple-statistics';
import { PACKAGE_ROOT } from '../../src/shared/package.ts';
import { run, wholeNumber } from '../support/command.ts';
import { freePort } from '../support/free-port.ts';
import { GAME_RECORD, readRecords } from '../support/records.ts';

const BIN = join(PACKAGE_ROOT, 'dist/cli/main.js');

const SETUPS = {
  'one worker': { workers: 1, engines: 1 },
  'two workers': { workers: 2, engines: 1 },
  'two embedded engines': { workers: 0, engines: 2 },
};
type Setup = keyof typeof SETUPS;

async function untilReady(output: Readable): Promise<void> {
  for await (const line of createInterface(output)) if (/ready/i.test(line)) return;
  throw new Error('redis-server or a worker did not start');
}

/** Every run has new workers, so that none answers from its cache. The time includes starting `rate`. */
async function timeRating(files: string[], setup: Setup, url: string, cwd: string) {
  const { workers, engines } = SETUPS[setup];
  const env = { REDIS_URL: workers > 0 ? url : '', KIRYOKU_ENGINES: String(engines), KIRYOKU_LANGUAGE: 'en' };
  const start = (...args: string[]) => execa(process.execPath, [BIN, ...args], { cwd, env, timeout: 3_600_000 });
  const started = Array.from({ length: workers }, () => start('worker'));
  const ended = Promise.allSettled(started);
  try {
    await Promise.all(started.map(({ stdout }) => untilReady(stdout)));
    const startedAt = performance.now();
    const { stdout } = await start('rate', '--json', ...files);
    return { reports: stdout, seconds: (performance.now() - startedAt) / 1000 };
  } finally {
    for (const worker of started) worker.kill();
    await ended;
  }
}

async function compare(files: string[], rounds: number, url: string, folder: string): Promise<void> {
  const reports = new Set<string>();
  async function time(setup: Setup): Promise<number> {
    const result = await timeRating(files, setup, url, folder);
    if (reports.add(result.reports).size > 1) throw new Error(`The reports with ${setup} differ from the others`);
    console.log(`${setup}: ${result.seconds.toFixed(1)} s`);
    return result.seconds;
  }

  const ratios: number[] = [];
  for (let round = 0; round < rounds; round++) {
    // Every other round goes backwards, so that a drifting machine favours neither.
    if (round % 2 === 0) ratios.push((await time('one worker')) / (await time('two workers')));
    else ratios.push(1 / ((await time('two workers')) / (await time('one worker'))));
  }
  await time('two embedded engines');
  const [middle, low, high] = [median(ratios), Math.min(...ratios), Math.max(...ratios)].map((x) => x.toFixed(2));
  console.log(`Two workers are ${middle} times as fast as one (median; rounds from ${low} to ${high}).`);
  console.log('Every run gave the same reports.');
}

async function main(path: string, { games, rounds }: { games: number; rounds: number }): Promise<void> {
  const records = readRecords(path, GAME_RECORD).slice(0, games);
  const [dir, port] = [mkdtempSync(join(tmpdir(), 'kiryoku-workers-')), String(await freePort())];
  const files = records.map(({ moves }, index) => {
    writeFileSync(join(dir, `${index}.usi`), `position startpos moves ${moves.join(' ')}`);
    return `${index}.usi`;
  });
  const config = ['--bind', '127.0.0.1', '--port', port, '--dir', dir, '--appendonly', 'yes'];
  const redis = execa('redis-server', config, { reject: false });
  try {
    await untilReady(redis.stdout);
    console.log(`${files.length} games, on ${availableParallelism()} cores of ${cpus()[0]?.model}.`);
    await compare(files, rounds, `redis://127.0.0.1:${port}`, dir);
  } finally {
    redis.kill();
    await redis;
    rmSync(dir, { recursive: true });
  }
}

await run(
  new Command('workers')
    .description('set two workers against one; needs redis-server, a build and a quiet machine')
    .argument('<games>', 'a file of JSON lines, each with an id and USI moves')
    .option('--games <count>', 'how many games are in the batch', wholeNumber, 20)
    .option('--rounds <count>', 'how often the two are timed', wholeNumber, 3)
    .action(main),
);
