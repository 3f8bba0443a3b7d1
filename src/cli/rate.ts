import { join } from 'node:path';
import { poolSides, sidesOf } from '../analysis/game/mean-loss.ts';
import type { SideReport } from '../analysis/game/report.ts';
import type { OnProgress } from '../analysis/game/search.ts';
import { openSearcher } from '../app/engines.ts';
import type { Settings } from '../app/settings.ts';
import { gameOrThrow, type ListedGame, listedRefusal, listOf } from '../kifu/games.ts';
import { TEXT } from '../locales/index.ts';
import { PACKAGE_ROOT } from '../shared/package.ts';
import { Refusal } from '../shared/refusal.ts';
import { shorten } from '../shared/text.ts';
import { type PieceStyle, USUAL_NOTATION, type View } from '../shogi/notation.ts';
import { InputReader } from './input.ts';
import { pooledJson, pooledLines, refusalJson, reportJson, warningsJson } from './output.ts';
import { type Analysis, analyseInput, printPosition } from './position.ts';
import { reportLines } from './report-lines.ts';
import { print, printJson, warn, withProgress } from './terminal.ts';

const DEFAULT_OUT = 'kiryoku-reports';
/** A link may hold a whole game. */
const INPUT_SHOWN = 200;

export interface RateOptions {
  pieces: PieceStyle;
  json?: boolean;
  player?: string;
  out?: string;
}

/** Where a game is: an input, and its place there if the input holds several. */
interface Place {
  input: string;
  game?: { number: number; file: string | null };
}

const nameOf = ({ input, game }: Place): string =>
  shorten([input, game && `#${game.number}`, game?.file].filter(Boolean).join(' '), INPUT_SHOWN);

function printRefusal(place: Place, error: unknown, { language }: Settings): Refusal {
  if (!(error instanceof Refusal)) throw error;
  const [first, ...more] = error.text[language].split('\n');
  warn(`${nameOf(place)}: ${first}`, ...more);
  process.exitCode = 1;
  return error;
}

/** Prints and saves one report. It is printed even if it cannot be saved. */
async function printReport(place: Place, report: Analysis, options: RateOptions, settings: Settings): Promise<void> {
  const { json, player, pieces, out = json ? undefined : DEFAULT_OUT } = options;
  const { language } = settings;
  if (report.position) {
    const onSaveError = (error: unknown) => printRefusal(place, error, settings);
    return printPosition(place, report, report.position, { json, out, pieces, language, onSaveError });
  }
  const [own = null] = player === undefined ? [] : sidesOf(report.game, player);
  const view: View = { language, notation: USUAL_NOTATION[language], pieces, viewpoint: own ?? 'black' };
  for (const { text } of report.game.warnings ?? []) warn(`${nameOf(place)}: ${text[language]}`);

  let folder: string | null = null;
  try {
    const name = place.game?.file ?? place.input;
    if (out !== undefined) folder = await (await import('./save.ts')).saveReport(out, name, report, view, own);
  } catch (error) {
    printRefusal(place, error, settings);
  }
  if (json)
    return printJson({
      ...place,
      ...reportJson(place.input, report, folder, language),
      ...warningsJson(report.game, language),
    });
  print(...reportLines(report, own, view));
  if (folder) print(TEXT.terminal.openReview[language], TEXT.terminal.savedIn[language] + folder);
}

function printPooled(player: string, played: SideReport[][], { json }: RateOptions, { language }: Settings): void {
  const pooled = poolSides(player, played);
  if (json) printJson(pooledJson(pooled));
  if (pooled.games === 0) throw new Refusal('no-such-player', TEXT.terminal.noSuchPlayer(player));
  if (!json) print('', ...pooledLines(pooled, language));
}

/** `kiryoku rate`: a report for each game, in order. A refused one fails the exit code, and the rest go on. */
export async function rate(inputs: string[], options: RateOptions, settings: Settings, signal: AbortSignal) {
  const { json, player } = options;
  const { language } = settings;
  const pool = openSearcher(settings);
  const reader = new InputReader(language);
  const played: SideReport[][] = [];

  /** A game's analysis, which starts when it is first asked for. */
  function jobOf(place: Place, listed: ListedGame) {
    const ticket = { owner: 'terminal', priority: 'report', signal } as const;
    let onProgress: OnProgress | undefined;
    let analysed: Promise<Analysis> | undefined;
    const run = async () => analyseInput(gameOrThrow(listed), pool, ticket, (...step) => onProgress?.(...step));
    function analyse(watcher?: OnProgress): Promise<Analysis> {
      onProgress = watcher ?? onProgress;
      analysed ??= run();
      return analysed;
    }
    return { place, analyse };
  }

  async function jobsIn(input: string) {
    const games = await reader.readAll(input, signal).then(listOf, (error) => {
      signal.throwIfAborted();
      return [listedRefusal(error)];
    });
    const placeOf = (file: string | null, nth: number) =>
      games.length > 1 ? { input, game: { number: nth + 1, file } } : { input };
    return games.map((listed, nth) => jobOf(placeOf(listed.file ?? null, nth), listed));
  }

  try {
    let ahead: ReturnType<typeof jobsIn> | undefined;
    for (const [index, input] of inputs.entries()) {
      const jobs = await (ahead ?? jobsIn(input));
      ahead = undefined;
      for (const [nth, { place, analyse }] of jobs.entries()) {
        const isOneOfMany = inputs.length > 1 || jobs.length > 1;
        const count = jobs.length > 1 ? `${nth + 1}/${jobs.length}` : `${index + 1}/${inputs.length}`;
        try {
          const report = await withProgress(
            TEXT.terminal.analysing[language] + (isOneOfMany ? ` ${count}` : ''),
            (onProgress) => {
              const analysed = analyse(onProgress);
              // The next game starts early, so that no engine is idle during the last searches of this one.
              // Standard input may have to prompt, so it waits for its turn. A failure is reported in its turn too.
              const next = inputs[index + 1];
              if (nth === jobs.length - 1 && next !== undefined && next !== '-') ahead = jobsIn(next);
              (jobs[nth + 1]?.analyse() ?? ahead?.then(([first]) => first?.analyse()))?.catch(() => {});
              return analysed;
            },
          );
          if (!json && isOneOfMany) print(...(index + nth > 0 ? [''] : []), `== ${nameOf(place)} ==`);
          await printReport(place, report, options, settings);
          if (player !== undefined) played.push(sidesOf(report.game, player).map((side) => report[side]));
        } catch (error) {
          signal.throwIfAborted();
          const refusal = printRefusal(place, error, settings);
          if (json) printJson({ ...place, ...refusalJson(input, refusal, language) });
        }
      }
    }
    if (player !== undefined) printPooled(player, played, options, settings);
  } finally {
    reader.close();
    await pool.close();
  }
}

const SAMPLE = join(PACKAGE_ROOT, 'samples', 'fourth-file-rook.kif');

/** What `npm start` does before there is a token. */
export async function showSample({ out }: { out?: string }, settings: Settings, signal: AbortSignal): Promise<void> {
  print(TEXT.terminal.sampleIntroduction[settings.language], '');
  await rate([SAMPLE], { pieces: 'kanji', out }, settings, signal);
  print('', ...TEXT.terminal.nextSteps[settings.language]);
}
