// What a leaderboard and a profile cost in stores of two sizes, beside a scan of the same store.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Command } from 'commander';
import { median, quantile } from 'simple-statistics';
import type { PlayedGame } from '../../src/analysis/game/played-game.ts';
import { loadSettings } from '../../src/app/settings.ts';
import { serverOf, weeksOf } from '../../src/club/leaderboard/calendar.ts';
import { addEntry } from '../../src/club/leaderboard/entries.ts';
import { standingsOf } from '../../src/club/leaderboard/standings.ts';
import { profileOf } from '../../src/club/profile/profile.ts';
import { createLog } from '../../src/shared/log.ts';
import { WEEK_MS } from '../../src/shared/time.ts';
import { START_SFEN } from '../../src/shogi/game.ts';
import { openAdapter } from '../../src/store/backend.ts';
import { liveEntries } from '../../src/store/backup.ts';
import { NEW_SERVER } from '../../src/store/records.ts';
import { openStore, type Store } from '../../src/store/store.ts';
import { run, wholeNumber } from '../support/command.ts';
import { formatInterval, resample } from '../support/statistics.ts';

const SIZES = [2000, 20_000];
const CLUB = { members: 25, weeks: 5, gamesAWeek: 4 };
const GAMES_A_SERVER = CLUB.members * CLUB.weeks * CLUB.gamesAWeek;
const SCANS = 5;

/** As large as a real one, with a strength that varies from game to game. */
function madeUpGame(number: number, playedAt: number): PlayedGame {
  const puzzle = { sfen: START_SFEN, played: '7g7f', loss: 25, reason: null, isSolved: false };
  return {
    ...{ id: `${number}`, signature: `${number}`.padEnd(110, '.'), side: 'black', origin: 'posted', playedAt },
    ...{ hasWon: true, moves: 55, unrated: null, missedMates: 0 },
    evidence: { rank: 4 * Math.sin(number), gameVariance: 6, playerVariance: 1 },
    losses: { opening: 10, middle: 50, endgame: 40, 'missed-mate': 0 },
    puzzles: [51, 71].map((ply) => ({ ...puzzle, ply, line: ['2g2f', '8c8d', '2f2e', '8d8e', '6i7h'] })),
  };
}

async function addServer(store: Store, guildId: string, now: number): Promise<void> {
  await store.servers.set(guildId, NEW_SERVER);
  for (let member = 0; member < CLUB.members; member++) {
    const memberId = `${guildId}-${member}`;
    const games = Array.from({ length: CLUB.weeks * CLUB.gamesAWeek }, (_, index) =>
      madeUpGame(100 * member + index, now - (CLUB.weeks - 1 - Math.floor(index / CLUB.gamesAWeek)) * WEEK_MS),
    );
    await store.link(memberId, guildId);
    await store.profiles.set(memberId, { games, assisted: [] });
    const own = { memberId, name: memberId, reportId: 'gone', isStruck: false, isHidden: false };
    for (const { id, signature, side, origin, evidence, moves, playedAt: enteredAt } of games) {
      const admission = await addEntry(store, guildId, {
        id,
        signature,
        side,
        origin,
        evidence,
        moves,
        enteredAt,
        ...own,
      });
      if (admission !== 'entered') throw new Error(`A made-up game was not entered: ${admission}`);
    }
  }
}

async function fill(folder: string, games: number, now: number) {
  const settings = loadSettings({ KIRYOKU_DATA_DIR: `${games}` }, folder);
  const store = openStore(settings, createLog('error'));
  const servers = games / GAMES_A_SERVER;
  for (let server = 0; server < servers; server++) await addServer(store, `${server}`, now);
  // Each round asks of another server, so that the larger store gains nothing from a warm cache.
  const serverIn = (round: number) => `${(round * 37) % servers}`;
  const jobs = {
    async leaderboard(round: number) {
      const server = await serverOf(store, serverIn(round));
      return (await standingsOf(store, serverIn(round), server, weeksOf(server.calendar, now)[0])).strongest.length;
    },
    profile: async (round: number) =>
      profileOf((await store.profiles.get(`${serverIn(round)}-${round % CLUB.members}`))?.games ?? []).rated,
    async scan() {
      const adapter = openAdapter(settings, 'read');
      let values = 0;
      for await (const _ of liveEntries(adapter)) values++;
      await adapter.disconnect();
      return values;
    },
  };
  return { store, jobs };
}

async function measure({ rounds }: { rounds: number }): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), 'kiryoku-bench-'));
  const now = Date.now();
  const clubs = await Promise.all(SIZES.map((games) => fill(folder, games, now)));
  try {
    console.log(`| | ${SIZES.map((games) => `${games} games, ms`).join(' | ')} | Ratio (95%) |`);
    for (const job of ['leaderboard', 'profile', 'scan'] as const) {
      const pairs: number[][] = [];
      for (let round = 0; round < (job === 'scan' ? SCANS : rounds); round++) {
        const pair: number[] = [];
        for (const [index, { jobs }] of round % 2 ? [...clubs.entries()].reverse() : clubs.entries()) {
          const started = performance.now();
          if ((await jobs[job](round)) === 0) throw new Error(`The ${job} found nothing`);
          pair[index] = performance.now() - started;
        }
        pairs.push(pair);
      }
      const middle = (sample: number[][], size: number) => median(sample.map((pair) => pair[size] ?? 0));
      const ratioOf = (sample: number[][]) => middle(sample, 1) / middle(sample, 0);
      const ratios = resample(pairs, 1000).map(ratioOf);
      const ratio = { value: ratioOf(pairs), low: quantile(ratios, 0.025), high: quantile(ratios, 0.975) };
      console.log(
        `| ${job} | ${SIZES.map((_, size) => middle(pairs, size).toFixed(2)).join(' | ')} | ${formatInterval(ratio, 2)} |`,
      );
    }
  } finally {
    await Promise.all(clubs.map(({ store }) => store.close()));
    rmSync(folder, { recursive: true });
  }
}

await run(
  new Command('club')
    .description('Time a leaderboard and a profile with 2,000 and 20,000 games in the store')
    .option('--rounds <n>', 'how often each is timed in each store', wholeNumber, 500)
    .action(measure),
);
