import { type Fit, MIN_POINTS, PAPER_LINES, paperRatings } from '../analysis/floodgate/lines.ts';
import { VARIANTS, VERDICTS } from '../analysis/floodgate/rates.ts';
import type { JudgeTable } from '../analysis/floodgate/tally.ts';
import type { Language, Localized } from '../language.ts';
import { TEXT } from '../language.ts';
import { formatPaperRating, formatRate, NO_RATE, paperRatingName } from '../report/floodgate.ts';
import { tidyName } from '../report/names.ts';
import type { Survey } from './floodgate-survey.ts';

const NO_FITS: Localized = TEXT.floodgate.noFits(MIN_POINTS);

/** Our own Japanese takes two columns a character. */
const widthOf = (text: string): number => text.length + (text.match(/[\u3000-\u9fff]/g)?.length ?? 0);

/** Figures are set to the right. The name comes last, so that no name can disturb them. */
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

export function surveyLines({ files, tables }: Survey, { bands }: { bands?: boolean }, language: Language): string[] {
  const { judged, withoutEvaluations, unreadable, ignored } = files;
  const total = TEXT.floodgate.totals(judged, withoutEvaluations, unreadable, ignored);
  const notes =
    tables.length === 0 ? [] : [TEXT.floodgate.key, ...(tables.some(({ fits }) => fits.length > 0) ? [] : [NO_FITS])];
  return [
    ...tables.flatMap((table) => tableLines(table, bands ? TEXT.floodgate.band : TEXT.floodgate.engine, language)),
    ...[...notes, total].map((line) => line[language]),
  ];
}
