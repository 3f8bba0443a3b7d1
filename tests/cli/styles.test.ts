import { expect, onTestFinished, test } from 'vitest';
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
