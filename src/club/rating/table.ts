import type { Store } from '../../store/store.ts';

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
export async function clubRatings(_store: Store, _guildId: string): Promise<RatedMember[]> {
  return [];
}
