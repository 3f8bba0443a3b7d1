import { once } from 'node:events';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer, get } from 'node:http';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { freePort } from '../../tools/support/free-port.ts';
import { openClub } from '../support/bot.ts';
import { kiryoku, tempFolder } from '../support/cli.ts';
import { startRedis, testWithRedis } from '../support/redis.ts';

const verdicts = ({ stdout }) => stdout.split('\n').map((line) => line.split(':')[0].replace(/ +/, ' '));

test('a new installation is well, and is left as it was', async () => {
  const cwd = tempFolder();
  const result = await kiryoku(['doctor'], { cwd });
  expect(verdicts(result)).toEqual(['ok Settings', 'ok Engines', 'ok Store', 'ok Redis', 'ok Workers', 'ok Web board']);
  expect([result.exitCode, readdirSync(cwd)]).toEqual([0, []]);
});

test('a bad setting is all that is said', async () => {
  const result = await kiryoku(['doctor', '--lang', 'ja'], { env: { KIRYOKU_ENGINES: 'many' } });
  expect([result.exitCode, verdicts(result)]).toEqual([1, ['FAIL 設定']]);
});

test('one failure does not hide the next', async () => {
  const folder = tempFolder();
  const [file, text] = [join(folder, 'kiryoku.sqlite'), 'not a database\n'.repeat(100)];
  writeFileSync(file, text);
  const result = await kiryoku(['doctor'], { env: { KIRYOKU_ENGINE: 'missing', KIRYOKU_DATA_DIR: folder } });
  expect(verdicts(result).slice(0, 3)).toEqual(['ok Settings', 'FAIL Engines', 'FAIL Store']);
  expect([result.exitCode, readFileSync(file, 'utf8')]).toEqual([1, text]);
});

testWithRedis('a Redis that would evict data, and a lack of workers, are failures', async () => {
  const redis = await startRedis();
  await redis.call('CONFIG', 'SET', 'maxmemory', '1gb');
  await redis.call('CONFIG', 'SET', 'maxmemory-policy', 'allkeys-lru');
  const result = await kiryoku(['doctor'], { env: { REDIS_URL: redis.url } });
  expect(verdicts(result).slice(2, 5)).toEqual(['ok Store', 'FAIL Redis', 'FAIL Workers']);
  expect([result.exitCode, await redis.call('DBSIZE')]).toEqual([1, 0]);
});

test('the public address must lead to the web board, whether or not the bot is running', async () => {
  const port = await freePort();
  let target = port;
  const proxy = createServer(({ url }, response) => {
    if (!target) return response.end('Welcome to some other site');
    get(`http://127.0.0.1:${target}${url}`, (answer) => answer.pipe(response));
  });
  await once(proxy.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => proxy.close());
  const env = { KIRYOKU_PUBLIC_URL: `http://127.0.0.1:${proxy.address().port}/shogi/`, KIRYOKU_WEB_PORT: `${port}` };
  const check = async () => (await kiryoku(['doctor'], { env })).stdout.split('\n').at(-1);

  expect(await check()).toMatch(/^ok .*shogi leads to the web board/);
  const club = await openClub();
  onTestFinished(() => club.close());
  await club.startBot(env);
  expect(await check()).toMatch(/^ok .* leads to/);
  target = 0;
  expect(await check()).toMatch(/^FAIL .*not as Kiryoku/);
  proxy.close();
  expect(await check()).toMatch(/^FAIL .*cannot be reached from here \(ECONNREFUSED\)/);
});
