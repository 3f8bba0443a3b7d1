// Training positions: some of those that the engine evaluates as it searches, labelled by the teacher.
import { BOARD, lift } from '../../../engines/builtin/board';
import { useEvaluator } from '../../../engines/builtin/evaluate';
import { listFeatures } from '../../../engines/builtin/features';
import { materialScore } from '../../../engines/builtin/material';
import { networkScore } from '../../../engines/builtin/network';
import { BLACK, KING, kindOf, SQUARES } from '../../../engines/builtin/pieces';
import { begin, turn } from '../../../engines/builtin/position';
import { Table } from '../../../engines/builtin/table';
import { randomBelow } from './random';
import { MAX_PIECES, showTeacher, teacherValue } from './teacher';
import { MIRRORED } from './views';

/** A position is two examples, as it is and mirrored: the teacher is not symmetric, so each has its own label. */
@unmanaged
export class Sample {
  label: i16;
  mirroredLabel: i16;
  mover: u8;
  length: u8;

  get features(): Table<u16> {
    return changetype<Table<u16>>(changetype<usize>(this) + 8);
  }
}

const SAMPLE_BYTES = 8 + 2 * MAX_PIECES;
export const MAX_SAMPLES = 1 << 19;
const SAMPLES = memory.data(SAMPLE_BYTES * MAX_SAMPLES, 64);

export let samples = 0;
let capacity = 0;
let rarity = 1;

export function sampleAt(index: i32): Sample {
  return changetype<Sample>(SAMPLES + index * SAMPLE_BYTES);
}

/** The teacher has seen only full sets, and undervalues a handicap. Material makes up a share for each missing piece. */
function label(view: i32, pieces: i32): i16 {
  const taught = (teacherValue(view) * 100) / 90;
  if (pieces === MAX_PIECES) return i16(taught);
  const missing = min(20, MAX_PIECES - pieces);
  return i16(taught + ((materialScore() - taught) * missing) / 20);
}

function samplePosition(): void {
  const sample = sampleAt(samples++);
  const length = listFeatures(BLACK, sample.features);
  showTeacher(sample.features, length);
  sample.length = u8(length);
  sample.mover = u8(turn);
  sample.label = label(turn, length);
  sample.mirroredLabel = label(turn + MIRRORED, length);
}

function evaluateAndSample(): i32 {
  if (samples < capacity && randomBelow(rarity) === 0) samplePosition();
  return networkScore();
}

/** From now on, one in `every` of the positions evaluated is kept, until there are `wanted`. */
export function startSampling(wanted: i32, every: i32): void {
  samples = 0;
  capacity = min(wanted, MAX_SAMPLES);
  rarity = every;
  useEvaluator(evaluateAndSample);
}

/** Starts again from this position less some random pieces, as a stand-in for positions that people set up. */
export function thinOut(tries: i32): void {
  for (let i = 0; i < tries; i++) {
    const square = randomBelow(SQUARES);
    if (BOARD[square] !== 0 && kindOf(BOARD[square]) !== KING) lift(BOARD[square], square);
  }
  begin(turn);
}

export function sampleCount(): i32 {
  return samples;
}

/** The teacher's own value for the position on the board. */
export function teacherScore(): i32 {
  const features = sampleAt(0).features;
  showTeacher(features, listFeatures(BLACK, features));
  return teacherValue(turn);
}
