// Makes games on which to judge the engine's verdicts. docs/research/analysis.md describes the method.
import { appendFileSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Command, Option } from 'commander';
import { DEFAULT_OPTIONS, Engine } from '../../src/engine/search.ts';
import { bytesAt } from '../../src/engine/wasm.ts';
import { itemAt } from '../../src/shared/arrays.ts';
import { START_SFEN } from '../../src/shogi/game.ts';
import { positionAfter } from '../../src/shogi/rules.ts';
import { run, wholeNumber, withProgress } from '../support/command.ts';
import { amateurGames, isForVerdicts } from './games.ts';
import { teacherAsNetwork } from './network/teacher.ts';

const MATE = 30_000;
/** A first search with this share of the nodes is final in the opening, and where one side leads by WON. */
const FIRST_SHARE = 1 / 8;
const OPENING_PLIES = 16;
const WON = 3000;

async function main(data: string, out: string, options: { games: number; nodes: number; half: string }): Promise<void> {
  const engine = new Engine();
  const { wasm } = engine.board;
  bytesAt(wasm, wasm.MODEL, wasm.MODEL_BYTES).set(teacherAsNetwork(readFileSync(join(data, 'teacher-kp256.bin'))));

  function blackScore(moves: string[]): number {
    const { sfen } = positionAfter({ initialSfen: START_SFEN, moves });
    function search(nodes: number): number {
      const task = { initialSfen: sfen, moves: [], limit: { nodes }, options: DEFAULT_OPTIONS, fresh: true };
      const { score } = itemAt(engine.think(task).lines, 0);
      return score.kind === 'cp' ? score.cp : score.plies > 0 ? MATE : -MATE;
    }
    const first = search(options.nodes * FIRST_SHARE);
    const score = moves.length < OPENING_PLIES || Math.abs(first) >= WON ? first : search(options.nodes);
    return moves.length % 2 === 0 ? score : -score;
  }

  const done = existsSync(out) ? readFileSync(out, 'utf8').split('\n').length - 1 : 0;
  const games = amateurGames(data)
    .filter(isForVerdicts)
    .filter((_, index) => index % 2 === Number(options.half === 'test'))
    .slice(done, options.games);
  await withProgress('Games', games.length, async (step) => {
    for (const { id, moves } of games) {
      const cp = Array.from({ length: moves.length + 1 }, (_, plies) => blackScore(moves.slice(0, plies)));
      appendFileSync(out, `${JSON.stringify({ id, moves: moves.join(' '), cp })}\n`);
      step();
      // The bar is drawn by a timer.
      await new Promise(setImmediate);
    }
  });
}

await run(
  new Command('referee')
    .description("Scores held-out games by a deep search on the teacher's network. Run it again to resume.")
    .argument('<data>', 'the folder with amateur.jsonl and teacher-kp256.bin')
    .argument('<out>', 'the file to write, for tools/bench/referee.ts')
    .addOption(new Option('--half <name>', 'which half').choices(['tuning', 'test']).default('tuning'))
    .option('--games <n>', 'how many games', wholeNumber, 60)
    .option('--nodes <n>', 'nodes a position', wholeNumber, 200_000)
    .action(main),
);
