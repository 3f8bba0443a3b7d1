import { existsSync } from 'node:fs';
import { expect, test } from 'vitest';
import { loadProfile } from '../../src/usi/profile.ts';
import { poolOf, requestAfter, TICKET } from '../support/engines.ts';

const MATE_IN_ONE = '4k4/9/4P4/9/9/9/9/9/4K4 b G2r2b3g4s4n4l17p 1';

/** Checks what every engine must do, and gives back a way to ask it more. */
async function tryOut(name, limit) {
  const faults = [];
  const pool = poolOf({ ...loadProfile(name), searchSeconds: 60 }, { cacheBytes: 0, onFault: (f) => faults.push(f) });
  const search = (moves, extra) => pool.search(requestAfter(moves, { limit, ...extra }), TICKET);

  const first = await search('7g7f 3c3d 7i6h');
  expect(first.bestMove).toBe('2b8h+');
  expect(first.lines[0].score.cp).toBeGreaterThan(300);
  expect((await search('', { initialSfen: MATE_IN_ONE })).lines).toEqual([
    { score: { kind: 'mate', plies: 1 }, pv: ['G*5b'] },
  ]);
  expect((await search('G*5b', { initialSfen: MATE_IN_ONE })).bestMove).toBe('resign');
  expect(await search('7g7f 3c3d 7i6h')).toEqual(first);
  expect(faults).toEqual([]);
  return search;
}

test('Fairy-Stockfish', async () => {
  const search = await tryOut('fairy-stockfish', { nodes: 1000 });
  const { lines } = await search('', { multiPv: 3, searchMoves: ['1g1f', '9g9f'] });
  expect(lines.map(({ pv }) => pv[0]).sort()).toEqual(['1g1f', '9g9f']);
  expect((await search('')).lines).toHaveLength(1);
});

test('GPS Shogi', async ({ skip }) => {
  skip(!existsSync(loadProfile('gpsshogi').command[0]), 'GPS Shogi is not installed: apt-get install gpsshogi');
  const search = await tryOut('gpsshogi', { depth: 4 });
  // Left alone, it would search to depth 10 and miss the deadline.
  expect((await search('7g7f 3c3d 2g2f', { limit: { milliseconds: 300 } })).lines[0].score.kind).toBe('cp');
  await expect(search('', { multiPv: 2 })).rejects.toThrow('no option "MultiPV"');
});
