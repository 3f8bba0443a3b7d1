import type { Week } from '../analysis/weeks.ts';
import type { Language } from '../language.ts';
import { TEXT } from '../language.ts';

const format = (time: number, language: Language, options: Intl.DateTimeFormatOptions): string =>
  new Intl.DateTimeFormat(TEXT.language.locale[language], options).format(time);

/** Such as 3 Mar, 09:00. */
export const formatTime = (time: number, language: Language, timeZone: string): string =>
  format(time, language, { month: 'short', day: 'numeric', hour: '2-digit', minute: '2-digit', timeZone });

export function formatWeek({ start, end }: Week, language: Language, timeZone: string): string {
  const [from, to] = [start, end].map((time) => formatTime(time, language, timeZone));
  return TEXT.leaderboard.week(from, to, timeZone)[language];
}

/** Sunday is 0. The first one of 1970 was the 4th of January. */
export const dayName = (day: number, language: Language): string =>
  format(Date.UTC(1970, 0, 4 + day), language, { weekday: 'long', timeZone: 'UTC' });
