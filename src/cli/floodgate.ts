import { judgeGame, VARIANTS, VERDICTS } from '../analysis/floodgate/rates.ts';
import {
  type Fit,
  type JudgeTable,
  MIN_POINTS,
  PAPER_LINES,
  paperRatings,
  Tally,
} from '../analysis/floodgate/tally.ts';
import type { Settings } from '../app/settings.ts';
import { type Language, type Localized, TEXT } from '../locales/index.ts';
import { Refusal } from '../shared/refusal.ts';
import { shorten } from '../shared/text.ts';
import { formatPaperRating, formatRate, NO_RATE, paperRatingName } from '../views/text/floodgate.ts';
import { tidyName } from '../views/text/game.ts';
import { findRecords, InputReader } from './input.ts';
import { ratesJson, refusalJson } from './output.ts';
import { print, printJson, warn } from './terminal.ts';

const PROGRESS_EVERY = 500;
/** For the JSON. Standard error names them all. */
const FAILURES_KEPT = 100;
const PATH_SHOWN = 400;

type Options = { json?: boolean; bands?: boolean };

interface Survey {
  files: { judged: number; withoutEvaluations: number; unreadable: number; ignored: number };
  failures: { path: string; refusal: Refusal }[];
  tables: JudgeTable[];
}

/** A bad record is reported and skipped. It fails the exit code only if it was named on the command line. */
export async function survey(paths: readonly string[], options: Options, language: Language, signal?: AbortSignal) {
  const tally = new Tally(options);
  const reader = new InputReader(language);
  const files = { judged: 0, withoutEvaluations: 0, unreadable: 0, ignored: 0 };
  const failures: Survey['failures'] = [];
  let seen = 0;
  try {
    for await (const found of findRecords(paths)) {
      signal?.throwIfAborted();
      if (found.kind === 'other') {
        files.ignored++;
        continue;
      }
      try {
        if (found.kind === 'failure') throw found.refusal;
        const sides = judgeGame(await reader.read(found.path, signal));
        tally.add(sides);
        files[sides.length > 0 ? 'judged' : 'withoutEvaluations']++;
      } catch (refusal) {
        if (!(refusal instanceof Refusal)) throw refusal;
        warn(`${shorten(found.path, PATH_SHOWN)}: ${refusal.text[language]}`);
        if (++files.unreadable <= FAILURES_KEPT) failures.push({ path: found.path, refusal });
        if (found.isNamed) process.exitCode = 1;
      }
      if (++seen % PROGRESS_EVERY === 0) warn(TEXT.floodgate.progress(seen)[language]);
    }
  } finally {
    reader.close();
  }
  return { files, failures, tables: tally.tables() };
}

/** In a terminal, a Japanese character takes two columns. */
const widthOf = (text: string): number => text.length + (text.match(/[\u3000-\u9fff]/g)?.length ?? 0);

/** Right-aligns the figures. The name comes last, as its width is not known. */
function aligned(rows: readonly { figures: string[]; name: string }[]): string[] {
  const widths: number[] = [];
  for (const { figures } of rows) {
    for (const [column, text] of figures.entries()) widths[column] = Math.max(widths[column] ?? 0, widthOf(text));
  }
  const pad = (text: string, column: number) => ' '.repeat((widths[column] ?? 0) - widthOf(text)) + text;
  return rows.map(({ figures, name }) => ['', ...figures.map(pad), name].join('  '));
}

function fitLine({ variant, verdict, slope, intercept, rSquared, points }: Fit, language: Language): string {
  const rate = TEXT.floodgate.rates[variant][verdict];
  const line = `${intercept.toFixed(1).replace('-', '−')} ${slope < 0 ? '−' : '+'} ${Math.abs(slope).toFixed(1)} ×`;
  const fit = `R² ${rSquared.toFixed(3)}`;
  return TEXT.floodgate.fit(line, rate, fit, points)[language];
}

function tableLines({ judge, rows, fits }: JudgeTable, rowKind: Localized, language: Language): string[] {
  const nameOf = (name: string | null) => tidyName(name) ?? TEXT.floodgate.noName[language];
  const formulas = PAPER_LINES.filter((line) => line.judge === judge);
  const headings = [
    ...TEXT.floodgate.columns[language],
    ...formulas.map(({ verdict }) => paperRatingName(verdict)[language]),
  ];
  const body = rows.map(({ name, games, rating, counts }) => {
    const rates = VARIANTS.flatMap((variant) => [
      `${counts[variant].moves}`,
      ...VERDICTS.map((verdict) => formatRate(counts, variant, verdict)),
    ]);
    const ratings = paperRatings(judge, counts).map((each) => formatPaperRating(each.rating, language));
    const byPaper = formulas.map((_, index) => ratings[index] ?? NO_RATE);
    return { figures: [`${games}`, rating?.toFixed(0) ?? NO_RATE, ...rates, ...byPaper], name: nameOf(name) };
  });
  return [
    TEXT.floodgate.judgeHeading(nameOf(judge))[language],
    ...aligned([{ figures: headings, name: rowKind[language] }, ...body]),
    ...(formulas.length > 0 ? [`  ${TEXT.floodgate.groupsOnly[language]}`] : []),
    ...fits.map((fit) => fitLine(fit, language)),
    '',
  ];
}

export function surveyLines({ files, tables }: Survey, { bands }: Options, language: Language): string[] {
  const { judged, withoutEvaluations, unreadable, ignored } = files;
  const total = TEXT.floodgate.totals(judged, withoutEvaluations, unreadable, ignored);
  const noFits = tables.some(({ fits }) => fits.length > 0) ? [] : [TEXT.floodgate.noFits(MIN_POINTS)];
  const notes = tables.length === 0 ? [] : [TEXT.floodgate.key, ...noFits];
  return [
    ...tables.flatMap((table) => tableLines(table, bands ? TEXT.floodgate.band : TEXT.floodgate.engine, language)),
    ...[...notes, total].map((line) => line[language]),
  ];
}

const surveyJson = ({ files, failures, tables }: Survey, language: Language) => ({
  files,
  errors: failures.map(({ path, refusal }) => refusalJson(path, refusal, language)),
  judges: tables.map(({ judge, rows, fits }) => ({
    judge,
    rows: rows.map(({ name, games, rating, counts }) => ({ name, games, rating, ...ratesJson(judge, counts) })),
    fits,
  })),
});

/** `kiryoku floodgate`: a table of rates for each judge in the records. */
export async function floodgate(paths: string[], options: Options, { language }: Settings, signal: AbortSignal) {
  const result = await survey(paths, options, language, signal);
  if (options.json) printJson(surveyJson(result, language));
  else for (const line of surveyLines(result, options, language)) print(line);
  const { judged, withoutEvaluations, unreadable } = result.files;
  if (result.tables.length > 0) return;
  if (judged > 0) throw new Refusal('no-ratings', TEXT.floodgate.noRatings);
  if (withoutEvaluations > 0 || unreadable === 0) throw new Refusal('no-evaluations', TEXT.floodgate.noEvaluations);
  process.exitCode = 1;
}
