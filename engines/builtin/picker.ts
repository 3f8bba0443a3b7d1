// Hands a node its moves, likeliest first. Each stage is generated only if the ones before gave no cut-off.
import { BOARD } from './board';
import { exchangeReaches } from './exchange';
import { addCaptures, addEvasions, addQuietMoves, MAX_MOVES, MOVE_SLOTS, MOVES } from './generate';
import { Heuristic, uses } from './heuristics';
import { historyOf, rowAfter } from './history';
import { historyWeight } from './margins';
import { isDrop, isPromotion, NO_MOVE, pieceBefore, targetOf } from './move';
import { prepareOrdering, promiseOf } from './ordering';
import { captureValue, kindOf, VALUES } from './pieces';
import { inCheck } from './position';
import { candidateFor } from './rules';
import { Table } from './table';

enum Stage {
  Hint = 0,
  Generate = 1,
  GoodCaptures = 2,
  Killer = 3,
  /** With the captures that lose material. */
  Quiet = 4,
  /** Past the horizon, or in check. */
  Rest = 5,
}

/** Beside each move: its score, a bit for a check or capture, and its place in the list. One maximum finds all three. */
const RANKS = changetype<Table<i32>>(memory.data(4 * (MOVE_SLOTS + 4), 16));
const FORCING = MAX_MOVES;
const SCORE_SHIFT = 12;
const TAKEN = i32.MIN_VALUE;
const PADDING = 4;
const CAPTURES_FIRST = 1 << 16;

export function isCapture(move: i32): bool {
  return BOARD[targetOf(move)] !== 0;
}

function captureScore(move: i32): i32 {
  const gain = captureValue(BOARD[targetOf(move)]) + (isPromotion(move) ? 300 : 0);
  return CAPTURES_FIRST + 8 * gain - VALUES[kindOf(pieceBefore(move))];
}

/** With no history, a promotion is likelier than a plain move, and that likelier than the drop of a valuable piece. */
function priorOf(move: i32): i32 {
  return (i32(isPromotion(move)) << 10) - i32(isDrop(move)) * (VALUES[kindOf(pieceBefore(move))] >> 1);
}

@unmanaged
export class Picker {
  private stage: Stage;
  private hint: i32;
  private killer: i32;
  /** Where in MOVES the stage's moves are. Losing captures wait from `end` to `kept`. */
  private start: i32;
  private end: i32;
  private kept: i32;
  private capturesOnly: bool;
  private isSkipping: bool;
  private lastScore: i32;
  private topScore: i32;
  /** How far the last move's logit lies below that of the likeliest quiet move. 0 until quiet moves are reached. */
  gap: i32;

  /** `hint` is a candidate or NO_MOVE, to be tried first. `killer` is a move from another position, or NO_MOVE. */
  reset(base: i32, hint: i32, killer: i32): void {
    this.stage = Stage.Hint;
    this.hint = hint;
    this.killer = killer;
    this.start = this.end = this.kept = base;
    this.capturesOnly = this.isSkipping = false;
    this.gap = 0;
  }

  resetForCaptures(base: i32, hint: i32): void {
    this.reset(base, hint, NO_MOVE);
    this.capturesOnly = true;
  }

  /** Where a child node may put its moves. */
  get free(): i32 {
    return max(this.end + PADDING, this.kept);
  }

  /** Leaves only checks and captures. Attacks on the king are made with drops and sacrifices, however unlikely. */
  skipQuiet(): void {
    if (this.isSkipping || this.stage !== Stage.Quiet) return;
    this.isSkipping = true;
    const forcing = i32x4.splat(uses(Heuristic.Checks) ? FORCING : 0);
    for (let i = this.start, end = this.end; i < end; i += 4) {
      const ranks = v128.load(RANKS.at(i));
      const isQuiet = i32x4.eq(v128.and(ranks, forcing), i32x4.splat(0));
      v128.store(RANKS.at(i), v128.bitselect(i32x4.splat(TAKEN), ranks, isQuiet));
    }
  }

