import type { Line, Score, SearchLimit, SearchResult } from '../usi/search.ts';
import { Board } from './board.ts';
import { loadClassic } from './classic.ts';
import { moveCode, moveText } from './codes.ts';
import { type EngineOptions, EVALUATIONS } from './options.ts';
import { ENGINE_WASM, instantiate, loadNetwork } from './wasm.ts';

export interface Task {
  initialSfen: string;
  moves: readonly string[];
  /** With no limit, the search runs until it is stopped or can learn no more. */
  limit: SearchLimit;
  searchMoves?: readonly string[] | undefined;
  options: EngineOptions;
  /** Start as if nothing had been searched before. */
  fresh: boolean;
}

export interface Thought extends SearchResult {
  lines: (Line & { depth: number })[];
  nodes: number;
  milliseconds: number;
}

// These mirror engines/builtin/scores.ts.
const MATE = 32000;
const MATE_BOUND = MATE - 200;
const WIN = 30000;

const MAX_DEPTH = 60;
const NODES_PER_MILLISECOND = 1000;
/** Depths reached in fewer nodes than this go by too fast to be worth showing. */
const NODES_BEFORE_PROGRESS = 200_000;

function scoreOf(value: number): Score {
  return Math.abs(value) < MATE_BOUND
    ? { kind: 'cp', cp: value }
    : { kind: 'mate', plies: Math.sign(value) * MATE - value };
}

/** The built-in engine's search. It blocks its thread, asking `isInterrupted` about every millisecond. */
export class Thinker {
  readonly board: Board;
  private deadline = Infinity;
  /** What the scores in the table were made with. */
  private judge = '';

  constructor(isInterrupted: () => boolean = () => false) {
    this.board = new Board(instantiate(ENGINE_WASM, () => isInterrupted() || performance.now() >= this.deadline));
    loadNetwork(this.board.wasm);
  }

  think(task: Task, onProgress?: (thought: Thought) => void): Thought {
    const started = performance.now();
    const { wasm } = this.board.set(task.initialSfen, task.moves);
    const { limit, options } = task;
    if (task.fresh) wasm.forget();
    this.useEvaluation(options);
    const moves = this.listMoves(task.searchMoves);
    if (moves === 0) return ended('resign', { kind: 'mate', plies: 0 });
    if (!task.searchMoves && this.board.canDeclare) return ended('win', { kind: 'cp', cp: WIN });

    const maxNodes = limit.nodes ?? Number.MAX_SAFE_INTEGER;
    const milliseconds = limit.milliseconds ?? Infinity;
    const lines = Math.min(options.multiPv, moves);
    const maxDepth = Math.min(limit.depth ?? MAX_DEPTH, MAX_DEPTH);
    this.deadline = started + milliseconds;
    wasm.disableHeuristics(options.without);
    const expectedNodes = Math.min(maxNodes, milliseconds * NODES_PER_MILLISECOND, 200 * lines * 2 ** maxDepth);
    wasm.prepareTable(expectedNodes, options.hashMegabytes);
    wasm.searchListed(moves, lines, maxNodes);
    for (let depth = 1; wasm.deepen(depth); depth++) {
      if (depth >= maxDepth || wasm.isStopped() || this.areMatesSettled(lines, depth)) break;
      if (wasm.nodeCount() >= NODES_BEFORE_PROGRESS) onProgress?.(this.thought(lines, started));
    }
    return this.thought(lines, started);
  }

  private useEvaluation({ evaluation, noise, noiseSeed }: EngineOptions): void {
    const judge = `${evaluation} ${noise} ${noiseSeed}`;
    if (judge === this.judge) return;
    const { wasm } = this.board;
    if (evaluation === 'classic') loadClassic(wasm);
    wasm.useEvaluation(EVALUATIONS.indexOf(evaluation), noise, noiseSeed);
    wasm.forget();
    this.judge = judge;
  }

  private listMoves(searchMoves: readonly string[] | undefined): number {
    const { wasm } = this.board;
    if (!searchMoves) return wasm.listLegalMoves();
    const legal = new Set(this.board.legalMoves());
    const chosen = [...new Set(searchMoves)].filter((usi) => legal.has(usi));
    for (const [index, usi] of chosen.entries()) wasm.setListedMove(index, moveCode(usi) ?? 0);
    return chosen.length;
  }

  /** Late moves are searched less deeply, so a shorter mate can hide until the depth is well past a mate's length. */
  private areMatesSettled(lines: number, depth: number): boolean {
    for (let index = lines - 1; index >= 0; index--) {
      if (depth < 2 * (MATE - Math.abs(this.board.wasm.lineScore(index))) + 2) return false;
    }
    return true;
  }

  private thought(count: number, started: number): Thought {
    const { wasm } = this.board;
    const lines = Array.from({ length: count }, (_, index) => ({
      score: scoreOf(wasm.lineScore(index)),
      depth: wasm.lineDepth(index),
      pv: Array.from({ length: wasm.lineLength(index) }, (_, height) => moveText(wasm.lineMove(index, height))),
    }));
    const milliseconds = performance.now() - started;
    return { bestMove: moveText(wasm.lineMove(0, 0)), lines, nodes: wasm.nodeCount(), milliseconds };
  }
}

function ended(bestMove: string, score: Score): Thought {
  return { bestMove, lines: [{ score, depth: 1, pv: [] }], nodes: 0, milliseconds: 0 };
}
