// A rank and a rating in words.
import type { Estimate, Range, SideReport, Unrated } from '../../analysis/game/report.ts';
import { MIN_MOVES } from '../../analysis/strength/estimate.ts';
import { type Language, type Localized, TEXT } from '../../locales/index.ts';

/** Few of the players that the shipped model learnt from are below 3 kyu, or above 8 dan. */
const WELL_KNOWN = { low: -2.5, high: 8.5 };

const reasons = TEXT.estimate.unrated;
export const UNRATED: Record<Unrated, { brief: Localized; whole: Localized }> = {
  ...reasons,
  short: { ...reasons.short, whole: reasons.short.whole(MIN_MOVES) },
  assisted: { ...reasons.assisted, whole: reasons.assisted.whole(MIN_MOVES) },
};

/** The nearest Shogi Wars rank, where 1 dan is 1 and 1 kyu is 0. */
export function rankName(rank: number, language: Language): string {
  const whole = Math.round(rank);
  return (whole < 1 ? TEXT.estimate.kyu(1 - whole) : TEXT.estimate.dan(whole))[language];
}

/** Each scale's value and range as they are printed, so that words and pictures round them alike. */
export function formatEstimate({ wars, quest }: Estimate, language: Language) {
  const format = ({ value, low, high }: Range, name: (value: number) => string) => ({
    value: name(value),
    range: [name(low), name(high)].join(TEXT.punctuation.range[language]),
  });
  return {
    wars: format(wars, (rank) => rankName(rank, language)),
    quest: format(quest, (rating) => String(10 * Math.round(rating / 10))),
  };
}

export const leavesTheData = ({ wars }: Estimate): boolean =>
  wars.value < WELL_KNOWN.low || wars.value > WELL_KNOWN.high;

export type Rated = Pick<SideReport, 'estimate' | 'unrated'>;

/** A line for each scale, or one that says why there is no estimate. */
export function describeEstimate({ estimate, unrated }: Rated, language: Language): string[] {
  if (!estimate) return [TEXT.estimate.none(UNRATED[unrated ?? 'short'].whole)[language]];
  const figures = formatEstimate(estimate, language);
  const lines = (['wars', 'quest'] as const).map((scale) => {
    const { value, range } = figures[scale];
    return TEXT.estimate.line(TEXT.estimate.scales[scale], value, range)[language];
  });
  return leavesTheData(estimate) ? [...lines, TEXT.estimate.beyondTheData[language]] : lines;
}
