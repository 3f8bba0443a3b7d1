import fc from 'fast-check';
import iconv from 'iconv-lite';
import { InitialPositionSFEN, importKIF } from 'tsshogi';
import { describe, expect, test } from 'vitest';
import { readRecord } from '../../../src/kifu/read.ts';
import { LANGUAGES, TEXT } from '../../../src/locales/index.ts';
import { shorten } from '../../../src/shared/text.ts';
import { ENDINGS } from '../../../src/shogi/game.ts';
import { describeEstimate } from '../../../src/views/text/estimate.ts';
import { describeResult, playerName } from '../../../src/views/text/game.ts';
import { describeReason } from '../../../src/views/text/reasons.ts';
import {
  annotatedKif,
  describeMistake,
  describeMoment,
  describePlay,
  describeSide,
} from '../../../src/views/text/report.ts';
import { ENGLISH, exampleReport, gameOf, JAPANESE, sideOf } from '../../support/example-report.ts';

describe('the result', () => {
  test.each([
    ['black', 'resignation', 'Black won by resignation after 2 moves', '2手で先手の勝ち（投了）'],
    ['white', null, 'White won after 2 moves', '2手で後手の勝ち'],
    ['white', 'impasse', 'White won by impasse after 2 moves', '2手で後手の勝ち（持将棋）'],
    [null, 'repetition', 'Drawn by repetition after 2 moves', '2手で引き分け（千日手）'],
    [null, 'interrupted', 'Interrupted after 2 moves', '2手で中断'],
    [null, null, '2 moves, no result recorded', '2手まで（勝敗の記録なし）'],
  ])('%s, %s', (winner, ending, en, ja) => {
    const game = gameOf(['7g7f', '3c3d'], { winner, ending });
    expect(LANGUAGES.map((language) => describeResult(game, language))).toEqual([en, ja]);
  });

  test.each(LANGUAGES)('tells every ending apart in %s', (language) => {
    const results = ENDINGS.map((ending) => describeResult(gameOf([], { ending }), language));
    expect(new Set(results).size).toBe(ENDINGS.length);
  });

  test('names the sides of a handicap game as Japanese players do', () => {
    const game = gameOf(['3c3d'], { initialSfen: InitialPositionSFEN.HANDICAP_BISHOP, winner: 'white' });
    expect(describeResult(game, 'ja')).toBe('1手で上手の勝ち');
  });
});

describe('a side', () => {
  const counts = { inaccuracy: 2, mistake: 0, blunder: 1 };
  const side = sideOf({
    meanLoss: -85.4,
    positions: 7,
    meanWinRateLoss: 3.14,
    matchRate: 0.449,
    estimate: { wars: { value: 1.4, low: -2.2, high: 4.6 }, quest: { value: 1664, low: 1378, high: 1921 } },
    counts,
  });

  test('is given in both languages, with the range of its estimate', () => {
    expect(describeSide(side, 'en')).toEqual([
      '1 blunder, 0 mistakes, 2 inaccuracies',
      'Engine match: 45%',
      'Played like 3 kyu to 5 dan on Shogi Wars (about 1 dan)',
    ]);
    expect(describeSide(side, 'ja').at(-1)).toBe('この一局はウォーズ3級〜五段相当（初段前後）');
  });

  test('has a rank and a Quest rating only from several games', () => {
    expect(describeEstimate(side, 2, 'en')).toEqual([
      'Shogi Wars rank: about 1 dan (likely 3 kyu to 5 dan)',
      'Shogi Quest rating: about 1660 (likely 1380 to 1920)',
    ]);
    expect(describeEstimate(side, 2, 'ja')).toEqual([
      'ウォーズ換算：初段前後（およそ3級〜五段）',
      'クエスト換算：1660前後（およそ1380〜1920）',
    ]);
  });

  test.each([
    [{ estimate: null, unrated: 'short' }, 'No estimated rank: a player needs 15 moves of their own in a game'],
    [{ estimate: { ...side.estimate, wars: { value: -9, low: -14, high: -4 } } }, TEXT.estimate.beyondTheData.en],
    [{ positions: 20 }, 'Mean loss in close positions: −85 (20 counted moves)'],
    [{ meanLoss: -0.2, positions: 20 }, 'Mean loss in close positions: 0 (20 counted moves)'],
    [{ meanLoss: 12, positions: 20 }, 'Mean loss in close positions: +12 (20 counted moves)'],
  ])('with %j', (change, line) => {
    expect(describeSide({ ...side, ...change }, 'en')).toContain(line);
  });

  test('has one mean loss, in which the worse player has more', () => {
    const losses = (side) => describePlay(exampleReport(), side, 'en').filter((line) => /loss/i.test(line));
    expect(losses('black')).toEqual(['Mean loss: 683 (lower is better)']);
    expect(losses('white')).toEqual(['Mean loss: 1318 (lower is better)']);
  });
});

