import { SingleBar } from 'cli-progress';

/** Runs a job under a bar on standard error. The bar shows only on a terminal, and leaves no trace. */
export async function withProgress<T>(
  label: string,
  job: (onProgress: (done: number, total: number) => void) => Promise<T>,
): Promise<T> {
  if (!process.stderr.isTTY || process.env.TERM === 'dumb') return job(() => {});
  const bar = new SingleBar({
    format: `${label} {bar} {percentage}%`,
    barCompleteChar: '█',
    barIncompleteChar: '░',
    barsize: 24,
    clearOnComplete: true,
    // Otherwise it changes a mode of the terminal, which would stay changed if the process were killed.
    linewrap: true,
  });
  let shown = 0;
  bar.start(100, 0);
  try {
    return await job((done, total) => {
      // The total grows as suspects are found. The bar then waits, rather than going back.
      shown = Math.max(shown, Math.floor((90 * done) / total));
      bar.update(shown);
    });
  } finally {
    bar.stop();
  }
}
