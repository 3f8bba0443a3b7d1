import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { expect, test } from 'vitest';
import { playGame } from '../../../tools/support/play-game.ts';
import { playMatch, summarise } from '../../../tools/support/play-match.ts';
import { readOpenings } from '../../../tools/support/records.ts';
import { eloOf, scoreOf } from '../../../tools/support/statistics.ts';
import { SCRIPTED, temporaryFolder } from '../../support/engines.ts';

const SHUFFLE = '5i5h 5a5b 5h5i 5b5a';

/** Both sides go round and round these moves, each with its own fixed view of its chances. */
function play(cycle, conditions, [blackRate, whiteRate] = []) {
  const list = cycle.split(' ');
  const player =
    (winRate) =>
    ({ moves }) => ({ move: list[moves.length % list.length], winRate });
  return playGame({ black: player(blackRate), white: player(whiteRate) }, conditions);
}

test.each([
  ['mate', 'black', 1, 'G*5b', { initialSfen: '4k4/9/4P4/9/9/9/9/9/4K4 b G 1' }],
  ['repetition', null, 12, SHUFFLE, {}],
  ['perpetual-check', 'white', 12, '1b1a 5a5b 1a1b 5b5a', { initialSfen: '4k4/8R/9/9/9/9/9/9/4K4 b - 1' }],
  ['perpetual-check', 'white', 12, '5a5b 1a1b 5b5a 1b1a', { initialSfen: '4k3R/9/9/9/9/9/9/9/4K4 w - 1' }],
  ['declaration', 'black', 0, 'win', { initialSfen: '+R+BGGSS3/+P+P+P+PK4/9/9/9/9/9/9/k8 b RB2G2S4N4L14P 1' }],
  ['illegal-move', 'white', 0, 'win', {}],
  ['illegal-move', 'black', 1, '7g7f 8b8h+', {}],
  ['resignation', 'black', 1, 'resign', { opening: ['7g7f'] }],
  ['forfeit', 'white', 0, 'forfeit', {}],
  ['move-limit', null, 5, SHUFFLE, { maxPlies: 5 }],
])('a game ends by %s, won by %s', async (ending, winner, length, cycle, conditions) => {
  expect(await play(cycle, conditions)).toMatchObject({ ending, winner, moves: { length } });
});

test('a game is adjudicated only when both players agree', async () => {
  expect(await play(SHUFFLE, {}, [1, 99])).toMatchObject({ ending: 'adjudication', winner: 'white' });
  expect(await play(SHUFFLE, {}, [99, 99])).toMatchObject({ ending: 'repetition' });
  expect(await play(SHUFFLE, {}, [10, 99])).toMatchObject({ ending: 'repetition' });
});

test('each opening is played from both sides, so an advantage of colour cancels out', async () => {
  const resigns = () => ({ move: 'resign' });
  const table = { first: resigns, second: resigns };
  const games = await playMatch([table, table], [['7g7f'], ['2g2f'], ['5g5f']]);
  expect(games.map(({ winner }) => winner)).toEqual(Array(6).fill('black'));
  expect(summarise(games)).toMatchObject({ wins: 3, draws: 0, losses: 3, elo: { value: 0 } });
});

test('the interval narrows with more pairs, and a clean sweep still leaves doubt', () => {
  const pairs = (count) => Array.from({ length: count }, (_, index) => (index % 2 ? 1 : 0.5));
  expect(eloOf(scoreOf(pairs(50))).value).toBeCloseTo(190.8, 1);
  expect(scoreOf(pairs(4)).low).toBeLessThan(0.5);
  // 0.75 ± 1.96 × 0.25 / √1000
  expect(scoreOf(pairs(1000))).toEqual({
    value: 0.75,
    low: expect.closeTo(0.7345, 2.8),
    high: expect.closeTo(0.7655, 2.8),
  });
  expect(scoreOf([1, 1, 1]).low).toBeLessThan(0.5);
});

test('the command plays distinct openings, with each side’s own options', async () => {
  const path = join(temporaryFolder(), 'games.jsonl');
  const games = ['7g7f 3c3d 2g2f 8c8d', '2g2f 3c3d 7g7f 4c4d', '5g5f 5c5d 2h5h 8b5b'];
  writeFileSync(path, games.map((moves, id) => JSON.stringify({ id: `g${id}`, moves })).join('\n'));
  expect(() => readOpenings(path, 3, 3, 1)).toThrow('2 different openings');

  const options = '--games 2 --opening-plies 3 --first-option Bonus=9000 --second-option Bonus=-9000'.split(' ');
  const { stdout } = await execa(process.execPath, [
    '--import',
    'tsx',
    'tools/bench/match.ts',
    path,
    SCRIPTED,
    SCRIPTED,
    ...options,
  ]);
  expect(stdout).toContain('the first won 2, drew 0 and lost 0');
  expect(stdout).toContain('adjudication 2');
  expect(stdout).toMatch(/Scripted nodes=1 Bonus=9000: [\d.]+ ms a move/);
});
