import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { sharedPolicy } from '../../engine/policy.ts';
import { MODELS } from '../../engine/wasm.ts';
import { type Localized, TEXT } from '../../locales/index.ts';
import { positionAfter } from '../../shogi/rules.ts';
import { close } from './close.ts';
import { council } from './council.ts';
import { classic, fullStrength, level } from './levels.ts';
import { gumbel, type Opponent, type Turn } from './opponent.ts';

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

/** Adds what every opponent does alike: it declares when it may, and follows the book if asked to. */
export function withDeclarationAndBook(opponent: Opponent): Opponent {
  return async (turn, searcher, ticket, extraEngines) => {
    if (sharedPolicy().board.set(turn.initialSfen, turn.moves).canDeclare) return { move: 'win' };
    const move = turn.book ? bookMove(turn) : undefined;
    return move ? { move } : opponent(turn, searcher, ticket, extraEngines);
  };
}

const entry = (opponent: Opponent, name: Localized) => ({ name, reply: withDeclarationAndBook(opponent) });

/** The keys are stored with matches and typed in commands, so they never change. */
export const OPPONENTS = {
  close: entry(close, TEXT.opponents.close),
  'level-1': entry(level(1), TEXT.opponents['level-1']),
  'level-2': entry(level(2), TEXT.opponents['level-2']),
  'level-3': entry(level(3), TEXT.opponents['level-3']),
  'level-4': entry(level(4), TEXT.opponents['level-4']),
  'level-5': entry(level(5), TEXT.opponents['level-5']),
  'level-6': entry(level(6), TEXT.opponents['level-6']),
  'level-7': entry(level(7), TEXT.opponents['level-7']),
  full: entry(fullStrength, TEXT.opponents.full),
  council: entry(council, TEXT.opponents.council),
  classic: entry(classic, TEXT.opponents.classic),
} as const;

export type OpponentId = keyof typeof OPPONENTS;
export const DEFAULT_OPPONENT: OpponentId = 'close';
