import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { z } from 'zod';
import { localize } from '../../src/locales/index.ts';
import { Refusal } from '../../src/shared/refusal.ts';
import { type Game, START_SFEN } from '../../src/shogi/game.ts';
import { positionAfter } from '../../src/shogi/rules.ts';

/** A line of a data file: a game from the even position, with its USI moves in one string. */
export const GAME_RECORD = z.object({ id: z.string(), moves: z.string().transform((moves) => moves.split(' ')) });

/** The tools speak only English. */
export function badData(message: string): Refusal {
  return new Refusal(
    'bad-data',
    localize(() => message),
  );
}

const unusable = (path: string, problem: string) => badData(`${path} cannot be used: ${problem}`);

/** Reads a file that has a JSON value on each line. */
export function readRecords<T>(path: string, schema: z.ZodType<T>): T[] {
  let place = '';
  try {
    return readFileSync(path, 'utf8')
      .split('\n')
      .flatMap((line, index) => {
        place = `line ${index + 1}: `;
        return line.trim() ? [schema.parse(JSON.parse(line))] : [];
      });
  } catch (error) {
    throw unusable(path, place + (error instanceof z.ZodError ? z.prettifyError(error) : (error as Error).message));
  }
}

export function gameOf(moves: readonly string[]): Game {
  return {
    initialSfen: START_SFEN,
    moves: moves.map((usi) => ({ usi })),
    black: { name: null },
    white: { name: null },
    winner: null,
    ending: null,
  };
}

/** The first `plies` moves of `count` games that reach different positions, in an order that `seed` fixes. */
export function readOpenings(path: string, count: number, plies: number, seed: number): string[][] {
  const shuffled = readRecords(path, GAME_RECORD)
    .filter(({ moves }) => moves.length > plies)
    .map(({ id, moves }) => ({ moves, key: createHash('sha256').update(`${seed} ${id}`).digest('hex') }))
    .sort((a, b) => (a.key < b.key ? -1 : 1));
  const openings = new Map<string, string[]>();
  for (const record of shuffled) {
    const moves = record.moves.slice(0, plies);
    openings.set(positionAfter({ initialSfen: START_SFEN, moves }).sfen, moves);
    if (openings.size === count) return [...openings.values()];
  }
  throw unusable(path, `it has ${openings.size} different openings of ${plies} plies, and ${count} are needed`);
}
