import { TEXT } from '../../locales/index.ts';
import type { Log } from '../../shared/log.ts';
import { Refusal } from '../../shared/refusal.ts';
import { secondsAllowed } from '../match/match.ts';
import { isCorrespondence } from '../match/terms.ts';
import { outOfDate } from '../match/turns.ts';
import { BaseHost, type Show } from './base-host.ts';
import {
  actInChallenge,
  type ChallengeAction,
  type ChallengeMatch,
  expireChallenge,
  memberIdsIn,
  type Seat,
  seatOf,
  sideOfMember,
  withoutPlayer,
} from './challenge-match.ts';
import { revised, type Unhosted } from './hosted-match.ts';
import type { MatchSlot, StoredValues } from './match-slot.ts';
import { offerGone } from './offers.ts';

const MAX_CHALLENGES_PER_MEMBER = 10;
const MAX_MATCHES = 5000;
/** What a restart leaves at least of a correspondence move's time, since nobody could move while the bot was stopped. */
const RESTART_GRACE_MS = 60 * 60 * 1000;
/** These mean the same in any position, so a move that arrives at the same moment does not outdate them. */
const IN_ANY_POSITION: readonly ChallengeAction['kind'][] = ['resign', 'abort', 'board'];

export const tooManyChallenges = () =>
  new Refusal('too-many-challenges', TEXT.challenge.tooManyMatches(MAX_CHALLENGES_PER_MEMBER));

export interface ChallengeStore {
  /** By the match's id, a list of that one match. */
  challenges: StoredValues<ChallengeMatch[]>;
  challengeIndex: StoredValues<string[]>;
}

/** Owns the matches between members. Each is stored once, and both players' actions go through its one queue. */
export class ChallengeHost extends BaseHost<ChallengeMatch> {
  /** The ids of each member's matches, with those that are being started. */
  readonly #idsByMember = new Map<string, Set<string>>();
  readonly #membersById = new Map<string, string[]>();

  constructor({ challenges, challengeIndex }: ChallengeStore, log: Log) {
    super({ matches: challenges, matchIndex: challengeIndex }, log);
  }

  override async load(): Promise<void> {
    await super.load();
    for (const { key, matches } of this.slots.values()) this.#list(key, matches.flatMap(memberIdsIn));
  }

  /** It may be over, with its report still owed. */
  get(id: string): ChallengeMatch | undefined {
    return this.slots.get(id)?.matches[0];
  }

  underWay(): ChallengeMatch[] {
    return [...this.slots.values()].flatMap(({ current }) => current ?? []);
  }

  /** The member's matches under way. */
  seatsOf(memberId: string): Seat[] {
    return this.#slotsOf(memberId).flatMap(({ current }) => {
      const side = current && sideOfMember(current, memberId);
      return side ? seatOf(current, side) : [];
    });
  }

  /** Whether the member may begin another match. */
  hasRoom(memberId: string, exceptId?: string): boolean {
    const counts = ({ key, current, matches, isWaiting }: MatchSlot<ChallengeMatch>) =>
      key !== exceptId && (current !== undefined || (matches.length === 0 && isWaiting));
    return this.#slotsOf(memberId).filter(counts).length < MAX_CHALLENGES_PER_MEMBER;
  }

  /** Starts a match, once `prepare` has given its channel. Of several calls with one match id, only one succeeds. */
  async start(
    match: Omit<Unhosted<ChallengeMatch>, 'channelId'>,
    prepare: () => Promise<string>,
    show: Show<ChallengeMatch>,
  ): Promise<void> {
    if (this.slots.size >= MAX_MATCHES) throw new Refusal('too-many-matches', TEXT.match.tooMany);
    const slot = this.slotFor(match.id);
    await slot.enqueue(async () => {
      if (slot.matches.length > 0) throw offerGone();
      const memberIds = memberIdsIn(match);
      if (!memberIds.every((memberId) => this.hasRoom(memberId, match.id))) throw tooManyChallenges();
      this.#list(match.id, memberIds);
      const started = revised({ ...match, channelId: await prepare() });
      await slot.put(started);
      await this.continue(slot, started, show);
    });
  }

  /** Refuses if the position has changed since the player saw it. `seen` may carry their new display settings. */
  act(seen: Seat, action: ChallengeAction, show: Show<ChallengeMatch>, onStored?: () => void): Promise<void> {
    const { id, side, language, notation, pieces } = seen;
    const change = (current: ChallengeMatch, seconds: number) => {
      if (current.revision !== seen.revision && !IN_ANY_POSITION.includes(action.kind)) throw outOfDate();
      const readers = { ...current.readers, [side]: { language, notation, pieces } };
      return actInChallenge({ ...current, readers }, side, action, seconds);
    };
    return this.change(this.slots.get(id), id, change, show, onStored);
  }

  /** Takes a member out of their matches. Each opponent is then shown the end, and gets the report. */
  async forget(memberId: string): Promise<void> {
    for (const slot of this.#slotsOf(memberId)) {
      await slot.enqueue(async () => {
        const [match] = slot.matches;
        const side = match && sideOfMember(match, memberId);
        if (!side) return;
        const rest = withoutPlayer(match, side);
        await (memberIdsIn(rest).length > 0 ? slot.put(rest) : slot.clear());
        this.#list(slot.key, memberIdsIn(rest));
      });
    }
  }

  /** Deletes a server's matches, with no report. */
  async forgetServer(guildId: string): Promise<void> {
    for (const slot of [...this.slots.values()]) {
      if (slot.matches[0]?.guildId === guildId) await slot.enqueue(() => slot.clear());
    }
  }

  protected override resumed(match: ChallengeMatch): ChallengeMatch {
    if (!isCorrespondence(match.black.clock)) return super.resumed(match);
    const changedAt = Date.now() + RESTART_GRACE_MS - 1000 * secondsAllowed(match);
    return changedAt > match.changedAt ? { ...match, changedAt, isShown: false } : match;
  }

  protected override expired(match: ChallengeMatch): ChallengeMatch {
    return expireChallenge(match);
  }

  /** A correspondence move is timed from the stored time of the last change, so its deadline survives a restart. */
  protected override secondsOf({ current, seconds }: MatchSlot<ChallengeMatch>): number {
    if (!current || !isCorrespondence(current.black.clock)) return seconds;
    return Math.max(0, Math.floor((Date.now() - current.changedAt) / 1000));
  }

  protected override drop(slot: MatchSlot<ChallengeMatch>): void {
    super.drop(slot);
    this.#list(slot.key, []);
  }

  #slotsOf(memberId: string): MatchSlot<ChallengeMatch>[] {
    return [...(this.#idsByMember.get(memberId) ?? [])].flatMap((id) => this.slots.get(id) ?? []);
  }

  /** Lists a match under these members, and under no others. */
  #list(id: string, memberIds: string[]): void {
    for (const memberId of this.#membersById.get(id) ?? []) {
      const ids = this.#idsByMember.get(memberId);
      ids?.delete(id);
      if (ids?.size === 0) this.#idsByMember.delete(memberId);
    }
    for (const memberId of memberIds) this.#idsByMember.set(memberId, new Set(this.#idsByMember.get(memberId)).add(id));
    if (memberIds.length > 0) this.#membersById.set(id, memberIds);
    else this.#membersById.delete(id);
  }
}
