import { randomUUID } from 'node:crypto';
import { Queue } from 'bullmq';
import type { SearchRequest, Ticket } from '../search.ts';
import { Connection } from './connection.ts';
import { noWorker } from './errors.ts';
import { type Answer, type Order, QUEUE_PREFIX } from './protocol.ts';
import { enginesOf, listWorkers } from './roster.ts';

/** BullMQ runs jobs that have no priority before all others. */
const PRIORITIES = { match: 0, report: 1 };

/** The asking end of one engine's queue. Answers come by publication, which costs far less than BullMQ's events. */
export class JobQueue {
  readonly #identity: string;
  readonly #commands: Connection;
  readonly #replies: Connection;
  readonly #queue: Queue<Order>;
  readonly #replyTo = `${QUEUE_PREFIX}:answers:${randomUUID()}`;
  readonly #awaited = new Map<string, (answer?: Answer) => void>();
  #subscribed: Promise<unknown> | undefined;

  constructor(url: string, identity: string) {
    this.#identity = identity;
    this.#commands = new Connection(url);
    this.#replies = new Connection(url);
    this.#replies.redis.on('message', (_, json) => this.#hear(json));
    for (const { redis } of [this.#commands, this.#replies]) redis.on('close', () => this.#giveUp());
    this.#queue = new Queue<Order>(identity, {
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
    const engines = enginesOf(all.filter(({ identity }) => identity === this.#identity));
    if (engines === 0) throw noWorker(all.length);
    return engines;
  }

  /** Gives nothing if `signal` aborts, or if the connection broke: then the job or its answer may have been lost. */
  async run(requests: SearchRequest[], priority: Ticket['priority'], signal: AbortSignal): Promise<Answer | undefined> {
    const jobId = randomUUID();
    let withdraw = () => {};
    const answered = new Promise<Answer | undefined>((resolve) => {
      this.#awaited.set(jobId, resolve);
      withdraw = () => resolve(undefined);
    });
    signal.addEventListener('abort', withdraw);
    try {
      this.#subscribed ??= this.#replies.use((redis) => redis.subscribe(this.#replyTo));
      await this.#subscribed;
      const order = { requests, priority, replyTo: this.#replyTo };
      await this.#commands.use(() => this.#queue.add(priority, order, { jobId, priority: PRIORITIES[priority] }));
      const answer = await answered;
      // A job that a worker has begun cannot be removed, and is left to finish.
      if (!answer) this.#queue.remove(jobId).catch(() => {});
      return answer;
    } catch (error) {
      this.#subscribed = undefined;
      if (this.#commands.redis.status === 'ready' && this.#replies.redis.status === 'ready') throw error;
      return undefined;
    } finally {
      signal.removeEventListener('abort', withdraw);
      this.#awaited.delete(jobId);
    }
  }

  async close(): Promise<void> {
    await this.#queue.close();
    this.#commands.close();
    this.#replies.close();
  }

  #hear(json: string): void {
    const answer: Answer = JSON.parse(json);
    this.#awaited.get(answer.jobId)?.(answer);
  }

  #giveUp(): void {
    this.#subscribed = undefined;
    for (const settle of this.#awaited.values()) settle();
  }
}
