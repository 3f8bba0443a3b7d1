import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { MODELS } from '../../engine/wasm.ts';
import { positionAfter } from '../../usi/rules.ts';
import { gumbel } from './chance.ts';
import type { Turn } from './opponent.ts';

export const BOOK_FILE = join(MODELS, 'book.json.gz');
export const BOOK_PLIES = 20;

/** For each position's key, how many professional games went on with each move. */
export type Book = Record<string, Record<string, number>>;

export const bookKey = (sfen: string): string => createHash('sha1').update(sfen).digest('base64url').slice(0, 10);

let book: Book | undefined;

/** A move drawn in proportion to how often professionals chose it, if the position is in the book. */
export function bookMove(turn: Turn): string | undefined {
  if (turn.moves.length >= BOOK_PLIES) return undefined;
  book ??= JSON.parse(gunzipSync(readFileSync(BOOK_FILE)).toString()) as Book;
  const entries = Object.entries(book[bookKey(positionAfter(turn).sfen)] ?? {});
  const drawn = entries.map(([usi, games]) => ({ usi, weight: Math.log(games) + gumbel(turn, usi) }));
  return drawn.sort((a, b) => b.weight - a.weight)[0]?.usi;
}
