import { Refusal } from '../refusal.ts';
import type { HostedMatch } from './hosted-match.ts';
import { owesReply, secondsAllowed } from './match.ts';

export const EXPIRY_DAYS = 7;
const EXPIRY_MS = EXPIRY_DAYS * 24 * 60 * 60 * 1000;
const FIRST_RETRY_MS = 10_000;
const LONGEST_RETRY_MS = 60 * 60 * 1000;
/** About an hour's worth. A finished match whose channel has gone cannot be kept for ever. */
const MAX_FAILURES = 6;
/** These pass, so a finished match waits them out for as long as any match is kept. */
const OUTAGE = /^(no-worker|engines-.+|.+-too-slow|redis-.+|store-unwritable|queue-full|too-many-reports)$/;

/** What the bot must do for a match with nobody asking. To `continue` is to make any reply owed and show the board. */
export type Chore = 'continue' | 'flag' | 'expire' | 'report' | 'discard';

/** Knows what each match needs next, and waits longer each time that it fails. */
export class Chores {
  /** A match is a new object after any change, which gives it a fresh start. */
  readonly #attempts = new WeakMap<HostedMatch, { failures: number; notBefore: number; isOutage?: boolean }>();

  /** `seconds` is how long the member has been on their move. */
  due(match: HostedMatch, seconds: number): Chore | undefined {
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
