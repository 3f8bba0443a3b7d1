// Baba and Ito's test: four games against the close opponent give enough level positions to rate a player.
import type { Report, SideReport } from '../analysis/game/report.ts';
import { type BotMatch, hasMemberMoved } from './match/match.ts';
import { CLOCKS, type Terms } from './match/terms.ts';

export const TEST_GAMES = [
  { side: 'black', book: false },
  { side: 'white', book: false },
  { side: 'black', book: true },
  { side: 'white', book: true },
] as const;

export const TEST_LENGTH = TEST_GAMES.length;

/** The paper uses the first. Its rule for time trouble needs sudden death. */
export const TEST_CLOCKS = { '10m': CLOCKS['10m'], '20m': CLOCKS['20m'], '30m': CLOCKS['30m'] };

export interface RatingTest {
  clock: keyof typeof TEST_CLOCKS;
  /** The member's side of each game that has counted. */
  games: { matchId: string; side: SideReport }[];
}

export const NEW_TEST: RatingTest = { clock: '10m', games: [] };

/** Undefined once the test is complete. */
export function nextTerms({ games, clock }: RatingTest): Terms | undefined {
  const game = TEST_GAMES[games.length];
  return game && { ...game, opponent: 'close', handicap: 'none', clock };
}

export const countsForTest = (match: BotMatch): boolean =>
  hasMemberMoved(match) && !match.isAssisted && match.outcome !== null && match.outcome.ending !== 'interrupted';

/** Adds a finished match if it counts and is the game that was due, so adding it again changes nothing. */
export function withGame(test: RatingTest, match: BotMatch, report: Report): RatingTest {
  const next = TEST_GAMES[test.games.length];
  if (!countsForTest(match) || next?.side !== match.terms.side || next.book !== match.terms.book) return test;
  return { ...test, games: [...test.games, { matchId: match.id, side: report[match.terms.side] }] };
}
