// Principal-variation search.
import { evaluate } from './evaluate';
import { exchangeReaches } from './exchange';
import { enter, Frame, frameAt, MAX_TRIED, rootPly, stopped } from './frames';
import { Heuristic, uses } from './heuristics';
import { reward } from './history';
import * as margins from './margins';
import { isPromotion, NO_MOVE } from './move';
import { isCapture } from './picker';
import { current, givesCheck, inCheck, pass, ply, undo } from './position';
import { findsMateInOne, quiesce, scoreByRule, UNDECIDED } from './quiescence';
import { candidateFor, isLegal } from './rules';
import { INFINITE, isDecisive, MATE, MATE_BOUND } from './scores';
import { Table } from './table';
import { LOWER, remember, slotFor, UPPER } from './transpositions';

/** A check among a node's first few moves costs no depth, up to this far from the root. */
const EXTENDED_MOVES = 3;
const MAX_EXTENDED_HEIGHT = 24;

/** 32 × ln n. */
const LOGARITHMS = changetype<Table<i32>>(memory.data(4 * 128));
for (let n = 1; n < 128; n++) LOGARITHMS[n] = i32(32 * Math.log(n));

/** How much less depth a move gets for coming late in the order, in 1024ths of a ply. */
export function lateness(depth: i32, moveNumber: i32): i32 {
  if (!uses(Heuristic.Reductions)) return 0;
  return ((LOGARITHMS[depth] * LOGARITHMS[min(moveNumber, 127)] * margins.reductionScale) >> 5) + margins.reductionBase;
}

/** The score after passing, which is a floor for the real one: in shogi, having the move hardly ever hurts. */
function scoreAfterPass(beta: i32, depth: i32, surplus: i32, base: i32): i32 {
  pass();
  const score = -search(-beta, 1 - beta, depth - 3 - depth / 4 - min(surplus / 300, 3), false, base);
  undo();
  return isDecisive(score) && score > 0 ? beta : score;
}

function isHopeless(move: i32, forcing: bool, depth: i32, lateDepth: i32, deficit: i32): bool {
  if (forcing) return uses(Heuristic.Exchange) && !exchangeReaches(move, -margins.forcingExchange * depth);
  if (uses(Heuristic.Futility) && lateDepth < 7 && deficit > margins.futilityBase + margins.futilityStep * lateDepth)
    return true;
  return uses(Heuristic.Exchange) && !exchangeReaches(move, -margins.quietExchange * lateDepth * lateDepth);
}

function isSoundCheck(move: i32): bool {
  return uses(Heuristic.CheckExtension) && exchangeReaches(move, 0);
}

function learnFromBest(frame: Frame, move: i32, tried: i32, depth: i32): void {
  if (isCapture(move)) return;
  if (uses(Heuristic.Killer)) frame.killer = move;
  const bonus = min(2000, 250 * depth - 100);
  reward(move, bonus);
  for (let i = 0; i < tried; i++) reward(frame.tried[i], -bonus / 2);
}

