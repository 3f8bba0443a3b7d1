// A real redis-server on loopback, which keeps its data across restarts.

import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { execa, execaSync } from 'execa';
import { Redis } from 'ioredis';
import { onTestFinished, test } from 'vitest';
import { freePort } from '../../tools/support/free-port.ts';

const HAS_REDIS = !execaSync('redis-server', ['--version'], { reject: false }).failed;
if (!HAS_REDIS) process.stderr.write('Skipping the tests that need Redis: redis-server is not installed.\n');

export const testWithRedis = test.skipIf(!HAS_REDIS);

/** Tests look for its first word in whatever Kiryoku prints. */
const PASSWORD = 'hunter2 @/#%';

/** Resolves with the first line of a child's output that matches. */
export const lineFrom = (child, pattern, stream = 'stdout') =>
  new Promise((resolve, reject) => {
    createInterface(child[stream]).on('line', (line) => pattern.test(line) && resolve(line));
    child.then(({ stdout, stderr }) => reject(new Error(`it ended without ${pattern}:\n${stdout}\n${stderr}`)));
  });

/** It lasts for the current test. */
export async function startRedis() {
  const port = await freePort();
  const dir = mkdtempSync(join(tmpdir(), 'kiryoku-redis-'));
  const url = `redis://:${encodeURIComponent(PASSWORD)}@127.0.0.1:${port}`;
  const config = { bind: '127.0.0.1', port, dir, requirepass: PASSWORD, appendonly: 'yes', save: '' };
  const args = Object.entries(config).flatMap(([name, value]) => [`--${name}`, String(value)]);
  let server: ReturnType<typeof execa>;
  const redis = {
    url,
    async start() {
      server = execa('redis-server', args, { reject: false });
      await lineFrom(server, /Ready to accept connections/);
    },
    async kill() {
      server.kill('SIGKILL');
      await server;
    },
    signal: (name) => server.kill(name),
    async call(...command) {
      const client = new Redis(url);
      return client.call(...command).finally(() => client.disconnect());
    },
  };
  onTestFinished(async () => {
    await redis.kill();
    rmSync(dir, { recursive: true });
  });
  await redis.start();
  return redis;
}
