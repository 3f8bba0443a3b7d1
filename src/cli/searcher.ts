import type { Settings } from '../settings.ts';
import { EnginePool, type PoolOptions } from '../usi/pool.ts';
import { loadProfile } from '../usi/profile.ts';
import { RemoteSearcher } from '../usi/remote/searcher.ts';
import type { Searcher } from '../usi/search.ts';

export interface OwnedSearcher extends Searcher {
  /** Refuses if no search could be made. Redis and workers may yet start, so their absence counts only for `now`. */
  check(when?: { now: boolean }): Promise<void>;
  close(): Promise<void>;
}

export function openSearcher(settings: Settings, onFault?: PoolOptions['onFault']): OwnedSearcher {
  const profile = loadProfile(settings.engine);
  if (settings.redisUrl) return new RemoteSearcher(profile, settings.redisUrl, { onFault });
  return new EnginePool(profile, { size: settings.engines, onFault });
}
