import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { type Job, Queue, Worker } from 'bullmq';
import type { Redis } from 'ioredis';
import { serializeResult } from '../../shared/refusal.ts';
import { noWorker } from '../errors.ts';
import type { Searcher, SearchRequest, Ticket } from '../search.ts';
import {
  Connection,
  connectForWorker,
  enginesOf,
  HEARTBEAT_MS,
  listWorkers,
  registerWorker,
  SILENCE_MS,
  unregisterWorker,
  type WorkerInfo,
} from './connection.ts';
import { type JobData, type JobResult, QUEUE_PREFIX } from './protocol.ts';

/** BullMQ runs jobs that have no priority before all others. */
const PRIORITIES = { match: 0, report: 1, background: 2 };

/** The bot's end of one engine's queue. Answers come by pub/sub, which costs far less than BullMQ's events. */
export class JobQueue {
  readonly #commands: Connection;
  readonly #replies: Connection;
  readonly #queue: Queue<JobData>;
  readonly #replyTo = `${QUEUE_PREFIX}:answers:${randomUUID()}`;
  readonly #pending = new Map<string, (answer?: JobResult) => void>();
  #subscribed: Promise<unknown> | undefined;

  constructor(
    url: string,
    private readonly identity: string,
  ) {
    this.#commands = new Connection(url);
    this.#replies = new Connection(url);
    this.#replies.redis.on('message', (_, json) => {
      const answer: JobResult = JSON.parse(json);
      this.#pending.get(answer.jobId)?.(answer);
    });
    for (const { redis } of [this.#commands, this.#replies]) redis.on('close', () => this.#cancelAll());
    this.#queue = new Queue<JobData>(identity, {
      connection: this.#commands.redis,
      prefix: QUEUE_PREFIX,
      // Either check, made while Redis is away, would leave the queue broken for good.
      skipVersionCheck: true,
      skipWaitingForReady: true,
      streams: { events: { maxLen: 100 } },
      defaultJobOptions: { removeOnComplete: true, removeOnFail: true },
    }).on('error', () => {});
  }

  /** How many engines the workers have. With none, or with no Redis, it refuses. */
  async engines(): Promise<number> {
    // Without the ping, a connection that only listens would never notice that it is dead.
    const [all] = await Promise.all([this.#commands.use(listWorkers), this.#replies.use((redis) => redis.ping())]);
    const engines = enginesOf(all.filter(({ identity }) => identity === this.identity));
    if (engines === 0) throw noWorker(all.length);
    return engines;
  }

  /** Gives nothing if `signal` aborts, or if the connection broke: then the job or its answer may have been lost. */
  async run(
    requests: SearchRequest[],
    priority: Ticket['priority'],
    signal: AbortSignal,
  ): Promise<JobResult | undefined> {
    const jobId = randomUUID();
    let cancel = () => {};
    const answered = new Promise<JobResult | undefined>((resolve) => {
      this.#pending.set(jobId, resolve);
      cancel = () => resolve(undefined);
    });
    signal.addEventListener('abort', cancel);
    try {
      this.#subscribed ??= this.#replies.use((redis) => redis.subscribe(this.#replyTo));
      await this.#subscribed;
      const data: JobData = { requests, priority: priority === 'match' ? 'match' : 'report', replyTo: this.#replyTo };
      await this.#commands.use(() => this.#queue.add(priority, data, { jobId, priority: PRIORITIES[priority] }));
      const answer = await answered;
      // A job that a worker has begun cannot be removed, and is left to finish.
      if (!answer) this.#queue.remove(jobId).catch(() => {});
      return answer;
    } catch (error) {
      this.#subscribed = undefined;
      if (this.#commands.redis.status === 'ready' && this.#replies.redis.status === 'ready') throw error;
      return undefined;
    } finally {
      signal.removeEventListener('abort', cancel);
      this.#pending.delete(jobId);
    }
  }

  async close(): Promise<void> {
    await this.#queue.close();
    this.#commands.close();
    this.#replies.close();
  }

  #cancelAll(): void {
    this.#subscribed = undefined;
    for (const settle of this.#pending.values()) settle();
  }
}

/** Docker kills a container ten seconds after asking it to stop. */
const DRAIN_MS = 7000;

/** A worker's end of one engine's queue. It takes a job for each engine, and none that another worker could start. */
export class QueueWorker {
  readonly #info: WorkerInfo;
  readonly #searcher: Searcher;
  readonly #commands: Connection;
  readonly #redis: Redis;
  readonly #worker: Worker<JobData>;

  constructor(searcher: Searcher, url: string, { identity, engines }: Omit<WorkerInfo, 'id'>) {
    this.#info = { id: randomUUID(), identity, engines };
    this.#searcher = searcher;
    this.#commands = new Connection(url);
    this.#redis = connectForWorker(url);
    this.#worker = new Worker<JobData>(identity, (job) => this.#work(job), {
      connection: this.#redis,
      prefix: QUEUE_PREFIX,
      concurrency: engines,
      // A dead worker's jobs are queued again when their locks run out. Doing a search twice does no harm.
      lockDuration: SILENCE_MS,
      lockRenewTime: HEARTBEAT_MS,
      stalledInterval: HEARTBEAT_MS,
      maxStalledCount: 100,
      drainDelay: 2,
      runRetryDelay: HEARTBEAT_MS,
      // Whatever goes wrong with Redis also shows in `heartbeat`.
    }).on('error', () => {});
  }

  /** Tells the bot that this worker is alive. Call it every HEARTBEAT_MS. */
  heartbeat(): Promise<void> {
    return this.#commands.use((redis) => registerWorker(redis, this.#info));
  }

  /** Takes no more jobs and finishes those it has begun. Any that outlast the deadline are left for another worker. */
  async drain(): Promise<void> {
    const finish = async () => {
      const closed = this.#worker.close();
      await this.#commands.use((redis) => unregisterWorker(redis, this.#info));
      await closed;
    };
    // With no Redis there is nobody to answer, so a failure ends the wait too.
    await Promise.race([finish().catch(() => {}), sleep(DRAIN_MS, undefined, { ref: false })]);
    this.#commands.close();
    this.#redis.disconnect();
  }

  /** The answer goes out before the job is marked done, so a crash between the two loses nothing. */
  async #work({ id = '', data: { requests, priority, replyTo } }: Job<JobData>): Promise<void> {
    const startedAt = performance.now();
    const results: JobResult['results'] = [];
    for (const request of requests) {
      results.push(await serializeResult(() => this.#searcher.search(request, { owner: id, priority })));
    }
    const answer: JobResult = { jobId: id, results, milliseconds: performance.now() - startedAt };
    await this.#redis.publish(replyTo, JSON.stringify(answer));
  }
}
