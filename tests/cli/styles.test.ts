import { readFileSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { readRecord } from '../../src/kifu/read.ts';
import { startEngine } from '../support/usi.ts';

const POSITION = 'position startpos moves 7g7f 3c3d';

function engineWith(...args) {
  const { ask, child } = startEngine(...args);
  onTestFinished(() => void child.kill());
  return async (multiPv, go) => {
    const output = await ask('bestmove', `setoption name MultiPV value ${multiPv}`, 'usinewgame', POSITION, `go ${go}`);
    const lines = output
      .slice(0, -1)
      .map((line) => /depth (?<depth>\d+) .* nodes (?<nodes>\d+) .* pv (?<move>\S+)/.exec(line).groups);
    return { lines, bestMove: output.at(-1).split(' ')[1] };
  };
}

test.each(['close', 'natural', 'council'])('%s gives the lines asked for, its own move first', async (style) => {
  const search = engineWith('--style', style);
  const { lines, bestMove } = await search(3, 'nodes 20000');
  expect(lines[0].move).toBe(bestMove);
  expect(new Set(lines.map(({ move }) => move)).size).toBe(3);
  expect((await search(1, 'nodes 20000')).bestMove).toBe(bestMove);
  expect((await search(2, 'depth 5')).lines.map(({ depth }) => depth)).toEqual(['5', '5']);
});

test("a style's line is what the plain search gives with the nodes that the line claims", async () => {
  const [line] = (await engineWith('--style', 'close')(1, 'nodes 60000')).lines;
  expect((await engineWith()(1, `nodes ${line.nodes} searchmoves ${line.move}`)).lines).toEqual([line]);
});

test('the natural style alone offers Rating, and plays differently at its two ends', async () => {
  const [natural, plain] = [startEngine('--style', 'natural'), startEngine()];
  onTestFinished(() => [natural, plain].forEach(({ child }) => void child.kill()));
  expect(await natural.ask('usiok', 'usi')).toContain('option name Rating type spin default 2000 min 0 max 3000');
  expect((await plain.ask('usiok', 'usi')).join()).not.toContain('Rating');
  const { moves } = readRecord(readFileSync('samples/fourth-file-rook.kif'));
  async function choicesAt(rating) {
    const choices = [];
    for (let plies = 20; plies < 50; plies++) {
      const position = `position startpos moves ${moves
        .slice(0, plies)
        .map(({ usi }) => usi)
        .join(' ')}`;
      const output = await natural.ask('bestmove', `setoption name Rating value ${rating}`, position, 'go nodes 400');
      choices.push(output.at(-1));
    }
    return choices;
  }
  expect(await choicesAt(0)).not.toEqual(await choicesAt(3000));
});
