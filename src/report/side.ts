import type { SideReport } from '../analysis/report.ts';
import type { Language, Localized } from '../language.ts';
import { LABEL_NAMES } from './names.ts';
import { plural } from './text.ts';

/** Baba and Ito found that an estimate from mean loss settles at about this many counted moves. */
const MOVES_NEEDED = 50;
/** The formula is a straight line, so a few bad moves take it to ratings that nobody has. */
const QUEST_SCALE = { low: 0, high: 3500 };
const NO_FIGURE = '—';

export const FIGURE_NAMES = {
  meanLoss: { en: 'Mean loss', ja: '平均損失' },
  winRateLoss: { en: 'Mean win-rate loss', ja: '平均勝率損失' },
  matchRate: { en: 'Engine match', ja: '最善手一致率' },
  quest: { en: 'Quest rating', ja: 'クエスト換算レート' },
} satisfies Record<string, Localized>;

export const UNCALIBRATED: Localized = { en: 'uncalibrated', ja: '未校正' };

export const EVIDENCE_NEEDED: Localized = {
  en: `A rating needs about ${MOVES_NEEDED} counted moves`,
  ja: `レートの推定には対象手が約${MOVES_NEEDED}手必要です`,
};

type PaperFigures = Pick<SideReport, 'meanLoss' | 'positions' | 'paperRating'>;

export const isThin = ({ positions }: PaperFigures): boolean => positions < MOVES_NEEDED;

function signed(value: number): string {
  const rounded = Math.round(value);
  return rounded < 0 ? `−${-rounded}` : `${rounded > 0 ? '+' : ''}${Math.abs(rounded)}`;
}

function questFigure(rating: number, language: Language): string {
  if (rating < QUEST_SCALE.low || rating > QUEST_SCALE.high) return { en: 'off the scale', ja: '範囲外' }[language];
  return String(Math.round(rating));
}

function formatPaperFigures({ meanLoss, positions, paperRating }: PaperFigures, language: Language) {
  return {
    meanLoss: meanLoss === null ? NO_FIGURE : signed(meanLoss),
    counted: { en: plural(positions, 'counted move'), ja: `対象${positions}手` }[language],
    quest: paperRating === null ? NO_FIGURE : questFigure(paperRating, language),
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
  return {
    en: `${plural(blunder, 'blunder')}, ${plural(mistake, 'mistake')}, ${plural(inaccuracy, 'inaccuracy', 'inaccuracies')}`,
    ja: `${LABEL_NAMES.blunder.ja} ${blunder}・${LABEL_NAMES.mistake.ja} ${mistake}・${LABEL_NAMES.inaccuracy.ja} ${inaccuracy}`,
  }[language];
}

function questCaveat(side: PaperFigures, language: Language): string {
  const thin = { en: `needs about ${MOVES_NEEDED} counted moves`, ja: `対象手が約${MOVES_NEEDED}手必要` }[language];
  if (side.paperRating === null) return thin;
  if (!isThin(side)) return UNCALIBRATED[language];
  return { en: `${UNCALIBRATED.en}, and unreliable: it ${thin}`, ja: `${UNCALIBRATED.ja}の参考値。推定には${thin}` }[
    language
  ];
}

function figureLine(figure: keyof typeof FIGURE_NAMES, value: string, language: Language, note?: string): string {
  const { en, ja } = FIGURE_NAMES[figure];
  return { en: `${en}: ${value}${note ? ` (${note})` : ''}`, ja: `${ja}：${value}${note ? `（${note}）` : ''}` }[
    language
  ];
}

/** The paper's figures, a line each. They may be pooled over several games. */
export function describeMeanLoss(side: PaperFigures, language: Language): string[] {
  const { meanLoss, counted, quest } = formatPaperFigures(side, language);
  return [
    figureLine('meanLoss', meanLoss, language, counted),
    figureLine('quest', quest, language, questCaveat(side, language)),
  ];
}

/** How well a side played, a line for each figure. It leaves out the player's name. */
export function describeSide(side: SideReport, language: Language): string[] {
  const { matchRate, winRateLoss } = formatFigures(side, language);
  return [
    describeCounts(side, language),
    figureLine('matchRate', matchRate, language),
    figureLine('winRateLoss', winRateLoss, language),
    ...describeMeanLoss(side, language),
  ];
}
