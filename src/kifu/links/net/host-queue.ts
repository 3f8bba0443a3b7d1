import { setTimeout as sleep } from 'node:timers/promises';
import PQueue from 'p-queue';
import type { Refusal } from '../../../refusal.ts';
import { busy, paused } from '../refusals.ts';

export interface HostLimit {
  atOnce: number;
  /** The least time between the starts of two requests. */
  gapMs: number;
  maxWaiting: number;
  /** The least time to stay away after a 429. */
  pauseSeconds: number;
}

const MAX_PAUSE_SECONDS = 600;

/** The requests to one host, kept within its limit. */
export class HostQueue {
  readonly #queue: PQueue;
  #nextStart = 0;
  #pausedUntil = 0;

  constructor(
    private readonly host: string,
    private readonly limit: HostLimit,
  ) {
    this.#queue = new PQueue({ concurrency: limit.atOnce });
  }

  async run<T>(request: () => Promise<T>, signal: AbortSignal): Promise<T> {
    if (this.#queue.size >= this.limit.maxWaiting) throw busy();
    const inTurn = async () => {
      this.#refuseIfPaused();
      const now = performance.now();
      const start = Math.max(now, this.#nextStart);
      this.#nextStart = start + this.limit.gapMs;
      if (start > now) await sleep(start - now, undefined, { signal });
      return request();
    };
    // No timeout is set: the option only tells the type checker that there is always a result.
    return this.#queue.add(inTurn, { throwOnTimeout: true });
  }

  /** Stays away from the host, and gives the refusal that says for how long. */
  pause(askedSeconds: number): Refusal {
    const seconds = Math.min(Math.max(askedSeconds, this.limit.pauseSeconds), MAX_PAUSE_SECONDS);
    this.#pausedUntil = performance.now() + seconds * 1000;
    return paused(this.host, seconds);
  }

  #refuseIfPaused(): void {
    const left = this.#pausedUntil - performance.now();
    if (left > 0) throw paused(this.host, Math.ceil(left / 1000));
  }
}
