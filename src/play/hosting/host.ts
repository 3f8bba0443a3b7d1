import PQueue from 'p-queue';
import { TEXT } from '../../locales/index.ts';
import type { Log } from '../../shared/log.ts';
import { Refusal } from '../../shared/refusal.ts';
import { DAY_MS, yieldToEventLoop } from '../../shared/time.ts';
import type { Searcher } from '../../usi/search.ts';
import { abandonMatch, loseOnTime, owesReply, secondsAllowed } from '../match/match.ts';
import { type Action, act, type Engines, outOfDate, reply, reportsOwed } from '../match/turns.ts';
import type { ExtraEngines } from '../opponents/opponent.ts';
import { type HostedMatch, type NewHostedMatch, revised } from './hosted-match.ts';
import { INDEX_SHARDS, type MatchStore, MemberMatches } from './member-matches.ts';

export const EXPIRY_DAYS = 7;
const FIRST_RETRY_MS = 10_000;
const LONGEST_RETRY_MS = 60 * 60 * 1000;
/** About an hour of retries. After that a finished match is dropped, since its channel may be gone. */
const MAX_FAILURES = 6;
/** Temporary failures, which are retried until the match expires. */
const OUTAGE = /^(no-worker|engines-.+|.+-too-slow|redis-.+|store-unwritable|queue-full|too-many-reports)$/;

/** Background work on a match. `continue` makes the engine's reply, if it is to move, and shows the board. */
type MatchTask = 'continue' | 'flag' | 'expire' | 'report' | 'discard';

/** Picks each match's next task, with exponential backoff after a failure. */
class TaskScheduler {
  /** Keyed by the match object, so any change resets the backoff, or once the match is over by its outcome object. */
  readonly #attempts = new WeakMap<object, { failures: number; notBefore: number; isOutage?: boolean }>();

  /** `seconds` is how long the member has been on their move. */
  due(match: HostedMatch, seconds: number): MatchTask | undefined {
    const { failures = 0, notBefore = 0, isOutage } = this.#attempts.get(match.outcome ?? match) ?? {};
    if (Date.now() < notBefore) return undefined;
    const isExpired = Date.now() - match.changedAt > EXPIRY_DAYS * DAY_MS;
    if (match.outcome && failures >= MAX_FAILURES && (isExpired || !isOutage)) return 'discard';
    if (match.outcome) return match.isShown ? 'report' : 'continue';
    if (isExpired) return 'expire';
    if (owesReply(match) || !match.isShown) return 'continue';
    return seconds > secondsAllowed(match) ? 'flag' : undefined;
  }

