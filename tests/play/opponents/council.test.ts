import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { openExtraEngines } from '../../../src/app/engines.ts';
import { askCouncil, council } from '../../../src/play/opponents/council.ts';
import {
  DEFAULT_SHAPE,
  GUESTS_SETTING,
  holdVote,
  parseShape,
  SHAPE_SETTING,
} from '../../../src/play/opponents/council-votes.ts';
import { START_SFEN } from '../../../src/shogi/game.ts';
import { describeVote } from '../../../src/views/text/match.ts';
import { SCRIPTED_ENGINE, TINY_ENGINE } from '../../support/bot.ts';
import { engines, firstMoveSearcher } from '../../support/play.ts';

/** `a3` is a ballot for the move a with 3 points, and `-` an absent member. */
const ballots = (text: string) =>
  text.split(' ').map((word) => (word === '-' ? null : { usi: word[0], points: Number(word.slice(1)) }));

const TURN = { initialSfen: START_SFEN, moves: [], seed: 7, book: false };

describe('votes', () => {
  test.each([
    ['the commonest move', '3 majority', 'a9 b1 b2', 'b2'],
    ["the leader's, on a tie", '4 majority', 'a1 b9 b9 a2', 'a2'],
    ["the leader's, when all differ", '3 majority', 'a1 b2 c3', 'a1'],
    ['the next in line, on a tie without the leader', '5 majority', 'a9 c1 b5 b5 c1', 'c1'],
    ['the best score', '3 optimistic', 'a1 a2 b3', 'b3'],
    ['the least bad score', '2 optimistic', 'a-5 b-4', 'b-4'],
    ["the leader's, on equal scores", '3 optimistic', 'a3 b3 b3', 'a3'],
    ['the next in line, when the leader is absent', '3 optimistic', '- b3 a3', 'b3'],
    ['the commonest of the best', '3x3 optimistic then majority', 'a1 a1 b2 a1 a1 b2 a1 a1 c9', 'b2'],
    ['the best of the commonest', '3x3 majority then optimistic', 'a1 a1 b9 a1 a1 b9 c2 c3 b9', 'c3'],
    ["the first group's, on a tie of groups", '2x2 optimistic then majority', 'a1 b2 c8 d9', 'b2'],
    ['by each group’s own rule', '3 optimistic + 3 majority + 1 majority then majority', 'a1 a1 b2 a1 a1 c9 b1', 'b2'],
    ['without a group that is all absent', '3x2 optimistic then majority', '- - a1 - b5 -', 'a1'],
  ])('choose %s', (_, shape, cast, expected) => {
    expect([holdVote(parseShape(shape), ballots(cast)).winner]).toEqual(ballots(expected));
  });

  test('two optimistic rounds are one, and so is a round of groups of one', () => {
    const ballot = fc.record({ usi: fc.constantFrom('a', 'b', 'c'), points: fc.integer({ min: -3, max: 3 }) });
    const agree = fc.property(fc.array(ballot, { minLength: 6, maxLength: 6 }), (cast) => {
      const winner = (shape) => holdVote(parseShape(shape), cast).winner;
      expect(winner('2x3 optimistic then optimistic')).toEqual(winner('6 optimistic'));
      expect(winner('6x1 optimistic then majority')).toEqual(winner('6 majority'));
    });
    fc.assert(agree, { seed: 1 });
  });

  test('are told with the winner first, the rarest moves together, and who was absent', () => {
    const { vote } = holdVote(parseShape('10 optimistic'), ballots('b1 c1 c1 c1 a5 d1 d1 e1 f1 -'));
    expect(describeVote(vote, 'en', String)).toBe(
      'Best score of 9 members: a ×1, c ×3, d ×2, b ×1, others ×2 (1 absent)',
    );
    const staged = holdVote(parseShape('3x1 optimistic then majority'), ballots('a1 b1 b1')).vote;
    expect(describeVote(staged, 'ja', String)).toBe('3グループの多数決：b 2票、a 1票');
  });
});

