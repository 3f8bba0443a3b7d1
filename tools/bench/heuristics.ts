// What each of the search's heuristics is worth: the whole engine plays itself without that one.
import { Command } from 'commander';
import { winRate } from '../../src/analysis/game/evaluation.ts';
import { DEFAULT_OPTIONS, Engine, HEURISTICS, parseOption } from '../../src/engine/search.ts';
import { itemAt } from '../../src/shared/arrays.ts';
import { loadProfile } from '../../src/usi/profile.ts';
import { run, wholeNumber } from '../support/command.ts';
import type { Player } from '../support/play-game.ts';
import { type MatchGame, playMatch, summarise } from '../support/play-match.ts';
import { readOpenings } from '../support/records.ts';
import { formatInterval } from '../support/statistics.ts';

const OPENING_PLIES = 30;
const PAIRS_AT_A_TIME = 50;

/** In this process: searches this short would spend as long on USI as on thinking. */
function playerWithout(heuristic: string, nodes: number): Player {
  const thinker = new Engine();
  const options = { ...DEFAULT_OPTIONS, ...parseOption('Without', heuristic) };
  const { scale } = loadProfile('kiryoku');
  return (game) => {
    const { bestMove, lines } = thinker.think({ ...game, limit: { nodes }, options, fresh: true });
    return { move: bestMove, winRate: winRate(itemAt(lines, 0).score, scale) };
  };
}

async function main(path: string, names: string[], { nodes, pairs }: { nodes: number; pairs: number }): Promise<void> {
  const openings = readOpenings(path, pairs, OPENING_PLIES, 1);
  for (const name of names.length > 0 ? names : HEURISTICS) {
    const table = { first: playerWithout('', nodes), second: playerWithout(name, nodes) };
    const games: MatchGame[] = [];
    for (let start = 0; start < pairs; start += PAIRS_AT_A_TIME) {
      const played = await playMatch([table], openings.slice(start, start + PAIRS_AT_A_TIME));
      games.push(...played.map((game) => ({ ...game, pair: start + game.pair })));
      // Looking early favours luck, so stopping takes three standard errors rather than two.
      const { value, low, high } = summarise(games).score;
      if (Math.abs(value - 0.5) > 0.75 * (high - low)) break;
    }
    const { elo, millisecondsAMove } = summarise(games);
    const time = (millisecondsAMove.first / millisecondsAMove.second).toFixed(2);
    console.log(`${name}: ${formatInterval(elo, 0)} Elo in ${games.length} games, for ${time} times the time`);
  }
}

await run(
  new Command('heuristics')
    .description('Measures the Elo that each search heuristic gains at equal nodes, with a 95% interval.')
    .argument('<games>', 'a file of games to take openings from, such as professional.jsonl')
    .argument('[heuristics...]', `some of: ${HEURISTICS.join(', ')}`)
    .option('--nodes <n>', 'nodes a move', wholeNumber, 4000)
    .option('--pairs <n>', 'the most pairs of games for one heuristic', wholeNumber, 200)
    .action(main),
);
