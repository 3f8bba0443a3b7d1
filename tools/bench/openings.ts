// Counts how often each opening and castle is named, and how often it is the most telling name.
import { Command } from 'commander';
import { SIDES } from '../../src/shogi/game.ts';
import { openingsOf } from '../../src/shogi/openings.ts';
import { CASTLES, OPENINGS } from '../../src/shogi/shapes.ts';
import { run } from '../support/command.ts';
import { GAME_RECORD, gameOf, readRecords } from '../support/records.ts';

function main(path: string): void {
  const sides = readRecords(path, GAME_RECORD).flatMap(({ moves }) => {
    const played = openingsOf(gameOf(moves));
    return SIDES.map((side) => played[side]);
  });
  const share = (count: number) => `${((100 * count) / sides.length).toFixed(1)}%`;

  for (const [kind, shapes] of [
    ['openings', OPENINGS],
    ['castles', CASTLES],
  ] as const) {
    const lists = sides.map((side) => side[kind].map(({ ja }) => ja));
    const rows = [...new Set(shapes.map(({ name }) => name.ja))].map((name) => ({
      name,
      named: lists.filter((list) => list.includes(name)).length,
      last: lists.filter((list) => list.at(-1) === name).length,
    }));
    console.log(
      `${rows.length} ${kind}: ${share(lists.filter((list) => list.length > 0).length)} of ${sides.length} sides`,
    );
    for (const { name, named, last } of rows.sort((a, b) => b.named - a.named)) {
      console.log(
        `${String(named).padStart(6)} ${share(named).padStart(6)}, last in ${share(last).padStart(5)}  ${name}`,
      );
    }
  }
}

await run(new Command().argument('<games>', 'a JSONL file of games').action(main));
