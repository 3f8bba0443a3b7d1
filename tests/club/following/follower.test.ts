import { expect, onTestFinished, test, vi } from 'vitest';
import { Follower } from '../../../src/club/following/follower.ts';
import { checkCode, issueCode, readAccountName, unlink } from '../../../src/club/following/linking.ts';
import { forgetMember, forgetServer } from '../../../src/club/privacy/erasure.ts';
import { exportMember } from '../../../src/club/privacy/export.ts';
import { GameLoader } from '../../../src/links/loader.ts';
import { MatchHost } from '../../../src/play/hosting/host.ts';
import { addFollow, followerIds } from '../../../src/store/collections/following.ts';
import {
  AOI,
  DAY,
  fakeClock,
  GUILD,
  HOUR,
  log,
  passTime,
  post,
  REN,
  rawEntries,
  reportOf,
  tempStore,
  WEDNESDAY,
} from '../../support/club.ts';
import { ndjson, startLishogi } from '../../support/lishogi.ts';
import { firstMoveSearcher } from '../../support/play.ts';
import { answer, refusalOf } from '../../support/sites.ts';

// The analysis has its own tests, and the command's test runs the real one.
const analyseGame = vi.hoisted(() => vi.fn());
vi.mock('../../../src/analysis/game/analyse.ts', () => ({ analyseGame }));

const MINUTE = 60_000;
const PATIENT = { timeout: 20_000 };
const WHO = { guildId: GUILD, name: 'aoi', language: 'en' };
const withHost = (store) => ({ store, matches: new MatchHost(store, firstMoveSearcher, log) });

async function setUp({ isLinked = true, limits = { member: 20, bot: 500 }, pauseSeconds = 0 } = {}) {
  fakeClock(WEDNESDAY);
  analyseGame.mockReset().mockImplementation(async (game) => reportOf(1, game));
  const { store, place } = tempStore();
  const site = await startLishogi();
  const account = site.addAccount('Aoi');
  const games = new GameLoader({
    ...site.options,
    requestMs: 2000,
    siteLimit: { atOnce: 1, gapMs: 0, maxWaiting: 16, pauseSeconds },
  });
  const messenger = { digest: vi.fn(async () => true), stopped: vi.fn(async () => true) };
  const services = { store, lishogi: games.lishogiInBackground, messenger, limits, log, showsMatch: () => false };
  if (isLinked) await addFollow(store, AOI, { account: 'Aoi', ...WHO });
  return {
    ...{ store, place, site, account, games, messenger, services },
    /** By a new follower each time, as after a restart. */
    visit: (memberId = AOI) => new Follower(services).visit(memberId),
    play(fields = {}, players = ['Aoi', 'rival']) {
      passTime(MINUTE);
      return site.addGame(...players, fields);
    },
    rated: async (memberId = AOI) => (await store.profiles.get(memberId))?.games ?? [],
    start(pace) {
      const follower = new Follower(services, pace).start();
      onTestFinished(() => follower.close());
    },
  };
}

const analysedIds = () => analyseGame.mock.calls.map(([game]) => game.site.slice(-8));

test.each([
  [' @Aoi_1 ', 'Aoi_1'],
  ['Ａｏｉ', 'Aoi'],
  ['star-wars', 'star-wars'],
  ['https://lishogi.org/@/Aoi/all', 'Aoi'],
])('%s names an account', (input, name) => {
  expect(readAccountName(input)).toBe(name);
});

test.each([
  ['https://shogiwars.heroz.jp/users/mypage/aoi', 'follow-other-site'],
  ['将棋ウォーズ aoi', 'follow-other-site'],
  ['81Dojo', 'follow-other-site'],
  ['Shogi Quest: aoi', 'follow-other-site'],
  ['https://lishogi.org/abcd1234', 'follow-bad-name'],
  ['../account', 'follow-bad-name'],
  ['あおい', 'follow-bad-name'],
])('%s is refused as %s', (input, code) => {
  expect(() => readAccountName(input)).toThrow(expect.objectContaining({ code }));
});

