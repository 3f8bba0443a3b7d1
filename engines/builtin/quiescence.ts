// Plays out the captures at the end of a line, so that no position is judged in the middle of an exchange.
import { BOARD } from './board';
import { evaluate } from './evaluate';
import { exchangeReaches } from './exchange';
import { enter, frameAt, rootPly, stopped } from './frames';
import { Heuristic, uses } from './heuristics';
import { captureHope } from './margins';
import { mateInOne } from './mate/in-one';
import { isPromotion, NO_MOVE, targetOf } from './move';
import { isCapture } from './picker';
import { captureValue } from './pieces';
import { current, givesCheck, inCheck, MAX_HEIGHT, ply, undo } from './position';
import { canDeclare, candidateFor, isLegal, Repetition, repetition } from './rules';
import { INFINITE, isDecisive, MATE, MATE_BOUND, WIN } from './scores';
import { LOWER, remember, slotFor, UPPER } from './transpositions';

export const UNDECIDED = INFINITE;
/** From this many plies past the horizon, only recaptures are tried. */
const RECAPTURE_DEPTH = -4;

/** The score if the rules end the game here, or UNDECIDED. */
export function scoreByRule(height: i32): i32 {
  const repeated = repetition(rootPly);
  if (repeated === Repetition.Draw) return 0;
  if (repeated === Repetition.Loss) return height - WIN;
  if (repeated === Repetition.Win || canDeclare()) return WIN - height;
  return height >= MAX_HEIGHT ? evaluate() : UNDECIDED;
}

/** Whether the side to move mates at once; the move is then the frame's line. */
export function findsMateInOne(height: i32): bool {
  const mate = uses(Heuristic.MateInOne) ? mateInOne() : NO_MOVE;
  if (mate === NO_MOVE) return false;
  frameAt(height).line[0] = mate;
  frameAt(height).lineLength = 1;
  return true;
}

export function quiesce(floor: i32, beta: i32, depth: i32, base: i32): i32 {
  if (stopped) return 0;
  const height = ply - rootPly;
  const frame = frameAt(height);
  frame.lineLength = 0;
  const byRule = scoreByRule(height);
  if (byRule !== UNDECIDED) return byRule;

  const key = current().key;
  const entry = slotFor(key);
  const known = entry.key === key && uses(Heuristic.Table);
  const isPv = beta - floor > 1;
  if (known && !isPv && entry.decides(entry.scoreAt(height), beta)) return entry.scoreAt(height);

  const evading = inCheck();
  let evaluation = 0;
  let best = height - MATE;
  if (!evading) {
    if ((!known || isPv) && findsMateInOne(height)) return MATE - height - 1;
    best = evaluation = known ? entry.evaluation : evaluate();
    if (known && entry.decides(entry.score, best) && !isDecisive(entry.score)) best = entry.score;
    if (best >= beta) {
      if (!known) remember(key, NO_MOVE, best, evaluation, 0, LOWER, height);
      return best;
    }
  }

  let alpha = max(floor, best);
  let bestMove = NO_MOVE;
  const hint = known && entry.move ? candidateFor(entry.move) : NO_MOVE;
  const lastTarget = targetOf(current().move);
  const picker = frame.picker;
  picker.resetForCaptures(base, evading || isCapture(hint) ? hint : NO_MOVE);
  for (let move = picker.next(); move !== NO_MOVE; move = picker.next()) {
    // Once one answer to a check is known not to be mated, the other quiet ones are not worth their cost.
    if (evading && best > -MATE_BOUND && !isCapture(move)) break;
    if (!evading && depth <= RECAPTURE_DEPTH && targetOf(move) !== lastTarget) continue;
    const checks = givesCheck(move);
    if (!evading && !checks && !isPromotion(move) && !isDecisive(alpha) && uses(Heuristic.Futility)) {
      const hope = evaluation + captureValue(BOARD[targetOf(move)]) + captureHope;
      if (hope <= alpha) {
        best = max(best, hope);
        continue;
      }
    }
    if (best > -MATE_BOUND && uses(Heuristic.Exchange) && !exchangeReaches(move, 0)) continue;
    if (!isLegal(move)) continue;

    enter(move, checks);
    const score = -quiesce(-beta, -alpha, depth - 1, picker.free);
    undo();
    if (stopped) return 0;
    best = max(best, score);
    if (score <= alpha) continue;
    alpha = score;
    bestMove = move;
    if (isPv) frame.setLine(move, frameAt(height + 1));
    if (score >= beta) break;
  }
  remember(key, bestMove, best, evaluation, 0, best >= beta ? LOWER : UPPER, height);
  return best;
}
