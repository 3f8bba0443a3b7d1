import PQueue from 'p-queue';
import type { Log } from '../../shared/log.ts';
import { Refusal } from '../../shared/refusal.ts';
import { yieldToEventLoop } from '../../shared/time.ts';
import type { Searcher } from '../../usi/search.ts';
import { abandonMatch, loseMatch, owesReply, secondsAllowed } from '../match/match.ts';
import { type Action, act, type Engines, outOfDate, reply, reportsOwed, tooManyMatches } from '../match/turns.ts';
import type { ExtraEngines } from '../opponents/opponent.ts';
import { type HostedMatch, type NewHostedMatch, revised } from './hosted-match.ts';
import { INDEX_SHARDS, type MatchStore, MemberMatches } from './member-matches.ts';

export const EXPIRY_DAYS = 7;
const EXPIRY_MS = EXPIRY_DAYS * 24 * 60 * 60 * 1000;
const FIRST_RETRY_MS = 10_000;
const LONGEST_RETRY_MS = 60 * 60 * 1000;
/** About an hour's worth. A finished match whose channel has gone cannot be kept for ever. */
const MAX_FAILURES = 6;
/** These pass, so a finished match waits them out for as long as any match is kept. */
const OUTAGE = /^(no-worker|engines-.+|.+-too-slow|redis-.+|store-unwritable|queue-full|too-many-reports)$/;

/** What the bot must do for a match with nobody asking. To `continue` is to make any reply owed and show the board. */
export type MatchTask = 'continue' | 'flag' | 'expire' | 'report' | 'discard';

/** Knows what each match needs next, and waits longer each time that it fails. */
class TaskScheduler {
  /** A match is a new object after any change, which gives it a fresh start. */
  readonly #attempts = new WeakMap<HostedMatch, { failures: number; notBefore: number; isOutage?: boolean }>();

  /** `seconds` is how long the member has been on their move. */
  due(match: HostedMatch, seconds: number): MatchTask | undefined {
    const { failures = 0, notBefore = 0, isOutage } = this.#attempts.get(match) ?? {};
    if (Date.now() < notBefore) return undefined;
    const isExpired = Date.now() - match.changedAt > EXPIRY_MS;
    if (match.outcome && failures >= MAX_FAILURES && (isExpired || !isOutage)) return 'discard';
    if (match.outcome) return match.isShown ? 'report' : 'continue';
    if (isExpired) return 'expire';
    if (owesReply(match) || !match.isShown) return 'continue';
    return seconds > secondsAllowed(match) ? 'flag' : undefined;
  }

  /** Nothing else is due for the match while `work` runs. */
  async attempt(match: HostedMatch, work: () => Promise<void>): Promise<void> {
    const { failures = 0 } = this.#attempts.get(match) ?? {};
    this.#attempts.set(match, { failures, notBefore: Infinity });
    try {
      await work();
      this.#attempts.delete(match);
    } catch (error) {
      const wait = Math.min(LONGEST_RETRY_MS, FIRST_RETRY_MS * 3 ** failures);
      const isOutage = error instanceof Refusal && OUTAGE.test(error.code);
      this.#attempts.set(match, { failures: failures + 1, notBefore: Date.now() + wait, isOutage });
      throw error;
    }
  }
}

const MAX_MEMBERS = 5000;
const MAX_REPORTS_OWED = 3;
/** Opponents do some of their work on this thread, so only enough replies run to keep the engines busy. */
const REPLIES_PER_ENGINE = 4;
const SEARCH_DEADLINE_MS = 5 * 60 * 1000;
const TICK_MS = 1000;

/** Shows a match to its member, `seconds` into their turn. The clock runs from when it settles. */
export type Show = (match: HostedMatch, seconds: number) => Promise<void>;

/** Where the bot speaks when no member has just asked. After a kill, either may be called again for the same match. */
export interface MatchOutput {
  show: Show;
  /** Called when the end has been shown. The match is deleted once this settles. */
  conclude(match: HostedMatch): Promise<void>;
}

/** Owns every match under way. Each change is stored, then answered by the opponent, then shown. */
export class MatchHost {
  readonly #seats = new Map<string, MemberMatches>();
  readonly #tasks = new TaskScheduler();
  readonly #running = new Set<Promise<void>>();
  readonly #replies = new PQueue();
  #stage?: MatchOutput;
  #ticker?: NodeJS.Timeout;
  #isReachable = true;

  constructor(
    private readonly store: MatchStore,
    private readonly searcher: Searcher,
    private readonly log: Log,
    private readonly extraEngines?: ExtraEngines,
  ) {}

  /** Takes up the stored matches. One with a running clock is shown again, since the deadline on its board has moved. */
  async load(): Promise<void> {
    const shards = await Promise.all(INDEX_SHARDS.map((shard) => this.store.matchIndex.get(shard)));
    for (const memberId of shards.flatMap((ids) => ids ?? [])) {
      const matches = (await this.store.matches.get(memberId))?.map((match) =>
        !match.outcome && secondsAllowed(match) < Infinity ? { ...match, isShown: false } : match,
      );
      const seat = new MemberMatches(memberId, this.store, matches);
      if (matches) this.#seats.set(memberId, seat);
      else await seat.clear();
    }
  }

