// Hands a node its moves, likeliest first. Each stage is generated only if the ones before gave no cut-off.
import { BOARD } from './board';
import { exchangeReaches } from './exchange';
import {
  addCaptures,
  addEvasions,
  addQuietChecks,
  addQuietMoves,
  checksDirectly,
  MAX_MOVES,
  MOVE_SLOTS,
  MOVES,
} from './generate';
import { Heuristic, uses } from './heuristics';
import { historyOf } from './history';
import { isDrop, isPromotion, NO_MOVE, pieceBefore, targetOf } from './move';
import { captureValue, kindOf, VALUES } from './pieces';
import { inCheck } from './position';
import { Table } from './table';

enum Stage {
  Hint = 0,
  Generate = 1,
  GoodCaptures = 2,
  /** Attacks on the king are made with drops and sacrifices, so these are tried even when other quiet moves are not. */
  Checks = 3,
  Quiet = 4,
  BadCaptures = 5,
  Rest = 6,
}

/** Beside each move, its score × MAX_MOVES + its place in the list, so that one maximum finds both. */
const RANKS = changetype<Table<i32>>(memory.data(4 * (MOVE_SLOTS + 4), 16));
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
  /** Where in MOVES the stage's moves are, and the losing captures that wait until last. */
  private start: i32;
  private end: i32;
  private badStart: i32;
  private badEnd: i32;
  private capturesOnly: bool;
  /** Set by the search when no later quiet move is worth trying. */
  skipQuiet: bool;

  /** `hint` is a candidate or NO_MOVE, to be tried first. */
  reset(base: i32, hint: i32, capturesOnly: bool): void {
    this.stage = Stage.Hint;
    this.hint = hint;
    this.start = this.end = this.badStart = this.badEnd = base;
    this.capturesOnly = capturesOnly;
    this.skipQuiet = false;
  }

  /** Where a child node may put its moves. */
  get free(): i32 {
    return max(this.end + PADDING, this.badEnd);
  }

  /** NO_MOVE when there are no more. */
  next(): i32 {
    if (this.stage === Stage.Hint) {
      this.stage = Stage.Generate;
      if (this.hint !== NO_MOVE) return this.hint;
    }
    if (this.stage === Stage.Generate) this.generateFirst();
    if (this.stage === Stage.Rest) return this.takeBest();
    if (this.stage === Stage.GoodCaptures) {
      const capture = this.takeGoodCapture();
      if (capture !== NO_MOVE) return capture;
      this.stage = Stage.Checks;
      this.rank(uses(Heuristic.Checks) ? addQuietChecks(this.badEnd) : this.badEnd);
    }
    if (this.stage === Stage.Checks) {
      const check = this.takeBest();
      if (check !== NO_MOVE) return check;
      this.stage = Stage.Quiet;
      if (!this.skipQuiet) this.rank(addQuietMoves(this.badEnd, false));
    }
    if (this.stage === Stage.Quiet) {
      const quiet = this.skipQuiet ? NO_MOVE : this.takeQuiet();
      if (quiet !== NO_MOVE) return quiet;
      this.stage = Stage.BadCaptures;
    }
    return this.badStart < this.badEnd ? MOVES[this.badStart++] : NO_MOVE;
  }

  private generateFirst(): void {
    const evading = inCheck();
    this.rank(evading ? addEvasions(this.start, false) : addCaptures(this.start, false));
    this.stage = evading || this.capturesOnly ? Stage.Rest : Stage.GoodCaptures;
    this.badStart = this.badEnd = this.end;
  }

  /** Ranks the moves that have just been added from `badEnd`, and pads them to a whole number of SIMD registers. */
  private rank(end: i32): void {
    const start = this.badEnd;
    const hint = this.hint;
    for (let i = start; i < end; i++) {
      const move = MOVES[i];
      const score = isCapture(move) ? captureScore(move) : historyOf(move) + priorOf(move);
      RANKS[i] = move === hint ? TAKEN : score * MAX_MOVES + (i - start);
    }
    v128.store(RANKS.at(end), i32x4.splat(TAKEN));
    this.start = start;
    this.end = end;
  }

  private takeGoodCapture(): i32 {
    let move = this.takeBest();
    for (; move !== NO_MOVE && !exchangeReaches(move, 0); move = this.takeBest()) {
      MOVES[this.badEnd++] = move;
    }
    return move;
  }

  private takeQuiet(): i32 {
    let move = this.takeBest();
    while (move !== NO_MOVE && uses(Heuristic.Checks) && checksDirectly(move)) move = this.takeBest();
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
    return MOVES[index];
  }
}
