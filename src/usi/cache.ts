import { LRUCache } from 'lru-cache';
import type { SearchRequest, SearchResult } from './search.ts';

export const USUAL_CACHE_BYTES = 8 * 1024 * 1024;
/** Roughly what an entry's bookkeeping takes. */
const ENTRY_BYTES = 100;

/** Equal for requests that mean the same. A search by time has none, since it cannot be repeated. */
function keyOf({ initialSfen, moves, limit, multiPv = 1, searchMoves = [], options = {} }: SearchRequest) {
  if (limit.milliseconds !== undefined) return undefined;
  const settings = Object.entries(options).sort(([a], [b]) => (a < b ? -1 : 1));
  return JSON.stringify([initialSfen, moves, limit.nodes, limit.depth, multiPv, searchMoves, settings]);
}

/** One engine's most recently used results. They are kept as text, so no caller can change another's. */
export class EvaluationCache {
  readonly #results: LRUCache<string, string>;

  constructor(bytes: number) {
    this.#results = new LRUCache({
      maxSize: bytes,
      sizeCalculation: (json, key) => key.length + json.length + ENTRY_BYTES,
    });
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
