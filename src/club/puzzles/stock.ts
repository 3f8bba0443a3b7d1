// The puzzles that come with the bot. tools/training/puzzles.ts makes them.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { MODELS } from '../../engine/wasm.ts';
import type { Puzzle } from '../../store/collections/puzzle.ts';

export const STOCK_FILE = join(MODELS, 'puzzles.jsonl');

export const readPuzzles = (path: string): Puzzle[] =>
  readFileSync(path, 'utf8')
    .split('\n')
    .filter(Boolean)
    .map((line) => JSON.parse(line) as Puzzle);

let shipped: Puzzle[] | undefined;

export function stock(): readonly Puzzle[] {
  shipped ??= readPuzzles(STOCK_FILE);
  return shipped;
}
