import { createHash } from 'node:crypto';
import { LRUCache } from 'lru-cache';
import type { SearchRequest, SearchResult } from './search.ts';

/** Roughly what a key and its bookkeeping take. */
const ENTRY_BYTES = 150;

/** Equal for requests that mean the same. A search by time has none, since it cannot be repeated. */
function keyOf({ initialSfen, moves, limit, multiPv = 1, searchMoves = [], options = {} }: SearchRequest) {
  if (limit.milliseconds !== undefined) return undefined;
  const settings = Object.entries(options).sort(([a], [b]) => (a < b ? -1 : 1));
  const parts = [initialSfen, moves, limit.nodes, limit.depth, multiPv, searchMoves, settings];
  return createHash('sha256').update(JSON.stringify(parts)).digest('base64');
}

/** One engine's most recently used results. They are kept as text, so no caller can change another's. */
export class EvaluationCache {
  readonly #results: LRUCache<string, string>;

  constructor(bytes: number) {
    this.#results = new LRUCache({ maxSize: bytes, sizeCalculation: (json) => json.length + ENTRY_BYTES });
  }

  get(request: SearchRequest): SearchResult | undefined {
    const key = keyOf(request);
    const json = key && this.#results.get(key);
    return json ? JSON.parse(json) : undefined;
  }

  set(request: SearchRequest, result: SearchResult): void {
    const key = keyOf(request);
    if (key) this.#results.set(key, JSON.stringify(result));
  }
}
