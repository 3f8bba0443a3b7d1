// Puts the reasons for mistakes and blunders to further searches, after the better move and after the move played.
import { type Evaluation, LABEL_LOSS, scoreBefore, winRate } from '../game/evaluation.ts';
import { type Explanation, explain, explainAsPositional, type Moment } from './reasons.ts';

/** Searches the position after each move. Both maps are keyed by the number of plies before the move. */
export type SearchAfter = (
  tier: 'middle' | 'deep',
  moves: ReadonlyMap<number, string>,
) => Promise<ReadonlyMap<number, Evaluation>>;

/** In points of win rate. A reason for a loss this large is seldom overturned. */
const CERTAIN_LOSS = 30;
/** Nor is one for this loss, if two searches agree on it. */
const CLEAR_LOSS = 15;

const lossOf = ({ before, after, scale }: Moment) => winRate(before.score, scale) + winRate(after.score, scale) - 100;
const isConcrete = ({ reason }: Explanation) => reason.kind !== 'positional';

/** The evaluation of the position before `usi`, from that of the position after it. */
function stepBack(usi: string, { score, line }: Evaluation): Evaluation {
  return { line: [usi, ...line], score: scoreBefore(score) };
}

/**
 * Explains each moment. A mistake or blunder gets a middle search after the better move, and unless that settles the
 * matter, a deep one after the move played. Where either sees little lost, no concrete reason is given.
 */
export async function reviewedExplanations(
  moments: ReadonlyMap<number, Moment>,
  searchAfter: SearchAfter,
): Promise<Map<number, Explanation>> {
  const explanations = new Map<number, Explanation>();
  const open: { plies: number; moment: Moment; best: string; first: Explanation }[] = [];
  for (const [plies, moment] of moments) {
    const { before, after } = moment;
    const [first, best, loss] = [explain(moment), before.line[0], lossOf(moment)];
    explanations.set(plies, first);
    const isCertain = before.isProved || after.isProved || (isConcrete(first) && loss >= CERTAIN_LOSS);
    if (best && loss >= LABEL_LOSS.mistake && !isCertain) open.push({ plies, moment, best, first });
  }

  const afterBest = await searchAfter('middle', new Map(open.map(({ plies, best }) => [plies, best])));
  const doubtful = new Map<number, Moment>();
  for (const { plies, moment, best, first } of open) {
    const found = afterBest.get(plies);
    if (!found) continue;
    const again = { ...moment, before: stepBack(best, found) };
    if (lossOf(again) < LABEL_LOSS.inaccuracy) {
      explanations.set(plies, explainAsPositional(moment));
      continue;
    }
    const [second, isClear] = [explain(again), lossOf(again) >= CLEAR_LOSS];
    if (isConcrete(first)) {
      if (!isClear || second.reason.kind !== first.reason.kind) doubtful.set(plies, moment);
    } else if (isClear || isConcrete(second)) doubtful.set(plies, again);
  }

  const afterPlayed = await searchAfter('deep', new Map([...doubtful].map(([plies, { usi }]) => [plies, usi])));
  for (const [plies, moment] of doubtful) {
    const again = { ...moment, after: afterPlayed.get(plies) ?? moment.after };
    explanations.set(plies, lossOf(again) < LABEL_LOSS.inaccuracy ? explainAsPositional(moment) : explain(again));
  }
  return explanations;
}
