import { setImmediate } from 'node:timers/promises';

export const DAY_MS = 24 * 60 * 60 * 1000;
export const WEEK_MS = 7 * DAY_MS;

interface Deadline {
  milliseconds: number;
  /** What to throw when the time is up. */
  late: () => Error;
  /** Any of these ends the wait early, with its own reason. */
  signals: (AbortSignal | undefined)[];
}

/**
 * Waits for `work` no longer than the deadline, whether or not it obeys its signal. That signal also fires once the
 * work has settled, so whatever is tied to it is always released.
 */
export async function within<T>(deadline: Deadline, work: (signal: AbortSignal) => Promise<T>): Promise<T> {
  // Not AbortSignal.any: on Node 20 it leaks through a long-lived signal, and can lose a timeout to garbage collection.
  const controller = new AbortController();
  const { signal } = controller;
  for (const outer of deadline.signals) outer?.throwIfAborted();
  const listeners = deadline.signals.map((outer) => {
    const abort = () => controller.abort(outer?.reason);
    outer?.addEventListener('abort', abort);
    return () => outer?.removeEventListener('abort', abort);
  });
  const timer = setTimeout(() => controller.abort(deadline.late()), deadline.milliseconds);
  try {
    return await new Promise<T>((resolve, reject) => {
      signal.addEventListener('abort', () => reject(signal.reason));
      work(signal).then(resolve, reject);
    });
  } finally {
    clearTimeout(timer);
    for (const remove of listeners) remove();
    controller.abort();
  }
}

let last = Promise.resolve();

/**
 * Await this before work that blocks for some milliseconds. Each caller resumes in its own turn of the event loop,
 * so a new interaction can be acknowledged between any two of them.
 */
export function yieldToEventLoop(): Promise<void> {
  last = last.then(() => setImmediate());
  return last;
}
