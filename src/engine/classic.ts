// The classic evaluation's features and weights.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { type EngineExports, MODELS } from './wasm.ts';

export const CLASSIC_FILE = join(MODELS, 'classic.json');

/** What the features say something about. `cover` is attacks on pieces and defences of them. */
export const FACTORS = ['material', 'king', 'mobility', 'cover'] as const;
export type Factor = (typeof FACTORS)[number];

// These mirror engines/builtin/classic.ts.
export const KINDS = ['P', 'L', 'N', 'S', 'B', 'R', 'G', 'K', '+P', '+L', '+N', '+S', '+B', '+R'];
const ROWS = {
  hand: 'material',
  board: 'material',
  mobility: 'mobility',
  defended: 'cover',
  attacked: 'cover',
} as const;
const PADDING = ['padding 1', 'padding 2'];
const RINGS = { chebyshev: 8, manhattan: 16 };

const byKind = (row: string): string[] => KINDS.map((kind) => `${row} ${kind}`);
const IN_RING = [...byKind('friend'), ...byKind('foe'), 'guards', 'threats', 'empty', 'walls'];
const AROUND_KING = Object.entries(RINGS).flatMap(([metric, length]) =>
  Array.from({ length }, (_, ring) => IN_RING.map((name) => `${metric} ${ring + 1} ${name}`)).flat(),
);

export const FEATURES: readonly { name: string; factor: Factor }[] = [
  ...Object.entries(ROWS).flatMap(([row, factor]) => byKind(row).map((name) => ({ name, factor }))),
  ...[...PADDING, ...AROUND_KING].map((name) => ({ name, factor: 'king' as const })),
];

export interface ClassicModel {
  version: 1;
  /** By the feature's name, with a pawn in hand at 100. One that is left out weighs nothing. */
  weights: Record<string, number>;
  /** For each of KINDS, what one more such piece on the board usually adds to each of FACTORS. */
  usual: number[][];
}

let bundledModel: ClassicModel | undefined;

export function classicModel(): ClassicModel {
  bundledModel ??= JSON.parse(readFileSync(CLASSIC_FILE, 'utf8')) as ClassicModel;
  if (bundledModel.version !== 1) throw new Error(`${CLASSIC_FILE} is not a model of this engine's classic evaluation`);
  return bundledModel;
}

const weightsOf = ({ weights }: ClassicModel): number[] => FEATURES.map(({ name }) => weights[name] ?? 0);

const floatsAt = (wasm: EngineExports, start: WebAssembly.Global): Float32Array =>
  new Float32Array(wasm.memory.buffer, start.value, wasm.CLASSIC_SIZE.value);

export function loadClassic(wasm: EngineExports, weights: readonly number[] = weightsOf(classicModel())): void {
  floatsAt(wasm, wasm.CLASSIC_WEIGHTS).set(weights);
}

/** The features of `viewer` (0 is Black), less the other side's. The next count or evaluation overwrites them. */
export function featuresFor(wasm: EngineExports, viewer: number): Float32Array {
  wasm.countFeatures(viewer);
  return floatsAt(wasm, wasm.CLASSIC_COUNTS);
}

/** For each of KINDS, how many more the viewer has on the board. */
export const piecesOnBoard = (features: Float32Array): number[] => [
  ...features.subarray(KINDS.length, 2 * KINDS.length),
];

/** The evaluation's part under each of FACTORS. */
export function factorSums(features: Float32Array, weights: readonly number[]): number[] {
  const pointsOf = (index: number) => (features[index] ?? 0) * (weights[index] ?? 0);
  return FACTORS.map((wanted) =>
    FEATURES.reduce((sum, { factor }, index) => (factor === wanted ? sum + pointsOf(index) : sum), 0),
  );
}

/**
 * Points that add up to the evaluation. Much of a piece's worth is in the squares that it attacks, so what it usually
 * adds to the other factors is counted as material: a side that is a rook up is not also told that its king is safer.
 */
export function explain(features: Float32Array, model = classicModel()): Record<Factor, number> {
  const pieces = piecesOnBoard(features);
  const usual = FACTORS.map((_, index) =>
    pieces.reduce((sum, count, kind) => sum + count * (model.usual[kind]?.[index] ?? 0), 0),
  );
  const worth = usual.reduce((sum, points) => sum + points);
  const sums = factorSums(features, weightsOf(model));
  const points = FACTORS.map((factor, index) => {
    const own = (sums[index] ?? 0) - (usual[index] ?? 0);
    return [factor, factor === 'material' ? own + worth : own];
  });
  return Object.fromEntries(points);
}