  /** From now on the host makes the replies that it owes, watches the clocks and posts the reports. */
  open(stage: MatchOutput): void {
    this.#stage = stage;
    this.#ticker = setInterval(() => this.#tendAll(), TICK_MS).unref();
    this.#tendAll();
  }

  /** Settles when the tasks in hand are over. What is still owed stays in the store. */
  async close(): Promise<void> {
    clearInterval(this.#ticker);
    this.#stage = undefined;
    await Promise.all(this.#running);
  }

  /** Every clock stops while members cannot reach the bot. */
  setReachable(isReachable: boolean): void {
    this.#isReachable = isReachable;
    for (const seat of this.#seats.values()) seat.setReachable(isReachable);
  }

  /** The member's match under way, and those whose report is owed. */
  matchesOf(memberId: string): readonly HostedMatch[] {
    return this.#seats.get(memberId)?.matches ?? [];
  }

  current(memberId: string): HostedMatch | undefined {
    return this.#seats.get(memberId)?.current;
  }

  /** For whatever the member has to wait for. */
  offTheClock(memberId: string, work: () => Promise<void>): Promise<void> {
    const seat = this.#seats.get(memberId);
    return seat ? seat.offTheClock(work).finally(() => this.#tend(seat)) : work();
  }

  /** Starts the match that `make` gives. It replaces any under way, unless `make` refuses. */
  async start(memberId: string, make: (current?: HostedMatch) => Promise<NewHostedMatch>, show: Show): Promise<void> {
    if (!this.#seats.has(memberId) && this.#seats.size >= MAX_MEMBERS) throw tooManyMatches();
    const seat = this.#seats.get(memberId) ?? new MemberMatches(memberId, this.store);
    this.#seats.set(memberId, seat);
    await seat.inTurn(async () => {
      if (seat.matches.filter(({ outcome }) => outcome).length >= MAX_REPORTS_OWED) throw reportsOwed();
      const match = revised(await make(seat.current));
      await seat.put(match, seat.current);
      await this.#continue(seat, match, show);
    });
  }

  /** Acts on the match as the member saw it, or refuses if it has changed since. `seen` may have a new look or place. */
  act(seen: HostedMatch, action: Action, show: Show, onStored?: () => void): Promise<void> {
    return this.#change(seen, (seat) => act(seen, action, seat.seconds, this.#enginesFor(seen)), show, onStored);
  }

  /** Deletes all of a member's matches, with no report. */
  async forget(memberId: string): Promise<void> {
    const seat = this.#seats.get(memberId);
    await seat?.inTurn(() => seat.clear());
  }

  async #change(
    seen: HostedMatch,
    change: (seat: MemberMatches) => Promise<HostedMatch> | HostedMatch,
    show: Show,
    onStored?: () => void,
  ) {
    const seat = this.#seats.get(seen.memberId);
    if (!seat) throw outOfDate();
    await seat.inTurn(async () => {
      await yieldToEventLoop();
      if (seat.current?.id !== seen.id || seat.current.revision !== seen.revision) throw outOfDate();
      const match = revised(await change(seat));
      await seat.put(match);
      onStored?.();
      await this.#continue(seat, match, show);
    });
  }

  async #continue(seat: MemberMatches, stored: HostedMatch, show: Show): Promise<void> {
    let match = stored;
    if (owesReply(match)) {
      this.#replies.concurrency = REPLIES_PER_ENGINE * Math.max(2, this.searcher.size ?? 1);
      const think = () => yieldToEventLoop().then(() => reply(stored, this.#enginesFor(stored)));
      match = revised(await this.#replies.add(think, { throwOnTimeout: true }));
      await seat.put(match);
    }
    await show(match, seat.seconds);
    await seat.put({ ...match, isShown: true });
  }

  #enginesFor({ memberId }: HostedMatch): Engines {
    const signal = AbortSignal.timeout(SEARCH_DEADLINE_MS);
    return {
      searcher: this.searcher,
      extraEngines: this.extraEngines,
      ticket: { owner: memberId, priority: 'match', signal },
    };
  }

  #tendAll(): void {
    for (const seat of this.#seats.values()) this.#tend(seat);
  }

  #tend(seat: MemberMatches): void {
    const stage = this.#stage;
    if (!stage || !this.#isReachable || seat.isWaiting) return;
    if (seat.matches.length === 0) this.#seats.delete(seat.memberId);
    for (const match of seat.matches) {
      const task = this.#tasks.due(match, seat.seconds);
      if (!task) continue;
      const running: Promise<void> = this.#tasks
        .attempt(match, () => this.#do(task, seat, match, stage))
        .catch((error) => this.log.warn({ error, task }, 'a match is held up, and will be tried again'))
        .finally(() => this.#running.delete(running));
      this.#running.add(running);
    }
  }

  async #do(task: MatchTask, seat: MemberMatches, match: HostedMatch, stage: MatchOutput): Promise<void> {
    if (task === 'flag') return this.#change(match, () => loseMatch(match, 'time'), stage.show);
    if (task === 'expire') return this.#change(match, () => abandonMatch(match), stage.show);
    if (task === 'continue') return seat.inTurn(() => this.#continue(seat, match, stage.show));
    if (task === 'report') await stage.conclude(match);
    await seat.inTurn(() => seat.remove(match));
  }
}
