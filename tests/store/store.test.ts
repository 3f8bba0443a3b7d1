import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import fc from 'fast-check';
import Database from 'libsql';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { collectionIn, openKeyv } from '../support/club.ts';

const HOUR = 3_600_000;

let folder: string;
let keyv: ReturnType<typeof openKeyv>;
const notes = (format = {}) => collectionIn(keyv, format);
const openFile = () => new Database(join(folder, 'kiryoku.sqlite'));
const rows = () => openFile().prepare('SELECT * FROM entries').all();

beforeEach(() => {
  vi.useFakeTimers({ toFake: ['Date', 'setInterval', 'clearInterval'] });
  folder = mkdtempSync(join(tmpdir(), 'kiryoku-store-'));
  keyv = openKeyv({ dataDir: folder });
});

afterEach(async () => {
  await keyv.disconnect();
  vi.useRealTimers();
  rmSync(folder, { recursive: true });
});

test('any JSON comes back as it went in', async () => {
  const awkward = fc.constantFrom(':base64:AAAA', '::', "'; DROP TABLE entries; --", '\0', '\ud800', '𠮷');
  const value = fc.record({ json: fc.jsonValue({ stringUnit: 'binary' }), awkward });
  await fc.assert(
    fc.asyncProperty(fc.string(), value, async (key, data) => {
      await notes().set(key, data);
      expect(JSON.stringify(await notes().get(key))).toBe(JSON.stringify(data));
    }),
    { seed: 1 },
  );
});

test('values outlive the process, and collections keep apart', async () => {
  await notes().set('a', 1);
  await notes({ name: 'others' }).set('a', 2);
  await keyv.disconnect();
  keyv = openKeyv({ dataDir: folder });
  expect([await notes().get('a'), await notes({ name: 'others' }).get('a')]).toEqual([1, 2]);
});

test('simultaneous updates of a key lose nothing, even around one that fails', async () => {
  const counters = notes();
  const add = (turn: number) =>
    counters.update('count', async (count = 0) => {
      await setImmediate();
      if (turn === 7) throw new Error('no');
      return count + 1;
    });
  const outcomes = await Promise.allSettled(Array.from({ length: 20 }, (_, turn) => add(turn)));
  expect(outcomes.filter(({ status }) => status === 'rejected')).toHaveLength(1);
  expect(await counters.get('count')).toBe(19);

  await counters.update('count', () => undefined);
  expect(rows()).toEqual([]);
});

test('older data is upgraded step by step', async () => {
  const upgrades = [(name) => ({ name }), (note) => ({ ...note, stars: 0 })];
  await notes().set('first', 'a');
  await notes({ upgrades: upgrades.slice(0, 1) }).set('second', { name: 'b' });
  expect(await notes({ upgrades }).get('first')).toEqual({ name: 'a', stars: 0 });
  expect(await notes({ upgrades }).get('second')).toEqual({ name: 'b', stars: 0 });
});

test('newer data is refused untouched', async () => {
  await notes({ upgrades: [String] }).set('a', 'from the future');
  const before = rows();
  for (const attempt of [
    () => notes().get('a'),
    () => notes().set('a', 1),
    () => notes().update('a', () => undefined),
  ]) {
    await expect(attempt()).rejects.toMatchObject({ code: 'newer-data' });
  }
  expect(rows()).toEqual(before);
});

test('expired values vanish, and leave the disk unasked', async () => {
  const brief = notes({ lifetimeMs: HOUR / 2 });
  for (let key = 0; key < 250; key++) await brief.set(String(key), key);
  await notes().set('kept', true);
  expect(await brief.get('0')).toBe(0);

  vi.advanceTimersByTime(HOUR / 2 + 1);
  expect(await brief.get('0')).toBeUndefined();
  expect(rows()).toHaveLength(250);

  vi.advanceTimersByTime(HOUR / 2);
  await expect.poll(rows, { timeout: 20_000 }).toMatchObject([{ key: 'kiryoku:notes:kept' }]);
});

test('what has expired or been deleted leaves no byte in the files, and they shrink', async () => {
  const bytes = () => readdirSync(folder).reduce((all, name) => all + readFileSync(join(folder, name), 'latin1'), '');
  const brief = notes({ lifetimeMs: HOUR / 2 });
  for (let key = 0; key < 120; key++) await brief.set(String(key), 'expiring '.repeat(1000));
  await notes().set('member', 'forget me');
  await notes().set('kept', 'keep me');
  expect(bytes().length).toBeGreaterThan(1_000_000);

  vi.advanceTimersByTime(HOUR);
  await notes().update('member', () => undefined);
  await expect.poll(() => /expiring|forget me/.test(bytes()), { timeout: 20_000 }).toBe(false);
  expect(bytes()).toContain('keep me');
  expect(bytes().length).toBeLessThan(100_000);
});

test('a write that fails says so, and the next one works', async () => {
  const other = openFile();
  other.exec('BEGIN IMMEDIATE');
  await expect(notes().set('a', 1)).rejects.toThrow(/locked/);
  other.exec('ROLLBACK');
  await notes().set('a', 2);
  expect(rows()).toHaveLength(1);

  other.exec('BEGIN IMMEDIATE');
  await expect(notes().update('a', () => undefined)).rejects.toMatchObject({ code: 'store-unwritable' });
  other.exec('ROLLBACK');
  await notes().set('b', 3);
  expect(rows()).toHaveLength(2);
});

test('a file that is no database is refused untouched, naming the setting', () => {
  const other = mkdtempSync(join(folder, 'other-'));
  const text = 'not a database\n'.repeat(100);
  writeFileSync(join(other, 'kiryoku.sqlite'), text);
  expect(() => openKeyv({ dataDir: other })).toThrow(/KIRYOKU_DATA_DIR/);
  expect(readFileSync(join(other, 'kiryoku.sqlite'), 'utf8')).toBe(text);
});
