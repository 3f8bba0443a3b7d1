import { isDeepStrictEqual } from 'node:util';
import { rescheduled, type Schedule, weeksOf } from '../analysis/weeks.ts';
import { NEW_SERVER, type Server } from '../store/records.ts';
import type { Store } from '../store/store.ts';

export interface ServerChanges extends Partial<Schedule>, Partial<Pick<Server, 'language' | 'countsPosted'>> {
  /** Null stops the weekly post. */
  channelId?: string | null;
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

/** A post that is owed stays owed, and a new schedule makes no game be posted twice. */
export function changedServer(server: Server, changes: ServerChanges, now: number): Server {
  const { schedule: old } = server.calendar;
  const { day = old.day, hour = old.hour, timeZone = old.timeZone } = changes;
  const {
    language = server.language,
    countsPosted = server.countsPosted,
    channelId = server.post?.channelId,
  } = changes;
  const schedule = { day, hour, timeZone };
  const isMoved = !isDeepStrictEqual(schedule, old);
  const moved = server.hasPosted ? rescheduled(server.calendar, schedule, now) : { schedule, since: 0, closed: [] };
  const calendar = isMoved ? moved : server.calendar;
  const owed = server.post && server.post.dueAt <= now ? server.post : undefined;
  const progress = owed ?? { doneUntil: now, dueAt: weeksOf(calendar, now)[0].end };
  const post = channelId ? { ...progress, channelId } : null;
  const problem = changes.channelId === undefined ? server.problem : undefined;
  return { ...server, calendar, language, countsPosted, post, problem };
}
