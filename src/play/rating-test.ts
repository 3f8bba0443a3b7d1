// Baba and Ito's test: four games against the close opponent give enough level positions to rate a player.
import { poolSides } from '../analysis/pooled.ts';
import type { Report, SideReport } from '../analysis/report.ts';
import type { Language } from '../language.ts';
import { SIDE_NAMES } from '../report/names.ts';
import { describeStrength } from '../report/side.ts';
import { plural } from '../report/text.ts';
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
    const counted = test.games[index]?.side.positions;
    return {
      en: `Game ${index + 1}, ${SIDE_NAMES[side].en}, ${book ? 'with' : 'no'} book: ${counted === undefined ? 'to play' : plural(counted, 'counted move')}`,
      ja: `第${index + 1}局（${SIDE_NAMES[side].ja}・定跡${book ? 'あり' : 'なし'}）：${counted === undefined ? '未対局' : `対象${counted}手`}`,
    }[language];
  });
  if (!nextTerms(test)) {
    const heading = { en: 'Rating test: your result', ja: '棋力テストの結果' }[language];
    return [heading, ...games, '', ...describeStrength(pooled, language)];
  }
  return [
    {
      en: `Rating test: ${played.length} of ${TEST_LENGTH} games played`,
      ja: `棋力テスト：${TEST_LENGTH}局中${played.length}局終了`,
    }[language],
    ...games,
    '',
    {
      en: `${plural(pooled.positions, 'counted move')} so far. Moves count from move 40, while the game is close.`,
      ja: `ここまでの対象手は${pooled.positions}手です。40手目以降の、互角に近い局面での指し手を数えます。`,
    }[language],
  ];
}
