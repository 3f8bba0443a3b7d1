import { LRUCache } from 'lru-cache';
import type { FairQueue } from '../fair-queue.ts';
import type { SearchRequest, Ticket } from '../search.ts';

/** About how long a job should take. A match may have to wait this long for an engine. */
const BATCH_MS = 300;
const MAX_BATCH = 16;

interface Waiting {
  request: SearchRequest;
}

const kindOf = (item: Waiting | undefined): string => JSON.stringify(item?.request.limit ?? null);

/** A job costs a few milliseconds, as much as a quick search does. So searches with the same limit share one. */
export class Batcher {
  /** What a search has lately taken, by its limit. */
  readonly #usualMs = new LRUCache<string, number>({ max: 100 });

  /** The next in line, which must not be empty. Batches shrink as it does, so that the engines finish together. */
  take<T extends Waiting>(line: FairQueue<T>, priority: Ticket['priority'], jobsAtOnce: number): T[] {
    const kind = kindOf(line.peek(priority));
    const fitting = BATCH_MS / (this.#usualMs.get(kind) ?? BATCH_MS);
    const most = Math.min(MAX_BATCH, fitting, line.size(priority) / jobsAtOnce);
    const batch: T[] = [];
    do batch.push(line.shift(priority) as T);
    while (batch.length < most && kindOf(line.peek(priority)) === kind);
    return batch;
  }

  learn(batch: readonly Waiting[], milliseconds: number): void {
    const [kind, each] = [kindOf(batch[0]), milliseconds / batch.length];
    this.#usualMs.set(kind, (3 * (this.#usualMs.get(kind) ?? each) + each) / 4);
  }
}