test("only a member's own unexpired code links an open account, and only for one member", async () => {
  const { store, games, account, site } = await setUp({ isLinked: false });
  const check = (memberId, code) => checkCode(store, games.lishogi, { memberId, ...WHO }, code);
  const refused = async (...args) => (await refusalOf(check(...args))).code;
  const codeFor = async (memberId, name = 'aoi') => (await issueCode(store, memberId, name)).code;

  expect(await refused(AOI, await codeFor(AOI, 'nobody'))).toBe('follow-no-account');
  account.bio = await codeFor(AOI);
  expect(await refused(REN, account.bio)).toBe('follow-code-expired');
  expect(await refused(REN, await codeFor(REN))).toBe('follow-no-code');
  site.interceptNext(/api\/user/, answer('', 502));
  expect(await refused(AOI, account.bio)).toBe('follow-unreachable');
  account.isClosed = true;
  expect(await refused(AOI, account.bio)).toBe('follow-closed');
  account.isClosed = false;
  passTime(31 * MINUTE);
  expect(await refused(AOI, account.bio)).toBe('follow-code-expired');

  const codes = [await codeFor(AOI), await codeFor(REN)];
  account.bio = `Hello ${codes.join(' ')}`;
  await check(AOI, codes[0]);
  expect(await refused(REN, codes[1])).toBe('follow-taken');
  expect(await followerIds(store)).toEqual([AOI]);
  await unlink(store, AOI);
  await check(REN, codes[1]);
  expect(await store.follows.get(REN)).toMatchObject({ account: 'Aoi', guildId: GUILD });
});

test('rates each game finished since the linking once, for the right side, and skips the rest', async () => {
  const { site, play, visit, rated, store } = await setUp();
  play({ createdAt: WEDNESDAY - HOUR, lastMoveAt: WEDNESDAY - 1 });
  const wanted = [play({ createdAt: WEDNESDAY - MINUTE }), play({}, ['rival', 'AOI'])];
  for (const fields of [{ variant: 'checkshogi' }, { status: 'aborted' }, { status: 'started' }, { plies: 6 }])
    play(fields);
  site.interceptNext(/games\/user/, (response, url) => response.end(ndjson([{}, ...site.listing(url), {}])));
  await visit();
  const asked = site.requests.length;
  await visit();

  expect(site.requests.length - asked).toBe(1);
  expect(site.requests[0].headers['user-agent']).toMatch(/^Kiryoku\/.*bot; follows accounts/);
  expect(analysedIds()).toEqual(wanted.map(({ id }) => id));
  expect(analyseGame.mock.calls[0][2].priority).toBe('background');
  expect((await rated()).map(({ side }) => side)).toEqual(['black', 'white']);
  for (const { reportId } of await rated()) expect(await store.reports.get(reportId)).toMatchObject({ guildId: GUILD });
});

test('rates a long game that ends after newer ones, and one that is listed late', async () => {
  const { play, visit } = await setUp();
  const long = play({ status: 'started' });
  passTime(DAY);
  const quick = play({ status: 'started' });
  await visit();
  quick.status = 'mate';
  const late = play({ createdAt: quick.createdAt - MINUTE });
  await visit();
  passTime(20 * DAY);
  await visit();
  expect(analysedIds()).toEqual([quick.id, late.id]);
  long.status = 'resign';
  passTime(6 * HOUR);
  await visit();
  expect(analysedIds()).toEqual([quick.id, late.id, long.id]);
});

test.each([
  ['breaks', (response, lines) => response.write(ndjson(lines.slice(0, 1)), () => response.destroy())],
  ['stalls', (response, lines) => response.write(ndjson(lines.slice(0, 1)))],
  ['ends inside a line', (response, lines) => response.end(ndjson(lines.slice(0, 2)).slice(0, -20))],
  ['ends between lines', (response, lines) => response.end(ndjson(lines.slice(0, 1)))],
  ['is too large', (response, lines) => response.end(ndjson(lines.slice(0, 1)) + '{}\n'.repeat(2 ** 20))],
])('skips no game when the stream %s', async (_, cut) => {
  const { site, play, visit } = await setUp();
  const games = [play()];
  await visit();
  for (let count = 0; count < 3; count++, passTime(HOUR)) games.push(play());
  site.interceptNext(/games\/user/, (response, url) => cut(response, site.listing(url)));
  await visit();
  await visit();
  expect(analysedIds()).toEqual(games.map(({ id }) => id));
});

