import PQueue from 'p-queue';
import { TEXT } from '../../locales/index.ts';
import type { Log } from '../../shared/log.ts';
import { Refusal } from '../../shared/refusal.ts';
import { yieldToEventLoop } from '../../shared/time.ts';
import type { Searcher } from '../../usi/search.ts';
import { type Match, owesReply } from '../match/match.ts';
import { type Action, act, type Engines, outOfDate, reply, reportsOwed } from '../match/turns.ts';
import type { ExtraEngines } from '../opponents/opponent.ts';
import { BaseHost, type Show } from './base-host.ts';
import { ChallengeHost, type ChallengeStore } from './challenge-host.ts';
import { seatOf, sideOfMember } from './challenge-match.ts';
import { type HostedMatch, revised, type Unhosted } from './hosted-match.ts';
import type { MatchSlot, SlotStore } from './match-slot.ts';
import { isChallenge, type Playing } from './playing.ts';

const MAX_MEMBERS = 5000;
const MAX_REPORTS_OWED = 3;
/** Opponents do some of their work on this thread, so only enough replies run to keep the engines busy. */
const REPLIES_PER_ENGINE = 4;
const SEARCH_DEADLINE_MS = 5 * 60 * 1000;

/**
 * Owns every match under way: those against the bot itself, and those between members through `challenges`.
 * Each change is stored, then answered by the opponent, then shown.
 */
export class MatchHost extends BaseHost<HostedMatch> {
  /** It is loaded, paused and closed with this host, but opened with an output of its own. */
  readonly challenges: ChallengeHost;
  readonly #replies = new PQueue();

  constructor(
    store: SlotStore<HostedMatch> & ChallengeStore,
    private readonly searcher: Searcher,
    log: Log,
    private readonly extraEngines?: ExtraEngines,
  ) {
    super(store, log);
    this.challenges = new ChallengeHost(store, log);
  }

  override async load(): Promise<void> {
    await Promise.all([super.load(), this.challenges.load()]);
  }

  override async close(): Promise<void> {
    await Promise.all([super.close(), this.challenges.close()]);
  }

  override setReachable(isReachable: boolean, secondsUnnoticed = 0): void {
    super.setReachable(isReachable, secondsUnnoticed);
    this.challenges.setReachable(isReachable, secondsUnnoticed);
  }

  /** The member's match against the bot, and those whose report is owed. */
  matchesOf(memberId: string): readonly HostedMatch[] {
    return this.slots.get(memberId)?.matches ?? [];
  }

  /** The member's match against the bot. */
  current(memberId: string): HostedMatch | undefined {
    return this.slots.get(memberId)?.current;
  }

  /** All that the member is playing, against the bot and against members. */
  playing(memberId: string): Playing[] {
    const current = this.current(memberId);
    return [...(current ? [current] : []), ...this.challenges.seatsOf(memberId)];
  }

  /** One of the member's matches, of either kind. It may be over, with its report still owed. */
  find(memberId: string, id: string): Playing | undefined {
    const challenge = this.challenges.get(id);
    const side = challenge && sideOfMember(challenge, memberId);
    return challenge && side ? seatOf(challenge, side) : this.matchesOf(memberId).find((match) => match.id === id);
  }

  clockOf(match: Playing): { seconds: number; isRunning: boolean } {
    return isChallenge(match) ? this.challenges.clockAt(match.id) : this.clockAt(match.memberId);
  }

  nextChange(match: Playing, signal: AbortSignal): Promise<void> {
    return isChallenge(match)
      ? this.challenges.nextChangeAt(match.id, signal)
      : this.nextChangeAt(match.memberId, signal);
  }

  /** Every match under way, of both kinds. */
  underWay(): Match[] {
    return [...[...this.slots.values()].flatMap(({ current }) => current ?? []), ...this.challenges.underWay()];
  }

  /** The member is not charged, in their match against the bot, for the time that `work` takes. */
  withClockStopped(memberId: string, work: () => Promise<void>): Promise<void> {
    const slot = this.slots.get(memberId);
    return slot ? slot.withClockStopped(work).finally(() => this.runDueTasks(slot)) : work();
  }

  /** Starts the match that `make` gives. It replaces any under way, unless `make` refuses. */
  async start(
    memberId: string,
    make: (current?: HostedMatch) => Promise<Unhosted<HostedMatch>>,
    show: Show<HostedMatch>,
  ): Promise<void> {
    if (!this.slots.has(memberId) && this.slots.size >= MAX_MEMBERS)
      throw new Refusal('too-many-matches', TEXT.match.tooMany);
    const slot = this.slotFor(memberId);
    await slot.enqueue(async () => {
      if (slot.matches.filter(({ outcome }) => outcome).length >= MAX_REPORTS_OWED) throw reportsOwed();
      const match = revised(await make(slot.current));
      await slot.put(match, slot.current);
      await this.continue(slot, match, show);
    });
  }

  /** Refuses if the match has changed since the member saw it. `seen` may carry new display settings or a new channel. */
  act(seen: HostedMatch, action: Action, show: Show<HostedMatch>, onStored?: () => void): Promise<void> {
    const change = async ({ revision }: HostedMatch, seconds: number) => {
      if (revision !== seen.revision) throw outOfDate();
      return revised(await act(seen, { ...action, side: seen.terms.side, seconds }, this.#enginesFor(seen)));
    };
    return this.change(this.slots.get(seen.memberId), seen.id, change, show, onStored);
  }

  /** Deletes all of a member's matches against the bot, with no report. */
  async forget(memberId: string): Promise<void> {
    const slot = this.slots.get(memberId);
    await slot?.enqueue(() => slot.clear());
  }

  protected override async continue(slot: MatchSlot<HostedMatch>, stored: HostedMatch, show: Show<HostedMatch>) {
    let match = stored;
    if (owesReply(match)) {
      this.#replies.concurrency = REPLIES_PER_ENGINE * Math.max(2, this.searcher.size ?? 1);
      const search = () => yieldToEventLoop().then(() => reply(stored, this.#enginesFor(stored)));
      match = revised(await this.#replies.add(search, { throwOnTimeout: true }));
      await slot.put(match);
    }
    await super.continue(slot, match, show);
  }

  #enginesFor({ memberId }: HostedMatch): Engines {
    const signal = AbortSignal.timeout(SEARCH_DEADLINE_MS);
    return {
      searcher: this.searcher,
      extraEngines: this.extraEngines,
      ticket: { owner: memberId, priority: 'match', signal },
    };
  }
}
