import { setTimeout } from 'node:timers/promises';
import type { Context } from './command.ts';

const FIRST_EDIT_MS = 1000;
/** Well inside Discord's rate limit for editing a message. */
const EDIT_EVERY_MS = 2500;
const BAR_LENGTH = 10;

export function progressBar(share: number): string {
  const filled = Math.floor(share * BAR_LENGTH);
  return `${'▰'.repeat(filled)}${'▱'.repeat(BAR_LENGTH - filled)} ${Math.floor(share * 100)}%`;
}

/** Keeps the reply saying what `describe` says while `work` runs. No edit is left to land on top of the result. */
export async function withProgress<T>({ reply, log }: Context, describe: () => string, work: () => Promise<T>) {
  const finished = new AbortController();
  const pause = (ms: number) => setTimeout(ms, true, { signal: finished.signal }).catch(() => false);

  async function keepShowing() {
    let shown: string | undefined;
    while (await pause(shown === undefined ? FIRST_EDIT_MS : EDIT_EVERY_MS)) {
      const text = describe();
      if (text !== shown) await reply.showProgress(text);
      shown = text;
    }
  }

  // One failure ends the edits: Discord bans addresses that keep using an expired token.
  const showing = keepShowing().catch((error) => log.debug({ error }, 'progress is no longer shown'));
  try {
    return await work();
  } finally {
    finished.abort();
    await showing;
  }
}
