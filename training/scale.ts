// Fits the scale that turns the engine's score into a win rate, on the results of games.
import { Command } from 'commander';
import { mean, quantile, sum } from 'simple-statistics';
import { run, wholeNumber, withProgress } from '../bench/support/command.ts';
import { localEngine, TICKET } from '../bench/support/local-engine.ts';
import { clusteredMean, formatInterval, resample } from '../bench/support/statistics.ts';
import { evaluationOf } from '../src/analysis/evaluation.ts';
import { winRate } from '../src/analysis/win-rate.ts';
import { Board } from '../src/engine/board.ts';
import { START_SFEN } from '../src/kifu/game.ts';
import type { Score } from '../src/usi/search.ts';
import { type DataGame, professionalGames } from './games.ts';

const STRIDE = 29;
const SCALES = Array.from({ length: 141 }, (_, step) => 100 + 10 * step);

interface Sample {
  game: string;
  score: Score;
  won: boolean;
}

/** The records give no result. Professionals resign on their turn, so the last to move has won, but for draws by rule. */
function isDecided({ moves }: DataGame, board: Board): boolean {
  return !board.set(START_SFEN, moves).repetition && moves.length < 200;
}

async function samplesOf(games: readonly DataGame[], step: () => void): Promise<Sample[][]> {
  const searcher = localEngine();
  const limit = searcher.engine.middle ?? searcher.engine.deep;
  const all: Sample[][] = [];
  for (const [index, { id, moves }] of games.entries()) {
    const samples: Sample[] = [];
    for (let plies = 30 + (index % STRIDE); plies < moves.length; plies += STRIDE) {
      const result = await searcher.search({ initialSfen: START_SFEN, moves: moves.slice(0, plies), limit }, TICKET);
      samples.push({ game: id, score: evaluationOf(result).score, won: (moves.length - plies) % 2 === 1 });
    }
    all.push(samples);
    step();
  }
  return all;
}

/** By squared error, which one game thrown away from a winning position cannot sway. */
function bestScale(samples: readonly Sample[]): number {
  const errors = SCALES.map((scale) =>
    sum(samples.map(({ score, won }) => (winRate(score, scale) / 100 - Number(won)) ** 2)),
  );
  return SCALES[errors.indexOf(Math.min(...errors))] ?? Number.NaN;
}

function printCheck(samples: readonly Sample[], scale: number): void {
  const leaders = samples.map(({ game, score, won }) => {
    const rate = winRate(score, scale);
    return { cluster: game, expected: Math.max(rate, 100 - rate), value: 100 * Number(won === rate >= 50) };
  });
  for (let low = 50; low < 100; low += 10) {
    const band = leaders.filter(({ expected }) => expected >= low && (expected < low + 10 || low === 90));
    const promised = mean(band.map(({ expected }) => expected)).toFixed(0);
    console.log(`| ${promised}% | ${formatInterval(clusteredMean(band), 0)} | ${band.length} |`);
  }
}

async function main(data: string, options: { games: number }): Promise<void> {
  const board = new Board();
  const games = professionalGames(data)
    .slice(0, options.games)
    .filter((game) => isDecided(game, board));
  const all = await withProgress('Searching', games.length, (step) => samplesOf(games, step));
  const [fitting, test] = [all.filter((_, index) => index % 3 > 0), all.filter((_, index) => index % 3 === 0)];
  const value = bestScale(fitting.flat());
  const again = resample(fitting, 100).map((games) => bestScale(games.flat()));
  console.log(
    `Scale ${formatInterval({ value, low: quantile(again, 0.025), high: quantile(again, 0.975) }, 0)}, from ${fitting.length} games.`,
  );
  console.log(`In ${test.length} others: the leader's promised win rate, the real one, and the positions.`);
  printCheck(test.flat(), value);
}

await run(
  new Command('scale')
    .description("Fits the `scale` of the built-in engine's profile.")
    .argument('<data>', 'the folder with professional.jsonl')
    .option('--games <n>', 'games to use', wholeNumber, 1000)
    .action(main),
);
