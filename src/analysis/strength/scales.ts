// How other sites' ratings follow from a Shogi Wars rank, where 1 dan is 1 and 1 kyu is 0.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { MODELS } from '../../engine/wasm.ts';

/** A rating is `offset + slope × rank`. `variance` is the doubt about that line, in points squared. */
export interface Scale {
  offset: number;
  slope: number;
  variance: number;
}

export type Scales = Record<'club24' | 'quest', Scale>;

export const SCALES_FILE = join(MODELS, 'scales.json');
let shipped: Scales | undefined;

export function shippedScales(): Scales {
  shipped ??= JSON.parse(readFileSync(SCALES_FILE, 'utf8')) as Scales;
  return shipped;
}

export const ratingOf = (rank: number, { offset, slope } = shippedScales().club24): number => offset + slope * rank;

export const rankOf = (rating: number, { offset, slope } = shippedScales().club24): number => (rating - offset) / slope;
