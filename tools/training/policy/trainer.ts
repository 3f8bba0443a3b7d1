import { Board, moveCode } from '../../../src/engine/board.ts';
import { conditionsOf, type Person, packPolicy, policyWeights } from '../../../src/engine/policy.ts';
import { type EngineExports, instantiate, loadNetwork } from '../../../src/engine/wasm.ts';
import { itemAt } from '../../../src/shared/arrays.ts';
import { START_SFEN } from '../../../src/shogi/game.ts';
import type { Trainer } from '../support.ts';

/** The exports of tools/training/assembly/policy.ts. */
interface TrainerExports extends EngineExports {
  seedRandom(seed: number): void;
  randomisePolicy(): void;
  learnPlayed(move: number, ...conditions: ReturnType<typeof conditionsOf>): number;
  stepPolicy(rate: number, step: number, decay: number): void;
}

/** One side's moves in a game: those at `first`, `first` + 2 and so on. */
export interface Lesson {
  moves: readonly string[];
  first: 0 | 1;
  person: Person;
}

export interface Course {
  lessons: readonly Lesson[];
  /** How many of its lessons each batch visits. */
  visits: number;
}

export interface Plan {
  rounds: number;
  batches: number;
  rate: number;
}

const DECAY = 0.1;
/** A visit takes one in this many of a side's moves, which spreads a batch over many games. */
const PARTS = 8;
/** Steps through the parts of a course in a scattered order, and reaches each once before any twice. */
const PRIME = 1_000_003;

/** Trains the natural-move network. A round depends only on the weights and its number, so a run can be resumed. */
export class PolicyTrainer implements Trainer {
  private readonly wasm: TrainerExports;
  round = 0;

  constructor(
    wasmPath: string,
    private readonly courses: readonly Course[],
    private readonly plan: Plan,
  ) {
    if (courses.some(({ lessons }) => lessons.length === 0))
      throw new Error('A collection has no games to learn from.');
    this.wasm = new Board(instantiate<TrainerExports>(wasmPath)).set(START_SFEN).wasm;
    loadNetwork(this.wasm);
    this.wasm.seedRandom(0);
    this.wasm.randomisePolicy();
  }

  /** Reports each course's mean of −ln(probability) of the moves, each measured before it was learnt. */
  trainRound(): string {
    const { rounds, batches, rate } = this.plan;
    const losses = this.courses.map(() => ({ sum: 0, count: 0 }));
    this.wasm.seedRandom(this.round + 1);
    for (let step = this.round * batches; step < (this.round + 1) * batches; step++) {
      for (const [index, { lessons, visits }] of this.courses.entries()) {
        for (let visit = step * visits; visit < (step + 1) * visits; visit++) {
          const place = (visit * PRIME) % (PARTS * lessons.length);
          this.learn(
            itemAt(lessons, place % lessons.length),
            Math.floor(place / lessons.length),
            itemAt(losses, index),
          );
        }
      }
      this.wasm.stepPolicy(rate * (1 - step / (rounds * batches)), step + 1, DECAY);
    }
    this.round++;
    return `loss ${losses.map(({ sum, count }) => (sum / count).toFixed(3)).join(' ')}`;
  }

  model(): Buffer {
    return packPolicy(policyWeights(this.wasm));
  }

  checkpoint(): Buffer {
    return Buffer.concat([new Uint8Array(Uint32Array.of(this.round).buffer), this.state()]);
  }

  resume(checkpoint: Buffer): void {
    if (checkpoint.length !== 4 + this.state().length) throw new Error('The checkpoint is of another network.');
    this.round = checkpoint.readUInt32LE();
    this.state().set(checkpoint.subarray(4));
  }

  /** Weights, gradients and Adam's two moments. */
  private state(): Uint8Array {
    return new Uint8Array(this.wasm.memory.buffer, this.wasm.POLICY.value, 4 * 4 * this.wasm.POLICY_SIZE.value);
  }

  private learn({ moves, first, person }: Lesson, part: number, losses: { sum: number; count: number }): void {
    const { wasm } = this;
    const conditions = conditionsOf(person);
    for (const [ply, usi] of moves.entries()) {
      const code = moveCode(usi) ?? 0;
      if (ply % (2 * PARTS) === first + 2 * part) {
        losses.sum -= Math.log(wasm.learnPlayed(code, ...conditions) + 1e-9);
        losses.count++;
      }
      if (!wasm.tryMove(code)) throw new Error(`Move ${ply + 1} of a game is illegal.`);
    }
    for (const _ of moves) wasm.undo();
  }
}
