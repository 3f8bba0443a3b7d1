// A server's leaderboard entries. They are stored in runs of seven days that ignore its calendar, so that a change of
// schedule moves nothing, and a table reads a few keys of its own server however many others there are.

import { WEEK_MS } from '../../shared/time.ts';
import { isSameGame } from '../../shogi/game.ts';
import type { Entry } from '../../store/records.ts';
import { ENTRY_LIFETIME_MS, type Store } from '../../store/store.ts';
import { isIn, type Week } from './calendar.ts';

/** In one run. */
export const MAX_ENTRIES = { member: 100, server: 5000 };

const runOf = (time: number): number => Math.floor(time / WEEK_MS);

export const keyAt = (guildId: string, time: number): string => `${guildId}:${runOf(time)}`;

function keysOf(guildId: string, { start, end }: Week): string[] {
  return Array.from({ length: runOf(end) - runOf(start) + 1 }, (_, index) => keyAt(guildId, start + index * WEEK_MS));
}

/** Every time at which a stored entry can have been made, even if the clock has since been put back. */
export const allTime = (): Week => ({ start: Date.now() - ENTRY_LIFETIME_MS - WEEK_MS, end: Date.now() + WEEK_MS });

/** In the order of entry. */
export async function entriesIn({ entries }: Store, guildId: string, span: Week): Promise<Entry[]> {
  const runs = await Promise.all(keysOf(guildId, span).map((key) => entries.get(key)));
  return runs.flatMap((run) => run ?? []).filter(({ enteredAt }) => isIn(span, enteredAt));
}

/** Replaces each entry that `matches` with what `change` makes of it. Null removes it. */
export async function changeEntries(
  { entries }: Store,
  guildId: string,
  matches: (entry: Entry) => boolean,
  change: (entry: Entry) => Entry | null,
): Promise<void> {
  for (const key of keysOf(guildId, allTime())) {
    if (!(await entries.get(key))?.some(matches)) continue;
    await entries.update(key, (run) => run?.flatMap((entry) => (matches(entry) ? (change(entry) ?? []) : entry)));
  }
}

/** `again` is a game that the member has entered before, and `claimed` one whose side is another member's. */
export type Admission = 'entered' | 'again' | 'claimed' | 'full';

function refusalOf(entry: Entry, others: readonly Entry[]): Admission | undefined {
  const same = others.filter(({ signature }) => isSameGame(signature, entry.signature));
  if (same.some(({ memberId }) => memberId === entry.memberId)) return 'again';
  // Striking a false claim frees the side for whoever played it. Two members may well play the same match.
  const holds = ({ origin, side, isStruck }: Entry) => origin === 'match' || (side === entry.side && !isStruck);
  return entry.origin === 'posted' && same.some(holds) ? 'claimed' : undefined;
}

export async function addEntry(store: Store, guildId: string, entry: Entry): Promise<Admission> {
  let admission = refusalOf(entry, await entriesIn(store, guildId, allTime()));
  if (admission) return admission;
  // Another member may have posted the game in the meantime.
  await store.entries.update(keyAt(guildId, entry.enteredAt), (run = []) => {
    const own = run.filter(({ memberId }) => memberId === entry.memberId);
    const isFull = own.length >= MAX_ENTRIES.member || run.length >= MAX_ENTRIES.server;
    admission = refusalOf(entry, run) ?? (isFull ? 'full' : undefined);
    return admission ? run : [...run, entry];
  });
  return admission ?? 'entered';
}
