import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { sharedPolicy } from '../../engine/policy.ts';
import { MODELS } from '../../engine/wasm.ts';
import { type Localized, TEXT } from '../../locales/index.ts';
import { fold } from '../../shared/text.ts';
import { parseRank, rankName } from '../../shogi/ranks.ts';
import { DECLARATION, positionAfter } from '../../shogi/rules.ts';
import { close } from './close.ts';
import { council } from './council.ts';
import { classic, fallsBehind, fullStrength } from './levels.ts';
import { drawMove, type Opponent, type Turn } from './opponent.ts';
import { ranked } from './ranked.ts';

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
  return drawMove(
    turn,
    entries.map(([usi, games]) => ({ usi, logWeight: Math.log(games) })),
  );
}

/** Adds what every opponent does alike: it declares when it may, and follows the book if asked to. */
export function withDeclarationAndBook(opponent: Opponent): Opponent {
  return async (turn, searcher, ticket, extraEngines) => {
    if (sharedPolicy().board.set(turn.initialSfen, turn.moves).canDeclare) return { move: DECLARATION };
    const move = turn.book ? bookMove(turn) : undefined;
    return move ? { move } : opponent(turn, searcher, ticket, extraEngines);
  };
}

const entry = (opponent: Opponent, name: Localized) => ({ name, reply: withDeclarationAndBook(opponent) });

/** The ranks on offer, from 15 kyu to 5 dan. */
export const OFFERED_RANKS = Array.from({ length: 20 }, (_, index) => index - 14);

type RankedId = `${number}${'k' | 'd'}`;

/** Of the offered rank that is nearest. */
export function rankedId(rank: number): RankedId {
  const nearest = Math.max(Math.min(...OFFERED_RANKS), Math.min(Math.max(...OFFERED_RANKS), Math.round(rank)));
  return nearest < 1 ? `${1 - nearest}k` : `${nearest}d`;
}

const RANKED: Record<RankedId, ReturnType<typeof entry>> = Object.fromEntries(
  OFFERED_RANKS.map((rank) => [rankedId(rank), entry(ranked(rank), rankName(rank))]),
);

/** The keys are stored with matches and typed in commands, so they never change. */
const NAMED = {
  close: entry(close, TEXT.opponents.close),
  'level-1': entry(fallsBehind, TEXT.opponents['level-1']),
  'level-2': entry(ranked(-14), TEXT.opponents['level-2']),
  'level-3': entry(ranked(-6), TEXT.opponents['level-3']),
  'level-4': entry(ranked(-1), TEXT.opponents['level-4']),
  'level-5': entry(ranked(3), TEXT.opponents['level-5']),
  'level-6': entry(ranked(6), TEXT.opponents['level-6']),
  'level-7': entry(ranked(9), TEXT.opponents['level-7']),
  full: entry(fullStrength, TEXT.opponents.full),
  council: entry(council, TEXT.opponents.council),
  classic: entry(classic, TEXT.opponents.classic),
} as const;

export type OpponentId = keyof typeof NAMED | RankedId;
export const DEFAULT_OPPONENT: OpponentId = 'close';

export const OPPONENTS: typeof NAMED & typeof RANKED = { ...NAMED, ...RANKED };

export function opponentFor(id: OpponentId) {
  const found = OPPONENTS[id];
  if (!found) throw new RangeError(`There is no opponent ${id}`);
  return found;
}

/** The id of the opponent that is called this in any language, or that has this rank. Otherwise the text itself. */
export function opponentIdOf(written: string): string {
  const rank = parseRank(written);
  if (rank !== undefined && OFFERED_RANKS.includes(rank)) return rankedId(rank);
  const isCalled = (name: string) => fold(name).toLowerCase() === fold(written).trim().toLowerCase();
  return Object.entries(NAMED).find(([, { name }]) => Object.values(name).some(isCalled))?.[0] ?? written;
}

/** The levels between are left out, as the ranks say more. */
const SUGGESTED: OpponentId[] = ['close', 'level-1', ...OFFERED_RANKS.map(rankedId), 'full', 'council', 'classic'];

/** The opponents whose id or name has `typed` in it, and before the rest the one of the member's own rank. */
export function suggestOpponents(typed: string, memberRank: number | undefined): OpponentId[] {
  const wanted = fold(typed).trim().toLowerCase();
  const own = memberRank === undefined ? [] : [rankedId(memberRank)];
  if (!wanted) return [...new Set([...own, ...SUGGESTED])];
  const all = Object.keys(OPPONENTS) as OpponentId[];
  const names = (id: OpponentId) =>
    [id, ...Object.values(opponentFor(id).name)].map((name) => fold(name).toLowerCase());
  const exact = all.filter((id) => id === opponentIdOf(typed));
  return [...new Set([...exact, ...all.filter((id) => names(id).some((name) => name.includes(wanted)))])];
}
