import { expect, test } from 'vitest';
import { changeMember } from '../../../src/club/members.ts';
import { forgetMember, forgetServer } from '../../../src/club/privacy/erasure.ts';
import { exportMember } from '../../../src/club/privacy/export.ts';
import { giveUp, openDaily, openNext, playMove, takeHint, viewOf } from '../../../src/club/puzzles/attempts.ts';
import { NEW_PROGRESS } from '../../../src/club/puzzles/progress.ts';
import { updateSharedGames } from '../../../src/club/puzzles/shared-games.ts';
import { bestSolvers } from '../../../src/club/puzzles/solvers.ts';
import { MatchHost } from '../../../src/play/hosting/host.ts';
import { readerOf } from '../../../src/shogi/notation.ts';
import { describeEnding } from '../../../src/views/text/puzzle.ts';
import {
  AOI,
  DAY,
  fakeClock,
  GUILD,
  log,
  passTime,
  post,
  REN,
  rawEntries,
  reportOf,
  tempStore,
  WEDNESDAY,
} from '../../support/club.ts';
import { FORK, quietMove, searcher, solvingIn, stockMate } from '../../support/puzzles.ts';

const DATE = '2027-01-06';
const MIO = '100000000000000003';

async function club() {
  fakeClock(WEDNESDAY);
  const { store, place } = tempStore();
  await store.dailyPosts.set(GUILD, [{ date: DATE }]);
  const holding = async (text) => (await rawEntries(place)).filter((entry) => entry.includes(text));
  const matches = new MatchHost(store, searcher, log);
  return { store, matches, holding, aoi: solvingIn(store), ren: solvingIn(store, { memberId: REN, name: 'ren' }) };
}

async function solve(solving, opened) {
  let view = opened;
  while (!view.attempt.ending) view = await playMove(solving, view, view.attempt.rest[0]);
  return view;
}

const week = () => ({ start: WEDNESDAY, end: WEDNESDAY + 7 * DAY });

/** Black misses the fork on the first move, and the kings then shuffle for long enough to count. */
function missedFork(changes = {}) {
  const files = [1, 2, 3, 4, 5, 6].flatMap((file) => [`${file}g${file}f`, `${file}c${file}d`]);
  const shuffle = Array.from({ length: 10 }, () => ['5i5h', '5a5b', '5h5i', '5b5a']).flat();
  const report = reportOf(1, { initialSfen: FORK, moves: [...files, ...shuffle].map((usi) => ({ usi })), ...changes });
  Object.assign(report.moves[0], { best: 'B*9e', label: 'blunder', loss: 40 });
  return report;
}

async function share(store, memberId = AOI, how = {}, report = missedFork()) {
  await changeMember(store, memberId, { sharesPuzzles: true });
  await post(store, report, { memberId, ...how });
  return updateSharedGames({ store, searcher }, GUILD, 5);
}

const puzzlesIn = async (store) => ((await store.sharedGames.get(GUILD)) ?? []).flatMap(({ puzzles }) => puzzles);

test('a solve raises the solver and lowers the puzzle once, though the last move is sent twice at once', async () => {
  const { store, aoi } = await club();
  const puzzle = stockMate(3);
  const second = await playMove(aoi, await openDaily(aoi, DATE, puzzle.id), puzzle.line[0]);
  expect(second.attempt.moves).toEqual(puzzle.line.slice(0, 2));
  const both = await Promise.all([0, 1].map(() => playMove(aoi, second, puzzle.line[2])));
  expect(both.filter(({ tried }) => tried)).toHaveLength(1);
  const [{ progress, attempt, rating }] = both;
  expect(attempt).toMatchObject({ ending: 'solved', change: Math.round(progress.rating.rating) - 1000 });
  expect([attempt.change > 0, rating.rating < puzzle.rating, progress.reviews]).toEqual([true, true, []]);
  const again = await solve(aoi, await openDaily(aoi, '2026-01-01', puzzle.id));
  expect([again.progress.rating, again.rating]).toEqual([progress.rating, rating]);
  expect(await bestSolvers(store, GUILD, week())).toEqual([{ memberId: AOI, name: 'aoi', solved: 1 }]);
  expect(await bestSolvers(store, GUILD, { start: 0, end: WEDNESDAY })).toEqual([]);
  await changeMember(store, AOI, { isOptedOut: true });
  expect(await bestSolvers(store, GUILD, week())).toEqual([]);
});

test('a wrong move is a loss that solving later does not undo, and a hint is half a win', async () => {
  const { store, aoi, ren } = await club();
  const puzzle = stockMate(1);
  const opened = await openDaily(aoi, DATE, puzzle.id);
  await expect(playMove(aoi, opened, 'K*5e')).rejects.toMatchObject({ code: 'illegal-move' });
  const unfound = { ...aoi, searcher: { ...searcher, engine: { ...searcher.engine, deep: { nodes: 1 } } } };
  const failed = await playMove(unfound, opened, quietMove(puzzle));
  expect(failed.attempt.change).toBeLessThan(0);
  expect((await solve(aoi, failed)).progress.rating).toEqual(failed.progress.rating);
  const helped = await solve(ren, await takeHint(ren, await openDaily(ren, DATE, puzzle.id)));
  expect([helped.attempt.score, helped.progress.reviews.length]).toEqual([0.5, 1]);
  expect(await bestSolvers(store, GUILD, week())).toEqual([]);
  await expect(viewOf(ren, opened.attempt.id)).rejects.toMatchObject({ code: 'puzzle-gone' });
});

