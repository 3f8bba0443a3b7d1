import { on, once } from 'node:events';
import { join } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { Worker } from 'node:worker_threads';
import { PACKAGE_ROOT } from '../shared/package.ts';
import type { SearchOutput, Task } from './search.ts';

/** Searches on a thread of its own, in the order asked, so that the process still hears `stop`. */
export class SearchThread {
  private readonly stop = new Int32Array(new SharedArrayBuffer(4));
  private readonly worker: Worker;
  private last: Promise<unknown>;
  readonly ready: Promise<unknown>;

  constructor() {
    // The module is small. Optimising it all at once saves the first searches from running at half speed.
    setFlagsFromString('--no-liftoff');
    setFlagsFromString('--no-wasm-lazy-compilation');
    this.worker = new Worker(join(PACKAGE_ROOT, 'dist', 'engine', 'thread-main.js'), {
      workerData: this.stop.buffer,
      resourceLimits: { maxYoungGenerationSizeMb: 4 },
    });
    this.ready = once(this.worker, 'message');
    this.last = this.ready;
  }

  /** An abort ends the search with the best found so far. */
  think(task: Task, signal: AbortSignal, onProgress?: (thought: SearchOutput) => void): Promise<SearchOutput> {
    const thought = this.last.then(() => this.run(task, signal, onProgress));
    this.last = thought;
    return thought;
  }

  private async run(
    task: Task,
    signal: AbortSignal,
    onProgress?: (thought: SearchOutput) => void,
  ): Promise<SearchOutput> {
    const followSignal = (): void => void Atomics.store(this.stop, 0, Number(signal.aborted));
    followSignal();
    signal.addEventListener('abort', followSignal);
    try {
      this.worker.postMessage(task);
      for await (const [{ thought, isFinal }] of on(this.worker, 'message', { close: ['exit'] })) {
        if (isFinal) return thought;
        onProgress?.(thought);
      }
      throw new Error('The search thread has ended.');
    } finally {
      signal.removeEventListener('abort', followSignal);
    }
  }

  async close(): Promise<void> {
    await this.worker.terminate();
  }
}
