// The other end of SearchThread.
import { parentPort, workerData } from 'node:worker_threads';
import { Engine, type Task } from './search.ts';

const stop = new Int32Array(workerData as SharedArrayBuffer);
const thinker = new Engine(() => Atomics.load(stop, 0) !== 0);

parentPort?.on('message', (task: Task) => {
  const thought = thinker.think(task, (progress) => parentPort?.postMessage({ thought: progress, isFinal: false }));
  parentPort?.postMessage({ thought, isFinal: true });
});
parentPort?.postMessage('ready');
