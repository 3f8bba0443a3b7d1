// The built-in engine's search, and the USI options that control it.
import type { EngineTraits, Line, Score, Searcher, SearchLimit, SearchResult } from '../usi/search.ts';
import { Board, moveCode, moveText, UsiError } from './board.ts';
import { loadClassic } from './classic.ts';
import { ENGINE_WASM, instantiate, loadNetwork, loadOrdering } from './wasm.ts';

/** In the order of engines/builtin/heuristics.ts. */
export const HEURISTICS = [
  'table',
  'aspiration',
  'null-move',
  'reductions',
  'reverse-futility',
  'futility',
  'move-count',
  'exchange',
  'history',
  'mate-in-one',
  'checks',
  'ordering',
  'killer',
  'razoring',
  'check-extension',
] as const;

/** In the order of engines/builtin/evaluate.ts. */
export const EVALUATIONS = ['network', 'classic', 'material'] as const;

export const MAX_NOISE_SEED = 2 ** 31 - 1;

export interface EngineOptions {
  hashMegabytes: number;
  multiPv: number;
  /** A bit for each of HEURISTICS that is turned off. */
  without: number;
  evaluation: (typeof EVALUATIONS)[number];
  /** The standard deviation of what is added to each evaluation, with a pawn at 100. */
  noise: number;
  noiseSeed: number;
  /** The Club 24 rating that the natural style imitates. */
  rating: number;
}

export const DEFAULT_OPTIONS: EngineOptions = {
  hashMegabytes: 16,
  multiPv: 1,
  without: 0,
  evaluation: 'network',
  noise: 0,
  noiseSeed: 0,
  rating: 2000,
};

interface Option {
  /** What follows the name in the answer to `usi`. */
  declaration: string;
  parse(value: string): Partial<EngineOptions>;
}

type NumberKey = { [Key in keyof EngineOptions]: EngineOptions[Key] extends number ? Key : never }[keyof EngineOptions];

function spin(key: NumberKey, min: number, max: number): Option {
  return {
    declaration: `type spin default ${DEFAULT_OPTIONS[key]} min ${min} max ${max}`,
    parse(value) {
      if (!/^-?\d+$/.test(value)) throw new UsiError(`the value must be a whole number from ${min} to ${max}`);
      // Programs send the same hash size to every engine, so a number out of range is no error.
      return { [key]: Math.max(min, Math.min(max, Number(value))) };
    },
  };
}

function heuristicBit(name: string): number {
  const index = (HEURISTICS as readonly string[]).indexOf(name);
  if (index < 0) throw new UsiError(`the heuristics are ${HEURISTICS.join(', ')}`);
  return 1 << index;
}

const OPTIONS: Record<string, Option> = {
  USI_Hash: spin('hashMegabytes', 1, 1024),
  MultiPV: spin('multiPv', 1, 600),
  Evaluation: {
    declaration: `type combo default ${DEFAULT_OPTIONS.evaluation} var ${EVALUATIONS.join(' var ')}`,
    parse(value) {
      const evaluation = EVALUATIONS.find((name) => name === value);
      if (!evaluation) throw new UsiError(`the evaluations are ${EVALUATIONS.join(', ')}`);
      return { evaluation };
    },
  },
  Noise: spin('noise', 0, 2000),
  NoiseSeed: spin('noiseSeed', 0, MAX_NOISE_SEED),
  Rating: spin('rating', 0, 3000),
  Without: {
    declaration: 'type string default <empty>',
    parse(value) {
      const names: string[] = value.replace('<empty>', '').match(/[^,\s]+/g) ?? [];
      return { without: names.reduce((mask, name) => mask | heuristicBit(name), 0) };
    },
  },
};

/** The answer to `usi`. Only an engine that imitates people offers `Rating`. */
export const optionLines = (hasRating = false): string[] =>
  Object.entries(OPTIONS)
    .filter(([name]) => hasRating || name !== 'Rating')
    .map(([name, { declaration }]) => `option name ${name} ${declaration}`);

export function parseOption(name: string, value: string): Partial<EngineOptions> {
  const plain = (text: string): string => text.toLowerCase().replace(/^usi_/, '');
  // Every program sends this one. The engine offers no move to ponder on, so it changes nothing.
  if (plain(name) === 'ponder') return {};
  const option = Object.entries(OPTIONS).find(([known]) => plain(known) === plain(name))?.[1];
  if (!option) throw new UsiError(`there is no option ${name.slice(0, 40)}`);
  return option.parse(value);
}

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

export interface SearchOutput extends SearchResult {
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
  if (Math.abs(value) < MATE_BOUND) return { kind: 'cp', cp: value };
  return { kind: 'mate', plies: Math.sign(value) * MATE - value };
}

/** The built-in engine's search. It blocks its thread, asking `isInterrupted` about every millisecond. */
export class Engine {
  readonly board: Board;
  private deadline = Infinity;
  /** The evaluation that the scores in the hash table came from. */
  private evaluationKey = '';

  constructor(isInterrupted: () => boolean = () => false) {
    this.board = new Board(instantiate(ENGINE_WASM, () => isInterrupted() || performance.now() >= this.deadline));
    loadNetwork(this.board.wasm);
    loadOrdering(this.board.wasm);
  }

  think(task: Task, onProgress?: (output: SearchOutput) => void): SearchOutput {
    const started = performance.now();
    const { wasm } = this.board.set(task.initialSfen, task.moves);
    const { limit, options } = task;
    if (task.fresh) wasm.forget();
    this.useEvaluation(options);
    const moves = this.listMoves(task.searchMoves);
    if (moves === 0) return withoutSearch('resign', { kind: 'mate', plies: 0 });
    if (!task.searchMoves && this.board.canDeclare) return withoutSearch('win', { kind: 'cp', cp: WIN });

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
      if (wasm.nodeCount() >= NODES_BEFORE_PROGRESS) onProgress?.(this.output(lines, started));
    }
    return this.output(lines, started);
  }

  private useEvaluation({ evaluation, noise, noiseSeed }: EngineOptions): void {
    const evaluationKey = `${evaluation} ${noise} ${noiseSeed}`;
    if (evaluationKey === this.evaluationKey) return;
    const { wasm } = this.board;
    if (evaluation === 'classic') loadClassic(wasm);
    wasm.useEvaluation(EVALUATIONS.indexOf(evaluation), noise, noiseSeed);
    wasm.forget();
    this.evaluationKey = evaluationKey;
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

  private output(count: number, started: number): SearchOutput {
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

function withoutSearch(bestMove: string, score: Score): SearchOutput {
  return { bestMove, lines: [{ score, depth: 1, pv: [] }], nodes: 0, milliseconds: 0 };
}

/** The built-in search as a Searcher, with no process or USI between. It gives the results that the pool would. */
export function searcherOn(
  think: (task: Task) => Promise<SearchOutput> | SearchOutput,
  engine: EngineTraits,
): Searcher {
  return {
    engine,
    async search({ multiPv = 1, options: named = {}, ...request }) {
      const changes = Object.entries(named).map(([name, value]) => parseOption(name, String(value)));
      return think({ ...request, options: Object.assign({ ...DEFAULT_OPTIONS, multiPv }, ...changes), fresh: true });
    },
  };
}
