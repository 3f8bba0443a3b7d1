// A week's tables in words. Members' names are not escaped here.
import type { Week } from '../../club/leaderboard/calendar.ts';
import {
  BEST_GAME_MOVES,
  MIN_GAMES,
  type Standing,
  type Standings,
  TABLES,
  type Table,
} from '../../club/leaderboard/standings.ts';
import { type Language, type Localized, TEXT } from '../../locales/index.ts';
import { rankName } from '../../shogi/ranks.ts';
import type { Result } from '../../store/records.ts';
import { describeOneGame } from './estimate.ts';

const format = (time: number, language: Language, options: Intl.DateTimeFormatOptions): string =>
  new Intl.DateTimeFormat(TEXT.language.locale[language], options).format(time);

/** Such as 3 Mar, 09:00. */
export const formatTime = (time: number, language: Language, timeZone: string): string =>
  format(time, language, { month: 'short', day: 'numeric', hour: '2-digit', minute: '2-digit', timeZone });

export function formatWeek({ start, end }: Week, language: Language, timeZone: string): string {
  const [from, to] = [start, end].map((time) => formatTime(time, language, timeZone));
  return TEXT.leaderboard.week(from, to, timeZone)[language];
}

/** Sunday is 0. The first one of 1970 was the 4th of January. */
export const dayName = (day: number, language: Language): string =>
  format(Date.UTC(1970, 0, 4 + day), language, { weekday: 'long', timeZone: 'UTC' });

type Section = Table | 'bestGame';

/** What a member needs to be listed. An empty table shows it. */
const NEEDS: Record<Section, Localized> = {
  strongest: TEXT.leaderboard.needs.strongest(MIN_GAMES),
  improved: TEXT.leaderboard.needs.improved(MIN_GAMES),
  active: TEXT.leaderboard.needs.active,
  bestGame: TEXT.leaderboard.needs.bestGame(BEST_GAME_MOVES),
};

const SCORES: Record<Table, (score: number, language: Language) => string> = {
  strongest: (rank, language) => TEXT.estimate.about(rankName(rank))[language],
  improved: (gain, language) => `+${gain.toFixed(1)}${TEXT.leaderboard.ranks[language]}`,
  active: (games, language) => TEXT.leaderboard.games(games)[language],
};

function describeOrigins(results: readonly Result[], language: Language): string {
  const matches = results.filter(({ origin }) => origin === 'match').length;
  const posted = results.length - matches;
  const parts = [matches && TEXT.leaderboard.againstBot(matches), posted && TEXT.leaderboard.posted(posted)];
  return parts.flatMap((part) => (part ? part[language] : [])).join(TEXT.punctuation.list[language]);
}

export interface Line {
  place: number;
  name: string;
  score: string;
  /** Which games were against the bot, and which were posted. */
  origins: string;
}

const lineOf = (table: Table, { place, score, results }: Standing, language: Language): Line => ({
  place,
  name: results.at(-1)?.name ?? '',
  score: SCORES[table](score, language),
  origins: describeOrigins(results, language),
});

/** Each table's first lines as they are printed, and then the best game. */
export function sectionsOf(standings: Standings, lengths: Record<Table, number>, language: Language) {
  const section = (key: Section, lines: Line[]) => ({
    heading: TEXT.leaderboard.headings[key][language],
    needs: NEEDS[key][language],
    lines,
  });
  const best = (standings.bestGame ? [standings.bestGame] : []).map(({ result: { name, origin, evidence } }) => ({
    place: 1,
    name,
    score: describeOneGame(evidence, language) ?? '',
    origins: TEXT.profile.origins[origin][language],
  }));
  const linesOf = (table: Table) =>
    standings[table].slice(0, lengths[table]).map((row) => lineOf(table, row, language));
  return [...TABLES.map((table) => section(table, linesOf(table))), section('bestGame', best)];
}

/** The small print. */
export function leaderboardNotes({ countsPosted }: Standings, language: Language): string[] {
  const { scaleNote, matchesOnly } = TEXT.leaderboard;
  return [scaleNote, ...(countsPosted ? [] : [matchesOnly])].map((note) => note[language]);
}

/** A member's place in each table, however far down, or what they need to be listed. */
export function describePlaces(standings: Standings, memberId: string, language: Language): string[] {
  return TABLES.map((table) => {
    const own = standings[table].find((row) => row.memberId === memberId);
    const [heading, needs] = [TEXT.leaderboard.headings[table], NEEDS[table]];
    if (!own) return TEXT.leaderboard.noPlace(heading, needs)[language];
    const [{ place, score }, { length }] = [lineOf(table, own, language), standings[table]];
    return TEXT.leaderboard.place(heading, place, length, score)[language];
  });
}
