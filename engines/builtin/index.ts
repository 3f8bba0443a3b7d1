// What the host sees of the engine. Moves cross as integers, and lists of them through MOVES.

import { some } from './bitboard';
import { attackers, KINGS, occupied } from './board';
import { exchangeValue } from './exchange';
import { nodes, stopped } from './frames';
import { MOVES } from './generate';
import { clearHistory } from './history';
import { SHORT_MOVE } from './move';
import { MAX_GAME_PLIES, play, ply, turn } from './position';
import { lineAt, startSearch } from './root';
import { addLegalMoves, candidateFor, isLegal, perft, repetition, SPARE_MOVES } from './rules';
import { clearTable } from './transpositions';

export { addToHand, clearBoard, put } from './board';
export { CLASSIC_COUNTS, CLASSIC_SIZE, CLASSIC_WEIGHTS, countFeatures } from './classic';
export { evaluate, useEvaluation } from './evaluate';
export { disableHeuristics } from './heuristics';
export * from './margins';
export { mateInOne } from './mate/in-one';
export { isMateShortest, mateLength, mateMove, matePlies, shortenMate, solveMate } from './mate/solver';
export { MODEL, MODEL_BYTES } from './network';
export { ORDERING, ORDERING_BYTES } from './ordering';
export {
  describeMoves,
  LOGITS,
  MOVE_TRAITS,
  POLICY,
  POLICY_SIZE,
  TRAIT_COUNTS,
  UNITS,
  weighMoves,
} from './policy/policy';
export { begin, inCheck, pass, undo } from './position';
export { deepen } from './root';
export { canDeclare } from './rules';
export { prepareTable } from './transpositions';

export function sideToMove(): i32 {
  return turn;
}

/** Whether the side to move could take the king, which no real position allows. */
export function canTakeKing(): bool {
  return some(attackers(turn, KINGS[turn ^ 1], occupied()));
}

/** Plays the move if it is legal and the game is not too long. */
export function tryMove(named: i32): bool {
  const move = candidateFor(named);
  if (move === 0 || ply >= MAX_GAME_PLIES || !isLegal(move)) return false;
  play(move);
  return true;
}

/** Lists the legal moves for `listedMove`, and returns how many there are. */
export function listLegalMoves(): i32 {
  return addLegalMoves(SPARE_MOVES) - SPARE_MOVES;
}

export function listedMove(index: i32): i32 {
  return MOVES[SPARE_MOVES + index] & SHORT_MOVE;
}

/** Puts a legal move in the list, to search only some. */
export function setListedMove(index: i32, named: i32): void {
  MOVES[SPARE_MOVES + index] = candidateFor(named);
}

/** What a legal move wins or loses in the exchange on its square. A pawn changing hands is 200. */
export function exchangeOf(named: i32): i32 {
  return exchangeValue(candidateFor(named));
}

export function repetitionResult(): i32 {
  return repetition(ply);
}

export function countSequences(depth: i32): f64 {
  return perft(depth);
}

export function forget(): void {
  clearTable();
  clearHistory();
}

/** Begins a search among the first `moves` in the list. */
export function searchListed(moves: i32, lines: i32, maxNodes: f64): void {
  startSearch(SPARE_MOVES, SPARE_MOVES + moves, lines, maxNodes);
}

export function isStopped(): bool {
  return stopped;
}

export function nodeCount(): f64 {
  return f64(nodes);
}

export function lineScore(index: i32): i32 {
  return lineAt(index).score;
}

export function lineDepth(index: i32): i32 {
  return lineAt(index).depth;
}

export function lineLength(index: i32): i32 {
  return lineAt(index).length;
}

export function lineMove(index: i32, height: i32): i32 {
  return lineAt(index).moves[height] & SHORT_MOVE;
}
