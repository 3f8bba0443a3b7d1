import { setMaxListeners } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { LRUCache } from 'lru-cache';
import { TEXT } from '../../locales/index.ts';
import { redisFailed } from '../../shared/redis.ts';
import { deserializeResult, Refusal, type SerializedResult } from '../../shared/refusal.ts';
import { within } from '../../shared/time.ts';
import { poolClosed } from '../errors.ts';
import { EvaluationCache, FairQueue } from '../pool.ts';
import { type EngineProfile, traitsOf } from '../profile.ts';
import {
  type EngineTraits,
  PRIORITIES,
  type Searcher,
  type SearchRequest,
  type SearchResult,
  type Ticket,
} from '../search.ts';
import { identityOf } from './protocol.ts';
import type { JobQueue } from './queue.ts';

/** About how long a job should take. A match may have to wait this long for an engine. */
const BATCH_MS = 300;
const MAX_BATCH = 16;

const POLL_MS = 500;
/** Even in a long outage, a new search waits this long to see whether it has just ended. */
const MIN_GRACE_MS = 1000;
/** One running and one in Redis. The rest wait in this process, where members can still take turns. */
const JOBS_PER_ENGINE = 2;
const RESEND_MS = 250;
/** Longer than all of a worker's own deadlines and retries together. */
const jobDeadlineMs = ({ startSeconds, searchSeconds }: EngineProfile) => 20_000 * (startSeconds + searchSeconds);

export interface RemoteOptions {
  /** How many searches of each priority may wait. */
  capacity?: number;
  /** How long searches wait for Redis or a worker to come back. */
  graceMs?: number;
  /** Called once for each outage, for the log. */
  onFault?: (fault: Error) => void;
}

type Answer = SerializedResult<SearchResult>;

interface Search {
  request: SearchRequest;
  resolve(answer: Answer): void;
  reject(reason: unknown): void;
  /** Set once it is part of a job. */
  leaveJob?(): void;
}

const limitOf = (search: Search | undefined): string => JSON.stringify(search?.request.limit ?? null);

/** Has its searches made by the workers that run the same engine. Its owner must `close()` it. */
export class RemoteSearcher implements Searcher {
  readonly engine: EngineTraits;
  /** The workers' engines, at the last poll. */
  size = 0;
  readonly #jobMs: number;
  readonly #jobs: Promise<JobQueue>;
  readonly #waiting: FairQueue<Search>;
  /** A moving average of what a search takes, for each limit. */
  readonly #searchMs = new LRUCache<string, number>({ max: 100 });
  readonly #cache = new EvaluationCache();
  readonly #sent = { match: new Set<Search[]>(), report: new Set<Search[]>(), background: new Set<Search[]>() };
  #dispatching: NodeJS.Immediate | undefined;
  #pollTimer: NodeJS.Timeout | undefined;
  /** Set while there is no Redis or no worker. Either may only be restarting, so searches wait until `refuseAt`. */
  #outage: { refuseAt: number; isLogged?: boolean } | undefined;
  #isClosed = false;

