import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import Keyv from 'keyv';
import { onTestFinished, vi } from 'vitest';
import { changedServer } from '../../src/club/leaderboard/calendar.ts';
import { countGame } from '../../src/club/profile/counting.ts';
import { createLog } from '../../src/shared/log.ts';
import { NAMESPACE } from '../../src/store/adapter.ts';
import { openAdapter, openForReading } from '../../src/store/backend.ts';
import { Collection } from '../../src/store/collection.ts';
import { NEW_SERVER } from '../../src/store/records.ts';
import { openStore } from '../../src/store/store.ts';
import { sideOf } from './example-report.ts';
import { randomGame } from './random-games.ts';

export const [HOUR, DAY] = [3_600_000, 86_400_000];
/** Two days into a week of the usual schedule. */
export const WEDNESDAY = Date.parse('2027-01-06T09:00Z');
export const GUILD = '900000000000000001';
export const [AOI, REN] = ['100000000000000001', '100000000000000002'];

export const log = createLog('silent');

export function fakeClock(now: number, toFake = ['Date']) {
  vi.useFakeTimers({ now, toFake });
  onTestFinished(() => vi.useRealTimers());
}

export const passTime = (ms: number) => vi.setSystemTime(Date.now() + ms);

/** It lasts for the current test. */
export function tempStore(settings = {}) {
  const place = { dataDir: mkdtempSync(join(tmpdir(), 'kiryoku-club-')), reportDays: 90, language: 'en', ...settings };
  const store = openStore(place, log);
  onTestFinished(async () => {
    await store.close();
    rmSync(place.dataDir, { recursive: true });
  });
  return { store, place };
}

export const openKeyv = (place) => new Keyv({ store: openAdapter(place), namespace: NAMESPACE, throwOnErrors: true });

/** A collection outside the registry. */
export const collectionIn = (keyv, { name = 'notes', upgrades = [], lifetimeMs = Infinity } = {}) =>
  new Collection(keyv, { name, upgrades, lifetimeMs: () => lifetimeMs });

/** Every key and value as it is stored, expired or not. */
export async function rawEntries(place) {
  const adapter = openForReading(place);
  const entries: string[] = [];
  for await (const [key, json] of adapter.entries()) entries.push(`${key} ${json}`);
  await adapter.disconnect();
  return entries;
}

export const evidenceOf = (rank: number) => ({ rank, gameVariance: 6, playerVariance: 1, version: 2 });

const games = new Map();

/** A report on a legal game that is the same for a seed, in which both sides play at `rank` and make no mistake. */
export function reportOf(seed: number, { rank = 1, plies = 52, side = {}, ...details } = {}) {
  if (!games.has(seed)) games.set(seed, randomGame(seed, { plies: 52 }));
  const game = { ...games.get(seed), moves: games.get(seed).moves.slice(0, plies), ...details };
  const moves = game.moves.map(({ usi }, index) => ({
    ...{ ply: index + 1, side: index % 2 ? 'white' : 'black' },
    ...{ usi, best: usi, label: null, loss: 0 },
  }));
  const own = sideOf({ moves: moves.length >> 1, evidence: evidenceOf(rank), unrated: null, ...side });
  return { game, engine: 'Example', winRates: [50, ...moves.map(() => 50)], moves, black: own, white: own };
}

let reports = 0;

/** Stores and counts a report, as /rate does. */
export async function post(store, report, how = {}) {
  const claim = { side: 'black', origin: 'posted', memberId: AOI, name: 'aoi', guildId: GUILD, ...how };
  const { memberId, guildId, side } = claim;
  const reportId = `report-${reports++}`;
  await store.addReport(reportId, { report, memberId, guildId, side, createdAt: new Date().toISOString() });
  return countGame(store, { ...claim, report, reportId });
}

export const setServer = (store, changes, guildId = GUILD, now = Date.now()) =>
  store.servers.update(guildId, (server = NEW_SERVER) => changedServer(server, changes, now));
