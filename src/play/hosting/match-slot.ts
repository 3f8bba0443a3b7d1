import { EventEmitter, once } from 'node:events';
import PQueue from 'p-queue';
import { owesReply } from '../match/match.ts';
import { Stopwatch } from '../match/terms.ts';
import type { Hosted } from './hosted-match.ts';

/** The part of a store collection that is used here. */
export interface StoredValues<T> {
  get(key: string): Promise<T | undefined>;
  update(key: string, change: (value: T | undefined) => T | undefined | Promise<T | undefined>): Promise<unknown>;
}

export interface SlotStore<M> {
  /** By slot: at most one match under way, and any whose report is still owed. */
  matches: StoredValues<M[]>;
  /** The keys of `matches`, in shards. It is written only as a match starts or leaves. */
  matchIndex: StoredValues<string[]>;
}

export const INDEX_SHARDS = Array.from({ length: 32 }, (_, shard) => String(shard));

export const shardOf = (key: string): string =>
  String(Buffer.from(key).reduce((sum, byte) => sum + byte, 0) % INDEX_SHARDS.length);

/**
 * A copy of the matches that are stored under one key, and the clock of the one under way. The key is a member's id
 * for their matches against the bot, and the match's own id for a match between members.
 */
export class MatchSlot<M extends Hosted> {
  readonly #changes = new PQueue({ concurrency: 1 });
  readonly #events = new EventEmitter().setMaxListeners(0);
  #matches: readonly M[];
  /** Kept only in memory, so a restart resets the time spent on the current move. */
  #stopwatch = new Stopwatch();
  #secondsGivenBack = 0;
  #waits = 0;
  #isReachable = true;

  constructor(
    readonly key: string,
    private readonly store: SlotStore<M>,
    stored: readonly M[] = [],
  ) {
    this.#matches = stored;
    this.#updateClock();
  }

  get matches(): readonly M[] {
    return this.#matches;
  }

  get current(): M | undefined {
    return this.#matches.find(({ outcome }) => !outcome);
  }

  /** Spent on the present move. */
  get seconds(): number {
    return this.#stopwatch.seconds - this.#secondsGivenBack;
  }

  get isClockRunning(): boolean {
    return this.#stopwatch.isRunning;
  }

  /** Resolves when a match is next written, or the clock may have started or stopped. */
  async nextChange(signal: AbortSignal): Promise<void> {
    await once(this.#events, 'change', { signal });
  }

  /** A member is waiting for the bot. */
  get isWaiting(): boolean {
    return this.#waits > 0;
  }

  setReachable(isReachable: boolean, secondsUnnoticed: number): void {
    if (this.#isReachable && !isReachable)
      this.#secondsGivenBack += Math.min(this.seconds, Math.ceil(secondsUnnoticed));
    this.#isReachable = isReachable;
    this.#updateClock();
  }

  async withClockStopped<T>(work: () => Promise<T>): Promise<T> {
    this.#waits++;
    this.#updateClock();
    try {
      return await work();
    } finally {
      this.#waits--;
      this.#updateClock();
    }
  }

  /** Runs `work` after all earlier work. Every write must go through here. */
  enqueue(work: () => Promise<void>): Promise<void> {
    return this.withClockStopped(() => this.#changes.add(work));
  }

  /** Stores a match in place of the one with its id, or of `replaced`. */
  put(match: M, replaced = match): Promise<void> {
    return this.#write([...this.#matches.filter(({ id }) => id !== replaced.id), match]);
  }

  remove(match: M): Promise<void> {
    return this.#write(this.#matches.filter(({ id }) => id !== match.id));
  }

  clear(): Promise<void> {
    return this.#write([]);
  }

  /** Adds to the index first and removes from it last, so a kill never leaves a stored match unindexed. */
  async #write(matches: M[]): Promise<void> {
    const { key, store, current: before } = this;
    const isEmpty = matches.length === 0;
    const index = (own: string[]) =>
      store.matchIndex.update(shardOf(key), (ids = []) => [...ids.filter((id) => id !== key), ...own]);

    if (!isEmpty && this.#matches.length === 0) await index([key]);
    await store.matches.update(key, () => (isEmpty ? undefined : matches));
    this.#matches = matches;
    const { current } = this;
    if (current?.id !== before?.id || current?.moves.length !== before?.moves.length) {
      this.#stopwatch = new Stopwatch();
      this.#secondsGivenBack = 0;
    }
    this.#events.emit('change');
    if (isEmpty) await index([]);
  }

  #updateClock(): void {
    const { current } = this;
    const isMembersTurn = current?.isShown === true && !owesReply(current);
    this.#stopwatch.setRunning(isMembersTurn && this.#isReachable && !this.isWaiting);
    this.#events.emit('change');
  }
}
