import type { Store } from '../../store/store.ts';

export interface Solver {
  memberId: string;
  /** Untrusted text. */
  name: string;
  solved: number;
}

/** Who solved most of a server's daily puzzles from `start` up to `end`, without members who have opted out of leaderboards. */
export async function bestSolvers(
  _store: Store,
  _guildId: string,
  _span: { start: number; end: number },
): Promise<Solver[]> {
  return [];
}
