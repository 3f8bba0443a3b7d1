// What each of the search's heuristics is worth: the whole engine plays itself without that one.
import { Command } from 'commander';
import { DEFAULT_OPTIONS, HEURISTICS, parseOption } from '../../src/engine/search.ts';
import { run, wholeNumber } from '../support/command.ts';
import { levelOpenings, playPair, SelfPlayer } from '../support/self-play.ts';
import { eloOf, formatInterval, scoreOf, sequentialVerdict } from '../support/statistics.ts';

interface Options {
  nodes: number;
  pairs: number;
  elo: number;
}

function main(path: string, names: string[], { nodes, pairs, elo }: Options): void {
  for (const name of names.length > 0 ? names : HEURISTICS) {
    const whole = new SelfPlayer();
    const without = new SelfPlayer({ ...DEFAULT_OPTIONS, ...parseOption('Without', name) });
    const scores: number[] = [];
    for (const opening of levelOpenings(path, pairs, 1)) {
      scores.push(playPair(whole, without, opening, nodes));
      if (sequentialVerdict(scores, elo) !== 'undecided') break;
    }
    const time = (whole.spent.time / whole.spent.nodes / (without.spent.time / without.spent.nodes)).toFixed(2);
    const gain = formatInterval(eloOf(scoreOf(scores)), 0);
    console.log(
      `${name}: ${sequentialVerdict(scores, elo)}; ${gain} Elo in ${2 * scores.length} games, at ${time} times the time`,
    );
  }
}

await run(
  new Command('heuristics')
    .description('Tests each search heuristic at equal nodes by SPRT, and gives its Elo with a 95% interval.')
    .argument('<games>', 'a file of games to take openings from, such as professional.jsonl')
    .argument('[heuristics...]', `some of: ${HEURISTICS.join(', ')}`)
    .option('--nodes <n>', 'nodes a move', wholeNumber, 10_000)
    .option('--elo <n>', 'the gain to test against none', wholeNumber, 60)
    .option('--pairs <n>', 'the most pairs of games for one heuristic', wholeNumber, 200)
    .action(main),
);
