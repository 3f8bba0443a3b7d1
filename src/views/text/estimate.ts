// A rank and a rating in words.

import type { Estimate, Evidence, Range, SideReport, Unrated } from '../../analysis/game/report.ts';
import { estimateFrom } from '../../analysis/strength/estimate.ts';
import { MIN_MOVES } from '../../analysis/strength/evidence.ts';
import { type Language, type Localized, TEXT } from '../../locales/index.ts';
import { rankName } from '../../shogi/ranks.ts';

/** Few of the players that the shipped model learnt from are below 3 kyu, or above 8 dan. */
const WELL_KNOWN = { low: -2.5, high: 8.5 };

const reasons = TEXT.estimate.unrated;
export const UNRATED: Record<Unrated, { brief: Localized; whole: Localized }> = {
  ...reasons,
  short: { ...reasons.short, whole: reasons.short.whole(MIN_MOVES) },
  assisted: { ...reasons.assisted, whole: reasons.assisted.whole(MIN_MOVES) },
};

/** Each scale's value and range as they are printed, so that words and pictures round them alike. */
export function formatEstimate({ wars, quest }: Estimate, language: Language) {
  const format = ({ value, low, high }: Range, name: (value: number) => string) => ({
    value: name(value),
    range: [name(low), name(high)].join(TEXT.punctuation.range[language]),
    shortRange: [name(low), name(high)].join(TEXT.punctuation.shortRange[language]),
  });
  return {
    wars: format(wars, (rank) => rankName(rank)[language]),
    quest: format(quest, (rating) => String(10 * Math.round(rating / 10))),
  };
}

export const leavesTheData = ({ wars }: Estimate): boolean =>
  wars.value < WELL_KNOWN.low || wars.value > WELL_KNOWN.high;

export type Rated = Pick<SideReport, 'estimate' | 'unrated'>;

/**
 * The estimate from this many games, or why there is none. One game shows only how someone played that day, and
 * says too little to give a Shogi Quest rating.
 */
export function describeEstimate({ estimate, unrated }: Rated, games: number, language: Language): string[] {
  if (!estimate) return [TEXT.estimate.none(UNRATED[unrated ?? 'short'].whole)[language]];
  const figures = formatEstimate(estimate, language);
  const pooled = (scale: keyof typeof figures) =>
    TEXT.estimate.line(TEXT.estimate.scales[scale], figures[scale].value, figures[scale].range);
  const lines =
    games > 1 ? [pooled('wars'), pooled('quest')] : [TEXT.estimate.oneGame(figures.wars.range, figures.wars.value)];
  return [...lines, ...(leavesTheData(estimate) ? [TEXT.estimate.beyondTheData] : [])].map((line) => line[language]);
}

/** For a list or a table, where the range leads just as it does in a report. */
export function describeOneGame(evidence: Evidence | null, language: Language): string | null {
  const estimate = evidence && estimateFrom([evidence]);
  return estimate && formatEstimate(estimate, language).wars.shortRange;
}
