// How many of the long mates in amateur games the solver finds in a given time.
import { Command } from 'commander';
import { Board } from '../../src/engine/board.ts';
import { MateSolver } from '../../src/engine/mate.ts';
import { DEFAULT_OPTIONS, Engine } from '../../src/engine/search.ts';
import { START_SFEN } from '../../src/shogi/game.ts';
import { run, wholeNumber, withProgress } from '../support/command.ts';
import { GAME_RECORD, readRecords } from '../support/records.ts';
import { formatInterval, shareOf } from '../support/statistics.ts';

const LONG = { least: 9, most: 31 };
const FIRST_NODES = 20_000;
/** Most positions that stay open have no mate, so the long search is only for a side that leads by this much. */
const LEAD = 700;

interface Options {
  skip: number;
  games: number;
  milliseconds: number;
  nodes: number;
}

async function main(path: string, { skip, games, milliseconds, nodes }: Options): Promise<void> {
  const [solver, engine, board] = [new MateSolver(), new Engine(), new Board()];
  function leads(moves: string[]): boolean {
    const task = { initialSfen: START_SFEN, moves, limit: { nodes: 3000 }, options: DEFAULT_OPTIONS, fresh: true };
    const score = engine.think(task).lines[0]?.score;
    return score?.kind === 'cp' ? score.cp >= LEAD : (score?.plies ?? 0) > 0;
  }
  /** Whether the short search finds the position's long mate. Undefined if no long mate is known there. */
  function isFound(moves: string[]): boolean | undefined {
    const task = { initialSfen: START_SFEN, moves };
    let answer = solver.solve({ ...task, nodes: FIRST_NODES });
    if (answer === 'unknown' && leads(moves)) answer = solver.solve({ ...task, nodes });
    if (typeof answer === 'string' || answer.plies < LONG.least || answer.plies > LONG.most) return undefined;
    if (board.set(START_SFEN, [...moves, ...answer.line]).legalMoves().length > 0) throw new Error('A false mate');
    // `go mate` keeps a twentieth of its time for the answer.
    return typeof solver.solve({ ...task, milliseconds: 0.95 * milliseconds }) !== 'string';
  }

  const results: boolean[] = [];
  await withProgress('Games', games, async (step) => {
    for (const { moves } of readRecords(path, GAME_RECORD).slice(skip, skip + games)) {
      results.push(...moves.flatMap((_, index) => isFound(moves.slice(0, index + 1)) ?? []));
      step();
      // The bar is drawn by a timer.
      await new Promise(setImmediate);
    }
  });
  const found = results.filter(Boolean).length;
  const share = shareOf(found, results.length);
  console.log(
    `Found in ${milliseconds} ms: ${found} of ${results.length}, ${share ? formatInterval(share, 3) : 'none'}`,
  );
}

await run(
  new Command('mates')
    .description('Finds the mates of 9 to 31 plies by a long search, and counts those that a short one would find.')
    .argument('<games>', 'a file of games, such as amateur.jsonl')
    .option('--skip <n>', 'games to pass over first', wholeNumber, 1000)
    .option('--games <n>', 'games to use', wholeNumber, 100)
    .option('--milliseconds <n>', 'the short search', wholeNumber, 500)
    .option('--nodes <n>', 'the long search', wholeNumber, 2_000_000)
    .action(main),
);
