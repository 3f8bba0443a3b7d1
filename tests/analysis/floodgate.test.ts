import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  carriesEvaluations,
  expectedReply,
  judgeGame,
  notesOf,
  rateOf,
  sumCounts,
} from '../../src/analysis/floodgate/rates.ts';
import { fitLines, paperRatings, Tally } from '../../src/analysis/floodgate/tally.ts';
import { readRecord } from '../../src/kifu/read.ts';
import { positionsOf } from '../../src/kifu/replay.ts';
import { writeKif } from '../../src/kifu/write-kif.ts';
import { PALETTE } from '../../src/views/images/canvas.ts';
import { drawFloodgate } from '../../src/views/images/floodgate.ts';
import { describeFloodgate } from '../../src/views/text/floodgate.ts';
import { csaRecord, WORKED_COUNTS } from '../support/floodgate-records.ts';
import { look } from '../support/pixels.ts';

const worked = readRecord(csaRecord());
const countsOf = (game) => Object.fromEntries(judgeGame(game).map(({ side, counts }) => [side, counts]));
const commented = (comment, game = worked) => ({
  ...game,
  moves: game.moves.map((move, index) => ({ ...move, comment: comment(index + 1, move) })),
});
const onlyBlack = commented((ply, { comment }) => (ply % 2 === 1 ? comment : undefined));
const plain = (moves, bad, good) => ({ plain: { moves, bad, good }, weighted: { moves: 0, bad: 0, good: 0 } });

describe('comments', () => {
  test.each([
    ['* -30 -3334FU +2726FU #1200', -30, '-3334FU +2726FU #1200'],
    ['A remark\n* +12.5', 12.5, ''],
    ['互角\n*評価値=55\n*読み筋=△３四歩▲２六歩\n*深さ=9\n#評価値=-7\n#読み筋=△８四歩', 55, '△3四歩▲2六歩'],
    ['*詰み=後手勝ち:8手', -30_000, ''],
    ['*対局 時間 00:10.0 深さ 20/30 ノード数 1000 評価値 45↑ 読み筋 ▲７六歩(77)', 45, '▲7六歩(77)'],
    ['*対局 評価値 +詰 5 読み筋 ▲５二金打', 30_000, '▲5二金打'],
  ])('%j is an engine playing', (comment, cp, line) => {
    expect(
      notesOf(
        commented(() => comment),
        'black',
      ).get(1),
    ).toEqual({ cp, line });
  });

  test.each([
    '#評価値=-102\n#読み筋=△８五歩',
    '*解析 0 時間 00:01.0 深さ 12 評価値 45 読み筋 ▲７六歩(77)',
    '* Engines 0 候補1 深さ 20 評価値 30 読み筋 ▲７六歩(77)',
    '#指し手[62]▲７六歩',
    '* 30 seconds left',
    '* 7六歩が好手',
    '評価値=300 くらい',
  ])('%j is not', (comment) => {
    expect(carriesEvaluations(commented(() => comment))).toBe(false);
  });

  test('a few remarks that look like notes make no engine', () => {
    expect(carriesEvaluations(commented((ply) => (ply < 8 ? '* 100' : undefined)))).toBe(false);
  });

  test("analysis in Floodgate's form makes no engine of a ranked player, or of a member of a site", () => {
    const ranked = { ...worked, black: { name: 'aoi', rank: '三段' } };
    expect([carriesEvaluations(ranked, 'black'), carriesEvaluations(ranked, 'white')]).toEqual([false, true]);
    expect(carriesEvaluations({ ...worked, event: '将棋ウォーズ(10分)' })).toBe(false);
  });
});

describe('the expected reply', () => {
  const game = readRecord('7g7f 3c3d 8h2b+ 3a2b');
  test.each([
    [3, '-3122GI +0045KA', '3a2b'],
    [3, '+8822UM -8222HI', '8b2b'],
    [3, '△同 銀▲4五角', '3a2b'],
    [3, '▲2二角成(88) △同 飛(82)', '8b2b'],
    [3, '8h2b+ 3a2b', '3a2b'],
    [2, '+8822UM', '8h2b+'],
    [2, '+8822KA', '8h2b'],
    [3, '%PASS', 'pass'],
    [3, '+8822UM', undefined],
    [3, '+2726FU -8384FU', undefined],
    [3, '-5955OU', undefined],
    [3, 'joseki', undefined],
  ])('after ply %i, %j expects %s', (ply, line, reply) => {
    expect(expectedReply(game, positionsOf(game), ply, line)).toBe(reply);
  });
});

