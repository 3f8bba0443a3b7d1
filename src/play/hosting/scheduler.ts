import { Refusal } from '../../shared/refusal.ts';
import { DAY_MS } from '../../shared/time.ts';
import { owesReply, secondsAllowed } from '../match/match.ts';
import type { Hosted } from './hosted-match.ts';

export const EXPIRY_DAYS = 7;
const FIRST_RETRY_MS = 10_000;
const LONGEST_RETRY_MS = 60 * 60 * 1000;
/** About an hour of retries. After that a finished match is dropped, since its channel may be gone. */
const MAX_FAILURES = 6;
/** Temporary failures, which are retried until the match expires. */
const OUTAGE = /^(no-worker|engines-.+|.+-too-slow|redis-.+|store-unwritable|queue-full|too-many-reports)$/;

/** Background work on a match. `continue` makes the engine's reply, if it is to move, and shows the board. */
export type MatchTask = 'continue' | 'flag' | 'expire' | 'report' | 'discard';

/** Picks each match's next task, with exponential backoff after a failure. */
export class TaskScheduler {
  /** Keyed by the match object, so any change resets the backoff, or once the match is over by its outcome object. */
  readonly #attempts = new WeakMap<object, { failures: number; notBefore: number; isOutage?: boolean }>();
  /** Every match is looked at each second, and adding up its times would be most of that work. */
  readonly #allowances = new WeakMap<Hosted, number>();

  /** `seconds` is how long the member has been on their move. */
  due(match: Hosted, seconds: number): MatchTask | undefined {
    const { failures = 0, notBefore = 0, isOutage } = this.#attempts.get(match.outcome ?? match) ?? {};
    if (Date.now() < notBefore) return undefined;
    const isExpired = Date.now() - match.changedAt > EXPIRY_DAYS * DAY_MS;
    if (match.outcome && failures >= MAX_FAILURES && (isExpired || !isOutage)) return 'discard';
    if (match.outcome) return match.isShown ? 'report' : 'continue';
    if (isExpired) return 'expire';
    if (owesReply(match) || !match.isShown) return 'continue';
    const allowed = this.#allowances.get(match) ?? secondsAllowed(match);
    this.#allowances.set(match, allowed);
    return seconds > allowed ? 'flag' : undefined;
  }

  /** Nothing else is due for the match while `work` runs. */
  async attempt(match: Hosted, work: () => Promise<void>): Promise<void> {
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
