import type { Settings } from '../settings.ts';
import { EnginePool, type PoolOptions } from '../usi/pool.ts';
import { loadProfile } from '../usi/profile.ts';
import type { Searcher } from '../usi/search.ts';

export interface OwnedSearcher extends Searcher {
  /** Refuses if no search could be made. */
  check(): Promise<void>;
  close(): Promise<void>;
}

export function openSearcher(settings: Settings, onFault?: PoolOptions['onFault']): OwnedSearcher {
  return new EnginePool(loadProfile(settings.engine), { size: settings.engines, onFault });
}
