// Plays two engine profiles against each other. docs/hosting-engines.md describes the method.
import { Command, InvalidArgumentError } from 'commander';
import { EnginePool } from '../../src/usi/pool.ts';
import { loadProfile } from '../../src/usi/profile.ts';
import type { SearchLimit } from '../../src/usi/search.ts';
import { run, wholeNumber, withProgress } from '../support/command.ts';
import { enginePlayer } from '../support/engine-player.ts';
import { DEFAULT_MAX_PLIES } from '../support/play-game.ts';
import { type MatchGame, playMatch, summarise, tally } from '../support/play-match.ts';
import { readOpenings } from '../support/records.ts';
import { formatInterval } from '../support/statistics.ts';

type UsiOptions = Record<string, string>;

interface Options extends SearchLimit {
  firstOption?: UsiOptions;
  secondOption?: UsiOptions;
  games: number;
  concurrency: number;
  openingPlies: number;
  maxPlies: number;
  seed: number;
}

function addOption(text: string, options: UsiOptions = {}): UsiOptions {
  const [, name, value = ''] = /^([^=]+)=(.*)$/.exec(text) ?? [];
  if (!name) throw new InvalidArgumentError('Write it as NAME=VALUE.');
  return { ...options, [name]: value };
}

function evenNumber(text: string): number {
  if (wholeNumber(text) % 2 !== 0) throw new InvalidArgumentError('It must be even, as games are played in pairs.');
  return Number(text);
}

const describe = (values: object) =>
  Object.entries(values).flatMap(([name, value]) => (value === undefined ? [] : `${name}=${value}`));

function printResult(games: readonly MatchGame[], first: string, second: string): void {
  const { wins, draws, losses, score, elo, endings, millisecondsAMove } = summarise(games);
  console.log(`First    ${first}: ${millisecondsAMove.first.toFixed(1)} ms a move`);
  console.log(`Second   ${second}: ${millisecondsAMove.second.toFixed(1)} ms a move`);
  console.log(`Games    ${games.length}: the first won ${wins}, drew ${draws} and lost ${losses}`);
  console.log(`Endings  ${[...endings].map(([ending, count]) => `${ending} ${count}`).join(', ')}`);
  console.log(`Score    ${formatInterval(score, 3)}`);
  console.log(`Elo      ${formatInterval(elo, 0)}, with 95% intervals over ${games.length / 2} pairs`);
}

async function main(path: string, firstName: string, secondName: string, options: Options): Promise<void> {
  const { nodes, depth, milliseconds, maxPlies } = options;
  const openings = readOpenings(path, options.games / 2, options.openingPlies, options.seed);
  const pools: EnginePool[] = [];

  function entrant(name: string, overrides: UsiOptions = {}) {
    const loaded = loadProfile(name);
    const profile = { ...loaded, options: { ...loaded.options, ...overrides } };
    const limit = (nodes ?? depth ?? milliseconds) ? { nodes, depth, milliseconds } : profile.quick;
    const onFault = ({ message }: Error) => console.error(`\n${profile.name} was replaced: it ${message}`);
    function seat() {
      const pool = new EnginePool(profile, { size: 1, cacheBytes: 0, onFault });
      pools.push(pool);
      return enginePlayer(pool, limit);
    }
    return { seat, title: [profile.name, ...describe(limit), ...describe(overrides)].join(' ') };
  }
  const first = entrant(firstName, options.firstOption);
  const second = entrant(secondName, options.secondOption);
  const length = Math.min(options.concurrency, options.games);
  const tables = Array.from({ length }, () => ({ first: first.seat(), second: second.seat() }));

  try {
    // Starting is not thinking, so it is done before any clock runs.
    await Promise.all(pools.map((pool) => pool.check()));
    const games = await withProgress('Games', options.games, (step) => {
      function onGame(finished: readonly MatchGame[]) {
        const { wins, draws, losses } = tally(finished);
        step(`+${wins} =${draws} -${losses}`);
      }
      return playMatch(tables, openings, { maxPlies, onGame });
    });
    printResult(games, first.title, second.title);
  } finally {
    await Promise.all(pools.map((pool) => pool.close()));
  }
}

await run(
  new Command('match')
    .description(
      "Plays paired openings with the colours swapped. With no limit, each side has its profile's quick one.",
    )
    .argument('<games>', 'a file of games to take openings from, such as professional.jsonl')
    .argument('<first>', "an engine profile's name or path")
    .argument('<second>', "an engine profile's name or path")
    .option('--first-option <name=value>', 'a USI option for the first engine; may be repeated', addOption)
    .option('--second-option <name=value>', 'a USI option for the second engine; may be repeated', addOption)
    .option('--nodes <n>', 'nodes a move', wholeNumber)
    .option('--depth <n>', 'depth a move', wholeNumber)
    .option('--milliseconds <n>', 'time a move', wholeNumber)
    .option('--games <n>', 'games to play', evenNumber, 100)
    .option('--concurrency <n>', 'games at once', wholeNumber, 1)
    .option('--opening-plies <n>', 'plies of each opening', wholeNumber, 16)
    .option('--max-plies <n>', 'the length at which a game is drawn', wholeNumber, DEFAULT_MAX_PLIES)
    .option('--seed <n>', 'picks the openings', wholeNumber, 1)
    .action(main),
);
