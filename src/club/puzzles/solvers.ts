// Who solved a server's daily puzzles.
import { DAILY_RESULTS_MS } from '../../store/collections/puzzle.ts';
import type { Store } from '../../store/store.ts';
import { memberOf } from '../members.ts';

/** An older post can still be opened, but no longer counts. */
const COUNTED_POSTS = 7;
const MAX_SOLVERS = 10;

export interface Solver {
  memberId: string;
  /** Untrusted text. */
  name: string;
  solved: number;
}

/** Only a member's first result for a date is kept. */
export async function recordDaily(
  store: Store,
  guildId: string,
  { memberId, name }: Omit<Solver, 'solved'>,
  { date, isSolved }: { date: string; isSolved: boolean },
): Promise<void> {
  const posts = (await store.dailyPosts.get(guildId)) ?? [];
  if (!posts.slice(-COUNTED_POSTS).some((post) => post.date === date)) return;
  await store.link(memberId, guildId);
  await store.dailyResults.update(guildId, (results = []) => {
    const now = Date.now();
    const days = results.find((each) => each.memberId === memberId)?.days ?? [];
    if (days.some((day) => day.date === date)) return results;
    const own = { memberId, name, days: [...days, { date, at: now, isSolved }] };
    return [...results.filter((each) => each.memberId !== memberId), own]
      .map((each) => ({ ...each, days: each.days.filter(({ at }) => at + DAILY_RESULTS_MS > now) }))
      .filter((each) => each.days.length > 0);
  });
}

/**
 * Who solved most of a server's daily puzzles from `start` up to `end`, without members who have opted out of
 * leaderboards. Of equals, whoever reached their count first is first.
 */
export async function bestSolvers(
  store: Store,
  guildId: string,
  { start, end }: { start: number; end: number },
): Promise<Solver[]> {
  const counts = ((await store.dailyResults.get(guildId)) ?? [])
    .map(({ days, ...who }) => ({ who, days: days.filter(({ at, isSolved }) => isSolved && at >= start && at < end) }))
    .filter(({ days }) => days.length > 0)
    .sort((a, b) => b.days.length - a.days.length || (a.days.at(-1)?.at ?? 0) - (b.days.at(-1)?.at ?? 0));
  const best: Solver[] = [];
  for (const { who, days } of counts) {
    if (best.length === MAX_SOLVERS) break;
    if (!(await memberOf(store, who.memberId)).isOptedOut) best.push({ ...who, solved: days.length });
  }
  return best;
}
