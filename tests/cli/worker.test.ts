import { readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { loadProfile } from '../../src/usi/profile.ts';
import { RemoteSearcher } from '../../src/usi/workers/searcher.ts';
import { TINY_ENGINE } from '../support/bot.ts';
import { calibrate } from '../support/calibration.ts';
import { kiryoku, SCRIPTED_ENGINE, tempFolder } from '../support/cli.ts';
import { readLog, requestAfter, TICKET } from '../support/engines.ts';
import { lineFrom, startRedis, testWithRedis } from '../support/redis.ts';

async function startWorker(env) {
  const child = kiryoku(['worker'], { env });
  const [serving] = await Promise.all([lineFrom(child, /"port"/, 'stderr'), lineFrom(child, /is ready/)]);
  return { child, get: (path) => fetch(`http://127.0.0.1:${JSON.parse(serving).port}${path}`) };
}

/** A real engine with all three searches, and a made-up calibration in which every feature counts. */
function calibratedEngine() {
  const path = join(tempFolder(), 'engine.json');
  writeFileSync(path, JSON.stringify({ ...JSON.parse(readFileSync(TINY_ENGINE, 'utf8')), middle: { nodes: 120 } }));
  calibrate(path, { weight: 0.01 });
  return path;
}

testWithRedis('a worker gives the same report as an embedded engine, and doctor sees it', async () => {
  const redis = await startRedis();
  const KIRYOKU_ENGINE = calibratedEngine();
  const env = { REDIS_URL: redis.url, KIRYOKU_ENGINE };
  const input = readFileSync('samples/fourth-file-rook.kif');
  const worker = await startWorker(env);
  const rate = (settings) => kiryoku(['rate', '-', '--json'], { input, env: settings });
  const [remote, embedded] = await Promise.all([rate(env), rate({ KIRYOKU_ENGINE, NODE_DEBUG: 'esm' })]);
  expect([remote.exitCode, remote.stdout]).toEqual([0, embedded.stdout]);
  expect(JSON.parse(remote.stdout).black.estimate.wars.value).toEqual(expect.any(Number));
  expect(embedded.stderr).toContain('node_modules/tsshogi/');
  expect(embedded.stderr).not.toMatch(/node_modules\/(bullmq|ioredis|@keyv\/redis|@redis)\//);
  expect(await (await worker.get('/metrics')).text()).toMatch(/^kiryoku_searches_total{.*outcome="ok"} [1-9]/m);
  expect(await (await worker.get('/health')).json()).toEqual({ ok: true, checks: { engines: 'ok', redis: 'ok' } });

  const doctor = await kiryoku(['doctor'], { env });
  expect([doctor.exitCode, doctor.stdout]).toEqual([0, expect.stringMatching(/^ok +Workers: 1 with this engine/m)]);

  await redis.kill();
  expect((await worker.get('/health')).status).toBe(503);
  worker.child.kill('SIGTERM');
  const { exitCode, stdout, stderr } = await worker.child;
  expect(exitCode).toBe(0);
  expect(stdout + stderr + doctor.stdout).not.toContain('hunter2');
});

testWithRedis("a killed worker's job is done by another, which finishes it even when told to stop", async () => {
  const redis = await startRedis();
  const folder = tempFolder();
  const [path, Log] = [join(folder, 'engine.json'), join(folder, 'log')];
  const profile = JSON.parse(readFileSync(SCRIPTED_ENGINE, 'utf8').replace('{profile}', dirname(SCRIPTED_ENGINE)));
  const options = { Log, Fault: 'hang', FaultOnce: join(folder, 'once') };
  writeFileSync(path, JSON.stringify({ ...profile, options, searchSeconds: 100 }));
  const env = { REDIS_URL: redis.url, KIRYOKU_ENGINE: path };
  const searcher = new RemoteSearcher(loadProfile(path), redis.url, { graceMs: 60_000 });
  onTestFinished(() => searcher.close());
  const begun = () => readLog(Log).commands.filter((command) => command.startsWith('go')).length;

  const first = await startWorker(env);
  const result = searcher.search(requestAfter('', { options: { Bonus: 7, Delay: 1000 } }), TICKET);
  await expect.poll(() => readFileSync(options.FaultOnce, 'utf8'), { timeout: 60_000 }).toBeTruthy();
  first.child.kill('SIGKILL');
  const second = await startWorker(env);
  await expect.poll(begun, { timeout: 60_000 }).toBe(2);
  second.child.kill('SIGTERM');

  expect((await result).lines[0].score).toEqual({ kind: 'cp', cp: 7 });
  expect((await second.child).exitCode).toBe(0);
  await expect(searcher.check({ now: true })).rejects.toMatchObject({ code: 'no-worker' });
});

testWithRedis('a wrong password is named as the cause, and never shown', async () => {
  const env = { REDIS_URL: (await startRedis()).url.replace('hunter2', 'hunter3') };
  for (const { exitCode, stdout, stderr } of await Promise.all([
    kiryoku(['worker'], { env }),
    kiryoku(['doctor'], { env }),
  ])) {
    expect([exitCode, stdout + stderr]).toEqual([1, expect.stringContaining('WRONGPASS')]);
    expect(stdout + stderr).not.toMatch(/hunter|\n +at /);
  }
});

test('a worker with no REDIS_URL says so', async () => {
  expect(await kiryoku(['worker'])).toMatchObject({ exitCode: 1, stderr: expect.stringContaining('Set REDIS_URL') });
});
