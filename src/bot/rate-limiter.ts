import { TEXT } from '../locales/index.ts';
import { Refusal } from '../shared/refusal.ts';
import { TokenBucket } from '../shared/token-bucket.ts';

/** A move by menus is up to three requests, and a fast game has a move every second or two. */
const PLAY_FACTOR = 10;

/** Limits the requests of each member and of each server. It keeps nothing outside this process's memory. */
export class RateLimiter {
  readonly #members: TokenBucket;
  readonly #servers: TokenBucket;
  readonly #players: TokenBucket;

  constructor(
    { memberRate, serverRate }: { memberRate: number; serverRate: number },
    private readonly clock = () => performance.now(),
  ) {
    this.#members = new TokenBucket(memberRate);
    this.#servers = new TokenBucket(serverRate);
    this.#players = new TokenBucket(memberRate * PLAY_FACTOR);
  }

  /** Counts a request, or refuses it with the wait. A refused one is not counted, so it costs the server nothing. */
  admit(memberId: string, guildId: string | null): void {
    const now = this.clock();
    const ownWait = this.#members.waitSeconds(memberId, now);
    const serverWait = guildId === null ? 0 : this.#servers.waitSeconds(guildId, now);
    if (serverWait > Math.max(ownWait, 0)) throw new Refusal('server-rate', TEXT.bot.serverTooFast(serverWait));
    if (ownWait > 0) throw new Refusal('member-rate', TEXT.bot.memberTooFast(ownWait));
    this.#members.spend(memberId, now);
    if (guildId !== null) this.#servers.spend(guildId, now);
  }

  /** Moves have their own limit and ignore the server's, so that others' requests cannot make a member lose on time. */
  admitPlay(memberId: string): void {
    const wait = this.#players.take(memberId, this.clock());
    if (wait > 0) throw new Refusal('member-rate', TEXT.bot.memberTooFast(wait));
  }
}
