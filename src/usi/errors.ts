import { TEXT } from '../locales/index.ts';
import { Refusal } from '../shared/refusal.ts';

/** An engine crashed, hung or printed nonsense, and a new process may do better. Its message completes "it …". */
export class EngineFault extends Error {
  override readonly name = 'EngineFault';
}

export const queueFull = () => new Refusal('engines-busy', TEXT.engines.busy);

export const poolClosed = () => new Refusal('engines-closed', TEXT.engines.closed);

/** `otherWorkers` are alive, but run another engine or version. */
export const noWorker = (otherWorkers: number) =>
  new Refusal('no-worker', otherWorkers > 0 ? TEXT.workers.noneAlike : TEXT.workers.none);
