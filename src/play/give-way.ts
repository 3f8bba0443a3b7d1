import { setImmediate } from 'node:timers/promises';

let last = Promise.resolve();

/**
 * Comes before some milliseconds of unbroken work. Each caller goes on in its own turn of the event loop, so a new
 * interaction is acknowledged between two of them, however many are waiting.
 */
export function giveWay(): Promise<void> {
  last = last.then(() => setImmediate());
  return last;
}
