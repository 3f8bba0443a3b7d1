// Sets the classic evaluation beside Hondoh, Suzuki and Kotani's. docs/research/classic.md describes the method.
import { Command } from 'commander';
import { Board } from '../../src/engine/board.ts';
import { classicModel, KINDS, loadClassic } from '../../src/engine/classic.ts';
import { EVALUATIONS } from '../../src/engine/search.ts';
import { run, wholeNumber, withProgress } from '../support/command.ts';
import { localEngine, TICKET } from '../support/local-engine.ts';
import { percent } from '../support/percent.ts';
import type { Player } from '../support/play-game.ts';
import { playMatch, summarise } from '../support/play-match.ts';
import { clusteredMean } from '../support/statistics.ts';
import { gamesFor } from '../training/classic/games.ts';
import { decisionsOf, leadsOf } from '../training/classic/pairs.ts';

const TOPS = [1, 10, 20, 30];
const OPENING_PLIES = 16;

interface Options {
  games: number;
  pairs: number;
  nodes: number;
}

/** A tie counts against the professional's move. */
function printOrdering(games: readonly string[][]): void {
  const board = new Board();
  loadClassic(board.wasm);
  board.wasm.useEvaluation(EVALUATIONS.indexOf('classic'), 0, 0);
  const positions = games.flatMap((moves, game) =>
    Array.from(decisionsOf(moves, board), (decision) => ({
      cluster: String(game),
      pairs: decision.others.length,
      wrong: leadsOf(decision, board.wasm).filter((lead) => lead <= 0).length,
    })),
  );
  const pairs = positions.reduce((sum, position) => sum + position.pairs, 0);
  const right = 1 - positions.reduce((sum, { wrong }) => sum + wrong, 0) / pairs;
  const meanOf = (measure: (position: (typeof positions)[number]) => number) =>
    percent(clusteredMean(positions.map((position) => ({ ...position, value: measure(position) }))));
  console.log(`${games.length} games, ${positions.length} positions, ${pairs} pairs. Intervals are 95%, by game.`);
  // The share is a ratio of two sums, so its interval comes from each position's surplus of right pairs.
  const surplus = (each: (typeof positions)[number]) =>
    ((1 - right) * each.pairs - each.wrong) / (pairs / positions.length);
  console.log(`Pairs ordered rightly  ${meanOf((position) => right + surplus(position))}`);
  for (const top of TOPS) console.log(`Top ${String(top).padEnd(19)}${meanOf(({ wrong }) => Number(wrong < top))}`);
}

function printValues(): void {
  const { weights, usual } = classicModel();
  for (const [index, kind] of KINDS.entries()) {
    const onBoard = (usual[index] ?? []).reduce((sum, points) => sum + points, 0);
    const inHand = weights[`hand ${kind}`];
    if (kind !== 'K')
      console.log(`${kind.padEnd(3)}board ${Math.round(onBoard)}${inHand ? `, hand ${Math.round(inHand)}` : ''}`);
  }
}

/** It gives no win rate, so games are played to the end: neither side's scores are to be trusted. */
function playerWith(Evaluation: string, nodes: number): Player {
  const engine = localEngine();
  return async (game) => ({
    move: (await engine.search({ ...game, limit: { nodes }, options: { Evaluation } }, TICKET)).bestMove,
  });
}

async function printMatch(games: readonly string[][], { pairs, nodes }: Options): Promise<void> {
  const lines = new Set(games.map((moves) => moves.slice(0, OPENING_PLIES).join(' ')));
  const openings = [...lines].slice(0, pairs).map((line) => line.split(' '));
  const table = { first: playerWith('classic', nodes), second: playerWith('material', nodes) };
  const played = await withProgress('Games', 2 * openings.length, (step) =>
    playMatch([table], openings, { onGame: () => step() }),
  );
  const { wins, draws, losses, score, millisecondsAMove } = summarise(played);
  console.log(`Against material alone: won ${wins}, drew ${draws}, lost ${losses}; score ${percent(score)}`);
  console.log(`${millisecondsAMove.first.toFixed(1)} ms a move against ${millisecondsAMove.second.toFixed(1)}`);
}

await run(
  new Command('classic')
    .description('Measures the classic evaluation on professional games that are kept out of its training.')
    .argument('<data>', 'the folder with professional.jsonl')
    .option('--games <n>', 'games whose moves are ordered', wholeNumber, 1000)
    .option('--pairs <n>', 'pairs of games against material alone', wholeNumber, 50)
    .option('--nodes <n>', 'nodes a move in those', wholeNumber, 5000)
    .action(async (data: string, options: Options) => {
      const games = gamesFor('testing', data, options.games);
      printOrdering(games);
      printValues();
      await printMatch(games, options);
    }),
);
