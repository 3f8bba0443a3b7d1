import { SingleBar } from 'cli-progress';
import type { Settings } from '../app/settings.ts';
import { type Language, languageOf } from '../locales/index.ts';
import { UNPRINTABLE } from '../shared/text.ts';

const STOP_SIGNALS = ['SIGINT', 'SIGTERM'] as const;
const CLEANUP_MS = 3000;

/** Aborts when standard output is closed, as `head` closes it once it has its lines. */
const outputClosed = new AbortController();

process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code === 'EPIPE') return outputClosed.abort();
  warn(`The output cannot be written (${error.code}).`);
  process.exit(1);
});
// There is nowhere left to report that this failed.
process.stderr.on('error', () => {});

/** Only our own line breaks survive, so no name in a record or of a file can send the terminal a control code. */
const asText = (lines: string[]): string => lines.map((line) => `${line.replace(UNPRINTABLE, ' ')}\n`).join('');

export function print(...lines: string[]): void {
  process.stdout.write(asText(lines));
}

export function warn(...lines: string[]): void {
  process.stderr.write(asText(lines));
}

/** JSON.stringify leaves some control characters as they are. Escaped, they keep their value and do nothing. */
export function printJson(value: object): void {
  const escaped = (character: string) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  print(JSON.stringify(value).replace(UNPRINTABLE, escaped));
}

/**
 * Runs a job that cleans up when its signal aborts: at Ctrl-C, at SIGTERM, or when nobody reads its output.
 * A second Ctrl-C does not wait. The process then dies of the signal, which is how a shell knows to stop its loop.
 */
export async function interruptibly(job: (signal: AbortSignal) => Promise<void>): Promise<void> {
  const stop = new AbortController();
  const signal = AbortSignal.any([stop.signal, outputClosed.signal]);
  const release = () => {
    for (const name of STOP_SIGNALS) process.off(name, interrupt);
    if (stop.signal.aborted) process.kill(process.pid, stop.signal.reason);
  };
  const interrupt = (name: NodeJS.Signals) => {
    // A read from a silent pipe cannot be cancelled, so cleaning up has a deadline.
    setTimeout(release, stop.signal.aborted ? 0 : CLEANUP_MS).unref();
    stop.abort(name);
  };
  for (const name of STOP_SIGNALS) process.on(name, interrupt);
  try {
    await job(signal);
  } catch (error) {
    if (!signal.aborted) throw error;
  } finally {
    release();
  }
}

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
      // The total grows as suspected mistakes are found. The bar then waits, rather than going back.
      shown = Math.max(shown, Math.floor((90 * done) / total));
      bar.update(shown);
    });
  } finally {
    bar.stop();
  }
}

let language = languageOf(process.env.LC_ALL || process.env.LC_MESSAGES || process.env.LANG);

/** The language for a refusal. Until the settings have been read, it is the system's. */
export const refusalLanguage = (): Language => language;

/** The flags that override a setting. */
export type SharedOptions = { lang?: Language; engine?: string };

export async function settingsWith({ lang, engine }: SharedOptions): Promise<Settings> {
  language = lang ?? language;
  const settings = (await import('../app/settings.ts')).loadSettings();
  language = lang ?? settings.language;
  return { ...settings, language, engine: engine ?? settings.engine };
}
