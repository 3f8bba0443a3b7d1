// A council as an operator writes it. docs/council.md has the forms.
import { z } from 'zod';
import { TEXT } from '../../language.ts';
import { type Rule, type Shape, seatsOf } from './votes.ts';

const MAX_SEATS = 255;
const MAX_GUESTS = 16;

const GROUPS = /^(?:([1-9]\d{0,2}) ?[x×] ?)?([1-9]\d{0,2}) (majority|optimistic)$/;
const STAGES = /^(.+?)(?:,? then (majority|optimistic))?$/;

/** Such as `15 majority`, `11x9 optimistic then majority` or `3x3 optimistic + 2x3 majority then optimistic`. */
export function parseShape(text: string): Shape | undefined {
  const [, first = '', last] = STAGES.exec(text.trim().toLowerCase().replace(/\s+/g, ' ')) ?? [];
  const groups: Shape['groups'][number][] = [];
  for (const part of first.split('+')) {
    const [, count = 1, size, rule] = GROUPS.exec(part.trim()) ?? [];
    if (!rule || groups.length > MAX_SEATS) return undefined;
    groups.push(...Array(Number(count)).fill({ size: Number(size), rule }));
  }
  // Several groups need a second stage, and one cannot have it.
  if (groups.length > 1 !== (last !== undefined)) return undefined;
  const shape = { groups, rule: (last ?? groups[0]?.rule) as Rule };
  return seatsOf(shape) <= MAX_SEATS ? shape : undefined;
}

/** The paper's recommendation. */
export const DEFAULT_SHAPE: Shape = { groups: Array(11).fill({ size: 9, rule: 'optimistic' }), rule: 'majority' };

/** KIRYOKU_COUNCIL. */
export const SHAPE_SETTING = {
  schema: z
    .string()
    .transform(parseShape)
    .refine((shape) => shape !== undefined),
  expected: TEXT.environment.councilShape(MAX_SEATS),
};

/** KIRYOKU_COUNCIL_ENGINES. */
export const GUESTS_SETTING = {
  schema: z
    .string()
    .transform((text) => text.split(',').map((name) => name.trim()))
    .pipe(z.array(z.string().min(1)).max(MAX_GUESTS)),
  expected: TEXT.environment.councilEngines(MAX_GUESTS),
};
