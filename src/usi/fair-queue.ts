import { queueFull } from './errors.ts';
import type { Ticket } from './search.ts';

/** How many searches of each priority may wait, unless a searcher is told otherwise. */
export const USUAL_CAPACITY = 10_000;

/** A bounded queue. Matches go ahead of reports; within each, owners take turns, and an owner's items keep their order. */
export class FairQueue<T> {
  /** A Map keeps its keys in order of insertion, which is the order of turns. */
  readonly #lanes: Record<Ticket['priority'], Map<string, Set<T>>> = { match: new Map(), report: new Map() };
  readonly #capacity: number;

  /** Each priority has its own `capacity`, so that a flood of reports cannot stop a match. */
  constructor(capacity: number) {
    this.#capacity = capacity;
  }

  push({ owner, priority }: Ticket, item: T): void {
    const lane = this.#lanes[priority];
    if (this.size(priority) >= this.#capacity) throw queueFull();
    lane.set(owner, (lane.get(owner) ?? new Set<T>()).add(item));
  }

  size(priority: Ticket['priority']): number {
    let waiting = 0;
    for (const items of this.#lanes[priority].values()) waiting += items.size;
    return waiting;
  }

  /** What `shift` would give. */
  peek(priority: Ticket['priority']): T | undefined {
    const [items = []] = this.#lanes[priority].values();
    const [item] = items;
    return item;
  }

  shift(priority: Ticket['priority'] = this.#lanes.match.size > 0 ? 'match' : 'report'): T | undefined {
    const lane = this.#lanes[priority];
    for (const [owner, items] of lane) {
      const [item] = items;
      items.delete(item as T);
      lane.delete(owner);
      if (items.size > 0) lane.set(owner, items);
      return item;
    }
    return undefined;
  }

  remove({ owner, priority }: Ticket, item: T): void {
    const items = this.#lanes[priority].get(owner);
    items?.delete(item);
    if (items?.size === 0) this.#lanes[priority].delete(owner);
  }
}
