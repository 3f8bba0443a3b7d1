// Loads the built bot through the stand-in for Discord. It needs Linux, and `burst`, `crowd` and `boards` need a quiet machine.

import { availableParallelism, cpus } from 'node:os';
import { Command } from 'commander';
import { DEFAULT_ENGINE } from '../../src/usi/profile.ts';
import { run, wholeNumber } from '../support/command.ts';
import { badData, GAME_RECORD, readRecords } from '../support/records.ts';
import { type BoardsOptions, boards } from './load/boards.ts';
import { type BurstOptions, burst } from './load/burst.ts';
import { type BotOptions, type LoadClub, openLoadClub, TINY } from './load/club.ts';
import { cost } from './load/cost.ts';
import { type CrowdOptions, crowd } from './load/crowd.ts';
import { MIN_REPORTS, memory } from './load/memory.ts';

const MIN_MOVES = 40;

const program = new Command('load').description('load the built bot through the stand-in for Discord');

/** `measure` gets a function that gives so many different games. */
function scenario<Options>(
  name: string,
  engine: string,
  measure: (club: LoadClub, games: (count: number) => string[][], options: Options) => Promise<void>,
): Command {
  return program
    .command(name)
    .argument('<games>', 'a file of JSON lines, each with an id and USI moves')
    .option('--engine <profile>', "the bot's engine", engine)
    .option('--profile <folder>', 'write a V8 profile of the bot there')
    .action(async (path: string, options: Options & BotOptions) => {
      const all = readRecords(path, GAME_RECORD).flatMap(({ moves }) => (moves.length >= MIN_MOVES ? [moves] : []));
      const games = (count: number) => {
        if (all.length >= count) return all.slice(0, count);
        throw badData(`${path} has ${all.length} games of ${MIN_MOVES} moves or more, and ${count} are needed.`);
      };
      console.log(`On ${availableParallelism()} cores of ${cpus()[0]?.model}, with the engine ${options.engine}.`);
      const club = await openLoadClub(options);
      await measure(club, games, options).finally(() => club.close());
    });
}

scenario<BurstOptions>('burst', DEFAULT_ENGINE, burst)
  .description('time the acknowledgements when every member asks at once')
  .option('--matches <count>', 'how many are in mid-game; as many more are started', wholeNumber, 200)
  .option('--reports <count>', 'how many are asked for', wholeNumber, 40)
  .option('--turns <count>', 'how often every player moves', wholeNumber, 2);

scenario<CrowdOptions>('crowd', DEFAULT_ENGINE, crowd)
  .description('time the acknowledgements with thousands of matches and followed accounts')
  .option('--matches <count>', 'how many are under way, half of them between members', wholeNumber, 2000)
  .option('--accounts <count>', 'how many are followed', wholeNumber, 1000)
  .option('--movers <count>', 'how many members move at once; half as many others send a challenge', wholeNumber, 200);

scenario<BoardsOptions>('boards', DEFAULT_ENGINE, boards)
  .description('time the acknowledgements while many web boards are open')
  .option('--boards <count>', 'how many are open', wholeNumber, 500)
  .option('--seconds <count>', 'how long they are played on', wholeNumber, 60);

scenario<{ reports: number }>('memory', TINY, (club, games, { reports }) => memory(club, games(reports)))
  .description("follow the bot's memory over many reports")
  .option('--reports <count>', `how many are made, from ${MIN_REPORTS}`, wholeNumber, 1000);

scenario<{ reports: number; matches: number }>('cost', DEFAULT_ENGINE, (club, games, { reports, matches }) =>
  cost(club, games(reports), matches),
)
  .description('measure the CPU time of a report and of a match')
  .option('--reports <count>', 'how many are made', wholeNumber, 20)
  .option('--matches <count>', 'how many are played', wholeNumber, 5);

await run(program);
