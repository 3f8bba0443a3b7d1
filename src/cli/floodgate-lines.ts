import { type Fit, MIN_POINTS, PAPER_LINES, paperRatings } from '../analysis/floodgate/lines.ts';
import { VARIANTS, VERDICTS } from '../analysis/floodgate/rates.ts';
import type { JudgeTable } from '../analysis/floodgate/tally.ts';
import type { Language, Localized } from '../language.ts';
import {
  formatPaperRating,
  formatRate,
  GROUPS_ONLY,
  NO_RATE,
  paperRatingName,
  RATE_NAMES,
} from '../report/floodgate.ts';
import { tidyName } from '../report/names.ts';
import { plural } from '../report/text.ts';
import type { Survey } from './floodgate-survey.ts';

const HEADINGS: Localized<string[]> = {
  en: ['Games', 'Rating', 'Moves', 'Bad', 'Good', 'W.moves', 'W.bad', 'W.good'],
  ja: ['局数', 'レート', '対象手', '悪手率', '好手率', '重み対象手', '重み悪手率', '重み好手率'],
};
const ENGINE: Localized = { en: 'Engine', ja: 'エンジン' };
const BAND: Localized = { en: 'Band', ja: 'レート帯' };
const NO_NAME: Localized = { en: '(no name)', ja: '（名前なし）' };

const KEY: Localized = {
  en: 'Bad and Good are shares of the counted moves. W. is weighted by size, in pawns a move.',
  ja: '悪手率・好手率は対象手に占める割合、「重み」は評価値の変動を1手あたりに直した値（歩＝1）です。',
};
const NO_FITS: Localized = {
  en: `No line is fitted: a judge needs ${MIN_POINTS} rows with ratings, whose ratings and rates differ.`,
  ja: `回帰直線はありません。同じ判定役について、レートと率の異なる行が${MIN_POINTS}つ以上必要です。`,
};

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
  const { en, ja } = RATE_NAMES[variant][verdict];
  const line = `${intercept.toFixed(1).replace('-', '−')} ${slope < 0 ? '−' : '+'} ${Math.abs(slope).toFixed(1)} ×`;
  const fit = `R² ${rSquared.toFixed(3)}`;
  return {
    en: `  Rating = ${line} ${en.toLowerCase()} (${fit}, ${points} points)`,
    ja: `  レート = ${line} ${ja}（${fit}、${points}点）`,
  }[language];
}

function tableLines({ judge, rows, fits }: JudgeTable, rowKind: Localized, language: Language): string[] {
  const nameOf = (name: string | null) => tidyName(name) ?? NO_NAME[language];
  const formulas = PAPER_LINES.filter((line) => line.judge === judge);
  const headings = [...HEADINGS[language], ...formulas.map(({ verdict }) => paperRatingName(verdict)[language])];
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
    { en: `Judged by ${nameOf(judge)}`, ja: `判定役：${nameOf(judge)}` }[language],
    ...aligned([{ figures: headings, name: rowKind[language] }, ...body]),
    ...(formulas.length > 0 ? [`  ${GROUPS_ONLY[language]}`] : []),
    ...fits.map((fit) => fitLine(fit, language)),
    '',
  ];
}

export function surveyLines({ files, tables }: Survey, { bands }: { bands?: boolean }, language: Language): string[] {
  const { judged, withoutEvaluations, unreadable, ignored } = files;
  const total = {
    en: `${plural(judged, 'record')} with evaluations, ${withoutEvaluations} without, ${unreadable} unreadable; ${plural(ignored, 'other file')} ignored.`,
    ja: `評価値のある棋譜 ${judged}局、ない棋譜 ${withoutEvaluations}局、読み込めない棋譜 ${unreadable}局、対象外のファイル ${ignored}個`,
  };
  const notes = tables.length === 0 ? [] : [KEY, ...(tables.some(({ fits }) => fits.length > 0) ? [] : [NO_FITS])];
  return [
    ...tables.flatMap((table) => tableLines(table, bands ? BAND : ENGINE, language)),
    ...[...notes, total].map((line) => line[language]),
  ];
}
