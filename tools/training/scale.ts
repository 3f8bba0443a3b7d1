// Fits the scale that turns the engine's score into a win rate, on the results of games.
import { Command } from 'commander';
import { mean, quantile, sum } from 'simple-statistics';
import { evaluationOf, winRate } from '../../src/analysis/game/evaluation.ts';
import { Board } from '../../src/engine/board.ts';
import { START_SFEN } from '../../src/shogi/game.ts';
import type { Score } from '../../src/usi/search.ts';
import { run, wholeNumber, withProgress } from '../support/command.ts';
import { localEngine, TICKET } from '../support/local-engine.ts';
import { clusteredMean, formatInterval, resample } from '../support/statistics.ts';
import { amateurGames, type DataGame, professionalGames } from './games.ts';

const STRIDE = 29;
const SCALES = Array.from({ length: 241 }, (_, step) => 100 + 10 * step);

interface Sample {
  game: string;
  score: Score;
  won: boolean;
}

/** The records give no result. People resign or lose on time on their turn, so the last to move won, bar draws. */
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

function printScale(name: string, games: readonly Sample[][]): number {
  const value = bestScale(games.flat());
  const again = resample(games, 100).map((drawn) => bestScale(drawn.flat()));
  const interval = { value, low: quantile(again, 0.025), high: quantile(again, 0.975) };
  console.log(`${name}: scale ${formatInterval(interval, 0)}, from ${games.length} games.`);
  return value;
}

/** Professionals turn a lead into a win far more surely than amateurs in fast games, so the scale is fitted on both. */
async function main(data: string, options: { games: number }): Promise<void> {
  const board = new Board();
  const fitting: Sample[][] = [];
  const test: Sample[][] = [];
  for (const [name, all] of Object.entries({ Professionals: professionalGames(data), Amateurs: amateurGames(data) })) {
    const games = all.slice(0, options.games).filter((game) => isDecided(game, board));
    const samples = await withProgress(name, games.length, (step) => samplesOf(games, step));
    const own = samples.filter((_, index) => index % 3 > 0);
    printScale(name, own);
    fitting.push(...own);
    test.push(...samples.filter((_, index) => index % 3 === 0));
  }
  const scale = printScale('Together', fitting);
  console.log(`In ${test.length} others: the leader's promised win rate, the real one, and the positions.`);
  printCheck(test.flat(), scale);
}

await run(
  new Command('scale')
    .description("Fits the `scale` of the built-in engine's profile.")
    .argument('<data>', 'the folder with amateur.jsonl and professional.jsonl')
    .option('--games <n>', 'games of each kind to use', wholeNumber, 600)
    .action(main),
);
