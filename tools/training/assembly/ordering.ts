// The trainer of the search's move ordering: a softmax over a position's quiet moves, learnt one position at a time.
import { exchangeReaches } from '../../../engines/builtin/exchange';
import { addCaptures, addQuietMoves, MAX_MOVES, MOVES } from '../../../engines/builtin/generate';
import {
  LOGIT,
  ORDERING,
  ORDERING_SIZE,
  prepareOrdering,
  promiseOf,
  trace,
  traceTo,
} from '../../../engines/builtin/ordering';
import { inCheck } from '../../../engines/builtin/position';
import { candidateFor } from '../../../engines/builtin/rules';
import { Table } from '../../../engines/builtin/table';

export * from '../../../engines/builtin/index';

const WEIGHTS = changetype<Table<f32>>(memory.data(4 * ORDERING_SIZE, 16));
/** AdaGrad's sums of squared gradients. */
const SQUARES = changetype<Table<f32>>(memory.data(4 * ORDERING_SIZE, 16));
const ROUNDED = changetype<Table<i16>>(ORDERING);

const MOST_WEIGHTS_A_MOVE = 32;
const USED = memory.data(4 * MOST_WEIGHTS_A_MOVE * MAX_MOVES, 16);
/** For each move, where its part of USED ends. */
const ENDS = changetype<Table<usize>>(memory.data(4 * MAX_MOVES));
const ODDS = changetype<Table<f32>>(memory.data(4 * MAX_MOVES));
const RATE: f32 = 0.2;
/** Smaller gradients are not worth their time. */
const NEGLIGIBLE: f32 = 0.001;

/** How many moves were learnt, and how many of them were ranked first beforehand. */
export let examples = 0;
export let hits = 0;

function step(from: usize, to: usize, gradient: f32): void {
  for (let at = from; at < to; at += 4) {
    const index = load<i32>(at);
    SQUARES[index] += gradient * gradient;
    WEIGHTS[index] -= (RATE * gradient) / Mathf.sqrt(SQUARES[index] + 1);
    ROUNDED[index] = i16(nearest(WEIGHTS[index] * f32(LOGIT)));
  }
}

/** The moves that the ordering ranks: the quiet ones, and captures that lose material. */
function listRanked(): i32 {
  let end = 0;
  for (let i = 0, captures = addCaptures(0, false); i < captures; i++) {
    if (!exchangeReaches(MOVES[i], 0)) MOVES[end++] = MOVES[i];
  }
  return addQuietMoves(end, false);
}

/** Learns a legal move that was played here, if it is one that the ordering ranks. */
export function learnPlayed(named: i32): void {
  const best = candidateFor(named);
  const moves = inCheck() ? 0 : listRanked();
  let chosen = moves - 1;
  while (chosen >= 0 && MOVES[chosen] !== best) chosen--;
  if (chosen < 0) return;
  prepareOrdering();
  traceTo(USED);
  let total: f32 = 0;
  let likeliest = 0;
  for (let i = 0; i < moves; i++) {
    ODDS[i] = Mathf.exp(f32(promiseOf(MOVES[i]) >> 1) / f32(LOGIT));
    ENDS[i] = trace;
    total += ODDS[i];
    if (ODDS[i] > ODDS[likeliest]) likeliest = i;
  }
  traceTo(0);
  examples++;
  hits += i32(likeliest === chosen);
  for (let i = 0; i < moves; i++) {
    const gradient = ODDS[i] / total - f32(i === chosen);
    if (abs(gradient) > NEGLIGIBLE) step(i === 0 ? USED : ENDS[i - 1], ENDS[i], gradient);
  }
}
