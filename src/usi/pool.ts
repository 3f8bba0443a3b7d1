import { setMaxListeners } from 'node:events';
import { availableParallelism } from 'node:os';
import { EvaluationCache, USUAL_CACHE_BYTES } from './cache.ts';
import { type Leniency, UsiClient } from './client.ts';
import { cannotStart, EngineFault, keepsFailing, poolClosed } from './errors.ts';
import { FairQueue, USUAL_CAPACITY } from './fair-queue.ts';
import { type EngineProfile, traitsOf } from './profile.ts';
import type { EngineTraits, Searcher, SearchRequest, SearchResult, Ticket } from './search.ts';

const ATTEMPTS = 3;

export interface PoolOptions {
  /** The most engines to run; one a core by default. */
  size?: number;
  /** How many searches of each priority may wait. */
  capacity?: number;
  /** 0 turns the cache off. */
  cacheBytes?: number;
  /** Told each time that an engine is replaced, for the log. */
  onFault?: (fault: Error) => void;
}

/** A place for one engine, which is empty until it is first needed. */
interface Slot {
  client?: UsiClient;
}

interface Job {
  run(slot: Slot): Promise<void>;
  reject(reason: unknown): void;
}

/** Runs searches on up to `size` engines of one profile. Its owner must `close()` it. */
export class EnginePool implements Searcher {
  readonly engine: EngineTraits;
  readonly size: number;
  readonly #profile: EngineProfile;
  readonly #queue: FairQueue<Job>;
  readonly #cache: EvaluationCache | undefined;
  readonly #onFault: PoolOptions['onFault'];
  readonly #slots: Slot[];
  /** A stack, so that a running engine is used before another is started. */
  readonly #idle: Slot[];
  #closed = false;

  constructor(profile: EngineProfile, options: PoolOptions = {}) {
    const { size = availableParallelism(), capacity = USUAL_CAPACITY, cacheBytes = USUAL_CACHE_BYTES } = options;
    if (!Number.isInteger(size) || size < 1) throw new RangeError(`A pool cannot have ${size} engines`);
    this.engine = traitsOf(profile);
    this.size = size;
    this.#profile = profile;
    this.#queue = new FairQueue(capacity);
    this.#cache = cacheBytes > 0 ? new EvaluationCache(cacheBytes) : undefined;
    this.#onFault = options.onFault;
    this.#slots = Array.from({ length: size }, () => ({}));
    this.#idle = [...this.#slots];
  }

  /** Starts one engine, and throws a Refusal that says why if it cannot. */
  check(): Promise<void> {
    return this.#submit({ owner: '', priority: 'match' }, (slot) => this.#attempt(slot, async () => {}));
  }

  async search(request: SearchRequest, ticket: Ticket): Promise<SearchResult> {
    ticket.signal?.throwIfAborted();
    const searchAndKeep = async (client: UsiClient, leniency: Leniency) => {
      const result = await client.search(request, leniency);
      this.#cache?.set(request, result);
      return result;
    };
    return (
      this.#cache?.get(request) ??
      // The same search may have been done while this one waited.
      this.#submit(ticket, async (slot) => this.#cache?.get(request) ?? this.#attempt(slot, searchAndKeep))
    );
  }

  /** Refuses every search still waiting or running, and resolves when all the engines have gone. */
  async close(): Promise<void> {
    this.#closed = true;
    for (let job = this.#queue.shift(); job; job = this.#queue.shift()) job.reject(poolClosed());
    await Promise.all(this.#slots.map(({ client }) => client?.close()));
  }

  /** A search that is aborted while it runs is left to finish, which costs less than a new engine. */
  #submit<T>(ticket: Ticket, task: (slot: Slot) => Promise<T>): Promise<T> {
    const { signal } = ticket;
    let abort = () => {};
    return new Promise<T>((resolve, reject) => {
      if (this.#closed) throw poolClosed();
      const job: Job = { run: (slot) => task(slot).then(resolve, reject), reject };
      this.#queue.push(ticket, job);
      abort = () => {
        this.#queue.remove(ticket, job);
        reject(signal?.reason);
      };
      // One signal serves all of a game's searches, which is no leak.
      if (signal) setMaxListeners(0, signal);
      signal?.addEventListener('abort', abort);
      const slot = this.#idle.pop();
      if (slot) void this.#work(slot);
    }).finally(() => signal?.removeEventListener('abort', abort));
  }

  async #work(slot: Slot): Promise<void> {
    for (let job = this.#queue.shift(); job; job = this.#queue.shift()) await job.run(slot);
    this.#idle.push(slot);
  }

  async #attempt<T>(slot: Slot, task: (client: UsiClient, leniency: Leniency) => Promise<T>): Promise<T> {
    for (let attempt = 1; !this.#closed; attempt++) {
      if (!slot.client?.alive) slot.client = new UsiClient(this.#profile);
      const { client } = slot;
      let started = false;
      try {
        await client.start();
        started = true;
        // A busy machine can look like a hang. And a flaw deep in a line that every new process repeats,
        // such as a mate by a dropped pawn, is the engine's own quirk and not worth a whole report.
        return await task(client, { patience: attempt, trimLines: attempt === ATTEMPTS });
      } catch (error) {
        if (!(error instanceof EngineFault)) throw error;
        await client.close();
        if (this.#closed) break;
        this.#onFault?.(error);
        if (attempt === ATTEMPTS) throw (started ? keepsFailing : cannotStart)(this.#profile, error);
      }
    }
    throw poolClosed();
  }
}
