import { expect, test } from 'vitest';
import { explain } from '../../../src/analysis/reasons/reasons.ts';
import { reviewReasons } from '../../../src/analysis/reasons/review.ts';
import { positionAfter } from '../../../src/shogi/rules.ts';
import { cp, words } from '../../support/analysis.ts';

const position = positionAfter({ initialSfen: 'k8/9/9/9/9/9/9/9/K5G2 b b 1', moves: [] });
const DROP = 'B*2h 9i8i';
const QUIET = '9a8a 9i8i';

/** `later` has, for each tier, the reply to the move played and its score. The better move always holds the balance. */
async function reviewed({ reply, label = 'mistake', later = {}, isProved = false }) {
  const before = { score: cp(0), line: words('3i3h 9a8a'), isProved };
  const moment = { position, usi: '3i4i', before, after: { score: cp(400), line: words(reply) }, scale: 600 };
  const move = { ply: 1, side: 'black', usi: '3i4i', best: '3i3h', label, loss: 16, explanation: explain(moment) };
  const tiers = new Set();
  const [result] = await reviewReasons([move], new Map([[0, moment]]), async (tier, usis) => {
    if (usis.size === 0) return new Map();
    tiers.add(tier);
    const [line, score] = usis.get(0) === '3i4i' ? later[tier] : [QUIET, 0];
    return new Map([[0, { score: cp(score), line: words(line) }]]);
  });
  expect(result).toMatchObject({ label, loss: 16, best: '3i3h' });
  return [result.explanation.reason.kind, ...tiers];
}

test.each([
  ['stands if a deep search shows it too', [DROP, 400], 'allows-drop'],
  ['goes if a deep search sees little lost', [DROP, 100], 'positional'],
  ['goes if a deep search shows something else', [QUIET, 400], 'positional'],
])('a doubtful reason %s', async (_, deep, kind) => {
  expect(await reviewed({ reply: DROP, later: { deep } })).toEqual([kind, 'deep']);
});

test.each([
  [{ middle: [DROP, 400], deep: [DROP, 400] }, ['allows-drop', 'middle', 'deep']],
  [{ middle: [DROP, 400], deep: [QUIET, 400] }, ['positional', 'middle', 'deep']],
  [{ middle: [DROP, 200] }, ['positional', 'middle']],
  [{ middle: [QUIET, 400] }, ['positional', 'middle']],
])('a missing reason is given only if both later searches find one: %j', async (later, expected) => {
  expect(await reviewed({ reply: QUIET, later })).toEqual(expected);
});

test('inaccuracies, explained blunders and proved positions are not searched again', async () => {
  expect(await reviewed({ reply: DROP, label: 'inaccuracy' })).toEqual(['allows-drop']);
  expect(await reviewed({ reply: DROP, label: 'blunder' })).toEqual(['allows-drop']);
  expect(await reviewed({ reply: DROP, isProved: true })).toEqual(['allows-drop']);
});