test('reads past a page, and keeps the newest hundred of a longer backlog', async () => {
  const { play, visit, store } = await setUp({ limits: { member: 0, bot: 0 } });
  const ids = Array.from({ length: 120 }, () => play({ plies: 0 }).id);
  await visit();
  expect((await store.follows.get(AOI)).waiting.map(({ id }) => id)).toEqual(ids.slice(20));
});

test('a game that cannot be fetched holds up no other, and is tried again', async () => {
  const { site, play, visit } = await setUp();
  const [first, second] = [play(), play()];
  site.interceptNext(/export/, answer('', 500));
  await visit();
  passTime(15 * MINUTE);
  await visit();
  expect(analysedIds()).toEqual([second.id, first.id]);
});

test('a game is counted once whether the member posts it before or after', async () => {
  const { play, visit, store, games, rated, messenger } = await setUp();
  const postLink = async ({ id }) => post(store, reportOf(1, await games.fromLink(`https://lishogi.org/${id}`)));
  const [before, after] = [play(), play()];
  await postLink(before);
  await visit();
  expect(await postLink(after)).toEqual({ profile: 'again', board: 'again' });
  expect(analysedIds()).toEqual([after.id]);
  expect(await rated()).toHaveLength(2);
  expect(messenger.digest.mock.calls[0][1]).toHaveLength(1);
});

test('a game whose counting was interrupted is not analysed or counted again', async () => {
  const { play, visit, store, rated, messenger } = await setUp();
  play();
  vi.spyOn(store.servers, 'get').mockRejectedValueOnce(new Error('interrupted'));
  await visit();
  expect(messenger.digest).not.toHaveBeenCalled();
  passTime(HOUR);
  await visit();
  expect([analysedIds().length, (await rated()).length, (await store.reportIds.get(AOI)).length]).toEqual([1, 1, 1]);
  expect(messenger.digest.mock.calls[0][1]).toHaveLength(1);
});

test('a game that shows a match under way waits for its end', async () => {
  const { play, visit, services, rated } = await setUp();
  play();
  await new Follower({ ...services, showsMatch: () => true }).visit(AOI);
  expect(analyseGame).not.toHaveBeenCalled();
  passTime(HOUR);
  await visit();
  expect(await rated()).toHaveLength(1);
});

test("games over a member's cap or the bot's wait for the next day", async () => {
  const { site, play, visit, store, rated } = await setUp({ limits: { member: 2, bot: 3 } });
  site.addAccount('Ren');
  await addFollow(store, REN, { account: 'Ren', ...WHO });
  for (let count = 0; count < 3; count++) play({}, ['Aoi', 'Ren']);
  for (const expected of [
    [2, 1],
    [3, 3],
  ]) {
    for (const memberId of [AOI, AOI, REN, REN]) await visit(memberId);
    expect([(await rated(AOI)).length, (await rated(REN)).length]).toEqual(expected);
    passTime(DAY);
  }
});

test('sends at most a digest a day, carries a failed one over, and stops when one is refused', async () => {
  const { play, visit, messenger, rated } = await setUp();
  messenger.digest.mockResolvedValueOnce(true).mockRejectedValueOnce(new Error('down')).mockResolvedValueOnce(false);
  for (const hours of [0, 23, 1, 1, 23, 48]) {
    passTime(hours * HOUR);
    play();
    await visit();
  }
  expect(messenger.digest.mock.calls.map(([, reports]) => reports.length)).toEqual([1, 2, 4]);
  expect(await rated()).toHaveLength(6);
});

test.each([
  ['closed', { isClosed: true }],
  ['missing', { isGone: true }],
  ['missing', { username: 'NewName' }],
])('tells once that an account is %s, and stops: %o', async (reason, change) => {
  const { site, account, visit, messenger, store } = await setUp();
  Object.assign(account, change);
  for (let day = 0; day < 3; day++, passTime(DAY)) await visit();
  const asked = site.requests.length;
  await visit();
  expect(messenger.stopped.mock.calls).toEqual([[{ memberId: AOI, language: 'en', account: 'Aoi' }, reason]]);
  expect(site.requests).toHaveLength(asked);
  expect(await followerIds(store)).toEqual([]);
});

test('goes on after a passing 404 and a change of capitals', async () => {
  const { account, play, visit, store, rated } = await setUp();
  play();
  account.isGone = true;
  await visit();
  Object.assign(account, { isGone: false, username: 'AOI' });
  passTime(DAY);
  await visit();
  expect(await rated()).toHaveLength(1);
  expect((await store.follows.get(AOI)).account).toBe('AOI');
});

