// An exhaustive search for short mates, which can count their length as players do: without useless blocks (無駄合).
import { first } from '../bitboard';
import { addToHand, BOARD, boardKeyFor, handOf, KINGS, keyFor } from '../board';
import { enter, stopped } from '../frames';
import { addChecks, addEvasions, MOVES } from '../generate';
import { boardMove, NO_MOVE, originOf, PROMOTION, targetOf } from '../move';
import { handKindOf } from '../pieces';
import { current, givesCheck, inCheck, ply, turn, undo } from '../position';
import { candidateFor, isLegal, keepLegal, Repetition, repetition } from '../rules';
import { scramble } from '../table';
import { mateInOne } from './in-one';
import { findSettled, NO_MATE, noteFor, writeNote } from './tables';

function noteKey(plies: i32, skipsBlocks: bool): u64 {
  return keyFor(turn) ^ scramble(~(2 * plies + i32(skipsBlocks)));
}

/** A check that mates within `plies`, or NO_MOVE. With `skipsBlocks`, useless blocks take no plies. */
export function matingCheck(plies: i32, skipsBlocks: bool, base: i32): i32 {
  const mate = inCheck() ? NO_MOVE : mateInOne();
  if (mate !== NO_MOVE) return mate;
  const key = noteKey(plies, skipsBlocks);
  if (noteFor(key).key === key) return noteFor(key).first;
  const end = keepLegal(base, addChecks(base));
  let found = NO_MOVE;
  for (let i = base; i < end && found === NO_MOVE && !stopped; i++) {
    enter(MOVES[i], true);
    if (isMated(plies - 1, skipsBlocks, end)) found = MOVES[i];
    undo();
  }
  if (!stopped) writeNote(key, found, 0);
  return found;
}

function isMated(plies: i32, skipsBlocks: bool, base: i32): bool {
  if (repetition(ply) !== Repetition.None) return false;
  const settled = findSettled(boardKeyFor(turn), handOf(turn ^ 1));
  if (settled && (settled.plies === NO_MATE || settled.plies <= plies)) return settled.plies !== NO_MATE;
  const key = noteKey(plies, skipsBlocks);
  if (noteFor(key).key === key) return noteFor(key).first === NO_MOVE;
  const defence = defenceBeyond(plies, skipsBlocks, base);
  if (!stopped) writeNote(key, defence, 0);
  return defence === NO_MOVE;
}

/** An answer to the check that is not mated within `plies`, or NO_MOVE. */
export function defenceBeyond(plies: i32, skipsBlocks: bool, base: i32): i32 {
  const checker = first(current().checkers);
  const king = KINGS[turn];
  const end = addEvasions(base, true);
  for (let i = base; i < end; i++) {
    const move = MOVES[i];
    if (!isLegal(move)) continue;
    const mayBeUseless = skipsBlocks && originOf(move) !== king && targetOf(move) !== checker;
    if (stopped || (plies === 0 && !mayBeUseless)) return move;
    enter(move, givesCheck(move));
    const fails =
      (plies > 0 && repetition(ply) === Repetition.None && matingCheck(plies - 1, skipsBlocks, end) !== NO_MOVE) ||
      (mayBeUseless && captureOfUselessBlock(checker, plies, end) !== NO_MOVE);
    undo();
    if (!fails) return move;
  }
  return NO_MOVE;
}

/**
 * The block just played is useless if the checking piece can take it and mate as fast as if it had never been there,
 * even after giving it back. Returns that capture, or NO_MOVE.
 */
export function captureOfUselessBlock(checker: i32, plies: i32, base: i32): i32 {
  const square = targetOf(current().move);
  const kind = handKindOf(BOARD[square]);
  for (let promotion = PROMOTION; promotion >= 0; promotion -= PROMOTION) {
    const capture = candidateFor(boardMove(0, checker, square) | promotion);
    if (capture === NO_MOVE || !isLegal(capture) || !givesCheck(capture)) continue;
    enter(capture, true);
    addToHand(turn ^ 1, kind, -1);
    addToHand(turn, kind, 1);
    const isUseless = isMated(plies, true, base);
    addToHand(turn, kind, -1);
    addToHand(turn ^ 1, kind, 1);
    undo();
    if (isUseless) return capture;
  }
  return NO_MOVE;
}
