import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { availableParallelism, tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach, beforeEach, expect, test } from 'vitest';
import { loadSettings } from '../../src/app/settings.ts';

let folder: string;
beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), 'kiryoku-settings-'));
});
afterEach(() => rmSync(folder, { recursive: true }));

test('needs no setting at all', () => {
  expect(loadSettings({}, folder)).toMatchObject({
    token: undefined,
    apiUrl: 'https://discord.com/api',
    dataDir: join(folder, 'data'),
    engines: availableParallelism(),
    messageContent: false,
    language: 'en',
  });
});

test('reads .env as Notepad saves it, and the environment wins', () => {
  writeFileSync(join(folder, '.env'), '\uFEFFDISCORD_TOKEN="a.b.c"\r\n# note\r\nKIRYOKU_ENGINES=3\r\n');
  expect(loadSettings({ KIRYOKU_ENGINES: '5' }, folder)).toMatchObject({ token: 'a.b.c', engines: 5 });
});

test('an empty value counts as unset', () => {
  const empty = { DISCORD_TOKEN: '', KIRYOKU_ENGINES: ' ', DISCORD_API_URL: '' };
  expect(loadSettings(empty, folder)).toEqual(loadSettings({}, folder));
});

test('the language follows the system unless it is set', () => {
  expect(loadSettings({ LANG: 'ja_JP.UTF-8' }, folder).language).toBe('ja');
  expect(loadSettings({ LANG: 'ja_JP.UTF-8', KIRYOKU_LANGUAGE: 'en' }, folder).language).toBe('en');
});

test("the council's shape and guests are read, and a bad shape is named", () => {
  expect(loadSettings({ KIRYOKU_COUNCIL: '3 majority', KIRYOKU_COUNCIL_ENGINES: 'a, b' }, folder)).toMatchObject({
    council: { groups: [{ size: 3, rule: 'majority' }] },
    councilEngines: ['a', 'b'],
  });
  expect(() => loadSettings({ KIRYOKU_COUNCIL: '5x3 majority' }, folder)).toThrow(/KIRYOKU_COUNCIL must be like/);
});

test('the API address may carry its version', () => {
  expect(loadSettings({ DISCORD_API_URL: 'http://127.0.0.1:1/api/v10/' }, folder).apiUrl).toBe(
    'http://127.0.0.1:1/api',
  );
});

test.each([
  ['HTTPS://Club.Example:443/shogi/', 'https://club.example/shogi'],
  ['https://将棋.example', 'https://xn--pet001a.example'],
  ['http://[::1]:8080/', 'http://[::1]:8080'],
])('the public address %s is written as a browser would', (given, publicUrl) => {
  expect(loadSettings({ KIRYOKU_PUBLIC_URL: given }, folder)).toMatchObject({ publicUrl, webHost: '127.0.0.1' });
});

test.each([
  ['DISCORD_TOKEN', 'two words'],
  ['DISCORD_API_URL', 'discord.example'],
  ['DISCORD_CDN_URL', 'ftp://files.example'],
  ['REDIS_URL', 'redis.example:6379'],
  ['REDIS_URL', 'redis://:100%@redis.example'],
  ['REDIS_URL', 'redis://me:123/abc@redis.example'],
  ['KIRYOKU_PUBLIC_URL', 'club.example'],
  ['KIRYOKU_PUBLIC_URL', 'https://me:secret@club.example'],
  ['KIRYOKU_PUBLIC_URL', 'https://club.example/?board'],
  ['KIRYOKU_PUBLIC_URL', 'https://club.example/#board'],
  ['KIRYOKU_PUBLIC_URL', `https://club.example/${'x'.repeat(80)}`],
  ['KIRYOKU_WEB_PORT', '70000'],
  ['KIRYOKU_HEALTH_HOST', 'everywhere'],
  ['KIRYOKU_HEALTH_PORT', '65536'],
  ['KIRYOKU_MEMBER_RATE', '-1'],
  ['KIRYOKU_ENGINES', '1.5'],
  ['KIRYOKU_QUEUE_LIMIT', '-7'],
  ['KIRYOKU_FOLLOW_GAMES', '-3'],
  ['KIRYOKU_FOLLOW_MEMBER_GAMES', '101'],
  ['KIRYOKU_REPORT_DAYS', 'many'],
  ['KIRYOKU_MESSAGE_CONTENT', 'perhaps'],
  ['KIRYOKU_LANGUAGE', 'klingon'],
  ['KIRYOKU_LOG_LEVEL', 'loud'],
])('a bad %s is refused by name, without quoting it', (name, value) => {
  const load = () => loadSettings({ [name]: value }, folder);
  expect(load).toThrow(expect.objectContaining({ code: 'bad-setting', message: expect.stringContaining(name) }));
  expect(load).toThrow(expect.objectContaining({ message: expect.not.stringContaining(value) }));
});
