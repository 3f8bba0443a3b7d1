// How close and how human the opponents' games are, against simulated members. docs/research/opponents.md has the method.
import { Command } from 'commander';
import { mean, sum } from 'simple-statistics';
import { close, nearestToLevel } from '../../src/play/opponents/close.ts';
import { fallsBehind, fullStrength } from '../../src/play/opponents/levels.ts';
import type { Opponent } from '../../src/play/opponents/opponent.ts';
import { ranked } from '../../src/play/opponents/ranked.ts';
import { candidatesFor } from '../../src/play/opponents/selection.ts';
import { type Game, opponentOf, type Side, sideToMove } from '../../src/shogi/game.ts';
import type { Searcher } from '../../src/usi/search.ts';
import { run, wholeNumber } from '../support/command.ts';
import { localEngine, TICKET } from '../support/local-engine.ts';
import { quickReport } from '../support/quick-report.ts';
import { GAME_RECORD, gameOf, readRecords } from '../support/records.ts';
import { engineAt, firstDayPlayer, GIFT, randomMover, simulate } from '../support/simulated.ts';

const MEMBERS: Record<string, { member: Opponent; memberRank?: number }> = {
  '10 kyu': { member: ranked(-9), memberRank: -9 },
  '3 kyu': { member: ranked(-2), memberRank: -2 },
  '3 dan': { member: ranked(3), memberRank: 3 },
  '3,000 nodes': { member: engineAt(3000) },
  '30,000 nodes': { member: engineAt(30_000) },
};
const BOTS: Record<string, Opponent> = { close, paper: nearestToLevel, full: fullStrength };

/** Of these sides' moves: the share that leave a piece to be taken, and the geometric mean of their probability. */
function manner(sides: readonly { game: Game; side: Side }[]): string {
  const choices = sides.flatMap(({ game: { initialSfen, moves }, side }) => {
    const usis = moves.map(({ usi }) => usi);
    return usis.flatMap((played, ply) =>
      sideToMove(initialSfen, ply) === side
        ? candidatesFor({ initialSfen, moves: usis.slice(0, ply) }, { rating: 1500 }).filter(
            ({ usi }) => usi === played,
          )
        : [],
    );
  });
  const gifts = 100 * mean(choices.map(({ sacrifice }) => Number(sacrifice >= GIFT)));
  const chance = 100 * Math.exp(mean(choices.map(({ logChance }) => logChance)));
  return `gives a piece in ${gifts.toFixed(1)}% of moves; a person plays its move ${chance.toFixed(1)}% of the time`;
}

async function sit(searcher: Searcher, name: string, bot: Opponent, tests: number): Promise<void> {
  const replies: number[] = [];
  const timed: Opponent = async (...args) => {
    const before = process.cpuUsage();
    const reply = await bot(...args);
    replies.push(sum(Object.values(process.cpuUsage(before))) / 1e6);
    return reply;
  };
  const botSides: { game: Game; side: Side }[] = [];
  for (const [title, { member, memberRank }] of Object.entries(MEMBERS)) {
    const games = [];
    for (let number = 0; number < 4 * tests; number++) {
      const { game, side } = await simulate(searcher, { member, bot: timed, number, memberRank });
      const { positions } = (await quickReport(game, searcher, TICKET))[side];
      games.push({ positions, won: game.winner === side, drawn: !game.winner, plies: game.moves.length });
      botSides.push({ game, side: opponentOf(side) });
    }
    const counts = games.map(({ positions }) => positions);
    const counted = Array.from({ length: tests }, (_, test) => sum(counts.slice(4 * test, 4 * test + 4)));
    const results = `won ${games.filter(({ won }) => won).length}, drew ${games.filter(({ drawn }) => drawn).length}`;
    const plies = mean(games.map((game) => game.plies)).toFixed(0);
    console.log(`${name} v ${title}: ${counted.join(', ')} counted; ${results} of ${games.length}; ${plies} plies`);
  }
  console.log(`${name} ${manner(botSides)}`);
  console.log(
    `${name} takes ${mean(replies).toFixed(2)} CPU s a reply, and at most ${Math.max(...replies).toFixed(2)}`,
  );
}

async function playBeginners(searcher: Searcher, games: number): Promise<void> {
  const pairings = [
    ['random moves', randomMover, 'level 1', fallsBehind],
    ['a first-day player', firstDayPlayer, 'level 1', fallsBehind],
    ['a first-day player', firstDayPlayer, '15 kyu', ranked(-14)],
    ['a first-day player', firstDayPlayer, 'close', close],
  ] as const;
  for (const [name, member, botName, bot] of pairings) {
    let [wins, draws] = [0, 0];
    for (let number = 0; number < games; number++) {
      const { game, side } = await simulate(searcher, { member, bot, number });
      wins += Number(game.winner === side);
      draws += Number(game.winner === null);
    }
    console.log(`${name} v ${botName}: won ${wins} and drew ${draws} of ${games}`);
  }
}

const command = new Command('opponents').description('Measures the opponents against simulated members.');
command
  .command('test')
  .description('gives five simulated members the four-game test')
  .argument('[bots...]', `some of: ${Object.keys(BOTS).join(', ')}`)
  .option('--tests <n>', 'tests for each member', wholeNumber, 1)
  .action(async (names: string[], { tests }) => {
    for (const [name, bot] of Object.entries(BOTS)) {
      if (names.length === 0 || names.includes(name)) await sit(localEngine(), name, bot, tests);
    }
  });
command
  .command('people')
  .description("the same measures of manner for people's games")
  .argument('<games>', 'a file of games, such as referee.jsonl')
  .action((path: string) => {
    const games = readRecords(path, GAME_RECORD).map(({ moves }) => gameOf(moves));
    console.log(
      `A person ${manner(games.flatMap((game) => (['black', 'white'] as const).map((side) => ({ game, side }))))}`,
    );
  });
command
  .command('beginners')
  .description('plays beginners against the easiest opponents')
  .option('--games <n>', 'games a pairing', wholeNumber, 10)
  .action(({ games }) => playBeginners(localEngine(), games));
await run(command);
