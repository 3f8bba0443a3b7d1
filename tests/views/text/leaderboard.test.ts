import { expect, test } from 'vitest';
import { sendLeaderboard } from '../../../src/bot/leaderboard.ts';
import { leaderboardOf } from '../../../src/club/leaderboard/standings.ts';
import { describePlaces } from '../../../src/views/text/leaderboard.ts';
import { leaderboardCsv } from '../../../src/views/text/leaderboard-csv.ts';
import { DAY, evidenceOf, WEDNESDAY } from '../../support/club.ts';

const resultsOf = (names: string[], rank: number, games = 3) =>
  names.flatMap((name, id) =>
    Array.from({ length: games }, (_, game) => ({
      memberId: `${id}`,
      name,
      origin: game % 2 ? 'match' : 'posted',
      evidence: evidenceOf(rank),
      moves: 40,
      side: 'black',
    })),
  );

const standingsWith = (names: string[], club = {}, games = 3) => ({
  ...leaderboardOf(resultsOf(names, -9, games), resultsOf(names, -20)),
  ...{ period: 'week', week: { start: WEDNESDAY, end: WEDNESDAY + 7 * DAY }, timeZone: 'UTC', countsPosted: true },
  ...club,
});

const CLUB = {
  ratings: [
    { memberId: '7', name: '*Umi*', rating: 1612.4, isProvisional: false, games: 20 },
    { memberId: '8', name: 'Sora', rating: 1611.6, isProvisional: true, games: 1 },
  ],
  solvers: [{ memberId: '7', name: 'Kai', solved: 6 }],
};

async function textOf(standings, language = 'en') {
  let text: string;
  await sendLeaderboard(standings, language, [], async ({ embeds }) => {
    text = embeds[0].description;
  });
  return text;
}

test('club ratings and solvers are listed even in a week with no games, and left out when there are none', async () => {
  const text = await textOf(standingsWith([], CLUB));
  expect(text).toContain('No games count');
  expect(text).toContain('`1` \\*Umi\\*: 1612 (20 games)\n`1` Sora: 1612 (1 game, provisional)');
  expect(text).toMatch(/Daily puzzle\*\*\n`1` Kai: 6 solved$/);
  expect(await textOf(standingsWith(['Aoi'], { ratings: [], solvers: [] }))).not.toMatch(/Club rating|Daily puzzle/);
  expect(describePlaces(standingsWith([], CLUB), '8', 'en').at(-1)).toBe('Club rating: No. 1 of 2 (1612)');
});

test.each(['en', 'ja'])('full tables of the longest names fit an embed in %s', async (language) => {
  const names = Array(12).fill('*'.repeat(28));
  const rows = names.map((name) => ({ name, rating: 1500, isProvisional: true, games: 1000, solved: 7 }));
  const text = await textOf(standingsWith(names, { ratings: rows, solvers: rows }, 200), language);
  expect(text.match(/^`1`/gm)).toHaveLength(36);
  expect(text.length).toBeLessThanOrEqual(4096);
});

test('the CSV starts with a byte order mark, and has every row of every table', () => {
  const csv = leaderboardCsv(standingsWith(Array(30).fill('あおい'), CLUB), 'ja');
  expect([...csv.subarray(0, 3)]).toEqual([0xef, 0xbb, 0xbf]);
  const lines = String(csv).split('\r\n');
  expect(lines.filter((line) => line === '"対局数",1,"あおい",3,3,')).toHaveLength(30);
  expect(lines[1]).toMatch(/^"棋力",1,"あおい",-[\d.]+,3,".+級"$/);
  expect(lines.slice(-3)).toEqual(['"クラブレーティング",1,"Sora",1612,1,"暫定"', '"今日の一問",1,"Kai",6,,', '']);
});

test.each([
  ...['=1+1', '+A1', '-2', '@SUM(A1)', '＝A1', '007', '1-2', '(5)', '$5', 'TRUE', 'May 5'].map((name) => [
    name,
    `'${name}`,
  ]),
  ['\t=A1', "'=A1"],
  ['a",\n=A1', 'a"", =A1'],
  ['Mayu', 'Mayu'],
])('the name %j stays text in a spreadsheet', (name, cell) => {
  expect(String(leaderboardCsv(standingsWith([name]), 'en'))).toContain(`"Most active",1,"${cell}",3`);
});
