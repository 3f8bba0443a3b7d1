import { createHash } from 'node:crypto';
import { accessSync, constants, createReadStream, existsSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { z } from 'zod';
import { whyUnrated } from '../analysis/strength/evidence.ts';
import { calibrationFor, type LabelledStats, LOWEST_LABEL, MIN_PLAYERS } from '../analysis/strength/fit.ts';
import { moveStatsOf } from '../analysis/strength/moves.ts';
import { gameKey, QuickSearchCache } from '../analysis/strength/search-cache.ts';
import { openSearcher } from '../app/engines.ts';
import type { Settings } from '../app/settings.ts';
import { readRecord } from '../kifu/read.ts';
import { type Language, TEXT } from '../locales/index.ts';
import { Refusal } from '../shared/refusal.ts';
import { type Game, SIDES, type Side } from '../shogi/game.ts';
import { parseRank } from '../shogi/ranks.ts';
import { calibrationPath, formatCalibration } from '../usi/calibration.ts';
import { type EngineProfile, loadProfile } from '../usi/profile.ts';
import { findRecords, InputReader, unreadable } from './input.ts';
import { print, warn, withProgress } from './terminal.ts';

const SIDE = z.object({ player: z.string(), rank: z.string().optional() });
const LINE = z.object({ moves: z.string(), black: SIDE, white: SIDE });

/** Undefined for a game with no rank, which is not worth replaying. */
function gameOfLine(line: string): Game | undefined {
  let parsed: z.output<typeof LINE>;
  try {
    parsed = LINE.parse(JSON.parse(line));
  } catch (cause) {
    throw new Refusal('bad-line', TEXT.calibrate.badLine, { cause });
  }
  const { moves, black, white } = parsed;
  if (!black.rank && !white.rank) return undefined;
  return {
    ...readRecord(Buffer.from(`position startpos moves ${moves}`)),
    black: { name: black.player, rank: black.rank },
    white: { name: white.player, rank: white.rank },
  };
}

type Source = [place: string, read: () => Promise<Game | undefined>];

async function* linesOf(path: string): AsyncGenerator<Source> {
  let number = 0;
  try {
    for await (const line of createInterface({ input: createReadStream(path), crlfDelay: Infinity })) {
      number++;
      // trim() also drops a byte order mark.
      if (line.trim()) yield [`${path}:${number}`, async () => gameOfLine(line.trim())];
    }
  } catch (error) {
    yield [path, () => Promise.reject(unreadable(error))];
  }
}

async function* sourcesIn(paths: readonly string[], reader: InputReader, signal: AbortSignal): AsyncGenerator<Source> {
  for await (const found of findRecords(paths)) {
    if (found.kind === 'failure') yield [found.path, () => Promise.reject(found.refusal)];
    if (found.kind !== 'record') continue;
    if (/\.jsonl$/i.test(found.path)) yield* linesOf(found.path);
    else yield [found.path, () => reader.read(found.path, signal)];
  }
}

/** From records, folders of records and `.jsonl` files. What cannot be read is named on standard error and left out. */
async function* gamesIn(paths: readonly string[], language: Language, signal: AbortSignal): AsyncGenerator<Game> {
  const reader = new InputReader(language);
  try {
    for await (const [place, read] of sourcesIn(paths, reader, signal)) {
      signal.throwIfAborted();
      const game = await read().catch((error) => {
        if (!(error instanceof Refusal)) throw error;
        warn(`${place}: ${error.text[language]}`);
      });
      if (game) yield game;
    }
  } finally {
    reader.close();
  }
}

/** More games of one player would cost time and add little. */
const GAMES_A_PLAYER = 10;
const MAX_GAMES = 5000;

interface RankedGame {
  game: Game;
  sides: { side: Side; player: string; rank: number }[];
}

async function rankedGamesIn(games: AsyncIterable<Game>): Promise<RankedGame[]> {
  const rankedGames = new Map<string, RankedGame>();
  const counts = new Map<string, number>();
  for await (const game of games) {
    const key = gameKey(game);
    if (rankedGames.has(key)) continue;
    const sides = SIDES.flatMap((side) => {
      const { name: player, rank: written = '' } = game[side];
      const rank = parseRank(written);
      if (!player || rank === undefined || rank < LOWEST_LABEL || whyUnrated(game, side)) return [];
      const count = (counts.get(player) ?? 0) + 1;
      counts.set(player, count);
      return count <= GAMES_A_PLAYER ? { side, player, rank } : [];
    });
    if (sides.length > 0) rankedGames.set(key, { game, sides });
    if (rankedGames.size === MAX_GAMES) break;
  }
  if (counts.size >= MIN_PLAYERS) return [...rankedGames.values()];
  throw new Refusal('too-few-players', TEXT.calibrate.tooFewPlayers(MIN_PLAYERS, counts.size));
}

/** Checked before the hours of searching, not after. */
function checkTarget(path: string, { folder }: EngineProfile, replace: boolean): void {
  if (!replace && existsSync(path)) throw new Refusal('already-calibrated', TEXT.calibrate.exists(path));
  try {
    accessSync(folder, constants.W_OK);
  } catch (cause) {
    throw new Refusal('unwritable-folder', TEXT.calibrate.unwritableFolder(folder), { cause });
  }
}

async function examplesOf(games: RankedGame[], profile: EngineProfile, settings: Settings, signal: AbortSignal) {
  const searcher = openSearcher(settings);
  const budget = createHash('sha1').update(JSON.stringify([profile.command, profile.budget]));
  const examples: LabelledStats[] = [];
  try {
    // The file keeps its name from earlier releases, so that their searches are reused.
    const cache = new QuickSearchCache(join(settings.dataDir, `skims-${budget.digest('hex')}.jsonl`), searcher);
    await withProgress(TEXT.terminal.analysing[settings.language], async (onProgress) => {
      for (const [index, { game, sides }] of games.entries()) {
        const quickSearches = await cache.of(game, { owner: 'terminal', priority: 'report', signal });
        for (const { side, ...label } of sides) {
          examples.push({ ...label, stats: moveStatsOf(game, side, quickSearches, searcher.engine.scale) });
        }
        onProgress(index + 1, games.length);
      }
    });
  } finally {
    await searcher.close();
  }
  return examples;
}

/** `kiryoku calibrate`: fits the rank estimator to an engine, and saves it beside the engine's profile. */
export async function calibrate(paths: string[], { replace = false }, settings: Settings, signal: AbortSignal) {
  const { language } = settings;
  const profile = loadProfile(settings.engine);
  const path = calibrationPath(profile.path);
  checkTarget(path, profile, replace);
  const rankedGames = await rankedGamesIn(gamesIn(paths, language, signal));
  const calibration = calibrationFor(profile.budget, await examplesOf(rankedGames, profile, settings, signal));
  if (!calibration) throw new Refusal('no-signal', TEXT.calibrate.noSignal);
  writeFileSync(`${path}.part`, formatCalibration(calibration));
  renameSync(`${path}.part`, path);
  const { players, estimator } = calibration;
  const error = Math.sqrt(estimator.gameVariance + estimator.playerVariance).toFixed(1);
  print(TEXT.calibrate.done(players, error, path)[language]);
}
