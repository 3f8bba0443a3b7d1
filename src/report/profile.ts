// A profile in words.
import { sum } from 'simple-statistics';
import { LOSS_SOURCES, type PlayedGame } from '../analysis/played-game.ts';
import type { Profile } from '../analysis/profile.ts';
import { estimateFrom } from '../analysis/strength/estimate.ts';
import type { Language } from '../language.ts';
import { TEXT } from '../language.ts';
import { describeEstimate, formatEstimate } from './estimate.ts';

export function describeGames({ games, matches, rated }: Profile, language: Language): string {
  return TEXT.profile.games(games, matches, games - matches, rated < games, rated)[language];
}

/** Each source of loss as it is printed, so that words and pictures round them alike. */
export function formatLosses({ losses, missedMates }: Profile, language: Language) {
  const total = sum(Object.values(losses)) || 1;
  return LOSS_SOURCES.map((source) => {
    const times = source === 'missed-mate' ? TEXT.profile.times(missedMates)[language] : '';
    const share = losses[source] / total;
    const name = TEXT.profile.losses[source][language] + times;
    return { name, share, percent: `${Math.round(100 * share)}%`, points: `${Math.round(losses[source])}` };
  });
}

export function describeProfile(profile: Profile, language: Language): string[] {
  const losses = formatLosses(profile, language).map(
    ({ name, percent, points }) => TEXT.profile.lossLine(name, percent, points)[language],
  );
  return [
    describeGames(profile, language),
    ...describeEstimate(profile, language),
    '',
    TEXT.profile.lossHeading[language],
    ...losses,
  ];
}

/** The chart in words: its first, middle and last points. */
export function describeHistory({ history }: Profile, language: Language): string {
  const points = [...new Set([history[0], history[history.length >> 1], history.at(-1)])].flatMap((point) => {
    if (!point) return [];
    const { value, range } = formatEstimate(point.estimate, language).wars;
    return TEXT.profile.historyPoint(point.game, value, range)[language];
  });
  return TEXT.profile.altText(points)[language].trim();
}

/** Enough to know a game by, without its date. */
export function describePlayed(
  { side, hasWon, moves, origin, evidence }: Pick<PlayedGame, 'side' | 'hasWon' | 'moves' | 'origin' | 'evidence'>,
  language: Language,
): string {
  const estimate = evidence && estimateFrom([evidence]);
  const parts = [
    TEXT.sides[side][language],
    hasWon !== null && (hasWon ? TEXT.profile.won : TEXT.profile.lost)[language],
    TEXT.profile.ownMoves(moves)[language],
    TEXT.profile.origins[origin][language],
    estimate && formatEstimate(estimate, language).wars.value,
  ];
  return parts.filter(Boolean).join(TEXT.punctuation.dot[language]);
}
