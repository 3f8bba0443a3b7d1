import fc from 'fast-check';
import { expect, test } from 'vitest';
import { monthOf, rescheduled, weeksOf } from '../../../src/club/leaderboard/calendar.ts';
import { DAY_MS, WEEK_MS } from '../../../src/shared/time.ts';

const calendarOf = (schedule) => ({ schedule, since: 0, closed: [] });
const schedules = fc.record({
  day: fc.nat(6),
  hour: fc.nat(23),
  timeZone: fc.constantFrom('UTC', 'Asia/Kathmandu', 'America/Santiago', 'Pacific/Kiritimati', 'Australia/Lord_Howe'),
});
const times = fc.integer({ min: Date.UTC(2026, 0), max: Date.UTC(2029, 0) });

test.each([
  ['an ordinary hour', 'Asia/Tokyo', 9, '2027-03-10', '2027-03-14T00:00:00.000Z'],
  ['a skipped hour, just after the jump', 'America/New_York', 2, '2027-03-10', '2027-03-14T07:00:00.000Z'],
  ['the hour after a jump', 'America/New_York', 3, '2027-03-10', '2027-03-14T07:00:00.000Z'],
  ['a repeated hour, the first time', 'Europe/London', 1, '2027-10-27', '2027-10-31T00:00:00.000Z'],
  ['and not the second', 'Europe/London', 1, '2027-10-31T00:30Z', '2027-11-07T01:00:00.000Z'],
])('a week ends on Sunday at %s', (_, timeZone, hour, now, end) => {
  const [week] = weeksOf(calendarOf({ day: 0, hour, timeZone }), Date.parse(now));
  expect(new Date(week.end).toISOString()).toBe(end);
});

test('whatever the changes of schedule, the past stays, the weeks join, and none is under half a week', () => {
  const changes = fc.array(fc.tuple(schedules, fc.nat(10 * DAY_MS)), { maxLength: 4 });
  const property = fc.property(schedules, times, changes, (first, start, later) => {
    let [calendar, now] = [calendarOf(first), start];
    for (const [schedule, wait] of later) {
      const past = weeksOf(calendar, now).slice(1);
      calendar = rescheduled(calendar, schedule, now);
      expect(weeksOf(calendar, now).slice(1)).toEqual(past);
      now += wait;
    }
    const weeks = weeksOf(calendar, now);
    expect(weeks[0].start <= now && now < weeks[0].end).toBe(true);
    expect(weeks.slice(1).map(({ end }) => end)).toEqual(weeks.slice(0, -1).map(({ start }) => start));
    expect(Math.min(...weeks.map(({ start, end }) => end - start))).toBeGreaterThan(WEEK_MS / 2);
  });
  fc.assert(property, { seed: 1 });
});

test.each([
  ['Asia/Tokyo', '2026-12-31T15:00Z', 0, '2026-12-31T15:00Z', '2027-01-31T15:00Z'],
  ['Asia/Tokyo', '2026-12-31T15:00Z', 1, '2026-11-30T15:00Z', '2026-12-31T15:00Z'],
  ['America/New_York', '2027-04-01T03:59Z', 0, '2027-03-01T05:00Z', '2027-04-01T04:00Z'],
])('in %s at %s, the month %i ago runs from local midnight', (zone, now, ago, start, end) => {
  expect(monthOf(zone, Date.parse(now), ago)).toEqual({ start: Date.parse(start), end: Date.parse(end) });
});
