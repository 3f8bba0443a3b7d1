// The other end of SearchThread.
import { parentPort, workerData } from 'node:worker_threads';
import { type Task, Thinker } from './thinker.ts';

const stop = new Int32Array(workerData as SharedArrayBuffer);
const thinker = new Thinker(() => Atomics.load(stop, 0) !== 0);

parentPort?.on('message', (task: Task) => {
  const thought = thinker.think(task, (progress) => parentPort?.postMessage({ thought: progress, isFinal: false }));
  parentPort?.postMessage({ thought, isFinal: true });
});
parentPort?.postMessage('ready');
