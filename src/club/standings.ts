import { BASELINE_WEEKS, leaderboardOf, type Standings } from '../analysis/leaderboard.ts';
import { WEEK_MS, type Week } from '../analysis/weeks.ts';
import type { Entry, Server } from '../store/records.ts';
import type { Store } from '../store/store.ts';
import { entriesIn } from './entries.ts';

export async function standingsOf(
  store: Store,
  guildId: string,
  server: Server,
  week: Week,
): Promise<Standings<Entry>> {
  const { calendar, countsPosted } = server;
  const all = await entriesIn(store, guildId, { ...week, start: week.start - BASELINE_WEEKS * WEEK_MS });
  const counted = all.filter(
    ({ isStruck, isHidden, origin }) => !isStruck && !isHidden && (countsPosted || origin === 'match'),
  );
  const board = leaderboardOf(
    counted.filter(({ enteredAt }) => enteredAt >= week.start),
    counted.filter(({ enteredAt }) => enteredAt < week.start),
  );
  return { ...board, week, timeZone: calendar.schedule.timeZone, countsPosted };
}