describe('a mistake', () => {
  const report = exampleReport();

  const blunder = report.moves[2];
  const { reason } = blunder.explanation;
  const withProof = (proof) => ({ ...blunder, explanation: { ...blunder.explanation, proof } });

  test('has its move, its reason, as much of the punishment as proves it, and the better move', () => {
    const move = withProof({ shows: 'punishment', line: ['8h3c+', '2b3c'] });
    expect(describeMoment(report, { move, turns: [move] }, ENGLISH)).toEqual({
      title: 'Move 3: B-3c+, a blunder',
      lines: [`${describeReason(reason).en} Black's win rate: 52% → 10%`, 'After B-3c+: Bx3c', 'Better: P-2f'],
    });
    expect(describeMoment(report, { move, turns: [move, { ply: 5 }, { ply: 7 }] }, JAPANESE)).toEqual({
      title: '3手目 ▲３三角成は大悪手',
      lines: [
        `${describeReason(reason).ja}先手の勝率 52% → 10%`,
        '▲３三角成には：△同角',
        '最善手順：▲２六歩',
        '5・7手目でも、同じ手を逃しています。',
      ],
    });
  });

  test('has only the better line when a chance was missed', () => {
    const words = describeMistake(report, withProof({ shows: 'chance', line: ['2g2f', '8c8d'] }), ENGLISH);
    expect(words).toMatchObject({ betterLine: 'Better: P-2f P-8d', refutation: null });
  });

  test("gives White's win rate from White's side, and knows the move before", () => {
    expect(describeMistake(report, report.moves[3], JAPANESE)).toMatchObject({
      reason: expect.stringMatching(/馬.*。後手の勝率 90% → 10%$/),
      better: expect.stringMatching(/同.?角/),
      refutation: null,
    });
  });

  test('claims no reason where it has none, and names a missed mate that has no label', () => {
    const explained = (reason, label) => ({ ...blunder, label, explanation: { ...blunder.explanation, reason } });
    expect(describeMistake(report, explained(null, 'blunder'), ENGLISH).reason).toBe("Black's win rate: 52% → 10%");
    expect(describeMistake(report, explained({ kind: 'missed-mate', plies: 3 }, null), ENGLISH)).toMatchObject({
      title: 'Move 3: B-3c+, a missed mate',
      reason: expect.stringContaining('mate in 3'),
    });
  });
});

describe('a name', () => {
  test('is always one short, printable line', () => {
    const odd = fc.constantFrom('\n', '\x1b', '\x9b', '\u202e', '\u2028', '\u0301', '\ud800', '👨‍👩‍👧', '歩', 'a', ' ');
    const property = fc.property(fc.string({ unit: odd, maxLength: 600, size: 'max' }), (name) => {
      const shown = playerName(gameOf([], { black: { name } }), 'black', 'en');
      expect(shown).toMatch(/^[^\p{Cc}\p{Cs}\u202e\u2028]{1,400}$/u);
    });
    fc.assert(property, { seed: 1, numRuns: 100 });
  });

  test('is cut between characters', () => {
    expect([shorten('棋力', 2), shorten('👍🏽👍🏽👍🏽', 2)]).toEqual(['棋力', '👍🏽…']);
  });
});

describe.each(LANGUAGES)('the annotated KIF in %s', (language) => {
  const report = exampleReport({
    moves: [{ usi: '7g7f' }, { usi: '3c3d' }, { usi: '8h3c+', comment: 'Oops' }, { usi: '8b4b' }],
  });

  test('reads back as the same game', () => {
    const { moves, winner } = readRecord(annotatedKif(report, language));
    expect(moves.map(({ usi }) => usi)).toEqual(['7g7f', '3c3d', '8h3c+', '8b4b']);
    expect(winner).toBe('black');
  });

  test("has a score for ShogiHome's graph at every move", () => {
    const text = iconv.decode(annotatedKif({ ...report, winRates: [50, 52, 10, 0, 100] }, language), 'shift_jis');
    const scores = importKIF(text).moves.map(({ comment }) => /^#評価値=([+-]?\d+)$/m.exec(comment)?.[1]);
    expect(scores.slice(0, 5)).toEqual(['0', '48', '-1318', '-5526', '5526']);
    expect(text).toContain('\r\n*#評価値=48\r\n');
  });

  test('opens in another program as Shift_JIS, with comments and better lines', () => {
    const record = importKIF(iconv.decode(annotatedKif(report, language), 'shift_jis'));
    const [start, , , blunder] = record.moves;
    expect(start.comment).toContain('683');
    expect(blunder.comment).toContain('Oops');
    expect(blunder.comment).toContain('52% → 10%');
    expect([blunder.branch.move.usi, blunder.branch.next.move.usi]).toEqual(['2g2f', '8c8d']);
    expect(record.moves.map(({ comment }) => comment).join('')).not.toContain('?');
  });
});
