import { gzipSync } from 'node:zlib';
import { Command } from 'commander';
import { BOOK_FILE, BOOK_PLIES, type Book, bookKey } from '../../src/play/opponents/index.ts';
import { START_SFEN } from '../../src/shogi/game.ts';
import { playUsi, positionAfter } from '../../src/shogi/rules.ts';
import { run } from '../support/command.ts';
import { professionalGames } from './games.ts';
import { writeAtomically } from './support.ts';

/** A move seen less often may be one player's experiment, or a slip in the record. */
const MIN_GAMES = 3;

function main(data: string, { out }: { out: string }): void {
  const counts: Book = {};
  for (const { moves } of professionalGames(data)) {
    const position = positionAfter({ initialSfen: START_SFEN, moves: [] });
    for (const usi of moves.slice(0, BOOK_PLIES)) {
      const key = bookKey(position.sfen);
      if (!playUsi(position, usi)) break;
      counts[key] = { ...counts[key], [usi]: (counts[key]?.[usi] ?? 0) + 1 };
    }
  }
  const positions = Object.entries(counts).flatMap(([key, moves]) => {
    const common = Object.entries(moves).filter(([, games]) => games >= MIN_GAMES);
    return common.length > 0 ? [[key, Object.fromEntries(common)]] : [];
  });
  writeAtomically(out, gzipSync(JSON.stringify(Object.fromEntries(positions))));
  console.log(`${positions.length} positions`);
}

await run(
  new Command('book')
    .description('Builds the opening book from professional games.')
    .argument('<data>', 'the folder with professional.jsonl')
    .option('--out <file>', 'the book to write', BOOK_FILE)
    .action(main),
);
