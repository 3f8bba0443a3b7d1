import PQueue from 'p-queue';
import { owesReply } from '../match/match.ts';
import { Stopwatch } from '../match/terms.ts';
import type { HostedMatch } from './hosted-match.ts';

/** The part of a store collection that is used here. */
interface StoredValues<T> {
  get(key: string): Promise<T | undefined>;
  update(key: string, change: (value: T | undefined) => T | undefined | Promise<T | undefined>): Promise<unknown>;
}

export interface MatchStore {
  /** By member: at most one match under way, and any whose report is still owed. */
  matches: StoredValues<HostedMatch[]>;
  /** The members who have an entry in `matches`, in shards. It is written only as a match starts or leaves. */
  matchIndex: StoredValues<string[]>;
}

export const INDEX_SHARDS = Array.from({ length: 32 }, (_, shard) => String(shard));

const shardOf = (memberId: string): string =>
  String(Buffer.from(memberId).reduce((sum, byte) => sum + byte, 0) % INDEX_SHARDS.length);

/** A copy of one member's stored matches, and the clock of the one under way. */
export class MemberMatches {
  readonly #changes = new PQueue({ concurrency: 1 });
  #matches: readonly HostedMatch[];
  /** Kept only in memory, so a restart resets the time spent on the current move. */
  #stopwatch = new Stopwatch();
  #secondsGivenBack = 0;
  #waits = 0;
  #isReachable = true;

  constructor(
    readonly memberId: string,
    private readonly store: MatchStore,
    stored: readonly HostedMatch[] = [],
  ) {
    this.#matches = stored;
    this.#updateClock();
  }

  get matches(): readonly HostedMatch[] {
    return this.#matches;
  }

  get current(): HostedMatch | undefined {
    return this.#matches.find(({ outcome }) => !outcome);
  }

  /** Spent on the present move. */
  get seconds(): number {
    return this.#stopwatch.seconds - this.#secondsGivenBack;
  }

  /** The member is waiting for the bot. */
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
  put(match: HostedMatch, replaced = match): Promise<void> {
    return this.#write([...this.#matches.filter(({ id }) => id !== replaced.id), match]);
  }

  remove(match: HostedMatch): Promise<void> {
    return this.#write(this.#matches.filter(({ id }) => id !== match.id));
  }

  clear(): Promise<void> {
    return this.#write([]);
  }

  /** Adds to the index first and removes from it last, so a kill never leaves a stored match unindexed. */
  async #write(matches: HostedMatch[]): Promise<void> {
    const { memberId, store, current: before } = this;
    const isEmpty = matches.length === 0;
    const index = (own: string[]) =>
      store.matchIndex.update(shardOf(memberId), (ids = []) => [...ids.filter((id) => id !== memberId), ...own]);

    if (!isEmpty && this.#matches.length === 0) await index([memberId]);
    await store.matches.update(memberId, () => (isEmpty ? undefined : matches));
    this.#matches = matches;
    const { current } = this;
    if (current?.id !== before?.id || current?.moves.length !== before?.moves.length) {
      this.#stopwatch = new Stopwatch();
      this.#secondsGivenBack = 0;
    }
    if (isEmpty) await index([]);
  }

  #updateClock(): void {
    const { current } = this;
    const isMembersTurn = current?.isShown === true && !owesReply(current);
    this.#stopwatch.setRunning(isMembersTurn && this.#isReachable && !this.isWaiting);
  }
}
