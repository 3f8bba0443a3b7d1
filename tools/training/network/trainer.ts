import { Board } from '../../../src/engine/board.ts';
import { bytesAt, type EngineExports, instantiate, loadOrdering } from '../../../src/engine/wasm.ts';
import { START_SFEN } from '../../../src/shogi/game.ts';
import { handicapSfen } from '../../../src/shogi/handicaps.ts';
import type { DataGame } from '../games.ts';
import type { Trainer } from '../support.ts';
import { convertTeacher } from './teacher.ts';

/** The exports of tools/training/assembly/network.ts. */
interface TrainerExports extends EngineExports {
  STATE: WebAssembly.Global;
  STATE_BYTES: WebAssembly.Global;
  TEACHER: WebAssembly.Global;
  TEACHER_BYTES: WebAssembly.Global;
  seedRandom(seed: number): void;
  randomBelow(bound: number): number;
  thinOut(tries: number): void;
  startSampling(wanted: number, every: number): void;
  sampleCount(): number;
  teacherScore(): number;
  randomiseStudent(): void;
  learnSamples(rate: number, stepsBefore: number): number;
  quantiseStudent(): void;
  lastError(): number;
  lastActiveShare(): number;
}

export interface Plan {
  rounds: number;
  /** Fresh positions in each round. Each is learnt as it is and mirrored, and never seen again. */
  positions: number;
  /** Adam's rate at the start. It falls in a straight line to zero. */
  rate: number;
}

const SEARCH_NODES = 200;
const KEEP_ONE_IN = 4;
const SEARCH_ONE_PLY_IN = 16;
const HANDICAPS = 'lance bishop rook rook-lance 2 4 6 8 10'.split(' ').flatMap((name) => handicapSfen(name) ?? []);
const HEADER_BYTES = 8;

/** Trains the network on positions from its own searches, which the teacher labels. */
export class NetworkTrainer implements Trainer {
  readonly board: Board<TrainerExports>;
  private readonly wasm: TrainerExports;
  private steps = 0;
  round = 0;

  /** Each of the `collections` gives the same share of the positions, whatever its size. */
  constructor(
    wasmPath: string,
    teacherFile: Buffer,
    private readonly collections: readonly (readonly DataGame[])[],
    private readonly plan: Plan,
  ) {
    this.wasm = instantiate<TrainerExports>(wasmPath);
    this.board = new Board(this.wasm);
    bytesAt(this.wasm, this.wasm.TEACHER, this.wasm.TEACHER_BYTES).set(convertTeacher(teacherFile));
    loadOrdering(this.wasm);
    this.wasm.seedRandom(0);
    this.wasm.randomiseStudent();
    this.wasm.quantiseStudent();
  }

  /** A round depends only on the weights and its number, so a resumed run ends exactly as an unbroken one. */
  trainRound(): string {
    const { wasm, plan } = this;
    const rate = plan.rate * (1 - this.round / plan.rounds);
    wasm.seedRandom(++this.round);
    wasm.startSampling(plan.positions, KEEP_ONE_IN);
    while (wasm.sampleCount() < plan.positions) this.sampleGame();
    this.steps = wasm.learnSamples(rate, this.steps);
    wasm.quantiseStudent();
    const percent = (share: number): string => (100 * share).toFixed(2);
    return `win-rate error ${percent(wasm.lastError())}, ${percent(wasm.lastActiveShare())}% of inputs active`;
  }

  model(): Uint8Array {
    return bytesAt(this.wasm, this.wasm.MODEL, this.wasm.MODEL_BYTES).slice();
  }

  checkpoint(): Buffer {
    const header = Buffer.alloc(HEADER_BYTES);
    header.writeUInt32LE(this.round, 0);
    header.writeUInt32LE(this.steps, 4);
    return Buffer.concat([header, bytesAt(this.wasm, this.wasm.STATE, this.wasm.STATE_BYTES)]);
  }

  resume(checkpoint: Buffer): void {
    const state = bytesAt(this.wasm, this.wasm.STATE, this.wasm.STATE_BYTES);
    if (checkpoint.length !== HEADER_BYTES + state.length) throw new Error('The checkpoint is of another network.');
    this.round = checkpoint.readUInt32LE(0);
    this.steps = checkpoint.readUInt32LE(4);
    state.set(checkpoint.subarray(HEADER_BYTES));
    this.wasm.quantiseStudent();
  }

  private pick<T>(items: readonly T[]): T {
    const item = items[this.wasm.randomBelow(items.length)];
    if (item === undefined) throw new Error('There are no games to train on.');
    return item;
  }

  /** About one position in twenty comes from a handicap game, and one in forty from a thinned-out board. */
  private sampleGame(): void {
    const { board, wasm } = this;
    const { moves } = this.pick(this.pick(this.collections));
    const lot = wasm.randomBelow(1000);
    wasm.forget();
    if (lot < 4) {
      board.set(this.pick(HANDICAPS));
      this.playOn(100);
    } else if (lot < 50) {
      board.set(START_SFEN, moves.slice(0, wasm.randomBelow(moves.length)));
      wasm.thinOut(1 + wasm.randomBelow(1 + wasm.randomBelow(200)));
      if (!wasm.canTakeKing()) this.playOn(4);
    } else {
      board.set(START_SFEN);
      for (const usi of moves) {
        board.play(usi);
        if (wasm.randomBelow(SEARCH_ONE_PLY_IN) === 0) this.search();
      }
      // People resign before the mate, which the engine has to judge as well.
      if (lot < 150) this.playOn(6);
    }
  }

  /** The best move, or 0 if there is none. */
  private search(): number {
    const { wasm } = this;
    const moves = wasm.listLegalMoves();
    if (moves === 0) return 0;
    wasm.prepareTable(SEARCH_NODES, 1);
    wasm.searchListed(moves, 1, SEARCH_NODES);
    for (let depth = 1; depth < 10 && !wasm.isStopped(); depth++) wasm.deepen(depth);
    return wasm.lineMove(0, 0);
  }

  private playOn(plies: number): void {
    const { wasm } = this;
    for (let ply = 0; ply < plies; ply++) {
      const best = this.search();
      if (best === 0) return;
      wasm.tryMove(wasm.randomBelow(8) === 0 ? wasm.listedMove(wasm.randomBelow(wasm.listLegalMoves())) : best);
    }
  }
}