  /** NO_MOVE when there are no more. */
  next(): i32 {
    if (this.stage === Stage.Hint) {
      this.stage = Stage.Generate;
      if (this.hint !== NO_MOVE) return this.hint;
    }
    if (this.stage === Stage.Generate) {
      const evading = inCheck();
      this.rankSimply(evading ? addEvasions(this.start, false) : addCaptures(this.start, false));
      this.stage = evading || this.capturesOnly ? Stage.Rest : Stage.GoodCaptures;
    }
    if (this.stage === Stage.Rest) return this.takeBest();
    if (this.stage === Stage.GoodCaptures) {
      const capture = this.takeGoodCapture();
      if (capture !== NO_MOVE) return capture;
      this.stage = Stage.Killer;
      if (this.isKillerPlayable()) return this.killer;
      this.killer = NO_MOVE;
    }
    if (this.stage === Stage.Killer) {
      this.stage = Stage.Quiet;
      this.rankQuiet();
    }
    const move = this.takeBest();
    this.gap = this.topScore - this.lastScore;
    return move;
  }

  private isKillerPlayable(): bool {
    const killer = this.killer;
    return killer !== NO_MOVE && killer !== this.hint && !isCapture(killer) && candidateFor(killer) === killer;
  }

  /** Pads the ranks to a whole number of SIMD registers. */
  private endAt(end: i32): void {
    v128.store(RANKS.at(end), i32x4.splat(TAKEN));
    this.end = this.kept = end;
  }

  private rankSimply(end: i32): void {
    const start = this.start;
    for (let i = start; i < end; i++) {
      const move = MOVES[i];
      const score = isCapture(move) ? captureScore(move) : historyOf(move, rowAfter(1), rowAfter(2)) + priorOf(move);
      RANKS[i] = move === this.hint ? TAKEN : (score << SCORE_SHIFT) + (i - start);
    }
    this.endAt(end);
  }

  private rankQuiet(): void {
    const start = this.start;
    const losing = this.kept - this.end;
    memory.copy(MOVES.at(start), MOVES.at(this.end), 4 * losing);
    const end = addQuietMoves(start + losing, false);
    const reply = rowAfter(1);
    const followUp = rowAfter(2);
    prepareOrdering();
    let top = i32.MIN_VALUE;
    for (let i = start; i < end; i++) {
      const move = MOVES[i];
      const promise = promiseOf(move);
      const prior = uses(Heuristic.Ordering) ? promise >> 1 : 0;
      const score = prior + ((historyOf(move, reply, followUp) * historyWeight) >> 8);
      const forcing = ((promise & 1) | i32(i < start + losing)) * FORCING;
      top = max(top, score);
      RANKS[i] = move === this.hint || move === this.killer ? TAKEN : (score << SCORE_SHIFT) + forcing + (i - start);
    }
    this.topScore = top;
    this.endAt(end);
  }

  private takeGoodCapture(): i32 {
    let move = this.takeBest();
    for (; move !== NO_MOVE && !exchangeReaches(move, 0); move = this.takeBest()) MOVES[this.kept++] = move;
    return move;
  }

  private takeBest(): i32 {
    let best = i32x4.splat(TAKEN);
    for (let i = this.start, end = this.end; i < end; i += 4) best = i32x4.max_s(best, v128.load(RANKS.at(i)));
    best = i32x4.max_s(best, v128.shuffle<i32>(best, best, 2, 3, 0, 1));
    const rank = max(i32x4.extract_lane(best, 0), i32x4.extract_lane(best, 1));
    if (rank === TAKEN) return NO_MOVE;
    const index = this.start + (rank & (MAX_MOVES - 1));
    RANKS[index] = TAKEN;
    this.lastScore = rank >> SCORE_SHIFT;
    return MOVES[index];
  }
}
