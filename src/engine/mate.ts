// The built-in engine's mate solver. A mate here is what players call 詰み: check at every move.
import { Board, moveText } from './board.ts';
import { ENGINE_WASM, instantiate } from './wasm.ts';

export interface MateTask {
  initialSfen: string;
  moves: readonly string[];
  /** With neither limit, the solver runs until it has an answer or is interrupted. */
  nodes?: number;
  milliseconds?: number;
}

export interface Mate {
  /** Checks and answers, to a position with no legal move. */
  line: string[];
  /** Whether no mate is shorter. That is only looked into up to nine plies. */
  isShortest: boolean;
  /** The shortest mate's length as players count it, without useless blocks. For any other, a length that suffices. */
  plies: number;
}

/** `none` is proved. `unknown` means that a limit came first. */
export type MateAnswer = Mate | 'none' | 'unknown';

/** In the order of engines/builtin/mate/solver.ts. */
const VERDICTS = ['unknown', 'none', 'mate'] as const;

const NODES_PER_MILLISECOND = 1000;
const MOST_NODES_TO_SHORTEN = 150_000;

/** It blocks its thread, asking `isInterrupted` about every millisecond. Its tables never take more than 32 MB. */
export class MateSolver {
  private readonly board: Board;
  private deadline = Infinity;

  constructor(isInterrupted: () => boolean = () => false) {
    this.board = new Board(instantiate(ENGINE_WASM, () => isInterrupted() || performance.now() >= this.deadline));
  }

  /** Whether the side to move can mate. */
  solve(task: MateTask): MateAnswer {
    this.board.set(task.initialSfen, task.moves);
    return this.answer(task);
  }

  /** Whether the side to move is under a threatmate (詰めろ): the mate that the opponent would have after a pass. */
  threat(task: MateTask): MateAnswer {
    if (this.board.set(task.initialSfen, task.moves).inCheck) return 'none';
    this.board.wasm.pass();
    return this.answer(task);
  }

  /** For a side in check that cannot escape mate, its longest known defence. */
  longestDefence(task: MateTask): string[] | undefined {
    const { inCheck, wasm } = this.board.set(task.initialSfen, task.moves);
    return inCheck && this.prove(wasm.sideToMove() ^ 1, task) === 'mate' ? this.line() : undefined;
  }

  private answer(task: MateTask): MateAnswer {
    const { wasm } = this.board;
    const verdict = this.prove(wasm.sideToMove(), task);
    if (verdict !== 'mate') return verdict;
    wasm.shortenMate(Math.min(task.nodes ?? Infinity, MOST_NODES_TO_SHORTEN));
    return { line: this.line(), isShortest: wasm.isMateShortest() !== 0, plies: wasm.matePlies() };
  }

  private prove(attacker: number, { nodes = Number.MAX_SAFE_INTEGER, milliseconds = Infinity }: MateTask) {
    this.deadline = performance.now() + milliseconds;
    const expectedNodes = Math.min(nodes, milliseconds * NODES_PER_MILLISECOND);
    return VERDICTS[this.board.wasm.solveMate(attacker, nodes, expectedNodes)] ?? 'unknown';
  }

  private line(): string[] {
    const { wasm } = this.board;
    return Array.from({ length: wasm.mateLength() }, (_, index) => moveText(wasm.mateMove(index)));
  }
}

let shared: MateSolver | undefined;

/** One solver for the process, made when first needed. It keeps nothing from one task to the next. */
export function sharedSolver(): MateSolver {
  shared ??= new MateSolver();
  return shared;
}
