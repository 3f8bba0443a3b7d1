// Learns the classic evaluation. docs/research/classic.md describes the method.
import { setImmediate } from 'node:timers/promises';
import { Command } from 'commander';
import { CLASSIC_FILE } from '../../src/engine/classic.ts';
import { run, wholeNumber, withProgress } from '../support/command.ts';
import { gamesFor } from './classic/games.ts';
import { ClassicTrainer } from './classic/trainer.ts';
import { writeAtomically } from './support.ts';

interface Options {
  games: number;
  allPairs?: boolean;
  out: string;
}

/** The margin settles within this many fits, and each needs only to be roughly right. */
const PILOTS = 4;
const PILOT_GAMES = 250;
const GAMES_FOR_USUAL = 500;

async function main(data: string, { games, allPairs, out }: Options): Promise<void> {
  const sizes = [...Array<number>(allPairs ? 0 : PILOTS).fill(PILOT_GAMES), games];
  const total = sizes.reduce((sum, size) => sum + size);
  const records = gamesFor('training', data, total);
  const unread = [...records];
  const trainer = new ClassicTrainer();
  for (const [index, size] of sizes.entries()) {
    await withProgress(`Fit ${index + 1} of ${sizes.length}`, size, async (step) => {
      for (const moves of unread.splice(0, size)) {
        trainer.add(moves);
        step();
        // The bar is drawn by a timer.
        await setImmediate();
      }
    });
    const { pairs, components } = trainer.fit();
    console.log(`${size} games, ${pairs} pairs, ${components} components`);
  }
  writeAtomically(out, `${JSON.stringify(trainer.model(records.slice(0, GAMES_FOR_USUAL)))}\n`);
  const { maxRSS, userCPUTime, systemCPUTime } = process.resourceUsage();
  console.log(`${Math.round((userCPUTime + systemCPUTime) / 1e6)} CPU s, at most ${Math.round(maxRSS / 1024)} MB`);
}

await run(
  new Command('classic')
    .description('Learns the classic evaluation by discriminant analysis, reading each game once.')
    .argument('<data>', 'the folder with professional.jsonl')
    .option('--games <n>', 'games for the last fit', wholeNumber, 2000)
    .option('--all-pairs', 'fit once, on every pair, with no pilot fits')
    .option('--out <file>', 'the model to write', CLASSIC_FILE)
    .action(main),
);
