// The top of the search: deepens a ply at a time, and keeps the best few moves with exact scores and lines.
import { evaluate } from './evaluate';
import { enforceLimits, enter, frameAt, startClock, stopped } from './frames';
import { MAX_MOVES, MOVES } from './generate';
import { Heuristic, uses } from './heuristics';
import { window } from './margins';
import { isCapture } from './picker';
import { givesCheck, inCheck, MAX_HEIGHT, undo } from './position';
import { INFINITE, isDecisive } from './scores';
import { lateness, searchChild } from './search';
import { Table } from './table';

const LINE_BYTES = 16 + 4 * (MAX_HEIGHT + 4);

@unmanaged
class RootLine {
  score: i32;
  depth: i32;
  length: i32;

  get moves(): Table<i32> {
    return changetype<Table<i32>>(changetype<usize>(this) + 16);
  }
}

const STORAGE = memory.data(LINE_BYTES * MAX_MOVES, 16);
/** Best first. Only the first `wanted` have exact scores. */
const LINES = changetype<Table<usize>>(memory.data(4 * MAX_MOVES, 16));
let total = 0;
let wanted = 1;
let nodeLimit: i64 = 0;

export function lineAt(index: i32): RootLine {
  return changetype<RootLine>(LINES[index]);
}

/** Begins a search among the legal moves in MOVES from `start` to `end`, of which there is at least one. */
export function startSearch(start: i32, end: i32, lines: i32, maxNodes: f64): void {
  startClock();
  total = end - start;
  wanted = min(lines, total);
  nodeLimit = i64(maxNodes);
  for (let i = 0; i < total; i++) {
    LINES[i] = STORAGE + i * LINE_BYTES;
    lineAt(i).moves[0] = MOVES[start + i];
    lineAt(i).depth = 0;
  }
  // This also gives the network its accumulators for the root, from which all others follow.
  const evaluation = evaluate();
  frameAt(0).evaluation = inCheck() ? -INFINITE : evaluation;
}

function scoreMove(move: i32, alpha: i32, beta: i32, depth: i32, reduction: i32, isFirst: bool): i32 {
  enter(move, givesCheck(move));
  const score = searchChild(alpha, beta, depth - 1, reduction, isFirst, false, 0);
  undo();
  return score;
}

/** Searches in a window round the last score, widening it until the new score falls inside. */
function exactScore(line: RootLine, depth: i32): i32 {
  const narrow = depth >= 4 && line.depth > 0 && !isDecisive(line.score) && uses(Heuristic.Aspiration);
  let margin = narrow ? window + abs(line.score) / 16 : 2 * INFINITE;
  let alpha = max(-INFINITE, line.score - margin);
  let beta = min(INFINITE, line.score + margin);
  while (true) {
    const score = scoreMove(line.moves[0], alpha, beta, depth, 0, true);
    if (stopped || (score > alpha && score < beta)) return score;
    margin *= 2;
    if (score <= alpha) alpha = max(-INFINITE, score - margin);
    else beta = min(INFINITE, score + margin);
  }
}

/** Records the line just searched. */
function accept(index: i32, score: i32, depth: i32): void {
  const line = lineAt(index);
  const reply = frameAt(1);
  line.score = score;
  line.depth = depth;
  line.length = reply.lineLength + 1;
  memory.copy(line.moves.at(1), reply.line.at(0), 4 * reply.lineLength);
  rise(index);
}

/** Moves a line up among the wanted ones, past those that it beats. */
function rise(index: i32): void {
  const line = lineAt(index);
  let place = index;
  for (; place >= wanted || (place > 0 && lineAt(place - 1).score < line.score); place--)
    LINES[place] = LINES[place - 1];
  LINES[place] = changetype<usize>(line);
}

/** Searches every root move to `depth`, which rises from 1. False if a limit cut it short; the lines are still good. */
export function deepen(depth: i32): bool {
  for (let index = 0; index < total && !stopped; index++) {
    const move = lineAt(index).moves[0];
    if (index < wanted) {
      const score = exactScore(lineAt(index), depth);
      if (!stopped) accept(index, score, depth);
      continue;
    }
    const floor = lineAt(wanted - 1).score;
    const reduction = (lateness(depth, index - wanted + 1) >> 10) - i32(isCapture(move) || givesCheck(move));
    const score = scoreMove(move, floor, INFINITE, depth, max(0, min(reduction, depth - 2)), false);
    if (!stopped && score > floor) accept(index, score, depth);
  }
  const finished = !stopped;
  for (let index = 1; index < wanted && !finished; index++) rise(index);
  enforceLimits(nodeLimit);
  return finished;
}
