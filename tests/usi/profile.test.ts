import { writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { DEFAULT_ENGINE, loadProfile, traitsOf } from '../../src/usi/profile.ts';
import { temporaryFolder } from '../support/engines.ts';

const VALID = { name: 'Mine', command: ['engine'], quick: { nodes: 1 }, deep: { depth: 2 }, scale: 600 };

function load(content) {
  const path = join(temporaryFolder(), 'mine.json');
  writeFileSync(path, typeof content === 'string' ? content : JSON.stringify({ ...VALID, ...content }));
  return loadProfile(path);
}

test.each([DEFAULT_ENGINE, 'fairy-stockfish', 'fairy-stockfish-native', 'gpsshogi', 'engines/yaneuraou.example.json'])(
  'the bundled profile %s is valid',
  (name) => expect(loadProfile(name).folder).toBe(resolve('engines')),
);

test('placeholders are filled in the command and the options', () => {
  const profile = load({ command: ['{node}', '{root}/a', '--{other}'], options: { Eval: '{profile}/eval', Hash: 8 } });
  expect(profile.command).toEqual([process.execPath, `${resolve('.')}/a`, '--{other}']);
  expect(profile.options).toEqual({ Eval: `${profile.folder}/eval`, Hash: 8 });
});

test('a byte order mark is ignored', () => {
  expect(load(`\ufeff${JSON.stringify(VALID)}`).name).toBe('Mine');
});

test('the scale follows the scores to pawn = 100', () => {
  expect(traitsOf(load({ pawnValue: 200 })).scale).toBe(300);
});

test('an unknown name is refused with the known ones', () => {
  expect(() => loadProfile('gps')).toThrow(/no engine profile "gps".*fairy-stockfish.*gpsshogi/);
});

test.each([
  ['{ "name": ', /mine\.json.*JSON/],
  [{ scale: 0 }, /scale/],
  [{ command: [] }, /command/],
  [{ quick: {} }, /quick: must give nodes/],
  [{ deep: { node: 5 } }, /deep.*node/],
  [{ options: { Hash: '1\nquit' } }, /options\.Hash/],
  [{ depthOption: 'LimitDepth' }, /cannot be limited by nodes/],
  [{ version: 2 }, /version/],
])('a profile with %j is refused with the cause', (content, message) => {
  expect(() => load(content)).toThrow(
    expect.objectContaining({ code: 'bad-engine-profile', message: expect.stringMatching(message) }),
  );
});
