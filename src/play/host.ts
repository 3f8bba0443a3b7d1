import PQueue from 'p-queue';
import type { Log } from '../log.ts';
import type { Searcher } from '../usi/search.ts';
import { type Chore, Chores } from './chores.ts';
import { giveWay } from './give-way.ts';
import { type HostedMatch, type NewHostedMatch, revised } from './hosted-match.ts';
import { abandonMatch, loseMatch, owesReply, secondsAllowed } from './match.ts';
import type { Lineup } from './opponents/opponent.ts';
import { outOfDate, reportsOwed, tooManyMatches } from './refusals.ts';
import { INDEX_SHARDS, type MatchStore, Seat } from './seat.ts';
import { type Action, act, type Engines, reply } from './turns.ts';

const MAX_MEMBERS = 5000;
const MAX_REPORTS_OWED = 3;
/** Opponents do some of their work on this thread, which must stay free to acknowledge interactions. */
const REPLIES_AT_ONCE = 8;
const SEARCH_DEADLINE_MS = 5 * 60 * 1000;
const TICK_MS = 1000;

/** Shows a match to its member, `seconds` into their turn. The clock runs from when it settles. */
export type Show = (match: HostedMatch, seconds: number) => Promise<void>;

/** Where the bot speaks when no member has just asked. After a kill, either may be called again for the same match. */
export interface Stage {
  show: Show;
  /** Called when the end has been shown. The match is deleted once this settles. */
  conclude(match: HostedMatch): Promise<void>;
}

/** Owns every match under way. Each change is stored, then answered by the opponent, then shown. */
export class MatchHost {
  readonly #seats = new Map<string, Seat>();
  readonly #chores = new Chores();
  readonly #running = new Set<Promise<void>>();
  readonly #replies = new PQueue({ concurrency: REPLIES_AT_ONCE });
  #stage?: Stage;
  #ticker?: NodeJS.Timeout;
  #isReachable = true;

  constructor(
    private readonly store: MatchStore,
    private readonly searcher: Searcher,
    private readonly log: Log,
    private readonly lineup?: Lineup,
  ) {}

  /** Takes up the stored matches. One with a running clock is shown again, since the deadline on its board has moved. */
  async load(): Promise<void> {
    const shards = await Promise.all(INDEX_SHARDS.map((shard) => this.store.matchIndex.get(shard)));
    for (const memberId of shards.flatMap((ids) => ids ?? [])) {
      const matches = (await this.store.matches.get(memberId))?.map((match) =>
        !match.outcome && secondsAllowed(match) < Infinity ? { ...match, isShown: false } : match,
      );
      const seat = new Seat(memberId, this.store, matches);
      if (matches) this.#seats.set(memberId, seat);
      else await seat.clear();
    }
  }

  /** From now on the host makes the replies that it owes, watches the clocks and posts the reports. */
  open(stage: Stage): void {
    this.#stage = stage;
    this.#ticker = setInterval(() => this.#tendAll(), TICK_MS).unref();
    this.#tendAll();
  }

  /** Settles when the chores in hand are over. What is still owed stays in the store. */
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
    const seat = this.#seats.get(memberId) ?? new Seat(memberId, this.store);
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
    change: (seat: Seat) => Promise<HostedMatch> | HostedMatch,
    show: Show,
    onStored?: () => void,
  ) {
    const seat = this.#seats.get(seen.memberId);
    if (!seat) throw outOfDate();
    await seat.inTurn(async () => {
      await giveWay();
      if (seat.current?.id !== seen.id || seat.current.revision !== seen.revision) throw outOfDate();
      const match = revised(await change(seat));
      await seat.put(match);
      onStored?.();
      await this.#continue(seat, match, show);
    });
  }

  async #continue(seat: Seat, stored: HostedMatch, show: Show): Promise<void> {
    let match = stored;
    if (owesReply(match)) {
      const think = () => giveWay().then(() => reply(stored, this.#enginesFor(stored)));
      match = revised(await this.#replies.add(think, { throwOnTimeout: true }));
      await seat.put(match);
    }
    await show(match, seat.seconds);
    await seat.put({ ...match, isShown: true });
  }

  #enginesFor({ memberId }: HostedMatch): Engines {
    const signal = AbortSignal.timeout(SEARCH_DEADLINE_MS);
    return { searcher: this.searcher, lineup: this.lineup, ticket: { owner: memberId, priority: 'match', signal } };
  }

  #tendAll(): void {
    for (const seat of this.#seats.values()) this.#tend(seat);
  }

  #tend(seat: Seat): void {
    const stage = this.#stage;
    if (!stage || !this.#isReachable || seat.isWaiting) return;
    if (seat.matches.length === 0) this.#seats.delete(seat.memberId);
    for (const match of seat.matches) {
      const chore = this.#chores.due(match, seat.seconds);
      if (!chore) continue;
      const running: Promise<void> = this.#chores
        .attempt(match, () => this.#do(chore, seat, match, stage))
        .catch((error) => this.log.warn({ error, chore }, 'a match is held up, and will be tried again'))
        .finally(() => this.#running.delete(running));
      this.#running.add(running);
    }
  }

  async #do(chore: Chore, seat: Seat, match: HostedMatch, stage: Stage): Promise<void> {
    if (chore === 'flag') return this.#change(match, () => loseMatch(match, 'time'), stage.show);
    if (chore === 'expire') return this.#change(match, () => abandonMatch(match), stage.show);
    if (chore === 'continue') return seat.inTurn(() => this.#continue(seat, match, stage.show));
    if (chore === 'report') await stage.conclude(match);
    await seat.inTurn(() => seat.remove(match));
  }
}
