// Times the default council's replies through the pool, as a match gets them.
import { Command } from 'commander';
import { median } from 'simple-statistics';
import { council } from '../../src/play/opponents/council.ts';
import { START_SFEN } from '../../src/shogi/game.ts';
import { EnginePool } from '../../src/usi/pool.ts';
import { DEFAULT_ENGINE, loadProfile } from '../../src/usi/profile.ts';
import { run, wholeNumber } from '../support/command.ts';
import { measureCpu } from '../support/cpu.ts';
import { TICKET } from '../support/local-engine.ts';
import { readOpenings } from '../support/records.ts';

const PLIES = [10, 30, 50, 70, 90];
const POSITIONS_A_PLY = 2;

async function timeReplies(lines: readonly string[][], size: number): Promise<number[]> {
  const pool = new EnginePool(loadProfile(DEFAULT_ENGINE), { size });
  const seconds: number[] = [];
  try {
    for (const moves of lines) {
      const started = performance.now();
      await council({ initialSfen: START_SFEN, moves, seed: 1, book: false }, pool, TICKET);
      seconds.push((performance.now() - started) / 1000);
    }
  } finally {
    await pool.close();
  }
  return seconds;
}

async function main(path: string, { engines }: { engines: number }): Promise<void> {
  const lines = PLIES.flatMap((plies) => readOpenings(path, POSITIONS_A_PLY, plies, plies));
  const { result, childSeconds, ownSeconds } = await measureCpu(() => timeReplies(lines, engines));
  const each = (seconds: number) => (seconds / lines.length).toFixed(2);
  console.log(
    `${lines.length} replies: median ${median(result).toFixed(2)} s, most ${Math.max(...result).toFixed(2)} s`,
  );
  console.log(`CPU a reply: ${each(childSeconds)} s in the engines, ${each(ownSeconds)} s in Kiryoku`);
}

await run(
  new Command('council-time')
    .description('Measures the wall and CPU time of a reply by the default council.')
    .argument('<games>', 'a file of games to take positions from, such as professional.jsonl')
    .option('--engines <n>', 'engine processes', wholeNumber, 2)
    .action(main),
);