  constructor(
    profile: EngineProfile,
    url: string,
    private readonly options: RemoteOptions = {},
  ) {
    this.engine = traitsOf(profile);
    this.#jobMs = jobDeadlineMs(profile);
    this.#waiting = new FairQueue(options.capacity);
    // Imported here, so that a club with no Redis never loads BullMQ.
    this.#jobs = Promise.all([import('./queue.ts'), identityOf(profile)]).then(
      ([{ JobQueue }, identity]) => new JobQueue(url, identity),
    );
    void this.#poll();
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
    if (this.#outage && !this.#isBusy()) {
      this.#outage.refuseAt = Math.max(this.#outage.refuseAt, performance.now() + MIN_GRACE_MS);
    }
    const search = { request } as Search;
    const settled = new Promise<Answer>((resolve, reject) => Object.assign(search, { resolve, reject }));
    this.#waiting.push(ticket, search);
    const abort = () => search.reject(signal?.reason);
    if (signal) setMaxListeners(0, signal);
    signal?.addEventListener('abort', abort);
    this.#dispatchSoon();
    const answer = await settled.finally(() => {
      signal?.removeEventListener('abort', abort);
      this.#waiting.remove(ticket, search);
      search.leaveJob?.();
    });
    const result = deserializeResult(answer);
    this.#cache.set(request, result);
    return result;
  }

  /** Refuses every search that has no answer yet. */
  async close(): Promise<void> {
    this.#isClosed = true;
    clearTimeout(this.#pollTimer);
    this.#refuseAll(poolClosed());
    await (await this.#jobs).close();
  }

  /** Counts the workers' engines, and refuses every search once an outage has lasted too long. */
  async #poll(): Promise<void> {
    const { graceMs = 5000, onFault } = this.options;
    const startedAt = performance.now();
    const found = await this.#jobs.then((jobs) => jobs.engines()).catch(redisFailed);
    if (this.#isClosed) return;
    this.#pollTimer = setTimeout(() => this.#poll(), POLL_MS);
    if (typeof found === 'number') {
      this.size = found;
      this.#outage = undefined;
      return this.#dispatchSoon();
    }
    this.size = 0;
    this.#outage ??= { refuseAt: startedAt + graceMs };
    if (performance.now() < this.#outage.refuseAt) return;
    if (!this.#outage.isLogged) onFault?.(found);
    this.#outage.isLogged = true;
    this.#refuseAll(found);
  }

  #isBusy(): boolean {
    return PRIORITIES.some((priority) => this.#sent[priority].size > 0 || this.#waiting.peek(priority));
  }

  #refuseAll(reason: unknown): void {
    for (let search = this.#waiting.shift(); search; search = this.#waiting.shift()) search.reject(reason);
    for (const search of PRIORITIES.flatMap((priority) => [...this.#sent[priority]].flat())) search.reject(reason);
  }

  /** Not at once, so that searches asked for together can be batched. */
  #dispatchSoon(): void {
    this.#dispatching ??= setImmediate(() => {
      this.#dispatching = undefined;
      const room = this.size * JOBS_PER_ENGINE;
      for (const priority of PRIORITIES) {
        while (this.#sent[priority].size < room && this.#waiting.peek(priority)) {
          void this.#send(this.#nextBatch(priority, room), priority);
        }
      }
    });
  }

  /**
   * A job costs a few milliseconds, as much as a quick search does, so searches with the same limit share one.
   * Batches shrink with the queue, so that the engines finish together. The queue must not be empty.
   */
  #nextBatch(priority: Ticket['priority'], jobsAtOnce: number): Search[] {
    const limit = limitOf(this.#waiting.peek(priority));
    const fitting = BATCH_MS / (this.#searchMs.get(limit) ?? BATCH_MS);
    const most = Math.min(MAX_BATCH, fitting, this.#waiting.size(priority) / jobsAtOnce);
    const batch: Search[] = [];
    do batch.push(this.#waiting.shift(priority) as Search);
    while (batch.length < most && limitOf(this.#waiting.peek(priority)) === limit);
    return batch;
  }

  async #send(batch: Search[], priority: Ticket['priority']): Promise<void> {
    const unwanted = new AbortController();
    let wanted = batch.length;
    for (const search of batch) search.leaveJob = () => --wanted === 0 && unwanted.abort(null);
    this.#sent[priority].add(batch);
    try {
      const late = () => new Refusal('worker-too-slow', TEXT.workers.tooSlow);
      const deadline = { milliseconds: this.#jobMs, late, signals: [unwanted.signal] };
      const { results, milliseconds } = await within(deadline, (signal) => this.#run(batch, priority, signal));
      const [limit, eachMs] = [limitOf(batch[0]), milliseconds / batch.length];
      this.#searchMs.set(limit, (3 * (this.#searchMs.get(limit) ?? eachMs) + eachMs) / 4);
      for (const [index, answer] of results.entries()) batch[index]?.resolve(answer);
    } catch (error) {
      for (const { reject } of batch) reject(error);
    } finally {
      this.#sent[priority].delete(batch);
      this.#dispatchSoon();
    }
  }

  /** Sends the job again until it is answered. In an outage that lasts, `#poll` ends the wait. */
  async #run(batch: Search[], priority: Ticket['priority'], signal: AbortSignal) {
    const requests = batch.map(({ request }) => request);
    for (; ; await sleep(RESEND_MS, undefined, { signal })) {
      const answer = this.size > 0 && (await (await this.#jobs).run(requests, priority, signal));
      if (answer) return answer;
    }
  }
}
