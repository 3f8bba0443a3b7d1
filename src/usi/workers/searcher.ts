import { setMaxListeners } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { LRUCache } from 'lru-cache';
import { redisFailed } from '../../shared/redis.ts';
import { deserializeResult, type Refusal, type SerializedResult } from '../../shared/refusal.ts';
import { within } from '../../shared/time.ts';
import { EvaluationCache, USUAL_CACHE_BYTES } from '../cache.ts';
import { noAnswer, poolClosed } from '../errors.ts';
import { FairQueue, USUAL_CAPACITY } from '../fair-queue.ts';
import { type EngineProfile, traitsOf } from '../profile.ts';
import type { EngineTraits, Searcher, SearchRequest, SearchResult, Ticket } from '../search.ts';
import { identityOf } from './protocol.ts';
import type { JobQueue } from './queue.ts';

/** About how long a job should take. A match may have to wait this long for an engine. */
const BATCH_MS = 300;
const MAX_BATCH = 16;

interface Waiting {
  request: SearchRequest;
}

const kindOf = (item: Waiting | undefined): string => JSON.stringify(item?.request.limit ?? null);

/** A job costs a few milliseconds, as much as a quick search does. So searches with the same limit share one. */
class Batcher {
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

const LOOK_EVERY_MS = 500;
/** Even in a long outage, a newcomer waits to see whether it has just ended. */
const SECOND_CHANCE_MS = 1000;

export interface WatcherOptions {
  /** How many engines there are. It refuses if there are none. */
  count(): Promise<number>;
  /** How long an outage is sat out, since Redis or a worker may only be restarting. */
  graceMs: number;
  onEngines(): void;
  /** Told after each look, once the grace is over. */
  onOutage(refusal: Refusal, isNew: boolean): void;
}

/** Keeps count of the workers' engines, and says when it is no use waiting for them. */
export class WorkerWatcher {
  /** At the last look. */
  engines = 0;
  #giveUpAt: number | undefined;
  #isToldOfOutage = false;
  #timer: NodeJS.Timeout | undefined;
  #isStopped = false;

  constructor(private readonly options: WatcherOptions) {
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

const PRIORITIES = ['match', 'report'] as const;
/** One under way and one waiting. The rest wait here, where members can still take turns. */
const JOBS_PER_ENGINE = 2;
const RESEND_MS = 250;
/** A backstop, beyond what a worker's own deadlines and retries come to. */
const jobDeadlineMs = ({ startSeconds, searchSeconds }: EngineProfile) => 20_000 * (startSeconds + searchSeconds);

export interface RemoteOptions {
  /** How many searches of each priority may wait. */
  capacity?: number;
  /** How long searches wait for Redis or a worker to come back. */
  graceMs?: number;
  /** Told once of each outage, for the log. */
  onFault?: (fault: Error) => void;
}

interface Search {
  request: SearchRequest;
  resolve(result: SearchResult): void;
  reject(reason: unknown): void;
  /** Set once it is part of a job. */
  leaveJob?(): void;
}

/** Has its searches made by the workers that run the same engine. Its owner must `close()` it. */
export class RemoteSearcher implements Searcher {
  readonly engine: EngineTraits;
  readonly #jobMs: number;
  readonly #jobs: Promise<JobQueue>;
  readonly #watcher: WorkerWatcher;
  readonly #waiting: FairQueue<Search>;
  readonly #batcher = new Batcher();
  readonly #cache = new EvaluationCache(USUAL_CACHE_BYTES);
  readonly #sent = { match: new Set<Search[]>(), report: new Set<Search[]>() };
  #dispatching: NodeJS.Immediate | undefined;
  #isClosed = false;

  constructor(profile: EngineProfile, url: string, options: RemoteOptions = {}) {
    const { capacity = USUAL_CAPACITY, graceMs = 5000, onFault } = options;
    this.engine = traitsOf(profile);
    this.#jobMs = jobDeadlineMs(profile);
    this.#waiting = new FairQueue(capacity);
    // Imported here, so that a club with no Redis never loads BullMQ.
    this.#jobs = Promise.all([import('./queue.ts'), identityOf(profile)]).then(
      ([{ JobQueue }, identity]) => new JobQueue(url, identity),
    );
    this.#watcher = new WorkerWatcher({
      count: async () => (await this.#jobs).engines(),
      graceMs,
      onEngines: () => this.#dispatchSoon(),
      onOutage: (refusal, isNew) => {
        if (isNew) onFault?.(refusal);
        this.#refuseAll(refusal);
      },
    });
  }

