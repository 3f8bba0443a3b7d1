// A server's weeks, each of which ends when its table is posted. Times are in milliseconds since 1970.

import { isDeepStrictEqual } from 'node:util';
import { LRUCache } from 'lru-cache';
import { DAY_MS, WEEK_MS } from '../../shared/time.ts';
import { type Calendar, NEW_SERVER, type Schedule, type Server, WEEKS_KEPT } from '../../store/records.ts';
import type { Store } from '../../store/store.ts';

const HOUR_MS = DAY_MS / 24;
/** 1 January 1970. */
const THURSDAY = 4;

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

/** The instant of a local time. A repeated time gives its first instant, and a skipped one is moved forward by the gap. */
function instantOf(wall: number, timeZone: string): number {
  const [earlier, later] = [offsetAt(wall - DAY_MS, timeZone), offsetAt(wall + DAY_MS, timeZone)];
  if (earlier === later) return wall - earlier;
  return wall - ([earlier, later].find((offset) => offsetAt(wall - offset, timeZone) === offset) ?? earlier);
}

/** The first end of a week after `time`, and then the earlier ones, going back. */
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

/** A calendar month in a time zone, from midnight on its first day. */
export function monthOf(timeZone: string, now: number, monthsAgo: number): Week {
  const today = new Date(now + offsetAt(now, timeZone));
  const startOf = (ago: number) => instantOf(Date.UTC(today.getUTCFullYear(), today.getUTCMonth() - ago), timeZone);
  return { start: startOf(monthsAgo), end: startOf(monthsAgo - 1) };
}

/** The week under way keeps its start, and ends by the new schedule once it has run for half a week. */
export function rescheduled(calendar: Calendar, schedule: Schedule, now: number): Calendar {
  const weeks = weeksOf(calendar, now);
  return { schedule, since: Math.max(now, weeks[0].start + WEEK_MS / 2), closed: weeks.map(({ start }) => start) };
}

export interface ServerChanges
  extends Partial<Schedule>,
    Partial<Pick<Server, 'language' | 'countsPosted' | 'pieces'>> {
  /** Null stops the weekly post. */
  channelId?: string | null;
  /** Null stops the daily puzzle. */
  puzzleChannelId?: string | null;
}

export const serverOf = async (store: Store, guildId: string): Promise<Server> =>
  (await store.servers.get(guildId)) ?? NEW_SERVER;

/** The canonical name of a time zone, or undefined if there is none such. */
export function timeZoneNamed(text: string): string | undefined {
  const name = text.normalize('NFKC').trim().replaceAll(' ', '_');
  try {
    return new Intl.DateTimeFormat('en', { timeZone: name }).resolvedOptions().timeZone;
  } catch {
    return zonesLike(name).find((zone) => zone.toLowerCase().endsWith(`/${name.toLowerCase()}`));
  }
}

const COMMON_ZONES = ['Asia/Tokyo', 'UTC', 'Europe/London', 'Europe/Paris', 'America/New_York', 'America/Los_Angeles'];

export function zonesLike(text: string): string[] {
  const part = text.trim().replaceAll(' ', '_').toLowerCase();
  const zones = new Set([...COMMON_ZONES, ...Intl.supportedValuesOf('timeZone')]);
  return [...zones].filter((zone) => zone.toLowerCase().includes(part));
}

/** A post that is due stays due, and no game is posted twice under a new schedule. */
export function changedServer(server: Server, changes: ServerChanges, now: number): Server {
  const { schedule: old } = server.calendar;
  const { day = old.day, hour = old.hour, timeZone = old.timeZone } = changes;
  const { language = server.language, countsPosted = server.countsPosted } = changes;
  const { channelId = server.post?.channelId, puzzleChannelId = server.dailyPuzzle?.channelId } = changes;
  const { pieces = server.pieces } = changes;
  const schedule = { day, hour, timeZone };
  const isMoved = !isDeepStrictEqual(schedule, old);
  const moved = server.hasPosted ? rescheduled(server.calendar, schedule, now) : { schedule, since: 0, closed: [] };
  const calendar = isMoved ? moved : server.calendar;
  const owed = server.post && server.post.dueAt <= now ? server.post : undefined;
  const progress = owed ?? { doneUntil: now, dueAt: weeksOf(calendar, now)[0].end };
  const post = channelId ? { ...progress, channelId } : null;
  const problem = changes.channelId === undefined ? server.problem : undefined;
  const dailyPuzzle = puzzleChannelId ? { channelId: puzzleChannelId } : undefined;
  return { ...server, calendar, language, countsPosted, pieces, post, dailyPuzzle, problem };
}
