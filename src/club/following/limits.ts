import { DAY_MS } from '../../shared/time.ts';
import type { DailyCount } from '../../store/collections/following.ts';

/** The most games to analyse in a day, for one member and for the whole bot. */
export interface FollowLimits {
  member: number;
  bot: number;
}

export const DEFAULT_FOLLOW_LIMITS: FollowLimits = { member: 20, bot: 500 };

const today = () => Math.floor(Date.now() / DAY_MS);

export const gamesToday = (count: DailyCount | undefined): number => (count?.day === today() ? count.games : 0);

export const plusOne = (count: DailyCount | undefined): DailyCount => ({ day: today(), games: gamesToday(count) + 1 });
