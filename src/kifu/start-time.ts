import { fold } from './characters.ts';

const JAPAN_OFFSET_MINUTES = 9 * 60;

/** The zone of a site's dates, in minutes east of UTC. */
export const zoneOffsetOf = (site = ''): number => (site.includes('lishogi.org') ? 0 : JAPAN_OFFSET_MINUTES);

const MONTHS = 'jan feb mar apr may jun jul aug sep oct nov dec'.split(' ');
const YEAR_FIRST = /(?<year>\d{4}) ?[-/.年] ?(?<month>\d\d?) ?[-/.月] ?(?<day>\d\d?)/;
const MONTH_FIRST = /(?<month>[a-z]{3})[a-z]{0,6}\.? (?<day>\d\d?),? (?<year>\d{4})/i;
const TIME = /(\d\d?)[:時](\d\d?)(?:[:分](\d\d?))?(?:\.\d+)? ?(?:(Z|UTC|GMT)|([+-]\d\d):?(\d\d))?/;

/** A record's date as an ISO 8601 instant. `offsetMinutes` is the zone of a date that names none. */
export function parseStartTime(written: string, offsetMinutes: number): string | undefined {
  const text = fold(written);
  const date = YEAR_FIRST.exec(text) ?? MONTH_FIRST.exec(text);
  if (!date) return undefined;
  const { year, month = '', day } = date.groups ?? {};
  const monthIndex = /\d/.test(month) ? Number(month) - 1 : MONTHS.indexOf(month.toLowerCase());
  const local = new Date(Date.UTC(Number(year), monthIndex, Number(day)));
  if (local.getUTCMonth() !== monthIndex) return undefined;

  const clock = text.slice(date.index + date[0].length);
  const [, hour = 0, minute = 0, second = 0, utc, zoneHours, zoneMinutes] = TIME.exec(clock) ?? [];
  const half = /(PM|午後)|AM|午前/i.exec(clock);
  const hours = half ? (Number(hour) % 12) + (half[1] ? 12 : 0) : Number(hour);
  const stated = zoneHours && Number(zoneHours) * 60 + Number(`${zoneHours[0]}${zoneMinutes}`);
  const offset = typeof stated === 'number' ? stated : utc ? 0 : offsetMinutes;
  local.setUTCHours(hours, Number(minute) - offset, Number(second));
  return local.toISOString();
}
