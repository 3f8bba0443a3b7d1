// A profile in words.
import { sum } from 'simple-statistics';
import { LOSS_SOURCES, type LossSource, type Origin, type PlayedGame } from '../analysis/played-game.ts';
import type { Profile } from '../analysis/profile.ts';
import { estimateFrom } from '../analysis/strength/estimate.ts';
import type { Language, Localized } from '../language.ts';
import { describeEstimate, formatEstimate } from './estimate.ts';
import { SIDE_NAMES } from './names.ts';
import { plural } from './text.ts';

export const LOSS_HEADING: Localized = { en: 'Where the losses come from', ja: '形勢を損ねた場面' };
export const HISTORY_HEADING: Localized = { en: 'The estimate after each game', ja: '対局ごとの推定棋力の推移' };
export const RECENT_NOTE: Localized = { en: 'Recent games count more', ja: '最近の対局ほど重く数えます' };
/** Otherwise a kyu player sees a line that falls, and takes it for a slump. */
export const SETTLING_NOTE: Localized = {
  en: 'The line settles over the first ten games: that is no trend',
  ja: '最初の10局ほどの上下は、推定が落ち着く過程です',
};
export const LOSS_NOTE: Localized = {
  en: 'Grey figures are points of win rate lost in a game',
  ja: '右端の数字は、1局あたりに失った勝率（ポイント）です',
};

export const ORIGIN_NAMES: Record<Origin, Localized> = {
  match: { en: 'against the bot', ja: 'ボットとの対局' },
  posted: { en: 'posted', ja: '投稿' },
};

const LOSS_NAMES: Record<LossSource, Localized> = {
  opening: { en: 'Opening', ja: '序盤' },
  middle: { en: 'Middle game', ja: '中盤' },
  endgame: { en: 'Endgame', ja: '終盤' },
  'missed-mate': { en: 'Missed mates', ja: '詰み逃し' },
};

export function describeGames({ games, matches, rated }: Profile, language: Language): string {
  return {
    en: `${plural(games, 'game')}: ${matches} against the bot, ${games - matches} posted${rated < games ? `; ${rated} rated` : ''}`,
    ja: `${games}局（ボットとの対局 ${matches}・投稿 ${games - matches}${rated < games ? `、推定の対象 ${rated}` : ''}）`,
  }[language];
}

/** Each source of loss as it is printed, so that words and pictures round them alike. */
export function formatLosses({ losses, missedMates }: Profile, language: Language) {
  const total = sum(Object.values(losses)) || 1;
  return LOSS_SOURCES.map((source) => {
    const times = source === 'missed-mate' ? { en: ` (${missedMates})`, ja: `（${missedMates}回）` }[language] : '';
    const share = losses[source] / total;
    const name = LOSS_NAMES[source][language] + times;
    return { name, share, percent: `${Math.round(100 * share)}%`, points: `${Math.round(losses[source])}` };
  });
}

export function describeProfile(profile: Profile, language: Language): string[] {
  const losses = formatLosses(profile, language).map(
    ({ name, percent, points }) =>
      ({
        en: `${name}: ${percent}, ${points} points a game`,
        ja: `${name}：${percent}（1局あたり勝率${points}ポイント）`,
      })[language],
  );
  return [
    describeGames(profile, language),
    ...describeEstimate(profile, language),
    '',
    LOSS_HEADING[language],
    ...losses,
  ];
}

/** The chart in words: its first, middle and last points. */
export function describeHistory({ history }: Profile, language: Language): string {
  const points = [...new Set([history[0], history[history.length >> 1], history.at(-1)])].flatMap((point) => {
    if (!point) return [];
    const { value, range } = formatEstimate(point.estimate, language).wars;
    return { en: `After game ${point.game}: ${value} (${range}). `, ja: `${point.game}局目：${value}（${range}）。` }[
      language
    ];
  });
  return { en: `Profile chart. ${points.join('')}`, ja: `プロフィールのグラフ。${points.join('')}` }[language].trim();
}

/** Enough to know a game by, without its date. */
export function describePlayed(
  { side, hasWon, moves, origin, evidence }: Pick<PlayedGame, 'side' | 'hasWon' | 'moves' | 'origin' | 'evidence'>,
  language: Language,
): string {
  const estimate = evidence && estimateFrom([evidence]);
  const parts = [
    SIDE_NAMES[side][language],
    hasWon !== null && (hasWon ? { en: 'won', ja: '勝ち' } : { en: 'lost', ja: '負け' })[language],
    { en: `${moves} own moves`, ja: `本人の指し手${moves}手` }[language],
    ORIGIN_NAMES[origin][language],
    estimate && formatEstimate(estimate, language).wars.value,
  ];
  return parts.filter(Boolean).join({ en: ' · ', ja: '／' }[language]);
}
