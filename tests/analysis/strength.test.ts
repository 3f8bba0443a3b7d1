import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { analyseGame } from '../../src/analysis/game/analyse.ts';
import { estimateFrom } from '../../src/analysis/strength/estimate.ts';
import { evidenceFrom, paceOf, whyUnrated } from '../../src/analysis/strength/evidence.ts';
import { fitEstimator } from '../../src/analysis/strength/fit.ts';
import { readRecord } from '../../src/kifu/read.ts';
import { CALIBRATION } from '../../src/usi/calibration.ts';
import { localEngine, TICKET } from '../../tools/support/local-engine.ts';
import { quickReport } from '../../tools/support/quick-report.ts';
import { HANDICAP_SFENS, randomGame, seededRandom } from '../support/random-games.ts';

const game = (rank, rest = {}) => ({ rank, gameVariance: 9, playerVariance: 1, version: 2, ...rest });
const width = ({ wars }) => wars.high - wars.low;

describe('pooling', () => {
  test("a range narrows with more games, but never past the player's own quirk", () => {
    const widths = [1, 4, 10, 1000].map((games) => width(estimateFrom(Array(games).fill(game(2)))));
    expect(widths).toEqual([...new Set(widths)].sort((a, b) => b - a));
    expect(widths[3]).toBeCloseTo(2 * 1.2816 * Math.sqrt(16 / 17), 1);
  });

  test('a value lies within its range, and rises with the evidence', () => {
    const readings = fc.array(fc.integer({ min: -60, max: 30 }), { minLength: 1, maxLength: 6 });
    const property = fc.property(readings, (ranks) => {
      const [lower, higher] = [0, 1].map((gain) => estimateFrom(ranks.map((rank) => game(rank + gain))));
      for (const scale of ['wars', 'quest', 'club24']) {
        const { low, value, high } = lower[scale];
        expect(low <= value && value <= high).toBe(true);
        expect(higher[scale].value).toBeGreaterThanOrEqual(value);
      }
    });
    fc.assert(property, { seed: 1 });
  });

  test('a value is in the middle of its range, and a kyu reading is shown as kyu', () => {
    for (const games of [1, 4, 10]) {
      const { low, value, high } = estimateFrom(Array(games).fill(game(-2))).wars;
      expect(value).toBeCloseTo((low + high) / 2, 1);
      expect(value).toBeLessThan(0.5);
    }
  });

  test("slow play counts for less on Shogi Wars, and each site's usual pace changes nothing there", () => {
    const [unknown, blitz, slow] = [undefined, 1, 2].map((pace) => estimateFrom([game(3, { pace })]));
    expect([blitz.wars, slow.club24]).toEqual([unknown.wars, unknown.club24]);
    expect(slow.wars.value).toBeLessThan(unknown.wars.value);
  });

  test('readings that older releases stored are mapped down, and count for less', () => {
    const old = { rank: 1, gameVariance: 13.6, playerVariance: 3.2 };
    expect(estimateFrom(Array(4).fill(old)).wars.value).toBeLessThan(0.5);
    expect(width(estimateFrom([old]))).toBeGreaterThan(width(estimateFrom([{ ...old, version: 2 }])));
    expect(estimateFrom(Array(4).fill({ ...old, rank: 6 })).wars.value).toBeGreaterThan(4);
  });

  test('a game with no weight says nothing', () => {
    expect(estimateFrom([game(3), game(-9, { weight: 0 })])).toEqual(estimateFrom([game(3)]));
    expect(estimateFrom([])).toBeNull();
  });
});

