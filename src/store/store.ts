import Keyv from 'keyv';
import type { Log } from '../shared/log.ts';
import { DAY_MS } from '../shared/time.ts';
import { NAMESPACE } from './adapter.ts';
import { openAdapter, type StoreLocation } from './backend.ts';
import { Collection, type Collections, type Definition } from './collection.ts';
import { challengeIndex, challenges, clubRatings, offers } from './collections/challenge.ts';
import { entries, entryCounts, entryIndex } from './collections/entries.ts';
import { followCodes, followIndex, follows, followUsage } from './collections/following.ts';
import { linkKeys } from './collections/link-keys.ts';
import { matches, matchIndex, tests } from './collections/matches.ts';
import { link, members, profiles, serverIndex, serverMembers, servers } from './collections/members.ts';
import { placeholders } from './collections/placeholders.ts';
import { dailyPosts, dailyResults, puzzleProgress, puzzleRatings, sharedGames } from './collections/puzzle.ts';
import { addReport, reportIds, reports } from './collections/reports.ts';
import { Erasures } from './erasures.ts';
import type { StoredReport } from './records.ts';

/**
 * Every collection. Add a new one at the end: erasure runs from the last to the first, so the lists by which data
 * is found are deleted last, and an interrupted erasure can be run again.
 */
export const COLLECTIONS = {
  serverIndex,
  serverMembers,
  servers,
  members,
  profiles,
  tests,
  matchIndex,
  matches,
  placeholders,
  reportIds,
  reports,
  entryCounts,
  entryIndex,
  entries,
  challengeIndex,
  challenges,
  offers,
  clubRatings,
  puzzleProgress,
  puzzleRatings,
  sharedGames,
  dailyResults,
  dailyPosts,
  followUsage,
  followCodes,
  followIndex,
  follows,
  linkKeys,
} satisfies Record<string, Definition<unknown>>;

type Opened<All> = { [Name in keyof All]: All[Name] extends Definition<infer T> ? Collection<T> : never };

export function openStore(settings: StoreLocation & { reportDays: number }, log: Log, adapter = openAdapter(settings)) {
  const keyv = new Keyv({ store: adapter, namespace: NAMESPACE, throwOnErrors: true });
  keyv.on('error', (error) => log.error({ error }, 'the store failed'));
  const opened = new Map<Definition<unknown>, Collection<unknown>>();
  const store: Collections = {
    reportLifetimeMs: settings.reportDays * DAY_MS,
    collection: <T>(definition: Definition<T>) => opened.get(definition) as Collection<T>,
  };
  const named = Object.entries<Definition<unknown>>(COLLECTIONS).map(([name, definition]) => {
    opened.set(definition, new Collection(keyv, definition, store));
    return [name, store.collection(definition)];
  });
  return {
    ...store,
    ...(Object.fromEntries(named) as Opened<typeof COLLECTIONS>),
    erasures: new Erasures(),
    addReport: (id: string, stored: StoredReport) => addReport(store, id, stored),
    link: (memberId: string, guildId: string | null) => link(store, memberId, guildId),
    close: () => keyv.disconnect(),
  };
}

export type Store = ReturnType<typeof openStore>;
