import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { type Job, Worker } from 'bullmq';
import type { Redis } from 'ioredis';
import { pack } from '../../parcel.ts';
import type { Searcher } from '../search.ts';
import { Connection, connectPatiently } from './connection.ts';
import { type Answer, type Order, QUEUE_PREFIX } from './protocol.ts';
import { HEARTBEAT_MS, SILENCE_MS, signIn, signOut, type WorkerCard } from './roster.ts';

/** Docker kills a container ten seconds after asking it to stop. */
const DRAIN_MS = 7000;

/** The working end of one engine's queue. It takes a job for each engine, and none that another worker could start. */
export class QueueWorker {
  readonly #card: WorkerCard;
  readonly #searcher: Searcher;
  readonly #roster: Connection;
  readonly #redis: Redis;
  readonly #worker: Worker<Order>;

  constructor(searcher: Searcher, url: string, { identity, engines }: Omit<WorkerCard, 'id'>) {
    this.#card = { id: randomUUID(), identity, engines };
    this.#searcher = searcher;
    this.#roster = new Connection(url);
    this.#redis = connectPatiently(url);
    this.#worker = new Worker<Order>(identity, (job) => this.#work(job), {
      connection: this.#redis,
      prefix: QUEUE_PREFIX,
      concurrency: engines,
      // A dead worker's jobs go back in line when their locks run out. Doing a search twice does no harm.
      lockDuration: SILENCE_MS,
      lockRenewTime: HEARTBEAT_MS,
      stalledInterval: HEARTBEAT_MS,
      maxStalledCount: 100,
      drainDelay: 2,
      runRetryDelay: HEARTBEAT_MS,
      // Whatever goes wrong with Redis also shows in `heartbeat`.
    }).on('error', () => {});
  }

  /** Tells those who ask that this worker is alive. Call it every HEARTBEAT_MS. */
  heartbeat(): Promise<void> {
    return this.#roster.use((redis) => signIn(redis, this.#card));
  }

  /** Takes no more jobs and finishes those in hand. Any that outlast the deadline are left for another worker. */
  async drain(): Promise<void> {
    const finish = async () => {
      const closed = this.#worker.close();
      await this.#roster.use((redis) => signOut(redis, this.#card));
      await closed;
    };
    // With no Redis there is nobody to answer, so a failure ends the wait too.
    await Promise.race([finish().catch(() => {}), sleep(DRAIN_MS, undefined, { ref: false })]);
    this.#roster.close();
    this.#redis.disconnect();
  }

  /** The answer goes out before the job is marked done, so a death between the two loses nothing. */
  async #work({ id = '', data: { requests, priority, replyTo } }: Job<Order>): Promise<void> {
    const startedAt = performance.now();
    const results: Answer['results'] = [];
    for (const request of requests) {
      results.push(await pack(() => this.#searcher.search(request, { owner: id, priority })));
    }
    const answer: Answer = { jobId: id, results, milliseconds: performance.now() - startedAt };
    await this.#redis.publish(replyTo, JSON.stringify(answer));
  }
}
