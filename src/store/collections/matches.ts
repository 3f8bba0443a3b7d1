// MatchHost also holds matches in memory, so an erasure goes through it before it reaches these collections.
import { type HostedMatch, MATCH_UPGRADES } from '../../play/hosting/hosted-match.ts';
import type { RatingTest } from '../../play/rating-test.ts';
import type { Definition } from '../collection.ts';

export const matches: Definition<HostedMatch[]> = {
  name: 'matches',
  upgrades: MATCH_UPGRADES,
  lifetimeMs: () => Infinity,
  member: { erase: 'by-key', exportAs: 'matches' },
  server: { erase: 'indirect' },
};

/** In shards: the members who have a match. */
export const matchIndex: Definition<string[]> = {
  name: 'match-index',
  upgrades: [],
  lifetimeMs: () => Infinity,
  member: { erase: 'indirect' },
  server: { erase: 'none' },
};

export const tests: Definition<RatingTest> = {
  name: 'tests',
  upgrades: [],
  lifetimeMs: (store) => store.reportLifetimeMs,
  member: { erase: 'by-key', exportAs: 'test' },
  server: { erase: 'none' },
};
