import { expect, test } from 'vitest';
import { reviewedExplanations } from '../../../src/analysis/reasons/review.ts';
import { positionAfter } from '../../../src/shogi/rules.ts';
import { cp, words } from '../../support/analysis.ts';

const position = positionAfter({ initialSfen: 'k8/9/9/9/9/9/9/9/K5G2 b b 1', moves: [] });
const DROP = 'B*2h 9i8i';
const QUIET = '9a8a 9i8i';

/**
 * The kind of reason, and the searches made for it. Scores are the opponent's: `score` after the move played, with
 * `reply`; `middle` after the better move; and `deep` has a new reply and score after the move played.
 */
async function reviewed({ reply, score = 400, middle = 0, deep, isProved = false }) {
  const before = { score: cp(0), line: words('3i3h 9a8a'), isProved };
  const moment = { position, usi: '3i4i', before, after: { score: cp(score), line: words(reply) }, scale: 600 };
  const tiers = [];
  const explanations = await reviewedExplanations(new Map([[0, moment]]), async (tier, usis) => {
    if (usis.size === 0) return new Map();
    tiers.push(tier);
    expect(usis.get(0)).toBe(tier === 'middle' ? '3i3h' : '3i4i');
    const [line, value] = tier === 'middle' ? [QUIET, middle] : deep;
    return new Map([[0, { score: cp(value), line: words(line) }]]);
  });
  return [explanations.get(0).reason.kind, ...tiers];
}

test.each([
  ['stands if the middle search agrees on a clear loss', {}, ['allows-drop', 'middle']],
  ['goes if the better move is little better', { middle: 350 }, ['positional', 'middle']],
  ['stands if a deep search shows it too', { middle: 150, deep: [DROP, 400] }, ['allows-drop', 'middle', 'deep']],
  ['goes if a deep search sees little lost', { middle: 150, deep: [DROP, 100] }, ['positional', 'middle', 'deep']],
  ['goes if a deep search shows nothing', { middle: 150, deep: [QUIET, 400] }, ['positional', 'middle', 'deep']],
])('a reason %s', async (_, later, expected) => {
  expect(await reviewed({ reply: DROP, ...later })).toEqual(expected);
});

test('a missing reason is sought by a deep search only if the loss is clear', async () => {
  expect(await reviewed({ reply: QUIET, deep: [DROP, 400] })).toEqual(['allows-drop', 'middle', 'deep']);
  expect(await reviewed({ reply: QUIET, middle: 150 })).toEqual(['positional', 'middle']);
});

test('inaccuracies, large explained blunders and proved positions are not searched again', async () => {
  expect(await reviewed({ reply: DROP, score: 200 })).toEqual(['allows-drop']);
  expect(await reviewed({ reply: DROP, score: 900 })).toEqual(['allows-drop']);
  expect(await reviewed({ reply: DROP, isProved: true })).toEqual(['allows-drop']);
});