  get size(): number {
    return this.#watcher.engines;
  }

  /** Redis and the workers may start after the bot, so unless asked about `now`, it refuses only a wrong password. */
  async check({ now = false } = {}): Promise<void> {
    await (await this.#jobs).engines().catch((refusal) => {
      if (now || refusal.code === 'redis-login') throw refusal;
    });
  }

  async search(request: SearchRequest, ticket: Ticket): Promise<SearchResult> {
    const { signal } = ticket;
    signal?.throwIfAborted();
    const known = this.#cache.get(request);
    if (known) return known;
    if (this.#isClosed) throw poolClosed();
    if (!this.#isBusy()) this.#watcher.expect();
    const search = { request } as Search;
    const settled = new Promise<SearchResult>((resolve, reject) => Object.assign(search, { resolve, reject }));
    this.#waiting.push(ticket, search);
    const abort = () => search.reject(signal?.reason);
    if (signal) setMaxListeners(0, signal);
    signal?.addEventListener('abort', abort);
    this.#dispatchSoon();
    return settled.finally(() => {
      signal?.removeEventListener('abort', abort);
      this.#waiting.remove(ticket, search);
      search.leaveJob?.();
    });
  }

  /** Refuses every search that has no answer yet. */
  async close(): Promise<void> {
    this.#isClosed = true;
    this.#watcher.stop();
    this.#refuseAll(poolClosed());
    await (await this.#jobs).close();
  }

  #isBusy(): boolean {
    return PRIORITIES.some((priority) => this.#sent[priority].size > 0 || this.#waiting.peek(priority));
  }

  #refuseAll(reason: unknown): void {
    for (let search = this.#waiting.shift(); search; search = this.#waiting.shift()) search.reject(reason);
    for (const search of [...this.#sent.match, ...this.#sent.report].flat()) search.reject(reason);
  }

  /** Not at once, so that searches asked for together can be batched. */
  #dispatchSoon(): void {
    this.#dispatching ??= setImmediate(() => {
      this.#dispatching = undefined;
      const room = this.#watcher.engines * JOBS_PER_ENGINE;
      for (const priority of PRIORITIES) {
        while (this.#sent[priority].size < room && this.#waiting.peek(priority)) {
          void this.#send(this.#batcher.take(this.#waiting, priority, room), priority);
        }
      }
    });
  }

  async #send(batch: Search[], priority: Ticket['priority']): Promise<void> {
    const unwanted = new AbortController();
    let wanted = batch.length;
    for (const search of batch) search.leaveJob = () => --wanted === 0 && unwanted.abort(null);
    this.#sent[priority].add(batch);
    try {
      const deadline = { milliseconds: this.#jobMs, late: noAnswer, signals: [unwanted.signal] };
      const { results, milliseconds } = await within(deadline, (signal) => this.#run(batch, priority, signal));
      this.#batcher.learn(batch, milliseconds);
      for (const [index, serialized] of results.entries()) this.#settle(batch[index] as Search, serialized);
    } catch (error) {
      for (const { reject } of batch) reject(error);
    } finally {
      this.#sent[priority].delete(batch);
      this.#dispatchSoon();
    }
  }

  /** Sends the job again until it is answered. In an outage that lasts, the watcher ends the wait. */
  async #run(batch: Search[], priority: Ticket['priority'], signal: AbortSignal) {
    const requests = batch.map(({ request }) => request);
    for (; ; await sleep(RESEND_MS, undefined, { signal })) {
      const answer = this.#watcher.engines > 0 && (await (await this.#jobs).run(requests, priority, signal));
      if (answer) return answer;
    }
  }

  #settle({ request, resolve, reject }: Search, serialized: SerializedResult<SearchResult>): void {
    try {
      const result = deserializeResult(serialized);
      this.#cache.set(request, result);
      resolve(result);
    } catch (error) {
      reject(error);
    }
  }
}