test("a 429 pauses members' links too, and is remembered by a follower that starts later", async () => {
  const { site, play, visit, games, store, services, rated } = await setUp({ pauseSeconds: 60 });
  const { id } = play();
  site.interceptNext(/export/, answer('{"error":"Too many requests"}', 429));
  await visit();
  const asked = site.requests.length;
  expect((await refusalOf(games.fromLink(`https://lishogi.org/${id}`))).code).toBe('link-rate-limited');
  expect(site.requests).toHaveLength(asked);
  expect((await store.followUsage.get('bot')).pausedUntil).toBe(Date.now() + MINUTE);

  passTime(MINUTE - 500);
  const startedAt = performance.now();
  const restarted = new Follower({ ...services, lishogi: new GameLoader(site.options).lishogiInBackground }).start();
  onTestFinished(() => restarted.close());
  await vi.waitFor(async () => expect(await rated()).toHaveLength(1), { ...PATIENT, interval: 200 });
  expect(site.requests[asked].at - startedAt).toBeGreaterThan(250);
});

test("one request at a time goes to lishogi, and members' links go first", async () => {
  const { site, play, games } = await setUp();
  const ids = [play().id, play().id];
  let release: () => void;
  site.interceptNext(/export/, (_response, _url, _request, carryOn) => {
    release = carryOn;
  });
  const first = games.fromLink(`https://lishogi.org/${ids[0]}`);
  await expect.poll(() => release, PATIENT).toBeDefined();
  const listing = games.lishogiInBackground.account('Aoi');
  const second = games.fromLink(`https://lishogi.org/${ids[1]}`);
  await new Promise((resolve) => setTimeout(resolve, 50));
  expect(site.requests).toHaveLength(1);
  release();
  await Promise.all([first, listing, second]);
  expect(site.urls().map((url) => new URL(url).pathname.split('/').at(-1))).toEqual([...ids, 'Aoi']);
});

test('a round visits every account once', async () => {
  const { site, store, start } = await setUp({ isLinked: false });
  const names = Array.from({ length: 30 }, (_, index) => `player${index}`);
  for (const account of names) {
    site.addAccount(account);
    await addFollow(store, `id-${account}`, { account, ...WHO });
  }
  start({ roundMs: 0, gapMs: 1 });
  await expect.poll(() => site.requests.length, PATIENT).toBeGreaterThan(30);
  expect(
    site
      .urls()
      .slice(0, 30)
      .map((url) => /player\d+/.exec(url)[0])
      .sort(),
  ).toEqual(names.sort());
});

test.each([
  ['unlinking', (store) => unlink(store, AOI)],
  ['/forget', (store) => forgetMember(withHost(store), AOI)],
  ["the server's removal", (store) => forgetServer(withHost(store), GUILD)],
])('%s during an analysis stops it all, and nothing is stored', async (_, stop) => {
  const { site, play, visit, store, place, messenger } = await setUp();
  play();
  play();
  analyseGame.mockImplementationOnce(async (game) => {
    await stop(store);
    return reportOf(1, game);
  });
  await visit();
  const asked = site.requests.length;
  await visit();
  expect([analysedIds().length, site.requests.length, messenger.digest.mock.calls.length]).toEqual([1, asked, 0]);
  expect((await rawEntries(place)).filter((entry) => /aoi|report|profiles/i.test(entry))).toEqual([]);
});

test('unlinking withdraws the searches under way', async () => {
  const { play, visit, store } = await setUp();
  play();
  analyseGame.mockImplementationOnce(() => unlink(store, AOI).then(() => new Promise(() => {})));
  await visit();
  expect(analyseGame.mock.calls[0][2].signal.aborted).toBe(true);
});

test('the export has the link and the code, and /forget leaves neither', async () => {
  const { play, visit, store, place } = await setUp();
  play();
  await visit();
  const { code } = await issueCode(store, AOI, 'other');
  const { value } = await exportMember(store, AOI)[Symbol.asyncIterator]().next();
  expect(JSON.parse(value)).toMatchObject({ following: { account: 'Aoi' }, followingCode: { code } });
  await forgetMember(withHost(store), AOI);
  expect((await rawEntries(place)).filter((entry) => entry.includes(AOI) || /aoi/i.test(entry))).toEqual([]);
});
