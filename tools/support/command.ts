import { SingleBar } from 'cli-progress';
import { type Command, InvalidArgumentError } from 'commander';
import { Refusal } from '../../src/shared/refusal.ts';

export function wholeNumber(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError('It must be a whole number from 1.');
  return Number(text);
}

/** Shows a bar on standard error while `work` runs, or a line now and then where that is not a terminal. */
export async function withProgress<T>(
  title: string,
  total: number,
  work: (step: (note?: string) => void) => Promise<T>,
): Promise<T> {
  const format = '{title} {bar} {value}/{total} {duration_formatted} {note}';
  const bar = new SingleBar({ format, barsize: 20, noTTYOutput: true, notTTYSchedule: 30_000 });
  bar.start(total, 0, { title, note: '' });
  try {
    return await work((note = '') => bar.increment({ note }));
  } finally {
    bar.stop();
  }
}

/** Runs a benchmark's command line. A Refusal is a sentence, and anything else a bug. */
export async function run(command: Command): Promise<void> {
  try {
    await command.parseAsync();
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    console.error(error.message);
    process.exitCode = 1;
  }
}