  /** Nothing else is due for the match while `work` runs. */
  async attempt(match: HostedMatch, work: () => Promise<void>): Promise<void> {
    const key = match.outcome ?? match;
    const { failures = 0 } = this.#attempts.get(key) ?? {};
    this.#attempts.set(key, { failures, notBefore: Infinity });
    try {
      await work();
      this.#attempts.delete(key);
    } catch (error) {
      const wait = Math.min(LONGEST_RETRY_MS, FIRST_RETRY_MS * 3 ** failures);
      const isOutage = error instanceof Refusal && OUTAGE.test(error.code);
      this.#attempts.set(key, { failures: failures + 1, notBefore: Date.now() + wait, isOutage });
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

/** Shows a match to its member, `seconds` into their turn. The clock starts when it resolves. */
export type Show = (match: HostedMatch, seconds: number) => Promise<void>;

export type SaveReportMessage = (messageId: string) => Promise<void>;

/** Posts the results of background tasks. After a kill, either method may be called again for the same match. */
export interface MatchOutput {
  show: Show;
  /** Called when the end has been shown. The match is deleted once this resolves. */
  conclude(match: HostedMatch, saveReportMessage: SaveReportMessage): Promise<void>;
}

/** Owns every match under way. Each change is stored, then answered by the opponent, then shown. */
export class MatchHost {
  readonly #members = new Map<string, MemberMatches>();
  readonly #tasks = new TaskScheduler();
  readonly #running = new Set<Promise<void>>();
  readonly #replies = new PQueue();
  #output?: MatchOutput;
  #ticker?: NodeJS.Timeout;
  #isReachable = true;
  #secondsUnheard = () => 0;

  constructor(
    private readonly store: MatchStore,
    private readonly searcher: Searcher,
    private readonly log: Log,
    private readonly extraEngines?: ExtraEngines,
  ) {}

  /** A match with a running clock will be shown again, since the deadline on its board has moved. */
  async load(): Promise<void> {
    const shards = await Promise.all(INDEX_SHARDS.map((shard) => this.store.matchIndex.get(shard)));
    for (const memberId of shards.flatMap((ids) => ids ?? [])) {
      const matches = (await this.store.matches.get(memberId))?.map((match) =>
        !match.outcome && secondsAllowed(match) < Infinity ? { ...match, isShown: false } : match,
      );
      const member = new MemberMatches(memberId, this.store, matches);
      if (matches) this.#members.set(memberId, member);
      else await member.clear();
    }
  }

  /**
   * Starts the background tasks: engine replies, clocks and reports. `secondsUnheard` is how long it is since members
   * were known to be able to reach the bot. Nobody loses on time in those seconds, as they may have to be given back.
   */
  open(output: MatchOutput, secondsUnheard = () => 0): void {
    this.#secondsUnheard = secondsUnheard;
    this.#output = output;
    this.#ticker = setInterval(() => this.#runAllDueTasks(), TICK_MS).unref();
    this.#runAllDueTasks();
  }

  /** Waits for the running tasks. The next start finds the rest in the store. */
  async close(): Promise<void> {
    clearInterval(this.#ticker);
    this.#output = undefined;
    await Promise.all(this.#running);
  }

  /** Every clock stops while members cannot reach the bot, and gets back the seconds that it took to notice. */
  setReachable(isReachable: boolean, secondsUnnoticed = 0): void {
    this.#isReachable = isReachable;
    for (const member of this.#members.values()) member.setReachable(isReachable, secondsUnnoticed);
  }

  /** The member's match under way, and those whose report is owed. */
  matchesOf(memberId: string): readonly HostedMatch[] {
    return this.#members.get(memberId)?.matches ?? [];
  }

  current(memberId: string): HostedMatch | undefined {
    return this.#members.get(memberId)?.current;
  }

  /** Every member's match under way. */
  underWay(): HostedMatch[] {
    return [...this.#members.values()].flatMap(({ current }) => current ?? []);
  }

  /** The member is not charged for the time that `work` takes. */
  withClockStopped(memberId: string, work: () => Promise<void>): Promise<void> {
    const member = this.#members.get(memberId);
    return member ? member.withClockStopped(work).finally(() => this.#runDueTasks(member)) : work();
  }

  /** Starts the match that `make` gives. It replaces any under way, unless `make` refuses. */
  async start(memberId: string, make: (current?: HostedMatch) => Promise<NewHostedMatch>, show: Show): Promise<void> {
    if (!this.#members.has(memberId) && this.#members.size >= MAX_MEMBERS)
      throw new Refusal('too-many-matches', TEXT.match.tooMany);
    const member = this.#members.get(memberId) ?? new MemberMatches(memberId, this.store);
    this.#members.set(memberId, member);
    await member.enqueue(async () => {
      if (member.matches.filter(({ outcome }) => outcome).length >= MAX_REPORTS_OWED) throw reportsOwed();
      const match = revised(await make(member.current));
      await member.put(match, member.current);
      await this.#continue(member, match, show);
    });
  }

  /** Refuses if the match has changed since the member saw it. `seen` may carry new display settings or a new channel. */
  act(seen: HostedMatch, action: Action, show: Show, onStored?: () => void): Promise<void> {
    const { side } = seen.terms;
    const change = (seconds: number) => act(seen, { ...action, side, seconds }, this.#enginesFor(seen));
    return this.#change(seen, change, show, onStored);
  }

  /** Deletes all of a member's matches, with no report. */
  async forget(memberId: string): Promise<void> {
    const member = this.#members.get(memberId);
    await member?.enqueue(() => member.clear());
  }

  async #change(
    seen: HostedMatch,
    change: (seconds: number) => Promise<HostedMatch> | HostedMatch,
    show: Show,
    onStored?: () => void,
  ) {
    const member = this.#members.get(seen.memberId);
    if (!member) throw outOfDate();
    await member.enqueue(async () => {
      await yieldToEventLoop();
      if (member.current?.id !== seen.id || member.current.revision !== seen.revision) throw outOfDate();
      const match = revised(await change(member.seconds));
      await member.put(match);
      onStored?.();
      await this.#continue(member, match, show);
    });
  }

  async #continue(member: MemberMatches, stored: HostedMatch, show: Show): Promise<void> {
    let match = stored;
    if (owesReply(match)) {
      this.#replies.concurrency = REPLIES_PER_ENGINE * Math.max(2, this.searcher.size ?? 1);
      const search = () => yieldToEventLoop().then(() => reply(stored, this.#enginesFor(stored)));
      match = revised(await this.#replies.add(search, { throwOnTimeout: true }));
      await member.put(match);
    }
    await show(match, member.seconds);
    await member.put({ ...match, isShown: true });
  }

  #enginesFor({ memberId }: HostedMatch): Engines {
    const signal = AbortSignal.timeout(SEARCH_DEADLINE_MS);
    return {
      searcher: this.searcher,
      extraEngines: this.extraEngines,
      ticket: { owner: memberId, priority: 'match', signal },
    };
  }

  #runAllDueTasks(): void {
    for (const member of this.#members.values()) this.#runDueTasks(member);
  }

  #runDueTasks(member: MemberMatches): void {
    const output = this.#output;
    if (!output || !this.#isReachable || member.isWaiting) return;
    // This entry may already have been deleted, and replaced by one for a new match.
    if (member.matches.length === 0 && this.#members.get(member.memberId) === member)
      this.#members.delete(member.memberId);
    for (const match of member.matches) {
      const task = this.#tasks.due(match, member.seconds - this.#secondsUnheard());
      if (!task) continue;
      const running: Promise<void> = this.#tasks
        .attempt(match, () => this.#runTask(task, member, match, output))
        .catch((error) => this.log.warn({ error, task }, 'a match is held up, and will be tried again'))
        .finally(() => this.#running.delete(running));
      this.#running.add(running);
    }
  }

  async #runTask(task: MatchTask, member: MemberMatches, match: HostedMatch, output: MatchOutput): Promise<void> {
    if (task === 'flag') return this.#change(match, () => loseOnTime(match), output.show);
    if (task === 'expire') return this.#change(match, () => abandonMatch(match), output.show);
    if (task === 'continue') return member.enqueue(() => this.#continue(member, match, output.show));
    // The member may be forgotten during the report. Writing then would restore the match, or overwrite their next one.
    const unlessForgotten = (write: () => Promise<void>) =>
      member.enqueue(async () => (member.matches.some(({ id }) => id === match.id) ? write() : undefined));
    const save: SaveReportMessage = (reportMessageId) =>
      unlessForgotten(() => member.put({ ...match, reportMessageId }));
    if (task === 'report') await output.conclude(match, save);
    await unlessForgotten(() => member.remove(match));
  }
}
