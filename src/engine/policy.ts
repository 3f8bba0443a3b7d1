import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { Board, moveText } from './board.ts';
import { type EngineExports, loadNetwork, MODELS } from './wasm.ts';

export const POLICY_FILE = join(MODELS, 'policy.bin');

// These mirror engines/builtin/policy.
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

/** `blitz` is as on Shogi Wars and Shogi Quest, `quick` about 30 seconds a move, and `slow` a minute or more. */
export type Pace = 'blitz' | 'quick' | 'slow';

/** Whose moves the network imitates. */
export interface Person {
  /** On Shogi Club 24. The network has seen 0 to 3000, and continues the trend beyond. */
  rating: number;
  pace?: Pace;
  isProfessional?: boolean;
}

/** −1 at a rating of 0, and 1 at 3000. */
export const levelOf = (rating: number): number => rating / 1500 - 1;

export const PROFESSIONAL: Person = { rating: 3000, pace: 'slow', isProfessional: true };

/** The arguments of the network's `weighMoves`. */
export const conditionsOf = ({ rating, pace, isProfessional = false }: Person): [number, number, number, number] => [
  levelOf(rating),
  Number(pace === 'blitz'),
  Number(pace === 'slow'),
  Number(isProfessional),
];

/** The natural-move network. Set its `board`, then ask; a position takes about a tenth of a millisecond. */
export class Policy {
  readonly board = new Board();
  #count = 0;

  constructor(path = POLICY_FILE) {
    loadNetwork(this.board.wasm);
    const steps = new Int16Array(new Uint8Array(gunzipSync(readFileSync(path))).buffer);
    const weights = policyWeights(this.board.wasm);
    if (steps.length !== weights.length) throw new Error(`${path} is not a model of this engine's policy network`);
    for (let index = 0; index < steps.length; index++) weights[index] = (steps[index] ?? 0) * WEIGHT_STEP;
  }

  /** The legal moves. Call it before `logChances` or `traitsOf`, which keep to its order. */
  describe(): string[] {
    const { wasm } = this.board;
    this.#count = wasm.describeMoves();
    return Array.from({ length: this.#count }, (_, index) => moveText(wasm.listedMove(index)));
  }

  /** The logarithm of the probability that this person plays each move. */
  logChances(person: Person): number[] {
    const { wasm } = this.board;
    wasm.weighMoves(...conditionsOf(person));
    return logShares([...new Float32Array(wasm.memory.buffer, wasm.LOGITS.value, this.#count)]);
  }

  /** The traits of the move at `index`, each below TRAITS. None depends on an evaluation. */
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
