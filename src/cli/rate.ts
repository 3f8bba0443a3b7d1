import { join } from 'node:path';
import { analyseGame } from '../analysis/game/analyse.ts';
import { poolSides, sidesOf } from '../analysis/game/mean-loss.ts';
import type { Report, SideReport } from '../analysis/game/report.ts';
import type { OnProgress } from '../analysis/game/search.ts';
import { openSearcher } from '../app/engines.ts';
import type { Settings } from '../app/settings.ts';
import { TEXT } from '../locales/index.ts';
import { PACKAGE_ROOT } from '../shared/package.ts';
import { Refusal } from '../shared/refusal.ts';
import { shorten } from '../shared/text.ts';
import { type PieceStyle, USUAL_NOTATION, type View } from '../shogi/notation.ts';
import { InputReader } from './input.ts';
import { pooledJson, pooledLines, refusalJson, reportJson, reportLines } from './output.ts';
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

function printRefusal(input: string, error: unknown, { language }: Settings): Refusal {
  if (!(error instanceof Refusal)) throw error;
  warn(`${shorten(input, INPUT_SHOWN)}: ${error.text[language]}`);
  process.exitCode = 1;
  return error;
}

/** Prints and saves one report. It is printed even if it cannot be saved. */
async function printReport(input: string, report: Report, options: RateOptions, settings: Settings): Promise<void> {
  const { json, player, pieces, out = json ? undefined : DEFAULT_OUT } = options;
  const { language } = settings;
  const [viewpoint = 'black'] = player === undefined ? [] : sidesOf(report.game, player);
  const view: View = { language, notation: USUAL_NOTATION[language], pieces, viewpoint };

  let folder: string | null = null;
  try {
    if (out !== undefined) folder = await (await import('./save.ts')).saveReport(out, input, report, view);
  } catch (error) {
    printRefusal(input, error, settings);
  }
  if (json) return printJson(reportJson(input, report, folder));
  print(...reportLines(report, view));
  if (folder) print(TEXT.terminal.savedIn[language] + folder);
}

function printPooled(player: string, played: SideReport[][], { json }: RateOptions, { language }: Settings): void {
  const pooled = poolSides(player, played);
  if (json) printJson(pooledJson(pooled));
  if (pooled.games === 0) throw new Refusal('no-such-player', TEXT.terminal.noSuchPlayer(player));
  if (!json) print('', ...pooledLines(pooled, language));
}

/** `kiryoku rate`: a report for each input, in order. A refused input fails the exit code, and the rest go on. */
export async function rate(inputs: string[], options: RateOptions, settings: Settings, signal: AbortSignal) {
  const { json, player } = options;
  const { language } = settings;
  const pool = openSearcher(settings);
  const reader = new InputReader(language);
  const played: SideReport[][] = [];

  /** The next game starts early, so that no engine is idle during the last searches of this one. */
  function begin(input: string) {
    const watcher: { onProgress?: OnProgress } = {};
    const ticket = { owner: 'terminal', priority: 'report', signal } as const;
    const read = reader.read(input, signal);
    const analysed = read.then((game) => analyseGame(game, pool, ticket, (...step) => watcher.onProgress?.(...step)));
    // A failure is reported when this input's turn comes.
    analysed.catch(() => {});
    return { read, analysed, watcher };
  }

  try {
    let ahead: ReturnType<typeof begin> | undefined;
    for (const [index, input] of inputs.entries()) {
      const { read, analysed, watcher } = ahead ?? begin(input);
      ahead = undefined;
      try {
        const game = await read;
        const next = inputs[index + 1];
        // Standard input may have to prompt, so it waits for its turn.
        if (next !== undefined && next !== '-') ahead = begin(next);
        const label = TEXT.terminal.analysing[language] + (inputs.length > 1 ? ` ${index + 1}/${inputs.length}` : '');
        const report = await withProgress(label, (onProgress) => {
          watcher.onProgress = onProgress;
          return analysed;
        });
        if (!json && inputs.length > 1) print(...(index > 0 ? [''] : []), `== ${shorten(input, INPUT_SHOWN)} ==`);
        await printReport(input, report, options, settings);
        if (player !== undefined) played.push(sidesOf(game, player).map((side) => report[side]));
      } catch (error) {
        signal.throwIfAborted();
        const refusal = printRefusal(input, error, settings);
        if (json) printJson(refusalJson(input, refusal, language));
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
