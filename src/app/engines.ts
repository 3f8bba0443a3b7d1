import { TEXT } from '../locales/index.ts';
import { DEFAULT_SHAPE, sizeOf } from '../play/opponents/council-votes.ts';
import type { ExtraEngines } from '../play/opponents/opponent.ts';
import { Refusal } from '../shared/refusal.ts';
import { EnginePool, type PoolOptions } from '../usi/pool.ts';
import { DEFAULT_ENGINE, type EngineProfile, loadProfile } from '../usi/profile.ts';
import type { Searcher } from '../usi/search.ts';
import { RemoteSearcher } from '../usi/workers/searcher.ts';
import type { Settings } from './settings.ts';

export interface OwnedSearcher extends Searcher {
  /** Refuses if no search could be made. Redis and workers may start later, so they are required only with `now`. */
  check(when?: { now: boolean }): Promise<void>;
  close(): Promise<void>;
}

export function openSearcher(settings: Settings, onFault?: PoolOptions['onFault']): OwnedSearcher {
  const profile = loadProfile(settings.engine);
  if (settings.redisUrl) return new RemoteSearcher(profile, settings.redisUrl, { onFault });
  return new EnginePool(profile, { size: settings.engines, onFault });
}

type ExtraEngineSettings = Pick<Settings, 'engine' | 'engines'> & Partial<Pick<Settings, 'council' | 'councilEngines'>>;

const isBuiltIn = ({ command }: EngineProfile): boolean => command.some((word) => word.endsWith('engine-main.js'));

/** The engines that the council and the classic need beside the main one. None starts until it is asked for a move. */
export function openExtraEngines(settings: ExtraEngineSettings, onFault?: PoolOptions['onFault']) {
  const { council: shape = DEFAULT_SHAPE, councilEngines = [] } = settings;
  if (councilEngines.length > sizeOf(shape)) {
    throw new Refusal('bad-setting', TEXT.council.tooManyGuests(councilEngines.length, sizeOf(shape)));
  }
  const open = (name: string) => new EnginePool(loadProfile(name), { size: settings.engines, onFault });
  const guests = councilEngines.map(open);
  const builtIn = isBuiltIn(loadProfile(settings.engine)) ? undefined : open(DEFAULT_ENGINE);
  const extraEngines: ExtraEngines = { shape, builtIn, guests };
  return { ...extraEngines, close: () => Promise.all([builtIn, ...guests].map((pool) => pool?.close())) };
}
