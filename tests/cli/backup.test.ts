import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, onTestFinished, test, vi } from 'vitest';
import { backup, restore } from '../../src/cli/backup.ts';
import { openAdapter, openForReading } from '../../src/store/backend.ts';
import { liveEntries, makeBackup, parseBackup } from '../../src/store/backup.ts';
import { kiryoku, tempFolder } from '../support/cli.ts';
import { collectionIn, openKeyv } from '../support/club.ts';
import { startRedis, testWithRedis } from '../support/redis.ts';

vi.mock('../../src/cli/terminal.ts', async (original) => ({ ...(await original()), print() {} }));

const HOUR = 3_600_000;

async function all(items) {
  const list = [];
  for await (const item of items) list.push(item);
  return list;
}

async function contentsOf(place) {
  const adapter = openAdapter(place, 'read');
  const entries = await all(liveEntries(adapter)).finally(() => adapter.disconnect());
  return Object.fromEntries(entries.map(({ key, ...stored }) => [key, stored]));
}

/** A store that is still open, as a running bot's would be. */
async function club(count) {
  const place = { dataDir: tempFolder(), language: 'en' };
  const keyv = openKeyv(place);
  onTestFinished(() => keyv.disconnect());
  const named = (name, lifetimeMs?) => collectionIn(keyv, { name, lifetimeMs });
  for (let key = 0; key < count; key++) await named('reports', HOUR).set(String(key), { key });
  await named('yet-to-be-invented').set('a:b *', [':base64:AA', '\ud800 𠮷\n\u2028', null]);
  await named('gone', 1).set('a', 1);
  return { place, named, file: join(tempFolder(), 'club.jsonl') };
}

testWithRedis('a club moves from SQLite to Redis and back, with its lifetimes', async () => {
  const [redis, { place, file }] = await Promise.all([startRedis(), club(250)]);
  await redis.call('SET', 'another-program', 'its data');
  await redis.call('SET', 'kiryoku:old:a', '{"value":1}');
  const [inRedis, dataDir] = [{ REDIS_URL: redis.url }, join(tempFolder(), 'new')];
  const said = async (args, env) => (await kiryoku(args, { env, all: true })).all;

  expect(await said(['backup', file], { KIRYOKU_DATA_DIR: place.dataDir })).toMatch(/^Saved 251 values/);
  expect(await said(['restore', file, '--replace'], inRedis)).toMatch(/^Restored 251 .* redis:\/\/127[\d.:]+\.$/);
  expect(await redis.call('PTTL', 'kiryoku:reports:7')).toSatisfy((left) => left > HOUR / 2 && left < HOUR);
  expect(await redis.call('PTTL', 'kiryoku:yet-to-be-invented:a:b *')).toBe(-1);
  expect(await redis.call('GET', 'another-program')).toBe('its data');

  await backup(file, { redisUrl: redis.url });
  await restore(file, {}, { dataDir });
  expect(await contentsOf({ dataDir })).toEqual(await contentsOf(place));
  expect(statSync(file).mode & 0o077).toBe(0);
});

test('a store with data, and a file that is no backup, are not overwritten', async () => {
  const { place, named, file } = await club(1);
  await backup(file, place);
  await named('reports').set('later', true);
  const before = await contentsOf(place);
  await expect(restore(file, {}, place)).rejects.toMatchObject({ code: 'store-in-use' });
  await expect(backup(join(place.dataDir, 'kiryoku.sqlite'), place)).rejects.toMatchObject({ code: 'file-exists' });
  await expect(backup(file, { dataDir: tempFolder() })).rejects.toMatchObject({ code: 'no-store' });
  await expect(backup(join(file, 'below'), place)).rejects.toMatchObject({ name: 'Refusal' });
  expect(await contentsOf(place)).toEqual(before);
  expect(readdirSync(join(file, '..'))).toEqual(['club.jsonl']);
});

test.each([
  ['damaged-backup', (text) => text.replace(/.*\n$/, '')],
  ['damaged-backup', (text) => text.replace('"key":0', '"key":1')],
  ['damaged-backup', (text) => text + text],
  ['newer-backup', (text) => text.replace('"format":1', '"format":2')],
  ['not-a-backup', () => ''],
])('%s: nothing is written (%#)', async (code, spoil) => {
  const { place, file } = await club(1);
  await backup(file, place);
  writeFileSync(file, spoil(readFileSync(file, 'utf8')));
  const [before, dataDir] = [await contentsOf(place), join(tempFolder(), 'new')];
  await expect(restore(file, { replace: true }, place)).rejects.toMatchObject({ code });
  await expect(restore(file, {}, { dataDir })).rejects.toMatchObject({ code });
  expect([await contentsOf(place), existsSync(dataDir)]).toEqual([before, false]);
});

test('a backup is read whole in any pieces and with Windows line ends, and refused if cut anywhere', async () => {
  const entries = fc.array(fc.record({ key: fc.string({ unit: 'binary' }), value: fc.string({ unit: 'binary' }) }));
  const property = fc.asyncProperty(entries, fc.nat(), async (saved, at) => {
    const text = (await all(makeBackup(saved))).join('');
    const bytes = Buffer.from(`\uFEFF${text.replaceAll('\n', '\r\n')}`);
    const cut = at % (bytes.length - 2);
    expect(await all(parseBackup([bytes.subarray(0, cut), bytes.subarray(cut)]))).toEqual(saved);
    await expect(all(parseBackup([bytes.subarray(0, cut)]))).rejects.toMatchObject({ name: 'Refusal' });
  });
  await fc.assert(property, { seed: 1 });
});

test('a backup of SQLite is of one moment, while the bot goes on writing', async () => {
  const { place, named } = await club(150);
  const reader = openForReading(place);
  const keys = [];
  for await (const { key } of liveEntries(reader)) if (keys.push(key) === 1) await named('zzz').set('late', 1);
  await reader.disconnect();
  expect(keys).toHaveLength(151);
  expect(await named('zzz').get('late')).toBe(1);
});
