import { setMaxListeners } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { within } from '../../kifu/links/net/deadline.ts';
import { type Parcel, unpack } from '../../parcel.ts';
import { EvaluationCache, USUAL_CACHE_BYTES } from '../cache.ts';
import { poolClosed } from '../errors.ts';
import { FairQueue, USUAL_CAPACITY } from '../fair-queue.ts';
import { type EngineProfile, traitsOf } from '../profile.ts';
import type { EngineTraits, Searcher, SearchRequest, SearchResult, Ticket } from '../search.ts';
import { Batcher } from './batcher.ts';
import { noAnswer } from './errors.ts';
import { identityOf } from './identity.ts';
import type { JobQueue } from './job-queue.ts';
import { Lookout } from './lookout.ts';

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
  readonly #lookout: Lookout;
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
    this.#jobs = Promise.all([import('./job-queue.ts'), identityOf(profile)]).then(
      ([{ JobQueue }, identity]) => new JobQueue(url, identity),
    );
    this.#lookout = new Lookout({
      count: async () => (await this.#jobs).engines(),
      graceMs,
      onEngines: () => this.#dispatchSoon(),
      onOutage: (refusal, isNew) => {
        if (isNew) onFault?.(refusal);
        this.#refuseAll(refusal);
      },
    });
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
    if (!this.#isBusy()) this.#lookout.expect();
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
    this.#lookout.stop();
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
      const room = this.#lookout.engines * JOBS_PER_ENGINE;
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
      for (const [index, parcel] of results.entries()) this.#settle(batch[index] as Search, parcel);
    } catch (error) {
      for (const { reject } of batch) reject(error);
    } finally {
      this.#sent[priority].delete(batch);
      this.#dispatchSoon();
    }
  }

  /** Sends the job again until it is answered. In an outage that lasts, the lookout ends the wait. */
  async #run(batch: Search[], priority: Ticket['priority'], signal: AbortSignal) {
    const requests = batch.map(({ request }) => request);
    for (; ; await sleep(RESEND_MS, undefined, { signal })) {
      const answer = this.#lookout.engines > 0 && (await (await this.#jobs).run(requests, priority, signal));
      if (answer) return answer;
    }
  }

  #settle({ request, resolve, reject }: Search, parcel: Parcel<SearchResult>): void {
    try {
      const result = unpack(parcel);
      this.#cache.set(request, result);
      resolve(result);
    } catch (error) {
      reject(error);
    }
  }
}
