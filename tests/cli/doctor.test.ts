import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { kiryoku, tempFolder } from '../support/cli.ts';
import { startRedis, testWithRedis } from '../support/redis.ts';

const verdicts = ({ stdout }) => stdout.split('\n').map((line) => line.split(':')[0].replace(/ +/, ' '));

test('a new installation is well, and is left as it was', async () => {
  const cwd = tempFolder();
  const result = await kiryoku(['doctor'], { cwd });
  expect(verdicts(result)).toEqual(['ok Settings', 'ok Engines', 'ok Store', 'ok Redis', 'ok Workers']);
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
  expect(verdicts(result).slice(2)).toEqual(['ok Store', 'FAIL Redis', 'FAIL Workers']);
  expect([result.exitCode, await redis.call('DBSIZE')]).toEqual([1, 0]);
});
