// Visits the followed accounts one after another, spread evenly over time.
import { randomInt } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { hasCode } from '../../links/lishogi-accounts.ts';
import { followerIds } from '../../store/collections/following.ts';
import { type FollowServices, freeAccount, isSameLink, Unlinked, USAGE_KEY, Visit } from './visit.ts';

/** The least time between two visits to an account, and between visits to two accounts. */
const PACE = { roundMs: 15 * 60_000, gapMs: 3000 };
/** What lishogi asks for after a 429. It is stored, so that a restart does not cut it short. */
const PAUSE_MS = 60_000;
/** How often a visit looks whether it is still wanted, so that an unlinking also frees the engines. */
const WATCH_MS = 1000;

/** Its owner must `close()` it. */
export class Follower {
  readonly #closing = new AbortController();
  #running: Promise<void> | undefined;

  constructor(
    private readonly services: FollowServices,
    private readonly pace = PACE,
  ) {}

  start(): this {
    this.#running = this.#run();
    return this;
  }

  async close(): Promise<void> {
    this.#closing.abort();
    await this.#running;
  }

  /** It never throws: whatever was not done is still stored, for the next visit. */
  async visit(memberId: string): Promise<void> {
    const { store, log } = this.services;
    try {
      await this.#visit(memberId);
    } catch (error) {
      if (error instanceof Unlinked || this.#closing.signal.aborted) return;
      log.warn({ error }, 'a followed account is left for the next round');
      if (!hasCode(error, 'link-rate-limited')) return;
      await store.followUsage
        .update(USAGE_KEY, (usage) => ({ ...usage, pausedUntil: Date.now() + PAUSE_MS }))
        .catch((error) => log.warn({ error }, "lishogi's pause could not be stored"));
    }
  }

  async #visit(memberId: string): Promise<void> {
    const { store } = this.services;
    const follow = await store.follows.get(memberId);
    if (!follow || follow.stopped) return freeAccount(store, memberId);
    const ended = new AbortController();
    const end = () => ended.abort(new Unlinked());
    const watch = async () => isSameLink(follow, await store.follows.get(memberId).catch(() => follow)) || end();
    const watching = setInterval(watch, WATCH_MS);
    this.#closing.signal.addEventListener('abort', end);
    try {
      this.#closing.signal.throwIfAborted();
      await store.erasures.guard([memberId, follow.guildId], (keep) =>
        new Visit(this.services, memberId, follow, keep, ended.signal).run(),
      );
    } finally {
      clearInterval(watching);
      this.#closing.signal.removeEventListener('abort', end);
    }
  }

  async #run(): Promise<void> {
    const { signal } = this.#closing;
    const { roundMs, gapMs } = this.pace;
    // A bot that is often restarted would otherwise never reach the end of the list.
    let offset: number | undefined;
    while (!signal.aborted) {
      try {
        const ids = await followerIds(this.services.store);
        offset ??= randomInt(ids.length + 1);
        if (ids.length === 0) await sleep(roundMs, undefined, { signal });
        for (const memberId of [...ids.slice(offset), ...ids.slice(0, offset)]) {
          const { pausedUntil = 0 } = (await this.services.store.followUsage.get(USAGE_KEY)) ?? {};
          if (pausedUntil > Date.now())
            await sleep(Math.min(PAUSE_MS, pausedUntil - Date.now()), undefined, { signal });
          await this.visit(memberId);
          await sleep(Math.max(gapMs, roundMs / ids.length), undefined, { signal });
        }
      } catch (error) {
        if (signal.aborted) return;
        this.services.log.error({ error }, 'the followed accounts could not be read');
        await sleep(PAUSE_MS, undefined, { signal }).catch(() => {});
      }
    }
  }
}