test.each([900, 1600])('a solver rated %i gets puzzles near that, and no repeat', async (rating) => {
  const { store, aoi } = await club();
  await store.puzzleProgress.set(AOI, { ...NEW_PROGRESS, rating: { ...NEW_PROGRESS.rating, rating } });
  const shown = [];
  for (let count = 0; count < 12; count++) shown.push((await openNext(aoi)).puzzle);
  expect(new Set(shown.map(({ id }) => id)).size).toBe(12);
  for (const puzzle of shown) expect(Math.abs(puzzle.rating - rating)).toBeLessThan(150);
});

test('a failed puzzle returns at growing intervals, unrated, and then no more', async () => {
  const { aoi } = await club();
  const { puzzle, progress } = await giveUp(aoi, await openNext(aoi));
  for (const days of [1, 3, 7, 21, 60]) {
    passTime(days * DAY - 1);
    expect((await openNext(aoi)).puzzle.id).not.toBe(puzzle.id);
    passTime(1);
    expect(await solve(aoi, await openNext(aoi))).toMatchObject({ puzzle, progress: { rating: progress.rating } });
  }
  expect((await openNext(aoi)).progress.reviews).toEqual([]);
});

test('a mistake in the profile comes among the puzzles from the next day, and is marked as solved there', async () => {
  const { store, aoi } = await club();
  await post(store, missedFork());
  const sources = async () =>
    [await openNext(aoi), await openNext(aoi), await openNext(aoi)].map(({ attempt }) => attempt.puzzle.source);
  expect(await sources()).toEqual(['stock', 'stock', 'stock']);
  passTime(DAY);
  const { progress } = await solve(aoi, await openNext(aoi));
  expect(progress).toMatchObject({
    rating: NEW_PROGRESS.rating,
    reviews: [{ source: 'own', dueAt: Date.now() + 3 * DAY }],
  });
  expect((await store.profiles.get(AOI)).games[0].puzzles[0].isSolved).toBe(true);
});

test('a shared game gives others on its server a puzzle, until its member stops sharing', async () => {
  const { store, aoi, ren, holding } = await club();
  expect([await share(store), await updateSharedGames({ store, searcher }, GUILD, 5)]).toEqual([1, 0]);
  const [{ rating }] = await puzzlesIn(store);
  const next = async (solving) => {
    await store.puzzleProgress.set(solving.memberId, { ...NEW_PROGRESS, rating: { ...NEW_PROGRESS.rating, rating } });
    return openNext(solving);
  };
  for (const other of [aoi, { ...ren, guildId: null }, { ...ren, guildId: '9' }, { ...ren, isInPlay: () => true }])
    expect((await next(other)).attempt.puzzle.source).toBe('stock');
  const view = await solve(ren, await next(ren));
  expect([view.puzzle.sfen, view.rating.rating < rating]).toEqual([FORK, true]);
  expect(describeEnding(view, readerOf({}, 'en')).at(-1)).toMatch(
    /^The point is a bishop drop that forks king and rook, winning the rook/,
  );
  await changeMember(store, AOI, { sharesPuzzles: false });
  await expect(viewOf(ren, view.attempt.id)).rejects.toMatchObject({ code: 'puzzle-gone' });
  expect(await holding('shared-games')).toEqual([]);
});

test.each([
  ['a private member', (store) => changeMember(store, AOI, { isPrivate: true }), {}],
  ['a direct message', (store) => store.link(AOI, GUILD), { guildId: null }],
  ['another server', (store) => store.link(AOI, GUILD), { guildId: '9' }],
  ['an opponent who does not share', (store) => post(store, missedFork(), { memberId: MIO, side: 'white' }), {}],
  ['a match whose other member has kept nothing', () => {}, { origin: 'match' }],
])('no puzzle comes from the game of %s', async (_, prepare, how) => {
  const { store } = await club();
  await prepare(store);
  await share(store, AOI, how);
  expect(await puzzlesIn(store)).toEqual([]);
});

test('the export has all of it, and forgetting a member or a server leaves none', async () => {
  const targets = await club();
  const { store, aoi, ren, holding } = targets;
  await share(store);
  for (const solving of [aoi, ren]) await solve(solving, await openDaily(solving, DATE, stockMate(1).id));
  const { value } = await exportMember(store, AOI).next();
  expect(JSON.parse(value)).toMatchObject({
    puzzleProgress: { seen: [stockMate(1).id] },
    sharedPuzzles: { [GUILD]: [{ puzzles: [{ sfen: FORK }] }] },
    dailyPuzzles: { [GUILD]: [{ name: 'aoi' }] },
  });
  await forgetMember(targets, AOI);
  expect([await holding(AOI), await holding(FORK)]).toEqual([[], []]);
  expect(await bestSolvers(store, GUILD, week())).toMatchObject([{ memberId: REN }]);
  await forgetServer(targets, GUILD);
  expect(await holding(GUILD)).toEqual([]);
});
