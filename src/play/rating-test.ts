// Baba and Ito's test: four games against the close opponent give enough level positions to rate a player.
import { poolSides } from '../analysis/pooled.ts';
import type { Report, SideReport } from '../analysis/report.ts';
import type { Language } from '../language.ts';
import { TEXT } from '../language.ts';
import { describeStrength } from '../report/side.ts';
import { CLOCKS } from './clock.ts';
import { hasMemberMoved, type Match } from './match.ts';
import type { Terms } from './terms.ts';

const GAMES = [
  { side: 'black', book: false },
  { side: 'white', book: false },
  { side: 'black', book: true },
  { side: 'white', book: true },
] as const;

export const TEST_LENGTH = GAMES.length;

/** All are sudden death, which the paper's clock rule is for. The first is the paper's. */
export const TEST_CLOCKS = { '10m': CLOCKS['10m'], '20m': CLOCKS['20m'], '30m': CLOCKS['30m'] };

export interface RatingTest {
  clock: keyof typeof TEST_CLOCKS;
  /** The member's side of each game that has counted. */
  games: { matchId: string; side: SideReport }[];
}

export const NEW_TEST: RatingTest = { clock: '10m', games: [] };

/** Undefined once the test is complete. */
export function nextTerms({ games, clock }: RatingTest): Terms | undefined {
  const game = GAMES[games.length];
  return game && { ...game, opponent: 'close', handicap: 'none', clock };
}

export const countsForTest = (match: Match): boolean =>
  hasMemberMoved(match) && !match.isAssisted && match.outcome !== null && match.outcome.ending !== 'interrupted';

/** Adds a finished match if it counts and is the game that was due, so adding it again changes nothing. */
export function withGame(test: RatingTest, match: Match, report: Report): RatingTest {
  const next = GAMES[test.games.length];
  if (!countsForTest(match) || next?.side !== match.terms.side || next.book !== match.terms.book) return test;
  return { ...test, games: [...test.games, { matchId: match.id, side: report[match.terms.side] }] };
}

/** A heading, a line for each game, and the counted moves so far or else the pooled result. */
export function describeTest(test: RatingTest, language: Language): [heading: string, ...lines: string[]] {
  const played = test.games.map(({ side }) => [side]);
  const pooled = poolSides('', played);
  const games = GAMES.map(({ side, book }, index) => {
    const positions = test.games[index]?.side.positions;
    const [number, name] = [index + 1, TEXT.sides[side]];
    const state = positions === undefined ? TEXT.test.toPlay : TEXT.report.countedMoves(positions);
    return TEXT.test.gameLine(number, name, book, state)[language];
  });
  if (!nextTerms(test)) {
    const heading = TEXT.test.result[language];
    return [heading, ...games, '', ...describeStrength(pooled, language)];
  }
  return [
    TEXT.test.progress(played.length, TEST_LENGTH)[language],
    ...games,
    '',
    TEXT.test.countedSoFar(pooled.positions)[language],
  ];
}
