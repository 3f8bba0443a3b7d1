// Which games a server's leaderboard admits.
import { appendEntry, isWhole } from '../../store/collections/entries.ts';
import type { Entry } from '../../store/records.ts';
import type { Store } from '../../store/store.ts';

export { changeEntries, entriesIn, keyAt } from '../../store/collections/entries.ts';

/** In seven days. */
export const MAX_ENTRIES = { member: 100, server: 5000 };

/** `again`: the member has entered the game before. `claimed`: another member has entered that side. */
export type Admission = 'entered' | 'again' | 'claimed' | 'full';

export async function addEntry(store: Store, guildId: string, entry: Entry): Promise<Admission> {
  const refusal = await appendEntry<Admission>(store, guildId, entry, (sameGame, totals) => {
    const others = sameGame.filter(isWhole);
    if (others.some(({ memberId }) => memberId === entry.memberId)) return 'again';
    // Once a struck entry's member is erased, anyone could be that member, so its side is closed to all.
    if (sameGame.some((other) => !isWhole(other) && other.side === entry.side)) return 'again';
    // Striking a false claim frees the side for its real player. Two members can play identical matches.
    const blocks = ({ origin, side, isStruck }: Entry) => origin === 'match' || (side === entry.side && !isStruck);
    if (entry.origin === 'posted' && others.some(blocks)) return 'claimed';
    return totals.member >= MAX_ENTRIES.member || totals.server >= MAX_ENTRIES.server ? 'full' : undefined;
  });
  return refusal ?? 'entered';
}
