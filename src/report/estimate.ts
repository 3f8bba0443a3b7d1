// A rank and a rating in words.
import type { Estimate, Range, Unrated } from '../analysis/report.ts';
import { MIN_MOVES } from '../analysis/strength/estimator.ts';
import type { Language, Localized } from '../language.ts';

const DAN_NUMERALS = '初二三四五六七八九';
/** Few of the players that the shipped model learnt from are below 3 kyu, or above 8 dan. */
const WELL_KNOWN = { low: -2.5, high: 8.5 };

export const ESTIMATE_NAMES = {
  wars: { en: 'Shogi Wars rank', ja: 'ウォーズ換算' },
  quest: { en: 'Shogi Quest rating', ja: 'クエスト換算' },
} satisfies Record<keyof Estimate, Localized>;

export const RANGE_NOTE: Localized = {
  en: 'Ranges are 80% sure, and narrow with more games',
  ja: '範囲は80%区間です。対局が増えると狭まります',
};

/** Short enough for a table's cell, and then what would give an estimate. */
export const UNRATED: Record<Unrated, { brief: Localized; whole: Localized }> = {
  short: {
    brief: { en: 'too few moves', ja: '手数不足' },
    whole: {
      en: `a player needs ${MIN_MOVES} moves of their own in a game`,
      ja: `1局で自分の指し手が${MIN_MOVES}手以上必要です`,
    },
  },
  engine: {
    brief: { en: 'a program', ja: 'ソフト' },
    whole: { en: 'ranks are for people, and a program played this side', ja: 'ソフトの指し手は段級位に換算しません' },
  },
  assisted: {
    brief: { en: 'had help', ja: 'ヒント・待ったあり' },
    whole: {
      en: 'only games with no hint or take-back are rated',
      ja: 'ヒントや待ったを使わなかった対局だけが対象です',
    },
  },
  uneven: {
    brief: { en: 'not an even game', ja: '平手以外' },
    whole: { en: 'only games from the even position are rated', ja: '平手の初期局面からの対局だけが対象です' },
  },
  uncalibrated: {
    brief: { en: 'uncalibrated', ja: '未校正' },
    whole: {
      en: 'this engine is uncalibrated, which its operator can mend with kiryoku calibrate',
      ja: 'このエンジンは未校正です（管理者が kiryoku calibrate で校正できます）',
    },
  },
};

/** The nearest Shogi Wars rank, where 1 dan is 1 and 1 kyu is 0. */
export function rankName(rank: number, language: Language): string {
  const whole = Math.round(rank);
  if (whole < 1) return { en: `${1 - whole} kyu`, ja: `${1 - whole}級` }[language];
  return { en: `${whole} dan`, ja: `${DAN_NUMERALS[whole - 1] ?? whole}段` }[language];
}

/** Each scale's value and range as they are printed, so that words and pictures round them alike. */
export function formatEstimate({ wars, quest }: Estimate, language: Language) {
  const format = ({ value, low, high }: Range, name: (value: number) => string) => ({
    value: name(value),
    range: [name(low), name(high)].join({ en: ' to ', ja: '〜' }[language]),
  });
  return {
    wars: format(wars, (rank) => rankName(rank, language)),
    quest: format(quest, (rating) => String(10 * Math.round(rating / 10))),
  };
}

export const leavesTheData = ({ wars }: Estimate): boolean =>
  wars.value < WELL_KNOWN.low || wars.value > WELL_KNOWN.high;

export const BEYOND_THE_DATA: Localized = {
  en: 'The model has seen few players of this level, so take it as a rough guide',
  ja: 'この棋力帯は学習データが少ないため、目安としてご覧ください',
};

/** A line for each scale, or one that says why there is no estimate. */
export function describeEstimate(
  side: { estimate: Estimate | null; unrated: Unrated | null },
  language: Language,
): string[] {
  const { estimate, unrated } = side;
  if (!estimate) {
    const { en, ja } = UNRATED[unrated ?? 'short'].whole;
    return [{ en: `No estimated rank: ${en}`, ja: `推定棋力なし：${ja}` }[language]];
  }
  const figures = formatEstimate(estimate, language);
  const lines = (['wars', 'quest'] as const).map((scale) => {
    const [{ en, ja }, { value, range }] = [ESTIMATE_NAMES[scale], figures[scale]];
    return { en: `${en}: about ${value} (80%: ${range})`, ja: `${ja}：${value}前後（80%区間 ${range}）` }[language];
  });
  return leavesTheData(estimate) ? [...lines, BEYOND_THE_DATA[language]] : lines;
}
