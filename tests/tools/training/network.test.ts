import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { bytesAt } from '../../../src/engine/wasm.ts';
import { teacherAsNetwork } from '../../../tools/training/network/teacher.ts';
import { NetworkTrainer } from '../../../tools/training/network/trainer.ts';
import { compileTrainer } from '../../../tools/training/support.ts';
import { randomGame } from '../../support/random-games.ts';

/** A teacher in YaneuraOu's format whose whole opinion is that each pawn in the mover's hand is worth 148. */
function pawnCountingTeacher() {
  const rows = Buffer.alloc(1711 * 512);
  for (let feature = 1; feature <= 18; feature++) rows.writeInt16LE(28, (1 + feature) * 512);
  const layer = (outputs, inputs, weight) => {
    const bytes = Buffer.alloc(outputs * (4 + inputs));
    bytes.writeInt8(weight, 4 * outputs);
    return bytes;
  };
  return Buffer.concat([
    Buffer.alloc(16),
    rows,
    Buffer.alloc(4),
    layer(32, 512, 64),
    layer(32, 32, 64),
    layer(1, 32, 127),
  ]);
}

const folder = mkdtempSync(join(tmpdir(), 'kiryoku-'));
const games = Array.from({ length: 30 }, (_, seed) => ({
  id: '',
  moves: randomGame(seed).moves.map(({ usi }) => usi),
}));
let wasm = '';
const start = (teacher = pawnCountingTeacher()) =>
  new NetworkTrainer(wasm, teacher, [games], { rounds: 6, positions: 20_000, rate: 0.002 });

beforeAll(async () => {
  wasm = await compileTrainer('network', folder);
});
afterAll(() => rmSync(folder, { recursive: true }));

test("reads the teacher's file", () => {
  const { board } = start();
  expect(board.set('4k4/9/9/9/9/9/9/9/4K4 b 2Pp 1').wasm.teacherScore()).toBe(296);
  expect(board.set('4k4/9/9/9/9/9/9/9/4K4 w 2Pp 1').wasm.teacherScore()).toBe(148);
  expect(() => start(pawnCountingTeacher().subarray(1))).toThrow('not a K-P network');
});

test("the search can run on the teacher's own values, with a pawn at 100", () => {
  const { board } = start();
  bytesAt(board.wasm, board.wasm.MODEL, board.wasm.MODEL_BYTES).set(teacherAsNetwork(pawnCountingTeacher()));
  expect(Math.abs(board.set('4k4/9/9/9/9/9/9/9/4K4 b 2Pp 1').wasm.evaluate() - 296 / 0.9)).toBeLessThan(10);
});

test('learns from the teacher, and a resumed run ends exactly as an unbroken one', () => {
  const unbroken = start();
  for (let round = 0; round < 5; round++) unbroken.trainRound();
  const resumed = start();
  resumed.resume(unbroken.checkpoint());
  unbroken.trainRound();
  resumed.trainRound();
  expect(Buffer.compare(resumed.model(), unbroken.model())).toBe(0);

  const value = (turn) =>
    resumed.board.set(`lnsgkgsnl/1r5b1/pp1pp1p1p/9/9/9/PPPPPPPPP/1B5R1/LNSGKGSNL ${turn} 3P 1`).wasm.evaluate();
  expect(value('b') - value('w')).toBeGreaterThan(200);
});
