import { Board, moveCode } from '../../../src/engine/board.ts';
import { packPolicy, policyWeights } from '../../../src/engine/policy.ts';
import { type EngineExports, instantiate, loadNetwork } from '../../../src/engine/wasm.ts';
import { START_SFEN } from '../../../src/shogi/game.ts';
import type { Trainer } from '../support.ts';

/** The exports of tools/training/assembly/policy.ts. */
interface TrainerExports extends EngineExports {
  seedRandom(seed: number): void;
  randomBelow(bound: number): number;
  randomisePolicy(): void;
  learnPlayed(move: number, professional: boolean): number;
  stepPolicy(rate: number, step: number, decay: number): void;
}

/** One side's moves in a game: those at `first`, `first` + 2 and so on. */
export interface Lesson {
  moves: readonly string[];
  first: 0 | 1;
}

export interface Plan {
  rounds: number;
  batches: number;
  rate: number;
}

const BATCH = 1024;
const DECAY = 0.1;
/** A side is visited for every eighth of its moves, which spreads a batch over many games. */
const STRIDE = 16;

/** Trains the natural-move network: mostly on professionals at first, who are plentiful, then more on amateurs. */
export class PolicyTrainer implements Trainer {
  private readonly wasm: TrainerExports;
  private readonly rankedGames: { codes: number[]; first: number }[][];
  round = 0;

  constructor(
    wasmPath: string,
    amateurs: readonly Lesson[],
    professionals: readonly Lesson[],
    private readonly plan: Plan,
  ) {
    this.wasm = new Board(instantiate<TrainerExports>(wasmPath)).set(START_SFEN).wasm;
    this.rankedGames = [amateurs, professionals].map((rankedGames) =>
      rankedGames.map(({ moves, first }) => ({ codes: moves.map((usi) => moveCode(usi) ?? 0), first })),
    );
    loadNetwork(this.wasm);
    this.wasm.seedRandom(0);
    this.wasm.randomisePolicy();
  }

  /** Reports the mean of −ln(probability) of the moves, each measured before it was learnt. */
  trainRound(): string {
    const { rounds, batches, rate } = this.plan;
    const losses = { sum: 0, count: 0 };
    this.wasm.seedRandom(this.round + 1);
    for (let step = this.round * batches + 1; step <= (this.round + 1) * batches; step++) {
      const progress = (step - 1) / (rounds * batches);
      const end = losses.count + BATCH;
      while (losses.count < end) this.learnLesson(this.wasm.randomBelow(100) >= 10 + 50 * progress ** 2, losses);
      this.wasm.stepPolicy(rate * (1 - progress), step, DECAY);
    }
    this.round++;
    return `loss ${(losses.sum / losses.count).toFixed(3)}`;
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

  private learnLesson(professional: boolean, losses: { sum: number; count: number }): void {
    const { wasm } = this;
    const rankedGames = this.rankedGames[Number(professional)] ?? [];
    const lesson = rankedGames[wasm.randomBelow(rankedGames.length)];
    if (!lesson) throw new Error('Training needs both amateur and professional games.');
    const phase = lesson.first + 2 * wasm.randomBelow(STRIDE / 2);
    for (const [ply, code] of lesson.codes.entries()) {
      if (ply % STRIDE === phase) {
        losses.sum -= Math.log(wasm.learnPlayed(code, professional) + 1e-9);
        losses.count++;
      }
      if (!wasm.tryMove(code)) throw new Error(`Move ${ply + 1} of a game is illegal.`);
    }
    for (const _ of lesson.codes) wasm.undo();
  }
}
