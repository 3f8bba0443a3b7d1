// Shares engines among those who ask: a fair queue, a cache of results, and the pool of local processes.

import { setMaxListeners } from 'node:events';
import { availableParallelism } from 'node:os';
import { LRUCache } from 'lru-cache';
import { TEXT } from '../locales/index.ts';
import { Refusal } from '../shared/refusal.ts';
import { type RetryOptions, UsiClient } from './client.ts';
import { EngineFault, poolClosed, queueFull } from './errors.ts';
import { type EngineProfile, traitsOf } from './profile.ts';
import {
  type EngineTraits,
  PRIORITIES,
  type Searcher,
  type SearchRequest,
  type SearchResult,
  type Ticket,
} from './search.ts';

/** A bounded queue. A higher priority goes first; within each, owners take turns, and an owner's items keep their order. */
export class FairQueue<T> {
  /** A Map keeps its keys in order of insertion, which is the order of turns. */
  readonly #waiting: Record<Ticket['priority'], Map<string, Set<T>>> = {
    match: new Map(),
    report: new Map(),
    background: new Map(),
  };

  /** Each priority has its own `capacity`, so that a flood of reports cannot stop a match. */
  constructor(private readonly capacity = 10_000) {}

  push({ owner, priority }: Ticket, item: T): void {
    const byOwner = this.#waiting[priority];
    if (this.size(priority) >= this.capacity) throw queueFull();
    byOwner.set(owner, (byOwner.get(owner) ?? new Set<T>()).add(item));
  }

  size(priority: Ticket['priority']): number {
    let waiting = 0;
    for (const items of this.#waiting[priority].values()) waiting += items.size;
    return waiting;
  }

  /** What `shift` would give. */
  peek(priority: Ticket['priority']): T | undefined {
    const [items = []] = this.#waiting[priority].values();
    const [item] = items;
    return item;
  }

  shift(priority = PRIORITIES.find((each) => this.#waiting[each].size > 0)): T | undefined {
    if (!priority) return undefined;
    const byOwner = this.#waiting[priority];
    for (const [owner, items] of byOwner) {
      const [item] = items;
      items.delete(item as T);
      // The owner goes to the back.
      byOwner.delete(owner);
      if (items.size > 0) byOwner.set(owner, items);
      return item;
    }
    return undefined;
  }

  remove({ owner, priority }: Ticket, item: T): void {
    const items = this.#waiting[priority].get(owner);
    items?.delete(item);
    if (items?.size === 0) this.#waiting[priority].delete(owner);
  }
}

/** Roughly the memory that an entry takes besides its text. */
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

  constructor(bytes = 8 * 2 ** 20) {
    const sizeCalculation = (json: string, key: string) => key.length + json.length + ENTRY_BYTES;
    this.#results = new LRUCache({ maxSize: bytes, sizeCalculation });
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

const ATTEMPTS = 3;

export interface PoolOptions {
  /** The most engines to run; one a core by default. */
  size?: number;
  /** How many searches of each priority may wait. */
  capacity?: number;
  /** 0 turns the cache off. */
  cacheBytes?: number;
  /** Called each time that an engine is replaced, for the log. */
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
  readonly #queue: FairQueue<Job>;
  readonly #cache: EvaluationCache | undefined;
  readonly #slots: Slot[];
  /** A stack, so that a running engine is used before another is started. */
  readonly #idle: Slot[];
  #closed = false;

  constructor(
    private readonly profile: EngineProfile,
    private readonly options: PoolOptions = {},
  ) {
    const { size = availableParallelism(), capacity, cacheBytes } = options;
    if (!Number.isInteger(size) || size < 1) throw new RangeError(`A pool cannot have ${size} engines`);
    this.engine = traitsOf(profile);
    this.size = size;
    this.#queue = new FairQueue(capacity);
    this.#cache = cacheBytes === 0 ? undefined : new EvaluationCache(cacheBytes);
    this.#slots = Array.from({ length: size }, () => ({}));
    this.#idle = [...this.#slots];
  }

  /** Starts one engine, and throws a Refusal that says why if it cannot. */
  check(): Promise<void> {
    return this.#submit({ owner: '', priority: 'match' }, (slot) => this.#attempt(slot, async () => {}));
  }

  async search(request: SearchRequest, ticket: Ticket): Promise<SearchResult> {
    ticket.signal?.throwIfAborted();
    const searchAndCache = async (client: UsiClient, retry: RetryOptions) => {
      const result = await client.search(request, retry);
      this.#cache?.set(request, result);
      return result;
    };
    return (
      this.#cache?.get(request) ??
      // The same search may have been done while this one waited.
      this.#submit(ticket, async (slot) => this.#cache?.get(request) ?? this.#attempt(slot, searchAndCache))
    );
  }

  /** Refuses every search still waiting or running, and resolves when all the engines have exited. */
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
      // All of a game's searches share one signal, so Node's warning of a listener leak would be false.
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

  async #attempt<T>(slot: Slot, task: (client: UsiClient, retry: RetryOptions) => Promise<T>): Promise<T> {
    for (let attempt = 1; !this.#closed; attempt++) {
      if (!slot.client?.alive) slot.client = new UsiClient(this.profile);
      const { client } = slot;
      let started = false;
      try {
        await client.start();
        started = true;
        // Each attempt gets longer, as a busy machine can look like a hang. The last accepts a line with an illegal
        // move deep in it, such as a mate by a dropped pawn: that is the engine's quirk, and should not fail a report.
        return await task(client, { deadlineFactor: attempt, trimLines: attempt === ATTEMPTS });
      } catch (error) {
        if (!(error instanceof EngineFault)) throw error;
        await client.close();
        if (this.#closed) break;
        this.options.onFault?.(error);
        if (attempt < ATTEMPTS) continue;
        const { name, install } = this.profile;
        throw started
          ? new Refusal('engine-failed', TEXT.engines.keepsFailing(name, error.message), { cause: error })
          : new Refusal('engine-unavailable', TEXT.engines.cannotStart(name, error.message, install), { cause: error });
      }
    }
    throw poolClosed();
  }
}
