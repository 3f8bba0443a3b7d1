// Searches again, after the move played and after the better move, where a reason is missing or often wrong.
import { type Evaluation, LABEL_LOSS, scoreBefore, winRate } from '../game/evaluation.ts';
import type { MoveReport, Reason } from '../game/report.ts';
import { explain, explainAsPositional, type Moment } from './reasons.ts';

/** Searches the position after each move. Both maps are keyed by the number of plies before the move. */
export type SearchAfter = (
  tier: 'middle' | 'deep',
  moves: ReadonlyMap<number, string>,
) => Promise<ReadonlyMap<number, Evaluation>>;

type Explanation = ReturnType<typeof explain>;

/** A deeper search bears these out nine times in ten as they are, as it does the reasons for blunders. */
const SURE: readonly Reason['kind'][] = [
  'missed-mate',
  'allows-mate',
  'loses-piece',
  'missed-capture',
  'bad-sacrifice',
  'allows-escape',
];

/** The evaluation of the position before `usi`, from that of the position after it. */
function stepBack(usi: string, { score, line }: Evaluation): Evaluation {
  return { line: [usi, ...line], score: scoreBefore(score) };
}

/** Explains each move from new searches. One that they see lose less than `leastLoss` has no concrete reason. */
async function explainAgain(
  moments: [number, Moment][],
  search: (moves: ReadonlyMap<number, string>) => ReturnType<SearchAfter>,
  leastLoss: number,
): Promise<Map<number, Explanation>> {
  const played = await search(new Map(moments.map(([plies, { usi }]) => [plies, usi])));
  const better = await search(new Map(moments.map(([plies, { usi, before }]) => [plies, before.line[0] ?? usi])));
  const explanations = new Map<number, Explanation>();
  for (const [plies, moment] of moments) {
    const [best, after, afterBest] = [moment.before.line[0], played.get(plies), better.get(plies)];
    if (!best || !after || !afterBest) continue;
    const loss = winRate(after.score, moment.scale) - winRate(afterBest.score, moment.scale);
    explanations.set(
      plies,
      loss < leastLoss ? explainAsPositional(moment) : explain({ ...moment, after, before: stepBack(best, afterBest) }),
    );
  }
  return explanations;
}

/**
 * Mistakes and blunders with no concrete reason get a middle search. What that finds, and a mistake's reason of a
 * doubtful kind, gives way to what a deep search finds. Labels stay as they are.
 */
export async function reviewReasons(
  moves: readonly MoveReport[],
  moments: ReadonlyMap<number, Moment>,
  searchAfter: SearchAfter,
): Promise<MoveReport[]> {
  const kindAt = (plies: number) => moves[plies]?.explanation?.reason?.kind ?? 'positional';
  const open = [...moments].filter(([plies, { before, after }]) => {
    const [label, kind] = [moves[plies]?.label, kindAt(plies)];
    const isOpen = label === 'blunder' ? kind === 'positional' : label === 'mistake' && !SURE.includes(kind);
    return isOpen && !before.isProved && !after.isProved;
  });
  const unexplained = open.filter(([plies]) => kindAt(plies) === 'positional');
  const found = await explainAgain(unexplained, (usis) => searchAfter('middle', usis), LABEL_LOSS.mistake);
  const doubtful = open.filter(([plies]) => (found.get(plies)?.reason?.kind ?? kindAt(plies)) !== 'positional');
  const reviewed = await explainAgain(doubtful, (usis) => searchAfter('deep', usis), LABEL_LOSS.inaccuracy);
  return moves.map((move, plies) => {
    const explanation = reviewed.get(plies);
    return explanation ? { ...move, explanation } : move;
  });
}
