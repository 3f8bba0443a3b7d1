import { createHash } from 'node:crypto';
import { accessSync, constants, existsSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { cluesOf } from '../analysis/strength/clues.ts';
import { cluesFor, whyUnrated } from '../analysis/strength/estimator.ts';
import { calibrationFor, type LabelledClues, LOWEST_LABEL, MIN_PLAYERS } from '../analysis/strength/fit.ts';
import { Skims, skimKey } from '../analysis/strength/skims.ts';
import { type Game, SIDES, type Side } from '../kifu/game.ts';
import { parseRank } from '../kifu/rank.ts';
import { TEXT } from '../language.ts';
import { Refusal } from '../refusal.ts';
import type { Settings } from '../settings.ts';
import { calibrationPath, formatCalibration } from '../usi/calibration.ts';
import { type EngineProfile, loadProfile } from '../usi/profile.ts';
import { gamesIn } from './labelled-games.ts';
import { withProgress } from './progress.ts';
import { openSearcher } from './searcher.ts';
import { print } from './terminal.ts';

/** More games of one player would cost time and add little. */
const GAMES_A_PLAYER = 10;
const MAX_GAMES = 5000;

interface Lesson {
  game: Game;
  sides: { side: Side; player: string; rank: number }[];
}

async function lessonsIn(games: AsyncIterable<Game>): Promise<Lesson[]> {
  const lessons = new Map<string, Lesson>();
  const counts = new Map<string, number>();
  for await (const game of games) {
    const key = skimKey(game);
    if (lessons.has(key)) continue;
    const sides = SIDES.flatMap((side) => {
      const { name: player, rank: written = '' } = game[side];
      const rank = parseRank(written);
      if (!player || rank === undefined || rank < LOWEST_LABEL || whyUnrated(game, side)) return [];
      const count = (counts.get(player) ?? 0) + 1;
      counts.set(player, count);
      return count <= GAMES_A_PLAYER ? { side, player, rank } : [];
    });
    if (sides.length > 0) lessons.set(key, { game, sides });
    if (lessons.size === MAX_GAMES) break;
  }
  if (counts.size >= MIN_PLAYERS) return [...lessons.values()];
  throw new Refusal('too-few-players', TEXT.calibrate.tooFewPlayers(MIN_PLAYERS, counts.size));
}

/** Checked before the hours of searching, not after. */
function checkTarget(path: string, { folder }: EngineProfile, replace: boolean): void {
  if (!replace && existsSync(path)) {
    throw new Refusal('already-calibrated', TEXT.calibrate.exists(path));
  }
  try {
    accessSync(folder, constants.W_OK);
  } catch (cause) {
    const text = TEXT.calibrate.unwritableFolder(folder);
    throw new Refusal('unwritable-folder', text, { cause });
  }
}

async function examplesOf(lessons: readonly Lesson[], profile: EngineProfile, settings: Settings, signal: AbortSignal) {
  const searcher = openSearcher(settings);
  const budget = createHash('sha1').update(JSON.stringify([profile.command, profile.budget]));
  const examples: LabelledClues[] = [];
  try {
    const skims = new Skims(join(settings.dataDir, `skims-${budget.digest('hex')}.jsonl`), searcher);
    await withProgress(TEXT.terminal.analysing[settings.language], async (onProgress) => {
      for (const [index, { game, sides }] of lessons.entries()) {
        const skim = await skims.of(game, { owner: 'terminal', priority: 'report', signal });
        const clues = cluesOf(game, skim, searcher.engine.scale);
        for (const { side, ...label } of sides) examples.push({ ...label, clues: cluesFor(clues, side) });
        onProgress(index + 1, lessons.length);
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
  const lessons = await lessonsIn(gamesIn(paths, language, signal));
  const calibration = calibrationFor(profile.budget, await examplesOf(lessons, profile, settings, signal));
  if (!calibration) {
    throw new Refusal('no-signal', TEXT.calibrate.noSignal);
  }
  writeFileSync(`${path}.part`, formatCalibration(calibration));
  renameSync(`${path}.part`, path);
  const { players, estimator } = calibration;
  const error = Math.sqrt(estimator.gameVariance + estimator.playerVariance).toFixed(1);
  const done = TEXT.calibrate.done(players, error, path);
  print(done[language]);
}
