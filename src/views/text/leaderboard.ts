// A week's or a month's tables in words. Members' names are not escaped here.
import {
  BEST_GAME_MOVES,
  MIN_GAMES,
  type Period,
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

export function formatPeriod({ period, week: { start, end }, timeZone }: Standings, language: Language): string {
  if (period === 'month')
    return TEXT.leaderboard.month(format(start, language, { year: 'numeric', month: 'long', timeZone }), timeZone)[
      language
    ];
  const [from, to] = [start, end].map((time) => formatTime(time, language, timeZone));
  return TEXT.leaderboard.week(from, to, timeZone)[language];
}

/** Sunday is 0. The first one of 1970 was the 4th of January. */
export const dayName = (day: number, language: Language): string =>
  format(Date.UTC(1970, 0, 4 + day), language, { weekday: 'long', timeZone: 'UTC' });

type Section = Table | 'bestGame';

/** Tables that come from elsewhere than the period's games, and are left out when empty. */
type ClubTable = 'ratings' | 'solvers';

/** What a member needs to be listed. An empty table shows it. */
const needsIn = (period: Period): Record<Section, Localized> => ({
  strongest: TEXT.leaderboard.needs.strongest(MIN_GAMES, TEXT.leaderboard.periods[period]),
  improved: TEXT.leaderboard.needs.improved(MIN_GAMES),
  active: TEXT.leaderboard.needs.active,
  bestGame: TEXT.leaderboard.needs.bestGame(BEST_GAME_MOVES),
});

const SCORES: Record<Table, (score: number, language: Language) => string> = {
  strongest: (rank, language) => TEXT.estimate.about(rankName(rank))[language],
  improved: (gain, language) => `+${gain.toFixed(1)}${TEXT.leaderboard.ranks[language]}`,
  active: (games, language) => TEXT.leaderboard.games(games)[language],
};

function describeOrigins(results: readonly Result[], language: Language): string {
  const matches = results.filter(({ origin }) => origin === 'match').length;
  const posted = results.length - matches;
  const parts = [matches && TEXT.leaderboard.played(matches), posted && TEXT.leaderboard.posted(posted)];
  return parts.flatMap((part) => (part ? part[language] : [])).join(TEXT.punctuation.list[language]);
}

export interface Line {
  place: number;
  name: string;
  score: string;
  /** The small print, such as how many games were played here and how many posted. */
  origins: string;
}

const lineOf = (table: Table, { place, score, results }: Standing, language: Language): Line => ({
  place,
  name: results.at(-1)?.name ?? '',
  score: SCORES[table](score, language),
  origins: describeOrigins(results, language),
});

/** Places the rows of a table that is already in order. Equal scores share a place. */
function placed<Row>(rows: readonly Row[], scoreOf: (row: Row) => number) {
  const scores = rows.map(scoreOf);
  return rows.map((row) => ({ ...row, score: scoreOf(row), place: scores.indexOf(scoreOf(row)) + 1 }));
}

export const clubTablesOf = ({ ratings = [], solvers = [] }: Standings) => ({
  ratings: placed(ratings, ({ rating }) => Math.round(rating)),
  solvers: placed(solvers, ({ solved }) => solved),
});

function clubLinesOf(standings: Standings, language: Language): Record<ClubTable, (Line & { memberId: string })[]> {
  const { ratings, solvers } = clubTablesOf(standings);
  const { games, provisional, solved } = TEXT.leaderboard;
  return {
    ratings: ratings.map((row) => {
      const notes = [games(row.games), ...(row.isProvisional ? [provisional] : [])];
      return {
        ...row,
        score: String(row.score),
        origins: notes.map((note) => note[language]).join(TEXT.punctuation.list[language]),
      };
    }),
    solvers: solvers.map((row) => ({ ...row, score: solved(row.score)[language], origins: '' })),
  };
}

export const describeEmpty = ({ period }: Standings, language: Language): string =>
  TEXT.leaderboard.empty(TEXT.leaderboard.periods[period])[language];

/** Each table's first lines as they are printed. A period with no games has only the club's tables, if any. */
export function sectionsOf(standings: Standings, lengths: Record<Table | ClubTable, number>, language: Language) {
  const section = (key: Section, lines: Line[]) => ({
    heading: TEXT.leaderboard.headings[key][language],
    needs: needsIn(standings.period)[key][language],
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
  const ofGames = [...TABLES.map((table) => section(table, linesOf(table))), section('bestGame', best)];
  const clubLines = clubLinesOf(standings, language);
  const ofClub = (['ratings', 'solvers'] as const)
    .map((table) => ({
      heading: TEXT.leaderboard.headings[table][language],
      needs: '',
      lines: clubLines[table].slice(0, lengths[table]),
    }))
    .filter(({ lines }) => lines.length > 0);
  return [...(standings.active.length > 0 ? ofGames : []), ...ofClub];
}

/** The small print. */
export function leaderboardNotes({ countsPosted, period, active }: Standings, language: Language): string[] {
  if (active.length === 0) return [];
  const { scaleNote, periods, matchesOnly } = TEXT.leaderboard;
  return [scaleNote(periods[period]), ...(countsPosted ? [] : [matchesOnly])].map((note) => note[language]);
}

/** A member's place in each table, however far down, or what they need to be listed. */
export function describePlaces(standings: Standings, memberId: string, language: Language): string[] {
  const places = TABLES.map((table) => {
    const own = standings[table].find((row) => row.memberId === memberId);
    const [heading, needs] = [TEXT.leaderboard.headings[table], needsIn(standings.period)[table]];
    if (!own) return TEXT.leaderboard.noPlace(heading, needs)[language];
    const [{ place, score }, { length }] = [lineOf(table, own, language), standings[table]];
    return TEXT.leaderboard.place(heading, place, length, score)[language];
  });
  const { ratings } = clubLinesOf(standings, language);
  const rated = ratings.find((row) => row.memberId === memberId);
  if (!rated) return places;
  return [
    ...places,
    TEXT.leaderboard.place(TEXT.leaderboard.headings.ratings, rated.place, ratings.length, rated.score)[language],
  ];
}
