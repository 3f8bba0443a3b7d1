import type { RepliableInteraction } from 'discord.js';
import type { Show } from '../../play/host.ts';
import type { HostedMatch } from '../../play/hosted-match.ts';
import type { Action } from '../../play/turns.ts';
import type { Context } from '../command.ts';
import { showInAnswer } from './showing.ts';

/** Discord cannot be kept waiting for a slow store, a hint's search or a crowd. */
const STORE_MS = 100;

interface Asking {
  asker: RepliableInteraction;
  acknowledge(): Promise<unknown>;
}

/** Acknowledges an action once it is stored, so that no kill can lose one that the member saw taken. */
export async function actOn(seen: HostedMatch, action: Action, { asker, acknowledge }: Asking, context: Context) {
  let acknowledging: Promise<unknown> | undefined;
  const acknowledged = () => (acknowledging ??= acknowledge());
  // A failure is met when the board is to be shown.
  const begin = () => void acknowledged().catch(() => {});
  const show: Show = (match, seconds) => acknowledged().then(() => showInAnswer(asker, context)(match, seconds));
  const timer = setTimeout(begin, STORE_MS);
  try {
    await context.matches.act(seen, action, show, begin);
  } finally {
    clearTimeout(timer);
    await acknowledging?.catch(() => {});
  }
}
