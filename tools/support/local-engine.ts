import { Engine, searcherOn } from '../../src/engine/search.ts';
import { loadProfile, traitsOf } from '../../src/usi/profile.ts';
import type { Searcher, Ticket } from '../../src/usi/search.ts';

export const TICKET: Ticket = { owner: 'bench', priority: 'match' };

/** The default engine in this process, for work with so many short searches that USI would cost as much as they do. */
export function localEngine(): Searcher {
  const thinker = new Engine();
  return searcherOn((task) => thinker.think(task), traitsOf(loadProfile('kiryoku')));
}