describe('rates', () => {
  test('match the worked record', () => {
    expect(judgeGame(worked)).toEqual([
      { side: 'black', engine: 'north', judge: 'south', counts: WORKED_COUNTS.black },
      { side: 'white', engine: 'south', judge: 'north', counts: WORKED_COUNTS.white },
    ]);
    expect(rateOf(WORKED_COUNTS.white, 'plain', 'bad')).toBe(3 / 6);
    expect(rateOf(WORKED_COUNTS.white, 'weighted', 'good')).toBeCloseTo(0.4 / 5);
  });

  test('survive saving as KIF', () => {
    expect(countsOf(readRecord(writeKif(worked)))).toEqual(WORKED_COUNTS);
  });

  test("need only the opponent's notes", () => {
    expect(countsOf(onlyBlack)).toEqual({ white: WORKED_COUNTS.white });
  });

  test('swap bad and good when every evaluation changes sign', () => {
    const scores = fc.array(fc.integer({ min: -6000, max: 6000 }), { minLength: 54, maxLength: 54 });
    const property = fc.property(scores, (cps) => {
      const [up, down] = [1, -1].map((sign) =>
        countsOf(commented((ply) => `* ${sign * cps[ply - 1]} ${ply % 2 === 1 ? '-5455FU' : '+5655FU'}`)),
      );
      for (const side of ['black', 'white']) {
        for (const [variant, { moves, bad, good }] of Object.entries(up[side])) {
          expect(down[side][variant]).toEqual({ moves, bad: good, good: bad });
        }
      }
      const counted = cps.slice(38, 52).filter((cp) => Math.abs(cp) < 5000);
      expect(up.black.plain.moves + up.white.plain.moves).toBe(counted.length);
    });
    fc.assert(property, { seed: 5, numRuns: 8 });
  });
});

describe('ratings', () => {
  test("the paper's formulas belong to its judges", () => {
    const counts = plain(1000, 300, 100);
    // 11227.23 − 9060.213, 6091.58 − 4057.569, and 11540.86 − 11558.778
    expect(paperRatings('gps_normal', counts).map(({ rating }) => rating)).toEqual([2167, 2034]);
    expect(paperRatings('gps_l', counts)).toEqual([{ verdict: 'bad', rating: -18 }]);
    expect(paperRatings('gps_l2', counts)).toEqual([]);
    expect(paperRatings('gps_l', plain(0, 0, 0))).toEqual([]);
  });

  test('no line goes through two points, or through one rate', () => {
    const group = (rating, bad) => ({ rating, counts: plain(10, bad, 1) });
    expect(fitLines([group(1000, 1), group(2000, 2)])).toEqual([]);
    expect(fitLines([group(1000, 1), group(2000, 2), group(2500, 4)]).map(({ verdict }) => verdict)).toEqual(['bad']);
  });

  test('games add up, in any order', () => {
    const game = fc.record({
      engine: fc.constantFrom('a', 'b', '__proto__', null),
      judge: fc.constantFrom('a', 'b', null),
      rating: fc.option(fc.integer({ min: -500, max: 4500 }), { nil: undefined }),
      counts: fc.tuple(fc.nat(9), fc.nat(9)).map(([bad, good]) => plain(20, bad, good)),
    });
    const tablesOf = (sides) => {
      const tally = new Tally();
      for (const side of sides) tally.add([side]);
      return tally.tables();
    };
    const property = fc.property(fc.array(game, { maxLength: 30, size: 'max' }), (sides) => {
      expect(tablesOf(sides.toReversed())).toEqual(tablesOf(sides));
      const rows = tablesOf(sides).flatMap(({ rows }) => rows);
      expect(sumCounts(rows.map(({ counts }) => counts))).toEqual(sumCounts(sides.map(({ counts }) => counts)));
    });
    fc.assert(property, { seed: 6, numRuns: 20 });
  });

  test("bands are the paper's, and go on beyond them", () => {
    const tally = new Tally({ bands: true });
    for (const rating of [1249, 1250, 2149.5, 2150, 3449, 3450, 3701, undefined]) {
      tally.add([{ engine: 'a', judge: 'b', rating, counts: plain(1, 0, 0) }]);
    }
    const names = tally.tables()[0].rows.map(({ name }) => name);
    expect(names.join(' ')).toBe('3700..3949 3450..3699 2950..3449 2150..2349 1650..2149 1250..1649 1000..1249');
  });
});

describe("one game's report", () => {
  test("gives the rates, the paper's ratings with their caveat, and why a side has none", () => {
    expect(describeFloodgate({ ...onlyBlack, black: { name: 'gps_l' } }, 'en')).toEqual([
      'south, judged by gps_l',
      '  Bad-move rate: 50.0% (3 of 6 moves)',
      '  Good-move rate: 16.7% (1 of 6 moves)',
      '  Weighted bad rate: 0.58 (pawns a move, over 5 moves)',
      '  Weighted good rate: 0.08 (pawns a move, over 5 moves)',
      "  Rating by bad moves: off the scale (the paper's formula for gps_l)",
      "Judged from move 40 by the opponent's own evaluations",
      'Black is not judged: its opponent wrote no evaluations',
      "The paper's ratings hold only for groups of many games",
    ]);
    expect(describeFloodgate(worked, 'ja')).toContain('  悪手率：50.0%（4手中2手）');
    expect(
      describeFloodgate(
        commented(() => 'a remark'),
        'en',
      ),
    ).toEqual([]);
  });

  test("draws White's curve only if White wrote evaluations", async () => {
    const graph = { x: 84, y: 208, width: 608, height: 320 };
    const curve = async (game) => (await look(drawFloodgate(game, 'ja'))).count(PALETTE.lastMove, graph);
    expect(await curve(worked)).toBeGreaterThan(500);
    expect(await curve(onlyBlack)).toBe(0);
  });
});
