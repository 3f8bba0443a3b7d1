// Posts each server's table once a week. The store, and no timer, knows what is owed, so a restart changes nothing.
import { setImmediate } from 'node:timers/promises';
import { type ScheduledTask, schedule } from 'node-cron';
import type { Language } from '../../locales/index.ts';
import type { Log } from '../../shared/log.ts';
import type { Entry, PostProblem, Server } from '../../store/records.ts';
import type { Store } from '../../store/store.ts';
import { type Week, weeksOf } from './calendar.ts';
import { type Standings, standingsOf } from './standings.ts';

/** An hour begins on one of these in every time zone. */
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
  post(notice: WeeklyPost): Promise<PostProblem | undefined>;
  /** Whether a post that was sent at this time is in the channel. */
  holds(channelId: string, week: Week, sentAt: number): Promise<boolean>;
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

  /** Settles when what fell due while the bot was down has been seen to. */
  start(): Promise<void> {
    const options = { timezone: 'UTC', missedExecutionTolerance: QUARTER_MS, suppressMissedWarning: true };
    this.#task = schedule(EVERY_QUARTER, () => this.#postAll(), options);
    return this.#postAll();
  }

  /** Settles when the post in hand is over. */
  async close(): Promise<void> {
    void this.#task?.destroy();
    this.#task = undefined;
    await this.#round;
  }

  #postAll(): Promise<void> {
    const round = async () => {
      for (const guildId of this.publisher.guildIds()) {
        if (!this.#task) return;
        await this.#postOwed(guildId).catch((error) => this.log.warn({ error }, 'a weekly post will be tried again'));
        // SQLite answers at once, so nothing else would be heard until the last server.
        await setImmediate();
      }
    };
    this.#round ??= round().finally(() => {
      this.#round = undefined;
    });
    return this.#round;
  }

  async #postOwed(guildId: string): Promise<void> {
    for (;;) {
      const server = await this.store.servers.get(guildId);
      if (!server?.post || server.post.dueAt > Date.now()) return;
      const { post, calendar } = server;
      const [current, ...past] = weeksOf(calendar, Date.now());
      const week = past.findLast(({ end }) => end > post.doneUntil);
      if (!week) return this.#note(guildId, { dueAt: current.end });
      const problem = await this.#postWeek(guildId, { ...server, post }, week, week === past[0]);
      if (problem) return this.#noteProblem(guildId, post.channelId, problem);
      await this.#note(guildId, { doneUntil: week.end, sentAt: undefined });
    }
  }

  async #postWeek(guildId: string, server: Server & { post: Post }, week: Week, isLatest: boolean) {
    const { channelId, sentAt } = server.post;
    const problem = await this.publisher.check(channelId);
    // Weeks do not pile up behind a missing permission.
    if (problem) return isLatest ? problem : undefined;
    if (sentAt !== undefined && (await this.publisher.holds(channelId, week, sentAt))) return undefined;
    const standings = await standingsOf(this.store, guildId, server, week);
    // The weeks of a long outage are empty, and one notice says so.
    if (standings.active.length === 0 && !isLatest) return undefined;
    await this.#note(guildId, { sentAt: Date.now() });
    const refusal = await this.publisher.post({ channelId, language: server.language, standings });
    if (refusal) await this.#note(guildId, { sentAt: undefined });
    return refusal;
  }

  async #note(guildId: string, progress: Partial<Post>): Promise<void> {
    await this.store.servers.update(guildId, (server) =>
      server?.post ? { ...server, post: { ...server.post, ...progress }, hasPosted: true, problem: undefined } : server,
    );
  }

  /** A permission may yet be given, and then the post is made. A deleted channel never comes back. */
  async #noteProblem(guildId: string, channelId: string, problem: PostProblem): Promise<void> {
    await this.store.servers.update(guildId, (server) => {
      if (server?.post?.channelId !== channelId) return server;
      if (server.problem !== problem) this.log.info({ problem }, 'a weekly post cannot be made');
      return { ...server, problem, post: problem === 'channel-gone' ? null : server.post };
    });
  }
}
