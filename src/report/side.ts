import type { SideReport } from '../analysis/report.ts';
import type { Language } from '../language.ts';
import { TEXT } from '../language.ts';
import { describeEstimate } from './estimate.ts';

export const NO_FIGURE = '—';

type PaperFigures = Pick<SideReport, 'meanLoss' | 'positions'>;

function signed(value: number): string {
  const rounded = Math.round(value);
  return rounded < 0 ? `−${-rounded}` : `${rounded > 0 ? '+' : ''}${Math.abs(rounded)}`;
}

function formatPaperFigures({ meanLoss, positions }: PaperFigures, language: Language) {
  return {
    meanLoss: meanLoss === null ? NO_FIGURE : signed(meanLoss),
    counted: TEXT.report.countedMoves(positions)[language],
  };
}

/** A side's figures as they are printed, so that words and pictures round them alike. */
export function formatFigures(side: SideReport, language: Language) {
  const { meanWinRateLoss, matchRate } = side;
  return {
    ...formatPaperFigures(side, language),
    winRateLoss: meanWinRateLoss === null ? NO_FIGURE : `${meanWinRateLoss.toFixed(1)}%`,
    matchRate: matchRate === null ? NO_FIGURE : `${Math.round(matchRate * 100)}%`,
  };
}

function describeCounts({ counts: { blunder, mistake, inaccuracy } }: SideReport, language: Language): string {
  return TEXT.report.counts(blunder, mistake, inaccuracy)[language];
}

function figureLine(
  figure: keyof typeof TEXT.report.figures,
  value: string,
  language: Language,
  note?: string,
): string {
  const name = TEXT.report.figures[figure];
  return TEXT.report.figure(name, value, note)[language];
}

/** The mean loss and the estimate, which may be pooled over several games. */
export function describeStrength(
  side: PaperFigures & Pick<SideReport, 'estimate' | 'unrated'>,
  language: Language,
): string[] {
  const { meanLoss, counted } = formatPaperFigures(side, language);
  return [figureLine('meanLoss', meanLoss, language, counted), ...describeEstimate(side, language)];
}

/** How well a side played, a line for each figure. It leaves out the player's name. */
export function describeSide(side: SideReport, language: Language): string[] {
  const { matchRate, winRateLoss } = formatFigures(side, language);
  return [
    describeCounts(side, language),
    figureLine('matchRate', matchRate, language),
    figureLine('winRateLoss', winRateLoss, language),
    ...describeStrength(side, language),
  ];
}
