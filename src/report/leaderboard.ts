// A week's tables in words. Names are left as they came, for whoever shows them to escape.
import {
  BEST_GAME_MOVES,
  MIN_GAMES,
  type Result,
  type Standing,
  type Standings,
  TABLES,
  type Table,
} from '../analysis/leaderboard.ts';
import type { Language, Localized } from '../language.ts';
import { rankName } from './estimate.ts';
import { ORIGIN_NAMES } from './profile.ts';
import { plural } from './text.ts';

export const LEADERBOARD_TITLE: Localized = { en: 'Weekly leaderboard', ja: '週間ランキング' };

type Section = Table | 'bestGame';

const HEADINGS: Record<Section, Localized> = {
  strongest: { en: 'Strongest play', ja: '棋力' },
  improved: { en: 'Most improved', ja: '上達' },
  active: { en: 'Most active', ja: '対局数' },
  bestGame: { en: 'Best game', ja: 'ベスト対局' },
};

/** What a place takes, for a table that has nobody. */
const NEEDS: Record<Section, Localized> = {
  strongest: {
    en: `Needs ${MIN_GAMES} rated games in the week`,
    ja: `週に${MIN_GAMES}局以上の推定対象の対局が必要です`,
  },
  improved: {
    en: `Needs ${MIN_GAMES} games, better than ${MIN_GAMES} in earlier weeks`,
    ja: `この週とそれ以前に${MIN_GAMES}局ずつ指し、上達した人が対象です`,
  },
  active: { en: 'Needs one game', ja: '1局から対象になります' },
  bestGame: {
    en: `Needs a rated game with ${BEST_GAME_MOVES} moves of your own`,
    ja: `自分の指し手が${BEST_GAME_MOVES}手以上の対局が対象です`,
  },
};

const atLeast = (rank: number, language: Language) => rankName(rank, language) + { en: '+', ja: '以上' }[language];

const SCORES: Record<Table, (score: number, language: Language) => string> = {
  strongest: atLeast,
  improved: (gain, language) => `+${gain.toFixed(1)}${{ en: ' ranks', ja: 'ランク' }[language]}`,
  active: (games, language) => ({ en: plural(games, 'game'), ja: `${games}局` })[language],
};

function describeOrigins(results: readonly Result[], language: Language): string {
  const matches = results.filter(({ origin }) => origin === 'match').length;
  const posted = results.length - matches;
  const parts = [
    matches && { en: `${matches} v bot`, ja: `対ボット${matches}` },
    posted && { en: `${posted} posted`, ja: `投稿${posted}` },
  ];
  return parts.flatMap((part) => (part ? part[language] : [])).join({ en: ', ', ja: '・' }[language]);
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
    heading: HEADINGS[key][language],
    needs: NEEDS[key][language],
    lines,
  });
  const best = (standings.bestGame ? [standings.bestGame] : []).map(({ result: { name, origin }, score }) => ({
    place: 1,
    name,
    score: atLeast(score, language),
    origins: ORIGIN_NAMES[origin][language],
  }));
  return [
    ...TABLES.map((table) =>
      section(
        table,
        standings[table].slice(0, lengths[table]).map((row) => lineOf(table, row, language)),
      ),
    ),
    section('bestGame', best),
  ];
}

/** The small print. */
export function leaderboardNotes({ countsPosted }: Standings, language: Language): string[] {
  const cautious = {
    en: 'Ranks are on the Shogi Wars scale, at the low end of their range',
    ja: '段級位はウォーズ換算で、推定範囲の下限です',
  };
  const matchesOnly = { en: 'Only matches against the bot count here', ja: 'ボットとの対局だけを数えています' };
  return [cautious, ...(countsPosted ? [] : [matchesOnly])].map((note) => note[language]);
}

/** A member's place in each table, however far down, or what a place takes. */
export function describePlaces(standings: Standings, memberId: string, language: Language): string[] {
  return TABLES.map((table) => {
    const own = standings[table].find((row) => row.memberId === memberId);
    const { en, ja } = HEADINGS[table];
    if (!own)
      return { en: `${en}: no place. ${NEEDS[table].en}.`, ja: `${ja}：順位なし（${NEEDS[table].ja}）` }[language];
    const [{ place, score }, { length }] = [lineOf(table, own, language), standings[table]];
    return { en: `${en}: No. ${place} of ${length} (${score})`, ja: `${ja}：${length}人中${place}位（${score}）` }[
      language
    ];
  });
}
