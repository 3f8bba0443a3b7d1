import { setImmediate } from 'node:timers/promises';
import { expect, test, vi } from 'vitest';
import { WeeklyPosts } from '../../../src/club/leaderboard/weekly-post.ts';
import {
  DAY,
  fakeClock,
  GUILD,
  HOUR,
  log,
  passTime,
  post,
  reportOf,
  setServer,
  tempStore,
  WEDNESDAY,
} from '../../support/club.ts';
import { seededRandom } from '../../support/random-games.ts';

const QUARTER = HOUR / 4;

/** Keeps its posts in memory. `fault` may throw before or after one lands. */
function publisher(guildIds: string[], fault = (_when: string) => {}) {
  const posts = [];
  return {
    posts,
    guildIds: () => guildIds,
    check: async () => undefined,
    wasPosted: async (id, { end }) => posts.some(({ channelId, week }) => channelId === id && week.end === end),
    async post({ channelId, standings }) {
      fault('before');
      posts.push({ channelId, ...standings, at: Date.now() });
      fault('after');
    },
  };
}

async function runOnce(store, board) {
  const weekly = new WeeklyPosts(store, board, log);
  await weekly.start();
  await weekly.close();
}

test('a year in three time zones, with restarts, outages and lost answers, gives exactly one post a week', async () => {
  const start = Date.parse('2027-01-01T00:00Z');
  fakeClock(start, ['Date', 'setTimeout', 'clearTimeout']);
  const { store } = tempStore();
  // New York and London each skip their hour on one Sunday, and on another London has its own twice.
  const zones = { 'America/New_York': 2, 'Europe/London': 1, 'Asia/Kathmandu': 21 };
  for (const [timeZone, hour] of Object.entries(zones))
    await setServer(store, { channelId: timeZone, timeZone, day: 0, hour }, timeZone);

  const skipped = { 'America/New_York': '2027-03-14', 'Europe/London': '2027-03-28' };
  const random = seededRandom(1);
  const faults = { before: 0, after: 0 };
  const board = publisher(Object.keys(zones), (when) => {
    if (random() < 0.1) throw new Error(`lost ${++faults[when]}`);
  });
  const restarts = [];
  while (Date.now() < start + 364 * DAY) {
    const weekly = new WeeklyPosts(store, board, log);
    restarts.push(Date.now());
    await weekly.start();
    for (let quarters = random() * 150; quarters > 0 && Date.now() < start + 364 * DAY; quarters--) {
      await vi.advanceTimersByTimeAsync(QUARTER);
      for (const _ of Object.keys(zones)) await setImmediate();
    }
    await weekly.close();
    if (Date.now() < start + 355 * DAY) passTime(Math.floor(random() * 400) * QUARTER);
  }

  expect(Math.min(restarts.length, 4 * faults.before, 4 * faults.after)).toBeGreaterThan(30);
  for (const [timeZone, hour] of Object.entries(zones)) {
    const local = new Intl.DateTimeFormat('sv', { timeZone, dateStyle: 'short', timeStyle: 'short' });
    const sundays = Array.from({ length: 52 }, (_, week) => {
      const date = new Date(start + (2 + 7 * week) * DAY).toISOString().slice(0, 10);
      return `${date} ${String(hour + Number(date === skipped[timeZone])).padStart(2, '0')}:00`;
    });
    const own = board.posts.filter(({ channelId }) => channelId === timeZone);
    expect(own.map(({ week }) => local.format(week.end))).toEqual(sundays);
    // Each is on time, or comes as the bot does, or is tried again soon.
    const delays = own.map(
      ({ week, at }) =>
        at -
        Math.max(
          week.end,
          restarts.findLast((time) => time <= at),
        ),
    );
    expect([Math.min(...delays), delays.filter((delay) => delay > HOUR)]).toEqual([0, []]);
  }
});

test('after weeks of outage, the week with games is posted, and one notice stands for the empty ones', async () => {
  fakeClock(WEDNESDAY);
  const { store } = tempStore();
  const board = publisher([GUILD]);
  await setServer(store, { channelId: '1' });
  await post(store, reportOf(1));
  await runOnce(store, board);
  expect(board.posts).toEqual([]);
  passTime(30 * DAY);
  await runOnce(store, board);
  await runOnce(store, board);
  expect(board.posts.map(({ active }) => active.length)).toEqual([1, 0]);
});

test('a new schedule posts each game once, and not twice in a day', async () => {
  fakeClock(WEDNESDAY);
  const { store } = tempStore();
  const board = publisher([GUILD]);
  await setServer(store, { channelId: '1' });
  const changes = { 5: { hour: 20 }, 16: { day: 0, timeZone: 'Asia/Tokyo' } };
  for (let day = 0; day < 26; day++) {
    await runOnce(store, board);
    if (changes[day]) await setServer(store, changes[day]);
    if (day % 3 === 0 && day < 24) await post(store, reportOf(day));
    passTime(DAY);
  }
  passTime(DAY);
  await runOnce(store, board);
  expect(board.posts.map(({ week }) => new Date(week.end).toISOString().slice(5, 13))).toEqual([
    '01-11T09',
    '01-18T20',
    '01-24T11',
    '01-31T11',
  ]);
  expect(board.posts.map(({ active }) => active[0].score)).toEqual([2, 3, 2, 1]);
});
