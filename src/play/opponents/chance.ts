import { createHash } from 'node:crypto';
import type { Turn } from './opponent.ts';

/** A number strictly between 0 and 1 that depends only on the match, the ply and the purpose. */
export function draw({ seed, moves }: Turn, purpose: string): number {
  return (createHash('sha1').update(`${seed} ${moves.length} ${purpose}`).digest().readUInt32BE() + 0.5) / 2 ** 32;
}

/** Adding this to each log-probability and taking the largest is a draw from those probabilities. */
export const gumbel = (turn: Turn, usi: string): number => -Math.log(-Math.log(draw(turn, usi)));
