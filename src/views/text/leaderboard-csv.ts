import { stringify } from 'csv-stringify/sync';
import { type Standings, TABLES } from '../../club/leaderboard/standings.ts';
import { type Language, TEXT } from '../../locales/index.ts';
import { printable } from '../../shared/text.ts';
import { rankName } from '../../shogi/ranks.ts';
import { clubTablesOf } from './leaderboard.ts';

/** What a spreadsheet may take for a formula, a number, a date or a truth value, even in quotes. */
const NOT_READ_AS_TEXT =
  /^[\d\p{P}\p{Sm}\p{Sc}]|^(true|false)$|^(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\W*\d/iu;

function asText(name: string): string {
  const line = printable(name);
  return NOT_READ_AS_TEXT.test(line.normalize('NFKC')) ? `'${line}` : line;
}

/** Every row of every table. Without the byte order mark, Excel would not read it as UTF-8. */
export function leaderboardCsv(standings: Standings, language: Language): Buffer {
  const { headings, provisional, csvColumns } = TEXT.leaderboard;
  type Row = { place: number; name: string; score: number; games?: number };
  const row = (table: keyof typeof headings, { place, name, score, games }: Row, note?: string) => [
    headings[table][language],
    place,
    asText(name),
    Number(score.toFixed(2)),
    games,
    note,
  ];
  const rank = (score: number) => rankName(score)[language];
  const best = standings.bestGame ? [standings.bestGame] : [];
  const { ratings, solvers } = clubTablesOf(standings);
  const rows = [
    ...TABLES.flatMap((table) =>
      standings[table].map(({ place, score, results }) =>
        row(
          table,
          { place, score, name: results.at(-1)?.name ?? '', games: results.length },
          table === 'strongest' ? rank(score) : undefined,
        ),
      ),
    ),
    ...best.map(({ result: { name }, score }) => row('bestGame', { place: 1, name, score, games: 1 }, rank(score))),
    ...ratings.map((rated) => row('ratings', rated, rated.isProvisional ? provisional[language] : undefined)),
    ...solvers.map((solver) => row('solvers', solver)),
  ];
  return Buffer.from(
    stringify([csvColumns[language], ...rows], { bom: true, quoted_string: true, record_delimiter: 'windows' }),
  );
}
