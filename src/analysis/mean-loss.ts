// Baba and Ito, "A Method that Estimating Shogi Players' Rating by Using Fewer Game Records" (2020).
import { type Game, type Side, sideToMove } from '../kifu/game.ts';
import type { Score } from '../usi/search.ts';
import { itemAt } from './evaluation.ts';

export const PAPER_RULE = { firstPly: 40, levelCp: 200, heedsClock: true };
/** The paper leaves out the last minute of ten. */
const CLOCK_PARTS = 10;

/** Only a sudden-death clock can run low. */
function isShortOfTime({ timeControl }: Game, usedSeconds: number): boolean {
  if (!timeControl?.mainSeconds || timeControl.byoyomiSeconds > 0 || timeControl.incrementSeconds > 0) return false;
  return (timeControl.mainSeconds - usedSeconds) * CLOCK_PARTS < timeControl.mainSeconds;
}

/**
 * The evaluation after, less the evaluation before, for each of a side's moves that the paper counts.
 * `scores` has the engine's own score for every position, for the side to move there.
 */
export function countedChanges(game: Game, scores: readonly Score[], side: Side, rule = PAPER_RULE): number[] {
  const changes: number[] = [];
  let usedSeconds = 0;
  for (const [index, { seconds = 0 }] of game.moves.entries()) {
    if (sideToMove(game.initialSfen, index) !== side) continue;
    const before = itemAt(scores, index);
    const after = itemAt(scores, index + 1);
    const isCounted = index + 1 >= rule.firstPly && !(rule.heedsClock && isShortOfTime(game, usedSeconds));
    if (isCounted && before.kind === 'cp' && Math.abs(before.cp) <= rule.levelCp && after.kind === 'cp') {
      changes.push(0 - after.cp - before.cp);
    }
    usedSeconds += seconds;
  }
  return changes;
}