describe('settings', () => {
  test('the default is the paper’s recommendation, however it is written', () => {
    expect(SHAPE_SETTING.schema.parse('11 × 9  Optimistic, then majority')).toEqual(DEFAULT_SHAPE);
    expect(GUESTS_SETTING.schema.parse('gpsshogi, my engines/a.json')).toEqual(['gpsshogi', 'my engines/a.json']);
  });

  test.each([
    ...['15', '0 majority', '3 unanimous', '256 majority', '16x16 majority then majority', '3 majority +'],
    ...['5x3 majority', '15 majority then optimistic', '2x2 majority then majority then majority'],
  ])('"%s" is no council', (text) => {
    expect(SHAPE_SETTING.schema.safeParse(text).success).toBe(false);
  });

  test('guests must exist and fit in the council', () => {
    const settings = { engine: TINY_ENGINE, engines: 1, council: parseShape('1 majority') };
    expect(() => openExtraEngines({ ...settings, councilEngines: ['nobody'] })).toThrow(/no engine profile "nobody"/);
    expect(() => openExtraEngines({ ...settings, councilEngines: ['kiryoku', 'kiryoku'] })).toThrow(
      /names 2 .* only 1/,
    );
  });
});

describe('a meeting', () => {
  const answering = (usi, score, scale = 600) => ({
    engine: { ...firstMoveSearcher.engine, scale },
    search: async () => ({ bestMove: usi, lines: [{ score, pv: usi === 'resign' ? [] : [usi] }] }),
  });
  const cp = (cp) => ({ kind: 'cp', cp });
  const mate = (plies) => ({ kind: 'mate', plies });
  const broken = { ...firstMoveSearcher, search: () => Promise.reject(new Error('broken')) };
  const sit = (shape, guests, builtIn = answering('own', cp(0)), ticket = engines.ticket) =>
    askCouncil({ shape: parseShape(shape), builtIn, limit: { nodes: 1 }, guests }, TURN, ticket);

  test.each([
    ['by win rate, not by each engine’s own points', [answering('a', cp(300), 1200), answering('b', cp(200), 400)]],
    ['a mate above any lead', [answering('a', cp(29_000), 100), answering('b', mate(31))]],
    ['a quicker mate higher', [answering('a', mate(5)), answering('b', mate(3))]],
    ['a slower loss higher', [answering('a', mate(-2)), answering('b', mate(-4))]],
  ])('ranks %s', async (_, guests) => {
    expect((await sit('2 optimistic', guests)).winner.usi).toBe('b');
  });

  test('puts guests in different groups', async () => {
    const guests = [answering('a', cp(1)), answering('a', cp(1))];
    expect((await sit('3x3 optimistic then majority', guests)).vote.counts[0]).toEqual({ usi: 'a', votes: 2 });
  });

  test('goes on without those who fail or resign, and fails only when all do', async () => {
    const { vote } = await sit('3 majority', [broken, answering('resign', mate(-2))]);
    expect(vote).toMatchObject({ counts: [{ usi: 'own', votes: 1 }], absent: 2 });
    await expect(sit('3 majority', [], broken)).rejects.toThrow('broken');
  });

  test('that is called off gives no move', async () => {
    const ticket = { ...engines.ticket, signal: AbortSignal.abort(new Error('called off')) };
    await expect(sit('1 majority', [], undefined, ticket)).rejects.toThrow('called off');
  });

  test('includes a hosted engine, and the built-in one although it is not the main engine', async () => {
    const shape = parseShape('3 majority');
    const extraEngines = openExtraEngines({
      engine: SCRIPTED_ENGINE,
      engines: 1,
      council: shape,
      councilEngines: [SCRIPTED_ENGINE],
    });
    // A mate in one, which ends a search at once.
    const turn = { ...TURN, initialSfen: '4k4/9/4P4/9/9/9/9/9/4K4 b G 1' };
    const { move, vote } = await council(turn, broken, engines.ticket, extraEngines).finally(extraEngines.close);
    expect([move, vote.absent, vote.counts.reduce((sum, { votes }) => sum + votes, 0)]).toEqual(['G*5b', 0, 3]);
  });
});
