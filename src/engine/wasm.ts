import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PACKAGE_ROOT } from '../shared/package.ts';

// TypeScript declares WebAssembly only in its DOM library, along with much that Node lacks.
declare global {
  namespace WebAssembly {
    class Module {
      constructor(bytes: Uint8Array);
    }
    class Instance {
      constructor(module: Module, imports: object);
      readonly exports: object;
    }
    interface Memory {
      readonly buffer: ArrayBuffer;
    }
    interface Global {
      readonly value: number;
    }
  }
}

/** The exports of engines/builtin/index.ts, which documents them. WebAssembly gives booleans as 0 and 1. */
export interface EngineExports {
  memory: WebAssembly.Memory;
  MODEL: WebAssembly.Global;
  MODEL_BYTES: WebAssembly.Global;
  ORDERING: WebAssembly.Global;
  ORDERING_BYTES: WebAssembly.Global;

  clearBoard(): void;
  put(piece: number, square: number): void;
  addToHand(color: number, kind: number, pieces: number): void;
  begin(color: number): void;
  tryMove(move: number): number;
  pass(): void;
  undo(): void;

  sideToMove(): number;
  inCheck(): number;
  canTakeKing(): number;
  canDeclare(): number;
  repetitionResult(): number;
  mateInOne(): number;
  exchangeOf(move: number): number;
  listLegalMoves(): number;
  listedMove(index: number): number;
  setListedMove(index: number, move: number): void;
  countSequences(depth: number): number;

  evaluate(): number;
  useEvaluation(evaluation: number, noise: number, seed: number): void;
  disableHeuristics(mask: number): void;
  forget(): void;
  prepareTable(expectedNodes: number, maxMegabytes: number): void;
  searchListed(moves: number, lines: number, maxNodes: number): void;
  deepen(depth: number): number;
  isStopped(): number;
  nodeCount(): number;
  lineScore(index: number): number;
  lineDepth(index: number): number;
  lineLength(index: number): number;
  lineMove(index: number, height: number): number;

  solveMate(color: number, maxNodes: number, expectedNodes: number): number;
  shortenMate(maxNodes: number): void;
  mateLength(): number;
  mateMove(index: number): number;
  matePlies(): number;
  isMateShortest(): number;

  CLASSIC_SIZE: WebAssembly.Global;
  CLASSIC_COUNTS: WebAssembly.Global;
  CLASSIC_WEIGHTS: WebAssembly.Global;
  countFeatures(viewer: number): void;

  POLICY: WebAssembly.Global;
  POLICY_SIZE: WebAssembly.Global;
  MOVE_TRAITS: WebAssembly.Global;
  TRAIT_COUNTS: WebAssembly.Global;
  UNITS: WebAssembly.Global;
  LOGITS: WebAssembly.Global;
  describeMoves(): number;
  weighMoves(level: number, blitz: number, slow: number, professional: number): void;
}

export const ENGINE_WASM = join(PACKAGE_ROOT, 'dist', 'engine.wasm');
export const MODELS = join(PACKAGE_ROOT, 'engines', 'models');
export const NETWORK_FILE = join(MODELS, 'network.bin');
export const ORDERING_FILE = join(MODELS, 'ordering.bin');

const compiled = new Map<string, WebAssembly.Module>();

/** A new instance, with a board of its own. A search asks `shouldStop` about every millisecond. */
export function instantiate<Exports extends EngineExports = EngineExports>(
  path = ENGINE_WASM,
  shouldStop: () => boolean = () => false,
): Exports {
  const module = compiled.get(path) ?? new WebAssembly.Module(readFileSync(path));
  compiled.set(path, module);
  return new WebAssembly.Instance(module, { frames: { shouldStop } }).exports as unknown as Exports;
}

/** A view of the instance's memory, valid until that memory grows. */
export function bytesAt(wasm: EngineExports, start: WebAssembly.Global, length: WebAssembly.Global): Uint8Array {
  return new Uint8Array(wasm.memory.buffer, start.value, length.value);
}

function load(target: Uint8Array, path: string): void {
  const model = readFileSync(path);
  if (model.length !== target.length) throw new Error(`${path} has ${model.length} bytes, not ${target.length}`);
  target.set(model);
}

export const loadNetwork = (wasm: EngineExports): void =>
  load(bytesAt(wasm, wasm.MODEL, wasm.MODEL_BYTES), NETWORK_FILE);

/** The weights that put moves in order, which any search needs. */
export const loadOrdering = (wasm: EngineExports): void =>
  load(bytesAt(wasm, wasm.ORDERING, wasm.ORDERING_BYTES), ORDERING_FILE);
