import { LRUCache } from 'lru-cache';
import { TEXT } from '../locales/index.ts';
import { Refusal } from '../shared/refusal.ts';

const MINUTE_MS = 60_000;
/** A move by menus is up to three requests, and a fast game has a move every second or two. */
const PLAY_FACTOR = 10;
/** Past this, whoever was seen longest ago starts afresh. */
const MAX_REMEMBERED = 50_000;

/** A minute's worth of requests may come at once, and the allowance grows back evenly. */
class Allowance {
  /** For each id, when its allowance will be whole again. */
  readonly #wholeAt = new LRUCache<string, number>({ maxSize: MAX_REMEMBERED, sizeCalculation: () => 1 });
  readonly #costMs: number;

  constructor(perMinute: number) {
    this.#costMs = MINUTE_MS / perMinute;
  }

  /** Until the next request would be let in. */
  waitSeconds(id: string, now: number): number {
    return Math.ceil(Math.round(this.#after(id, now) - now - MINUTE_MS) / 1000);
  }

  spend(id: string, now: number): void {
    this.#wholeAt.set(id, this.#after(id, now));
  }

  #after(id: string, now: number): number {
    return Math.max(this.#wholeAt.get(id) ?? now, now) + this.#costMs;
  }
}

/** Limits the requests of each member and of each server. It keeps nothing outside this process's memory. */
export class RateLimiter {
  readonly #members: Allowance;
  readonly #servers: Allowance;
  readonly #players: Allowance;

  constructor(
    { memberRate, serverRate }: { memberRate: number; serverRate: number },
    private readonly clock = () => performance.now(),
  ) {
    this.#members = new Allowance(memberRate);
    this.#servers = new Allowance(serverRate);
    this.#players = new Allowance(memberRate * PLAY_FACTOR);
  }

  /** Counts a request, or refuses it with the wait. A refused one is not counted, so it costs the server nothing. */
  admit(memberId: string, guildId: string | null): void {
    const now = this.clock();
    const ownWait = this.#members.waitSeconds(memberId, now);
    const serverWait = guildId === null ? 0 : this.#servers.waitSeconds(guildId, now);
    if (ownWait > 0 || serverWait > 0) throw ownWait >= serverWait ? tooFast(ownWait) : serverTooFast(serverWait);
    this.#members.spend(memberId, now);
    if (guildId !== null) this.#servers.spend(guildId, now);
  }

  /** Play has an allowance of its own, and none of the server's, so that no flood can cost a member their clock. */
  admitPlay(memberId: string): void {
    const now = this.clock();
    const wait = this.#players.waitSeconds(memberId, now);
    if (wait > 0) throw tooFast(wait);
    this.#players.spend(memberId, now);
  }
}

const tooFast = (seconds: number) => new Refusal('member-rate', TEXT.bot.memberTooFast(seconds));

const serverTooFast = (seconds: number) => new Refusal('server-rate', TEXT.bot.serverTooFast(seconds));
