import { Command } from 'commander';
import { Board, moveCode } from '../../src/engine/board.ts';
import { bytesAt, type EngineExports, instantiate, ORDERING_FILE } from '../../src/engine/wasm.ts';
import { START_SFEN } from '../../src/shogi/game.ts';
import { run } from '../support/command.ts';
import { amateurGames, clubGames, type DataGame, isForVerdicts, professionalGames } from './games.ts';
import { compileTrainer, writeAtomically } from './support.ts';

/** The exports of tools/training/assembly/ordering.ts. */
interface TrainerExports extends EngineExports {
  examples: WebAssembly.Global;
  hits: WebAssembly.Global;
  learnPlayed(move: number): void;
}

/** Openings repeat, so only a quarter of the games teach these plies. */
const OPENING_PLIES = 24;

/** A game, and the side to learn from if not both: its moves are those at `first`, `first` + 2 and so on. */
type Source = DataGame & { first?: number };

async function main(data: string, { out }: { out: string }): Promise<void> {
  const board = new Board(instantiate<TrainerExports>(await compileTrainer('ordering')));
  const { wasm } = board;
  const games: Source[] = [
    ...professionalGames(data),
    ...amateurGames(data).filter((game) => !isForVerdicts(game)),
    ...clubGames(data).map((game) => ({ ...game, first: game.black.player === 'engine' ? 0 : 1 })),
  ];
  // Ids are random, so this mixes the collections.
  games.sort((a, b) => (a.id.slice(-6) < b.id.slice(-6) ? -1 : 1));
  for (const [index, { moves, first }] of games.entries()) {
    board.set(START_SFEN);
    for (const [ply, usi] of moves.entries()) {
      const isLearnt = (first === undefined || ply % 2 === first) && (ply >= OPENING_PLIES || index % 4 === 0);
      if (isLearnt) wasm.learnPlayed(moveCode(usi) ?? 0);
      board.play(usi);
    }
  }
  writeAtomically(out, bytesAt(wasm, wasm.ORDERING, wasm.ORDERING_BYTES));
  const share = ((100 * wasm.hits.value) / wasm.examples.value).toFixed(1);
  console.log(
    `Learnt ${wasm.examples.value} moves. Before each was learnt, it was ranked first ${share}% of the time.`,
  );
}

await run(
  new Command('ordering')
    .description('Trains the weights that put quiet moves in order for the search.')
    .argument('<data>', 'the folder with amateur.jsonl, professional.jsonl and club24.jsonl')
    .option('--out <file>', 'the model to write', ORDERING_FILE)
    .action(main),
);
