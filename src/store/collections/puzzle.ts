// Puzzles: each member's progress, the puzzles from a server's games, and its daily puzzle.
import type { Reason } from '../../analysis/game/report.ts';
import { DAY_MS } from '../../shared/time.ts';
import type { Collections, Definition } from '../collection.ts';
import { guildIdsOf } from './members.ts';

const YEAR_MS = 365 * DAY_MS;
/** Long enough for the table of a past month. */
export const DAILY_RESULTS_MS = 70 * DAY_MS;

export interface Puzzle {
  /** A hash of the position. */
  id: string;
  sfen: string;
  /** The move that led to it, in USI like the others. */
  previous?: string;
  /** The solver's moves and the best replies. It ends with a move of the solver's. */
  line: string[];
  /** What follows, up to where the point is plain. */
  sequel: string[];
  /** What a report would say of another move. */
  reason: Reason;
  /** Before anyone has tried it. */
  rating: number;
}

/** Glicko-2. */
interface StoredRating {
  rating: number;
  deviation: number;
  volatility: number;
}

/** `club` is from a game on the server, and `own` is a mistake in the member's profile. */
export interface PuzzleRef {
  source: 'stock' | 'club' | 'own';
  id: string;
}

/** One showing of a puzzle to a member. */
export interface Attempt {
  id: string;
  puzzle: PuzzleRef;
  /** The right moves so far, and the replies. */
  moves: string[];
  /** The rest of the line, which another right move replaces. */
  rest: string[];
  /** They had not seen the puzzle before, so it is rated. */
  isFirst: boolean;
  hadHint: boolean;
  /** Set once, by the first wrong move or by the end: 1, a half after a hint, or 0. */
  score?: number;
  /** What that did to their rating. */
  change?: number;
  ending?: 'solved' | 'given-up';
  /** The date of the daily puzzle that it was opened as. */
  date?: string;
}

export interface Review extends PuzzleRef {
  /** How many times in a row it has been solved since. */
  streak: number;
  dueAt: number;
}

export interface Progress {
  rating: StoredRating;
  /** Puzzle ids, the latest last. */
  seen: string[];
  reviews: Review[];
  /** New puzzles since the last old mistake. */
  sinceReview: number;
  /** The latest last. */
  attempts: Attempt[];
}

/** By member. */
export const puzzleProgress: Definition<Progress> = {
  name: 'puzzle-progress',
  upgrades: [],
  lifetimeMs: () => YEAR_MS,
  member: { erase: 'by-key', exportAs: 'puzzleProgress' },
  server: { erase: 'none' },
};

/** One value for the whole stock, by puzzle id, since choosing a puzzle needs them all. */
export const puzzleRatings: Definition<Record<string, StoredRating>> = {
  name: 'puzzle-ratings',
  upgrades: [],
  lifetimeMs: () => YEAR_MS,
  member: { erase: 'none' },
  server: { erase: 'none' },
};

/** A game that has been searched for puzzles. */
export interface SharedGame {
  gameId: string;
  /** The members who played it. Each must allow its use. */
  memberIds: string[];
  puzzles: (Puzzle & { current?: StoredRating })[];
}

/** For a list by server, whose items each belong to some members. */
function listsByServer<Item>(
  self: () => Definition<Item[]>,
  exportAs: string,
  isOwn: (item: Item, memberId: string) => boolean,
  exported: (item: Item) => unknown = (item) => item,
): Pick<Definition<Item[]>, 'member' | 'server'> {
  async function read(store: Collections, memberId: string) {
    const byServer: Record<string, unknown[]> = {};
    for (const guildId of await guildIdsOf(store, memberId)) {
      const own = (await store.collection(self()).get(guildId))?.filter((item) => isOwn(item, memberId));
      if (own?.length) byServer[guildId] = own.map(exported);
    }
    return byServer;
  }
  async function erase(store: Collections, memberId: string) {
    for (const guildId of await guildIdsOf(store, memberId))
      await store.collection(self()).update(guildId, (items) => items?.filter((item) => !isOwn(item, memberId)));
  }
  return { member: { exportAs, read, erase }, server: { erase: 'by-key' } };
}

/** By server. */
export const sharedGames: Definition<SharedGame[]> = {
  name: 'shared-games',
  upgrades: [],
  lifetimeMs: (store, _key, games) => (games.length > 0 ? store.reportLifetimeMs : 0),
  ...listsByServer<SharedGame>(
    () => sharedGames,
    'sharedPuzzles',
    ({ memberIds }, memberId) => memberIds.includes(memberId),
    ({ gameId, puzzles }) => ({ gameId, puzzles }),
  ),
};

/** A member's first tries at a server's daily puzzles. */
interface DailyResults {
  memberId: string;
  /** Their display name in that server. Untrusted text. */
  name: string;
  days: { date: string; at: number; isSolved: boolean }[];
}

/** By server. */
export const dailyResults: Definition<DailyResults[]> = {
  name: 'daily-results',
  upgrades: [],
  lifetimeMs: (_store, _key, results) =>
    results.reduce((latest, { days }) => Math.max(latest, days.at(-1)?.at ?? 0), 0) + DAILY_RESULTS_MS - Date.now(),
  ...listsByServer<DailyResults>(
    () => dailyResults,
    'dailyPuzzles',
    (results, memberId) => results.memberId === memberId,
  ),
};

export interface DailyPost {
  /** In the server's time zone, as 2027-01-31. */
  date: string;
  puzzleId: string;
  channelId: string;
  /** `sending`: it is not known whether it arrived. `refused`: the bot may not post in that channel. */
  state: 'sending' | 'posted' | 'refused';
  sentAt: number;
}

/** By server, the latest last. */
export const dailyPosts: Definition<DailyPost[]> = {
  name: 'daily-posts',
  upgrades: [],
  lifetimeMs: () => YEAR_MS,
  member: { erase: 'none' },
  server: { erase: 'by-key' },
};