/** `expectCut` says that a move here will probably reach beta. MOVES is free from `base`. */
export function search(floor: i32, beta: i32, fullDepth: i32, expectCut: bool, base: i32): i32 {
  if (fullDepth <= 0) return quiesce(floor, beta, 0, base);
  if (stopped) return 0;
  const height = ply - rootPly;
  const frame = frameAt(height);
  frame.lineLength = 0;
  const byRule = scoreByRule(height);
  if (byRule !== UNDECIDED) return byRule;
  // No mate from here could be shorter than one already found.
  if (MATE - height - 1 <= floor) return floor;

  const key = current().key;
  const entry = slotFor(key);
  const known = entry.key === key && uses(Heuristic.Table);
  const isPv = beta - floor > 1;
  const stored = entry.scoreAt(height);
  if (known && !isPv && entry.depth >= fullDepth && entry.decides(stored, beta)) return stored;
  const hint = known && entry.move ? candidateFor(entry.move) : NO_MOVE;

  const evading = inCheck();
  if (!evading && (!known || isPv) && findsMateInOne(height)) return MATE - height - 1;
  const evaluation = evading ? -INFINITE : known ? i32(entry.evaluation) : evaluate();
  frame.evaluation = evaluation;
  const improving = height >= 2 && evaluation > frameAt(height - 2).evaluation;
  frameAt(height + 1).killer = NO_MOVE;

  if (!isPv && !evading && !isDecisive(beta)) {
    const expected = known && entry.decides(stored, evaluation) && !isDecisive(stored) ? stored : evaluation;
    const margin = margins.reverseFutility * (fullDepth - i32(improving)) + 30;
    if (uses(Heuristic.ReverseFutility) && fullDepth < 8 && expected - margin >= beta) {
      if (!known) remember(key, NO_MOVE, 0, evaluation, 0, 0, height);
      return expected;
    }
    if (uses(Heuristic.Razoring) && fullDepth < 4 && expected + margins.razor * fullDepth * fullDepth < floor) {
      const score = quiesce(floor, beta, 0, base);
      if (score <= floor) return score;
    }
    if (uses(Heuristic.NullMove) && expected >= beta + margins.passMargin && current().move !== NO_MOVE) {
      const score = scoreAfterPass(beta, fullDepth, expected - beta, base);
      if (stopped || score >= beta) return score;
    }
  }

  // With no move to try first, a shallower search is cheaper now and leaves one for next time.
  const depth = fullDepth - i32(hint === NO_MOVE && fullDepth >= 4 && uses(Heuristic.Reductions));
  const moveLimit = (margins.moveCountBase + (margins.moveCountStep * depth * depth) / 4) >> i32(!improving);
  const gapLimit = margins.gapBase + margins.gapStep * depth;
  let alpha = floor;
  let best = height - MATE;
  let bestMove = NO_MOVE;
  let moveNumber = 0;
  let tried = 0;
  const picker = frame.picker;
  picker.reset(base, hint, frame.killer);
  for (let move = picker.next(); move !== NO_MOVE; move = picker.next()) {
    if (!isLegal(move)) continue;
    moveNumber++;
    const captures = isCapture(move);
    const checks = givesCheck(move);
    let reduction = lateness(depth, moveNumber);
    if (best > -MATE_BOUND) {
      if (uses(Heuristic.MoveCount)) {
        if (picker.gap > gapLimit + margins.forcingGap) break;
        if (moveNumber >= moveLimit || picker.gap > gapLimit) picker.skipQuiet();
      }
      const deficit = evading || isPromotion(move) ? 0 : alpha - evaluation;
      if (isHopeless(move, captures || checks, depth, max(0, depth - 1 - (reduction >> 10)), deficit)) continue;
    }

    if (moveNumber === 1 || depth < 2 || !uses(Heuristic.Reductions)) reduction = 0;
    else {
      reduction += i32(expectCut) * margins.reductionIfCut + ((i32(!improving) - i32(isPv) - 1) << 10);
      reduction += ((picker.gap * margins.reductionByGap) >> 3) - i32(captures || checks) * margins.forcingRelief;
      reduction = max(0, min(reduction >> 10, depth - 2));
    }
    const isExtended = checks && moveNumber <= EXTENDED_MOVES && height < MAX_EXTENDED_HEIGHT && isSoundCheck(move);

    enter(move, checks);
    const score = searchChild(
      alpha,
      beta,
      depth - i32(!isExtended),
      reduction,
      moveNumber === 1,
      expectCut,
      picker.free,
    );
    undo();
    if (stopped) return 0;
    best = max(best, score);
    if (score > alpha) {
      alpha = score;
      bestMove = move;
      if (isPv) frame.setLine(move, frameAt(height + 1));
      if (score >= beta) break;
    }
    if (!captures && tried < MAX_TRIED && move !== bestMove) frame.tried[tried++] = move;
  }
  if (bestMove !== NO_MOVE) learnFromBest(frame, bestMove, tried, depth);
  const bounds = best >= beta ? LOWER : bestMove === NO_MOVE ? UPPER : LOWER | UPPER;
  remember(key, bestMove, best, evaluation, depth, bounds, height);
  return best;
}

/** Scores the move just made. Any but the first has only to be shown no better than alpha, which is much cheaper. */
export function searchChild(
  alpha: i32,
  beta: i32,
  depth: i32,
  reduction: i32,
  isFirst: bool,
  expectCut: bool,
  base: i32,
): i32 {
  const isPv = beta - alpha > 1;
  if (!isFirst || !isPv) {
    let score = -search(-alpha - 1, -alpha, depth - reduction, reduction > 0 || !expectCut, base);
    if (score > alpha && reduction > 0) score = -search(-alpha - 1, -alpha, depth, !expectCut, base);
    if (score <= alpha || !isPv) return score;
  }
  return -search(-beta, -alpha, depth, false, base);
}