describe('fitting', () => {
  /** The first feature is the rank, give or take 1 for the player and 2 for the game. The second is noise. */
  function players(seed, count, signal = 1) {
    const random = seededRandom(seed);
    const normal = () => Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
    return Array.from({ length: count }, (_, index) => {
      const [rank, quirk] = [(index % 12) - 3, normal()];
      const features = () => [signal * 10 * (rank + quirk + 2 * normal()), normal()];
      return [1, 2, 3, 4].map(() => ({ player: `${seed} ${index}`, rank, moves: 50, features: features() }));
    });
  }

  test('recovers the scale and both variances, and its ranges hold for unseen kyu and dan players', () => {
    const estimator = fitEstimator(players(1, 600).flat());
    expect(estimator.weights[0]).toBeCloseTo(0.1, 2);
    expect(estimator.gameVariance).toBeCloseTo(4, 0);
    expect(estimator.playerVariance).toBeCloseTo(1, 0);
    for (const isDan of [false, true]) {
      const own = players(2, 900).filter(([{ rank }]) => rank >= 1 === isDan);
      const held = own.filter((games) => {
        const { low, high } = estimateFrom(games.map(({ features }) => evidenceFrom(estimator, features, 50))).wars;
        return low <= games[0].rank && games[0].rank <= high;
      });
      expect(Math.abs(held.length / own.length - 0.8)).toBeLessThan(0.08);
    }
  });

  test('gives nothing when all the players have one rank', () => {
    const examples = players(1, 40)
      .flat()
      .map((example) => ({ ...example, rank: 2 }));
    expect(fitEstimator(examples)).toBeUndefined();
  });
});

test.each([
  ['engine', { black: { name: 'a', isEngine: true } }, 40],
  ['assisted', { black: { name: 'a', isAssisted: true } }, 40],
  ['uneven', { initialSfen: HANDICAP_SFENS[0] }, 40],
  ['short', {}, 28],
  [undefined, {}, 29],
])('the reason for no estimate is %s', (reason, changes, plies) => {
  expect(whyUnrated({ ...randomGame(1, { plies }), ...changes }, 'black')).toBe(reason);
});

test.each([
  ['its own times', [0, 99, 3, 99], undefined, Math.log(4) / 2],
  ['the clock, where the times are all zero', [0, 0], { mainSeconds: 180 }, 0.98],
  ['byoyomi', [], { mainSeconds: 900, byoyomiSeconds: 60 }, 2.24],
  ['a limit, for days a move', [86_400], undefined, 2.6],
  ['nothing', [], undefined, undefined],
])("Black's pace comes from %s", (_, times, timeControl, pace) => {
  const found = paceOf({ moves: times.map((seconds) => ({ seconds })), timeControl }, 'black');
  expect(found).toEqual(pace && expect.closeTo(pace, 1));
});

describe('the shipped model', () => {
  const engine = localEngine();

  test('tells a good game from random moves, whatever names and ranks the record gives', async () => {
    const sample = readRecord(readFileSync('samples/fourth-file-rook.kif'));
    const good = { ...sample, moves: sample.moves.slice(0, 50) };
    const rankOf = async (game) => (await quickReport(game, engine, TICKET)).black.estimate.wars;
    const wars = await rankOf(good);
    expect(wars.value).toBeGreaterThan(1);
    expect(await rankOf({ ...good, black: { name: 'novice', rank: '30級', rating: 100 } })).toEqual(wars);
    expect((await rankOf(randomGame(1, { plies: 50 }))).high).toBeLessThan(-4);
  });

  test('a calibration by the first release still tells them apart', async () => {
    const calibration = CALIBRATION.parse(JSON.parse(readFileSync('tests/fixtures/7e79f84/calibration.json', 'utf8')));
    const old = { ...engine, engine: { ...engine.engine, calibration } };
    const sample = readRecord(readFileSync('samples/fourth-file-rook.kif'));
    const rankOf = async (game) => (await quickReport(game, old, TICKET)).black.estimate.wars.value;
    expect(await rankOf({ ...sample, moves: sample.moves.slice(0, 50) })).toBeGreaterThan(1);
    expect(await rankOf(randomGame(1, { plies: 50 }))).toBeLessThan(-4);
  });

  test('rates an assisted side on its moves before the help alone', async () => {
    const beforeHelp = randomGame(1, { plies: 30 });
    const assisted = { ...beforeHelp, moves: beforeHelp.moves.slice(0, 4), black: { name: 'a', isAssisted: true } };
    const report = await analyseGame({ ...assisted, beforeHelp }, engine, TICKET);
    const { evidence, estimate } = (await quickReport(beforeHelp, engine, TICKET)).black;
    expect(estimate).not.toBeNull();
    expect(report.black).toMatchObject({ moves: 2, unrated: null, evidence, estimate });
    expect(report.game).toEqual(assisted);
  });
});
