// How often a report gives a concrete reason for a mistake, and how often that reason is true.
import { Command } from 'commander';
import { analyseGame } from '../../src/analysis/game/analyse.ts';
import { run, wholeNumber, withProgress } from '../support/command.ts';
import { localEngine, TICKET } from '../support/local-engine.ts';
import { GAME_RECORD, gameOf, readRecords } from '../support/records.ts';
import { measure, summarise, type Trial } from './reasons/measure.ts';

interface Options {
  games?: number;
  nodes: number;
  mateNodes: number;
}

async function main(path: string, { games, ...effort }: Options): Promise<void> {
  const searcher = localEngine();
  const records = readRecords(path, GAME_RECORD).slice(0, games);
  const trials: Trial[] = [];
  await withProgress('Games', records.length, async (step) => {
    for (const { moves } of records) {
      trials.push(...(await measure(await analyseGame(gameOf(moves), searcher, TICKET), searcher, effort)));
      step();
    }
  });
  console.log(summarise(trials).join('\n'));
}

await run(
  new Command('reasons')
    .description('Reports on each game, replays every reason, and puts the concrete ones to a deeper search.')
    .argument('<games>', 'a file of games, such as amateur.jsonl')
    .option('--games <n>', 'use the first n games', wholeNumber)
    .option('--nodes <n>', 'the deeper search', wholeNumber, 250_000)
    .option('--mate-nodes <n>', 'the search for short mates that were missed', wholeNumber, 100_000)
    .action(main),
);
