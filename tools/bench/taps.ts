// Counts the taps that the moves of real games take in the menus. A button is one tap, and a menu two: to open and to choose.
import { Command } from 'commander';
import type { Row } from '../../src/bot/components.ts';
import { narrow, type Picker, pieceRows } from '../../src/bot/move-menus.ts';
import { pathOf, stepsFrom } from '../../src/play/match/choices.ts';
import { START_SFEN } from '../../src/shogi/game.ts';
import { readerOf } from '../../src/shogi/notation.ts';
import { playUsi, positionAfter } from '../../src/shogi/rules.ts';
import { run, wholeNumber } from '../support/command.ts';
import { GAME_RECORD, gameOf, readRecords } from '../support/records.ts';

/** The fewest taps that lead from these rows to the move. */
function tapsFor(usi: string, picker: Picker, rows: Row[]): number {
  const picks = rows.flatMap(({ components }) =>
    components.flatMap((part) => {
      if ('options' in part) return part.options.map(({ value }) => ({ value, taps: 2 }));
      return 'custom_id' in part && part.custom_id ? { value: part.custom_id, taps: 1 } : [];
    }),
  );
  const ways = picks
    .filter(({ value }) => usi.startsWith(value.slice(0, 4)))
    .map(({ value, taps }) => {
      const next = narrow(picker, value);
      return taps + (Array.isArray(next) ? tapsFor(usi, picker, next) : next === usi ? 0 : Infinity);
    });
  return Math.min(...ways);
}

function main(path: string, { games }: { games: number }): void {
  const records = readRecords(path, GAME_RECORD);
  const step = Math.ceil(records.length / games);
  const sample = records.filter((_, index) => index % step === 0);
  const counts = {
    'a menu at each step': [] as number[],
    'no suggestions': [] as number[],
    suggestions: [] as number[],
  };
  for (const record of sample) {
    const moves = gameOf(record.moves).moves.map(({ usi }) => usi);
    const position = positionAfter({ initialSfen: START_SFEN, moves: [] });
    for (const [ply, usi] of moves.entries()) {
      const plain: Picker = { ...readerOf({}, 'en'), sfen: position.sfen, previous: moves[ply - 1], idOf: String };
      const suggesting = { ...plain, suggestFrom: { initialSfen: START_SFEN, moves: moves.slice(0, ply) } };
      counts['a menu at each step'].push(stepsFrom(plain.sfen, pathOf(usi), String).length > 1 ? 5 : 4);
      counts['no suggestions'].push(tapsFor(usi, plain, pieceRows(plain)));
      counts.suggestions.push(tapsFor(usi, suggesting, pieceRows(suggesting)));
      playUsi(position, usi);
    }
  }
  console.log(`${sample.length} games, ${counts.suggestions.length} moves`);
  for (const [name, taps] of Object.entries(counts)) {
    const mean = taps.reduce((sum, each) => sum + each, 0) / taps.length;
    const within = (most: number) =>
      `${((100 * taps.filter((each) => each <= most).length) / taps.length).toFixed(0)}%`;
    console.log(`${name}: ${mean.toFixed(2)} taps a move, ${within(1)} in one, ${within(2)} in one or two`);
  }
}

await run(
  new Command()
    .argument('<games>', 'a JSONL file of games')
    .option('--games <count>', 'how many to take, evenly spaced', wholeNumber, 100)
    .action(main),
);
