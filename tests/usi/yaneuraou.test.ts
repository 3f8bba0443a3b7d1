// The example profile, against the scripted engine with YaneuraOu's habits.
import { copyFileSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { loadProfile } from '../../src/usi/profile.ts';
import { poolOf, readLog, requestAfter, SCRIPTED, TICKET, temporaryFolder } from '../support/engines.ts';

function install(change = (profile) => profile) {
  const folder = temporaryFolder();
  const [path, network, Log] = ['profile.json', 'eval/nn.bin', 'log'].map((name) => join(folder, name));
  copyFileSync('engines/yaneuraou.example.json', path);
  mkdirSync(join(folder, 'eval'));
  writeFileSync(network, '');
  const example = loadProfile(path);
  const command = [...loadProfile(SCRIPTED).command, 'yaneuraou'];
  const pool = poolOf(change({ ...example, command, options: { Log, ...example.options } }), { cacheBytes: 0 });
  const search = (moves, extra) => pool.search(requestAfter(moves, extra), TICKET);
  return { search, network, commands: () => readLog(Log).commands };
}

const withAllMoves = (value) => (profile) => {
  const { GenerateAllLegalMoves: _, ...options } = profile.options;
  return { ...profile, options: { ...options, ...(value !== undefined && { GenerateAllLegalMoves: value }) } };
};

test('a declined promotion can be searched, even with a profile that leaves out the option', async () => {
  const decline = (change) => install(change).search('7g7f 3c3d', { searchMoves: ['8h2b'] });
  expect((await decline()).bestMove).toBe('8h2b');
  expect((await decline(withAllMoves(undefined))).bestMove).toBe('8h2b');
  await expect(decline(withAllMoves(false))).rejects.toMatchObject({ code: 'engine-failed' });
});

test('`isready` is sent once, however many searches follow', async () => {
  const { search, commands } = install();
  for (const moves of ['', '7g7f', '7g7f 3c3d']) await search(moves, { multiPv: 2 });
  expect(commands().filter((command) => command === 'isready')).toHaveLength(1);
});

test.each([true, false])(
  'with isreadyEachSearch %s, that is whether a search is repeatable',
  async (isreadyEachSearch) => {
    const { search } = install((profile) => ({ ...profile, isreadyEachSearch }));
    const score = async () => (await search('')).lines[0].score.cp;
    const first = await score();
    expect((await score()) === first).toBe(isreadyEachSearch);
  },
);

test('a missing network is quoted', async () => {
  const { search, network } = install();
  rmSync(network);
  await expect(search('')).rejects.toThrow('exit code 1, saying "Error! : failed to read nn.bin"');
});
