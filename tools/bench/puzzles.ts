// Looks for second answers to the stock's puzzles with a much deeper search, and asks whether the bot would refuse them.
import { Command } from 'commander';
import { LABEL_LOSS, winRate } from '../../src/analysis/game/evaluation.ts';
import { checksAfter } from '../../src/club/puzzles/checks.ts';
import { isMatePuzzle, judgeMove } from '../../src/club/puzzles/judge.ts';
import { readPuzzles, STOCK_FILE } from '../../src/club/puzzles/stock.ts';
import { sharedSolver } from '../../src/engine/mate.ts';
import { itemAt } from '../../src/shared/arrays.ts';
import { legalMoves, positionAfter } from '../../src/shogi/rules.ts';
import type { Puzzle } from '../../src/store/collections/puzzle.ts';
import { run, wholeNumber, withProgress } from '../support/command.ts';
import { localEngine, TICKET } from '../support/local-engine.ts';

/** After this many second answers to one step, the rest are not looked for. */
const MOST_ANSWERS = 4;

const searcher = localEngine();

async function bestOf(initialSfen: string, moves: string[], searchMoves: string[], nodes: number) {
  const { lines, bestMove } = await searcher.search({ initialSfen, moves, searchMoves, limit: { nodes } }, TICKET);
  const { score } = itemAt(lines, 0);
  return { usi: bestMove, score, rate: winRate(score, searcher.engine.scale) };
}

/** Every other check that mates at any length, and every other move that forces mate no more slowly than the answer. */
async function otherMates({ sfen, line }: Puzzle, moves: string[], others: string[], nodes: number): Promise<string[]> {
  const found = checksAfter(sfen, moves)
    .filter((usi) => others.includes(usi))
    .filter((usi) => sharedSolver().longestDefence({ initialSfen: sfen, moves: [...moves, usi], nodes }));
  const plies = line.length - moves.length;
  // Only a check mates in one.
  for (let more = 0; plies > 1 && more < MOST_ANSWERS; more++) {
    const rest = others.filter((usi) => !found.includes(usi));
    const best = rest.length > 0 ? await bestOf(sfen, moves, rest, nodes / 4) : undefined;
    if (best?.score.kind !== 'mate' || best.score.plies <= 0 || best.score.plies > plies) break;
    found.push(best.usi);
  }
  return found;
}

/** Every other move that a report would not even call an inaccuracy beside the answer. */
async function otherWins({ sfen, line }: Puzzle, moves: string[], others: string[], nodes: number): Promise<string[]> {
  const { rate } = await bestOf(sfen, moves, [itemAt(line, moves.length)], nodes / 2);
  const found: string[] = [];
  while (found.length < Math.min(MOST_ANSWERS, others.length)) {
    const best = await bestOf(
      sfen,
      moves,
      others.filter((usi) => !found.includes(usi)),
      nodes,
    );
    if (rate - best.rate >= LABEL_LOSS.inaccuracy) break;
    found.push(best.usi);
  }
  return found;
}

async function main(options: { stock: string; puzzles: number; nodes: number }): Promise<void> {
  // Ids are hashes, so this is a sample of every kind.
  const puzzles = readPuzzles(options.stock)
    .sort((a, b) => (a.id < b.id ? -1 : 1))
    .slice(0, options.puzzles);
  const counts = {
    puzzles: puzzles.length,
    mates: puzzles.filter(isMatePuzzle).length,
    steps: 0,
    answers: 0,
    refused: 0,
  };
  await withProgress('Puzzles', puzzles.length, async (step) => {
    for (const puzzle of puzzles) {
      const { id, sfen, line } = puzzle;
      for (let plies = 0; plies < line.length; plies += 2) {
        const [moves, rest] = [line.slice(0, plies), line.slice(plies)];
        const others = legalMoves(positionAfter({ initialSfen: sfen, moves })).filter((usi) => usi !== rest[0]);
        counts.steps++;
        for (const usi of await (isMatePuzzle(puzzle) ? otherMates : otherWins)(puzzle, moves, others, options.nodes)) {
          const { kind } = await judgeMove(puzzle, { moves, rest }, usi, searcher, TICKET);
          counts.answers++;
          if (kind === 'right' || kind === 'as-good') continue;
          counts.refused++;
          console.log(`${id}: ${usi} is judged ${kind} in ${sfen} moves ${moves.join(' ')}`);
        }
      }
      step();
      // The bar is drawn by a timer.
      await new Promise(setImmediate);
    }
  });
  console.table([counts]);
  if (counts.refused > 0) process.exitCode = 1;
}

await run(
  new Command('puzzles')
    .description(
      'Searches every other move at each step of the puzzles, and counts the good ones that would be refused.',
    )
    .option('--stock <file>', 'the puzzles', STOCK_FILE)
    .option('--puzzles <n>', 'how many to check', wholeNumber, 200)
    .option('--nodes <n>', 'the deep search', wholeNumber, 2_000_000)
    .action(main),
);
