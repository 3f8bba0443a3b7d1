// The scores of a week's tables. docs/research/leaderboards.md has the reasoning.
import type { Evidence } from '../../analysis/game/report.ts';
import { combine, estimateFrom, upToDate } from '../../analysis/strength/estimate.ts';
import { groupBy } from '../../shared/arrays.ts';
import { WEEK_MS } from '../../shared/time.ts';
import type { Entry, Result, Server } from '../../store/records.ts';
import type { Store } from '../../store/store.ts';
import type { Solver } from '../puzzles/solvers.ts';
import type { RatedMember } from '../rating/table.ts';
import type { Week } from './calendar.ts';
import { entriesIn } from './entries.ts';

/** Rated games needed in the week. Improvement needs as many again in the weeks before. */
export const MIN_GAMES = 3;
/** The member's own moves that a game needs to be the best game. */
export const BEST_GAME_MOVES = 25;
/** How many weeks a member's improvement is measured from. */
export const BASELINE_WEEKS = 4;
/** How far a player's real strength is taken to move in a few weeks, in ranks. */
const USUAL_CHANGE = 1.5;
const LEAST_GAIN = 0.05;

export const TABLES = ['strongest', 'improved', 'active'] as const;
export type Table = (typeof TABLES)[number];

export interface Standing<R extends Result = Result> {
  memberId: string;
  /** From 1. Equal scores share a place. */
  place: number;
  /** A rank, a gain in ranks, or a number of games. */
  score: number;
  /** The games that were scored. */
  results: R[];
}

export type Leaderboard<R extends Result> = Record<Table, Standing<R>[]> & {
  bestGame: { result: R; score: number } | null;
};

export type Period = 'week' | 'month';

/** The tables of one week or month of one server. */
export interface Standings<R extends Result = Result> extends Leaderboard<R> {
  period: Period;
  /** When the period starts and ends. */
  week: Week;
  timeZone: string;
  countsPosted: boolean;
  /** As they stand now, so a table of the past has none. */
  ratings?: RatedMember[];
  solvers?: Solver[];
}

const evidenceOf = (results: readonly Result[]): Evidence[] =>
  results.flatMap(({ evidence }) => (evidence ? upToDate(evidence) : []));

/** The best game counts as no better than the second best, or with `sign` −1 the worst as no worse than the next. */
function withOutlierCapped(games: readonly Evidence[], sign: 1 | -1 = 1): Evidence[] {
  const limit = games.map(({ rank }) => sign * rank).sort((a, b) => b - a)[1] ?? Infinity;
  return games.map((game) => ({ ...game, rank: sign * Math.min(sign * game.rank, limit) }));
}

const rankFrom = (games: readonly Evidence[]): number | null => estimateFrom(games)?.wars.value ?? null;

/** The rank that a profile with only the week's games would show. */
export const strengthScore = (games: readonly Evidence[]): number | null =>
  games.length < MIN_GAMES ? null : rankFrom(games);

/** The rise since earlier games, less the share of it that chance would explain. Null unless something is left. */
export function improvementScore(games: readonly Evidence[], earlier: readonly Evidence[]): number | null {
  if (Math.min(games.length, earlier.length) < MIN_GAMES) return null;
  // The error that is peculiar to the player is in both estimates, so it cancels.
  const read = (each: Evidence[]) => combine(each.map((game) => ({ ...game, playerVariance: 0 })));
  const [now, before] = [read(withOutlierCapped(games)), read(withOutlierCapped(earlier, -1))];
  const gain = ((now.rank - before.rank) * USUAL_CHANGE ** 2) / (USUAL_CHANGE ** 2 + now.variance + before.variance);
  return gain >= LEAST_GAIN ? gain : null;
}

const byMember = <R extends Result>(results: readonly R[]) => groupBy(results, ({ memberId }) => memberId);

function tableOf<R extends Result>(all: readonly R[], scoreOf: (own: R[], memberId: string) => number | null) {
  const rows = [...byMember(all)]
    .flatMap(([memberId, results]) => {
      const score = scoreOf(results, memberId);
      return score === null ? [] : { memberId, score, results };
    })
    .sort((a, b) => b.score - a.score);
  return rows.map((row): Standing<R> => ({ ...row, place: rows.findIndex(({ score }) => score === row.score) + 1 }));
}

/** `week` is in the order of entry, which decides between equal scores. `earlier` is from the weeks before it. */
export function leaderboardOf<R extends Result>(week: readonly R[], earlier: readonly Result[]): Leaderboard<R> {
  const rated = week.filter(({ evidence }) => evidence);
  const baselines = byMember(earlier);
  const [bestGame = null] = rated
    .filter(({ moves }) => moves >= BEST_GAME_MOVES)
    .map((result) => ({ result, score: rankFrom(evidenceOf([result])) ?? -Infinity }))
    .sort((a, b) => b.score - a.score);
  return {
    strongest: tableOf(rated, (own) => strengthScore(evidenceOf(own))),
    improved: tableOf(rated, (own, id) => improvementScore(evidenceOf(own), evidenceOf(baselines.get(id) ?? []))),
    active: tableOf(week, (own) => own.length),
    bestGame,
  };
}

export async function standingsOf(
  store: Store,
  guildId: string,
  server: Server,
  week: Week,
  period: Period = 'week',
): Promise<Standings<Entry>> {
  const { calendar, countsPosted } = server;
  const all = await entriesIn(store, guildId, { ...week, start: week.start - BASELINE_WEEKS * WEEK_MS });
  const counted = all.filter(
    ({ isStruck, isHidden, origin }) => !isStruck && !isHidden && (countsPosted || origin === 'match'),
  );
  const isInWeek = ({ enteredAt }: Entry) => enteredAt >= week.start;
  const earlier = counted.filter((entry) => !isInWeek(entry));
  const board = leaderboardOf(counted.filter(isInWeek), earlier);
  return { ...board, period, week, timeZone: calendar.schedule.timeZone, countsPosted };
}
