// Posts each server's table once a week. What is due is kept in the store, so a restart loses nothing.
import { setImmediate } from 'node:timers/promises';
import { type ScheduledTask, schedule } from 'node-cron';
import type { Language } from '../../locales/index.ts';
import type { Log } from '../../shared/log.ts';
import type { Entry, PostProblem, Server } from '../../store/records.ts';
import type { Store } from '../../store/store.ts';
import { bestSolvers } from '../puzzles/solvers.ts';
import { clubRatings } from '../rating/table.ts';
import { type Week, weeksOf } from './calendar.ts';
import { type Standings, standingsOf } from './standings.ts';

/** Every time zone's hours begin on a quarter of a UTC hour. */
const EVERY_QUARTER = '*/15 * * * *';
const QUARTER_MS = 15 * 60 * 1000;

interface WeeklyPost {
  channelId: string;
  language: Language;
  standings: Standings<Entry>;
}

/** Where tables are posted. */
export interface PostPublisher {
  guildIds(): string[];
  /** Why a post cannot be made, as far as can be told without trying. */
  check(channelId: string): Promise<PostProblem | undefined>;
  /** Throws if it is not known what became of the post. */
  post(post: WeeklyPost): Promise<PostProblem | undefined>;
  /** Whether a post that was sent at this time is in the channel. */
  wasPosted(channelId: string, week: Week, sentAt: number): Promise<boolean>;
}

type Post = NonNullable<Server['post']>;

export class WeeklyPosts {
  #task?: ScheduledTask;
  #round: Promise<void> | undefined;

  constructor(
    private readonly store: Store,
    private readonly publisher: PostPublisher,
    private readonly log: Log,
  ) {}

  /** Settles when the posts that fell due while the bot was down have been tried. */
  start(): Promise<void> {
    const options = { timezone: 'UTC', missedExecutionTolerance: QUARTER_MS, suppressMissedWarning: true };
    this.#task = schedule(EVERY_QUARTER, () => this.#postAll(), options);
    return this.#postAll();
  }

  /** Settles when the post under way has ended. */
  async close(): Promise<void> {
    void this.#task?.destroy();
    this.#task = undefined;
    await this.#round;
  }

  #postAll(): Promise<void> {
    const round = async () => {
      for (const guildId of this.publisher.guildIds()) {
        if (!this.#task) return;
        await this.#postDue(guildId).catch((error) => this.log.warn({ error }, 'a weekly post will be tried again'));
        // SQLite is synchronous, so without this no request would be handled until the last server.
        await setImmediate();
      }
    };
    this.#round ??= round().finally(() => {
      this.#round = undefined;
    });
    return this.#round;
  }

  async #postDue(guildId: string): Promise<void> {
    for (;;) {
      const server = await this.store.servers.get(guildId);
      if (!server?.post || server.post.dueAt > Date.now()) return;
      const { post, calendar } = server;
      const [current, ...past] = weeksOf(calendar, Date.now());
      const week = past.findLast(({ end }) => end > post.doneUntil);
      if (!week) return this.#saveProgress(guildId, { dueAt: current.end });
      const problem = await this.#postWeek(guildId, { ...server, post }, week, week === past[0]);
      if (problem) return this.#saveProblem(guildId, post.channelId, problem);
      await this.#saveProgress(guildId, { doneUntil: week.end, sentAt: undefined });
    }
  }

  async #postWeek(guildId: string, server: Server & { post: Post }, week: Week, isLatest: boolean) {
    const { channelId, sentAt } = server.post;
    const problem = await this.publisher.check(channelId);
    // While a post cannot be made, only the latest week stays due.
    if (problem) return isLatest ? problem : undefined;
    if (sentAt !== undefined && (await this.publisher.wasPosted(channelId, week, sentAt))) return undefined;
    const solvers = await bestSolvers(this.store, guildId, week);
    const ratings = isLatest ? await clubRatings(this.store, guildId) : [];
    const standings = { ...(await standingsOf(this.store, guildId, server, week)), ratings, solvers };
    // After a long outage, empty weeks are skipped, except for the latest.
    if (standings.active.length + solvers.length === 0 && !isLatest) return undefined;
    await this.#saveProgress(guildId, { sentAt: Date.now() });
    const refusal = await this.publisher.post({ channelId, language: server.language, standings });
    if (refusal) await this.#saveProgress(guildId, { sentAt: undefined });
    return refusal;
  }

  async #saveProgress(guildId: string, progress: Partial<Post>): Promise<void> {
    await this.store.servers.update(guildId, (server) =>
      server?.post ? { ...server, post: { ...server.post, ...progress }, hasPosted: true, problem: undefined } : server,
    );
  }

  /** A missing permission keeps the post due. A deleted channel turns the weekly post off. */
  async #saveProblem(guildId: string, channelId: string, problem: PostProblem): Promise<void> {
    await this.store.servers.update(guildId, (server) => {
      if (server?.post?.channelId !== channelId) return server;
      if (server.problem !== problem) this.log.info({ problem }, 'a weekly post cannot be made');
      return { ...server, problem, post: problem === 'channel-gone' ? null : server.post };
    });
  }
}
