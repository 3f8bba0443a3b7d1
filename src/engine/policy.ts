import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { Board, moveText } from './board.ts';
import { type EngineExports, loadNetwork, MODELS } from './wasm.ts';

export const POLICY_FILE = join(MODELS, 'policy.bin');

// These mirror engines/builtin/policy.
export const POLICY_UNITS = 64;
export const TRAITS = 22_000;
const MAX_TRAITS = 64;

/** The file is each weight as a 16-bit count of this step, gzipped. */
const WEIGHT_STEP = 1 / 256;

export function policyWeights(wasm: EngineExports): Float32Array {
  return new Float32Array(wasm.memory.buffer, wasm.POLICY.value, wasm.POLICY_SIZE.value);
}

export function packPolicy(weights: Float32Array): Buffer {
  return gzipSync(Int16Array.from(weights, (weight) => Math.round(weight / WEIGHT_STEP)));
}

/** The legal moves of a position, and how likely a person is to play each. */
export interface PolicyOutput {
  moves: string[];
  /** For a dan player in a fast online game. Their softmax is each move's probability. */
  logits: Float32Array;
  professionalLogits: Float32Array;
  /** The network's hidden layer for the amateur: POLICY_UNITS numbers a move, that say what kind of move it is. */
  units: Float32Array;
}

/** The natural-move network. Set its `board`, then ask; a position takes about a tenth of a millisecond. */
export class Policy {
  readonly board = new Board();

  constructor(path = POLICY_FILE) {
    loadNetwork(this.board.wasm);
    const steps = new Int16Array(new Uint8Array(gunzipSync(readFileSync(path))).buffer);
    const weights = policyWeights(this.board.wasm);
    if (steps.length !== weights.length) throw new Error(`${path} is not a model of this engine's policy network`);
    for (let index = 0; index < steps.length; index++) weights[index] = (steps[index] ?? 0) * WEIGHT_STEP;
  }

  weigh(): PolicyOutput {
    const { wasm } = this.board;
    const count = wasm.describeMoves();
    const copy = (start: WebAssembly.Global, length: number): Float32Array =>
      new Float32Array(wasm.memory.buffer, start.value, length).slice();
    wasm.weighMoves(true);
    const professionalLogits = copy(wasm.LOGITS, count);
    wasm.weighMoves(false);
    const moves = Array.from({ length: count }, (_, index) => moveText(wasm.listedMove(index)));
    const units = copy(wasm.UNITS, count * POLICY_UNITS);
    return { moves, logits: copy(wasm.LOGITS, count), professionalLogits, units };
  }

  /** After `weigh`: the traits of the move at `index`, each below TRAITS. None depends on an evaluation. */
  traitsOf(index: number): Int32Array {
    const { memory, MOVE_TRAITS, TRAIT_COUNTS } = this.board.wasm;
    const [count = 0] = new Int32Array(memory.buffer, TRAIT_COUNTS.value + 4 * index, 1);
    const rows = new Int32Array(memory.buffer, MOVE_TRAITS.value + 4 * MAX_TRAITS * index, count);
    return rows.filter((row) => row < TRAITS);
  }
}

let shared: Policy | undefined;

/** The process's one copy. Set its board and read the answer with no `await` between. */
export function sharedPolicy(): Policy {
  shared ??= new Policy();
  return shared;
}

// How likely each move is for a person of a given strength.

export const STRENGTH_FILE = join(MODELS, 'strength.json');

/** The Shogi Wars rank (1 dan = 1, 1 kyu = 0) that the policy's own logits stand for. */
export const CENTRE_RANK = 5;
const RANKS_A_STEP = 4;

const TILT_FEATURES = POLICY_UNITS + 2;

/** A move's logit at a rank is its plain one, plus its tilt × `stepsFrom(rank)`. The tilt is a weighted sum of these. */
export function tiltFeatures({ logits, professionalLogits, units }: PolicyOutput, index: number): Float32Array {
  const features = new Float32Array(TILT_FEATURES);
  features.set(units.subarray(index * POLICY_UNITS, (index + 1) * POLICY_UNITS));
  features[POLICY_UNITS] = logits[index] ?? 0;
  features[POLICY_UNITS + 1] = (professionalLogits[index] ?? 0) - (logits[index] ?? 0);
  return features;
}

export const stepsFrom = (rank: number): number => (rank - CENTRE_RANK) / RANKS_A_STEP;

export function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let sum = 0;
  for (let index = 0; index < a.length; index++) sum += (a[index] ?? 0) * (b[index] ?? 0);
  return sum;
}

/** The logarithms of the softmax. */
export function logShares(logits: readonly number[]): number[] {
  const top = Math.max(...logits);
  const logTotal = top + Math.log(logits.reduce((sum, logit) => sum + Math.exp(logit - top), 0));
  return logits.map((logit) => logit - logTotal);
}

let bundledTilt: number[] | undefined;

function tiltWeights(): number[] {
  bundledTilt ??= JSON.parse(readFileSync(STRENGTH_FILE, 'utf8')).weights as number[];
  return bundledTilt;
}

/** The logarithm of each legal move's probability for a player of this rank. */
export function logChances(output: PolicyOutput, rank: number, weights = tiltWeights()): number[] {
  const steps = stepsFrom(rank);
  return logShares(
    Array.from(output.logits, (logit, index) => logit + steps * dot(weights, tiltFeatures(output, index))),
  );
}
