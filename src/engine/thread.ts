// Both ends of the thread that the built-in engine searches on. This file is also that thread's entry point.
import { on, once } from 'node:events';
import { join } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { parentPort, Worker, workerData } from 'node:worker_threads';
import { PACKAGE_ROOT } from '../shared/package.ts';
import { type MateAnswer, MateSolver, type MateTask } from './mate.ts';
import { Engine, type SearchOutput, type Task } from './search.ts';

export type OnOutput = (output: SearchOutput) => void;

type Job = { search: Task } | { mate: MateTask };

/** Searches on a thread of its own, in the order asked, so that the process can still read `stop`. */
export class SearchThread {
  private readonly stop = new Int32Array(new SharedArrayBuffer(4));
  private readonly worker: Worker;
  private last: Promise<unknown>;
  readonly ready: Promise<unknown>;

  constructor() {
    // The module is small. Optimising it all at once saves the first searches from running at half speed.
    setFlagsFromString('--no-liftoff');
    setFlagsFromString('--no-wasm-lazy-compilation');
    this.worker = new Worker(join(PACKAGE_ROOT, 'dist', 'engine', 'thread.js'), {
      workerData: { stopFlag: this.stop },
      resourceLimits: { maxYoungGenerationSizeMb: 4 },
    });
    this.ready = once(this.worker, 'message');
    this.last = this.ready;
  }

  /** An abort ends the search with the best found so far. */
  think(task: Task, signal: AbortSignal, onProgress?: OnOutput): Promise<SearchOutput> {
    return this.enqueue({ search: task }, signal, onProgress);
  }

  solveMate(task: MateTask, signal: AbortSignal): Promise<MateAnswer> {
    return this.enqueue({ mate: task }, signal);
  }

  async close(): Promise<void> {
    await this.worker.terminate();
  }

  private enqueue<Output>(job: Job, signal: AbortSignal, onProgress?: OnOutput): Promise<Output> {
    const output = this.last.then(() => this.run<Output>(job, signal, onProgress));
    this.last = output;
    return output;
  }

  private async run<Output>(job: Job, signal: AbortSignal, onProgress?: OnOutput): Promise<Output> {
    const followSignal = (): void => void Atomics.store(this.stop, 0, Number(signal.aborted));
    followSignal();
    signal.addEventListener('abort', followSignal);
    try {
      this.worker.postMessage(job);
      for await (const [{ output, isFinal }] of on(this.worker, 'message', { close: ['exit'] })) {
        if (isFinal) return output;
        onProgress?.(output);
      }
      throw new Error('The search thread has ended.');
    } finally {
      signal.removeEventListener('abort', followSignal);
    }
  }
}

if (workerData?.stopFlag) {
  const stop: Int32Array = workerData.stopFlag;
  const isInterrupted = () => Atomics.load(stop, 0) !== 0;
  const engine = new Engine(isInterrupted);
  const solver = new MateSolver(isInterrupted);
  const onProgress: OnOutput = (output) => parentPort?.postMessage({ output, isFinal: false });
  parentPort?.on('message', (job: Job) => {
    const output = 'mate' in job ? solver.solve(job.mate) : engine.think(job.search, onProgress);
    parentPort?.postMessage({ output, isFinal: true });
  });
  parentPort?.postMessage('ready');
}
