import { redisFailed } from '../../redis.ts';
import type { Refusal } from '../../refusal.ts';

const LOOK_EVERY_MS = 500;
/** Even in a long outage, a newcomer waits to see whether it has just ended. */
const SECOND_CHANCE_MS = 1000;

export interface LookoutOptions {
  /** How many engines there are. It refuses if there are none. */
  count(): Promise<number>;
  /** How long an outage is sat out, since Redis or a worker may only be restarting. */
  graceMs: number;
  onEngines(): void;
  /** Told after each look, once the grace is over. */
  onOutage(refusal: Refusal, isNew: boolean): void;
}

/** Keeps count of the workers' engines, and says when it is no use waiting for them. */
export class Lookout {
  /** At the last look. */
  engines = 0;
  #giveUpAt: number | undefined;
  #isToldOfOutage = false;
  #timer: NodeJS.Timeout | undefined;
  #isStopped = false;

  constructor(private readonly options: LookoutOptions) {
    void this.#look();
  }

  /** Someone has started to wait. */
  expect(): void {
    if (this.#giveUpAt !== undefined) this.#giveUpAt = Math.max(this.#giveUpAt, performance.now() + SECOND_CHANCE_MS);
  }

  stop(): void {
    this.#isStopped = true;
    clearTimeout(this.#timer);
  }

  async #look(): Promise<void> {
    const { count, graceMs, onEngines, onOutage } = this.options;
    const startedAt = performance.now();
    const seen = await count().catch(redisFailed);
    if (this.#isStopped) return;
    this.#timer = setTimeout(() => this.#look(), LOOK_EVERY_MS);
    if (typeof seen === 'number') {
      this.engines = seen;
      this.#giveUpAt = undefined;
      this.#isToldOfOutage = false;
      return onEngines();
    }
    this.engines = 0;
    this.#giveUpAt ??= startedAt + graceMs;
    if (performance.now() < this.#giveUpAt) return;
    onOutage(seen, !this.#isToldOfOutage);
    this.#isToldOfOutage = true;
  }
}
