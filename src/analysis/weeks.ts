// A server's weeks, each of which ends when its table is posted. Times are in milliseconds since 1970.
import { LRUCache } from 'lru-cache';

export const DAY_MS = 24 * 60 * 60 * 1000;
export const WEEK_MS = 7 * DAY_MS;
/** Besides the one under way. */
export const WEEKS_KEPT = 12;

const HOUR_MS = DAY_MS / 24;
/** 1 January 1970. */
const THURSDAY = 4;

export interface Schedule {
  /** Sunday is 0. */
  day: number;
  hour: number;
  /** An IANA name. */
  timeZone: string;
}

export interface Calendar {
  schedule: Schedule;
  /** The schedule ends no week until after this. */
  since: number;
  /** The ends of the weeks that earlier schedules closed, the latest first. */
  closed: number[];
}

/** From its start, up to but without its end. */
export interface Week {
  start: number;
  end: number;
}

export const isIn = ({ start, end }: Week, time: number): boolean => time >= start && time < end;

/** A formatter takes far longer to make than to use. */
const formatters = new LRUCache<string, Intl.DateTimeFormat>({
  max: 100,
  memoMethod: (timeZone) => new Intl.DateTimeFormat('en', { timeZone, timeZoneName: 'longOffset' }),
});

function offsetAt(time: number, timeZone: string): number {
  const [, sign, hours = 0, minutes = 0] = /GMT([+−-])(\d+):(\d+)/.exec(formatters.memo(timeZone).format(time)) ?? [];
  return (sign === '+' ? 1 : -1) * (Number(hours) + Number(minutes) / 60) * HOUR_MS;
}

/** When the clocks show `wall`: the first time if they do so twice, and as long after a jump as it was into the gap. */
function instantOf(wall: number, timeZone: string): number {
  const [earlier, later] = [offsetAt(wall - DAY_MS, timeZone), offsetAt(wall + DAY_MS, timeZone)];
  if (earlier === later) return wall - earlier;
  return wall - ([earlier, later].find((offset) => offsetAt(wall - offset, timeZone) === offset) ?? earlier);
}

/** The first end after `time`, and then each one before it. */
function* endsOf({ day, hour, timeZone }: Schedule, time: number): Generator<number, never> {
  const first = (day - THURSDAY) * DAY_MS + hour * HOUR_MS;
  const endOf = (week: number) => instantOf(first + week * WEEK_MS, timeZone);
  let week = Math.floor((time - first) / WEEK_MS);
  while (endOf(week) <= time) week++;
  for (;;) yield endOf(week--);
}

/** The week under way, and then the earlier ones. They leave no gap, and none overlaps another. */
export function weeksOf({ schedule, since, closed }: Calendar, now: number): [current: Week, ...earlier: Week[]] {
  const ends: number[] = [];
  for (const end of endsOf(schedule, Math.max(now, since))) {
    if (end <= since || ends.push(end) > WEEKS_KEPT + 1) break;
  }
  const all = [...ends, ...closed];
  return all.slice(0, WEEKS_KEPT + 1).map((end, index) => ({ start: all[index + 1] ?? end - WEEK_MS, end })) as [Week];
}

/** The week under way keeps its start, and ends by the new schedule once it has run for half a week. */
export function rescheduled(calendar: Calendar, schedule: Schedule, now: number): Calendar {
  const weeks = weeksOf(calendar, now);
  return { schedule, since: Math.max(now, weeks[0].start + WEEK_MS / 2), closed: weeks.map(({ start }) => start) };
}
