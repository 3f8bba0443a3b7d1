import { LRUCache } from 'lru-cache';

const MINUTE_MS = 60_000;
/** Past this many ids, the least recently seen is forgotten. */
const MAX_REMEMBERED = 50_000;

/** A bucket for each id. It holds a minute's worth of requests, and refills evenly. */
export class TokenBucket {
  /** For each id, when its bucket will be full again. */
  readonly #fullAt = new LRUCache<string, number>({ maxSize: MAX_REMEMBERED, sizeCalculation: () => 1 });
  readonly #costMs: number;

  constructor(perMinute: number) {
    this.#costMs = MINUTE_MS / perMinute;
  }

  /** How long until the next request is allowed. */
  waitSeconds(id: string, now: number): number {
    return Math.ceil(Math.round(this.#after(id, now) - now - MINUTE_MS) / 1000);
  }

  spend(id: string, now: number): void {
    this.#fullAt.set(id, this.#after(id, now));
  }

  /** Counts a request if it is allowed, and gives 0. Otherwise it gives the seconds to wait. */
  take(id: string, now: number): number {
    const wait = this.waitSeconds(id, now);
    if (wait <= 0) this.spend(id, now);
    return Math.max(0, wait);
  }

  #after(id: string, now: number): number {
    return Math.max(this.#fullAt.get(id) ?? now, now) + this.#costMs;
  }
}
