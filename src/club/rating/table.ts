import { DAY_MS } from '../../shared/time.ts';
import type { HandicapId } from '../../shogi/handicaps.ts';
import type { Store } from '../../store/store.ts';
import { fairHandicap } from './handicap.ts';
import { isCurrent } from './results.ts';

const PROVISIONAL = { games: 5, idleMs: 90 * DAY_MS };
/** A handicap is suggested from this gap, once both members have this many games. One game alone opens a gap of 300. */
const SUGGEST = { gap: 200, games: 3 };

export interface RatedMember {
  memberId: string;
  /** Untrusted text. */
  name: string;
  rating: number;
  /** Too few games, or too long ago, to be sure of. */
  isProvisional: boolean;
  games: number;
}

/** A server's club ratings, the highest first, without members who have opted out of leaderboards. */
export async function clubRatings(store: Store, guildId: string): Promise<RatedMember[]> {
  const rows: RatedMember[] = [];
  for (const [memberId, stored] of Object.entries((await store.clubRatings.get(guildId))?.members ?? {})) {
    if (!isCurrent(stored) || (await store.members.get(memberId))?.isOptedOut) continue;
    const { name, rating, games, playedAt } = stored;
    const isProvisional = games < PROVISIONAL.games || Date.now() - playedAt > PROVISIONAL.idleMs;
    rows.push({ memberId, name, rating: Math.round(rating), isProvisional, games });
  }
  return rows.sort((a, b) => b.rating - a.rating);
}

export interface Suggestion {
  handicap: HandicapId;
  giverId: string;
}

/** The fair handicap between two members, if their ratings are far apart. */
export async function suggestHandicap(store: Store, guildId: string, oneId: string, otherId: string) {
  const { [oneId]: one, [otherId]: other } = (await store.clubRatings.get(guildId))?.members ?? {};
  if (!one || !other || Math.min(one.games, other.games) < SUGGEST.games) return undefined;
  const gap = one.rating - other.rating;
  if (Math.abs(gap) < SUGGEST.gap) return undefined;
  return { handicap: fairHandicap(gap), giverId: gap > 0 ? oneId : otherId } satisfies Suggestion;
}
