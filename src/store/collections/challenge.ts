// Matches between members, the offers that lead to them, and the club ratings that come from them.
import { type ChallengeMatch, sideOfMember, withoutPlayer } from '../../play/hosting/challenge-match.ts';
import { INDEX_SHARDS, shardOf } from '../../play/hosting/match-slot.ts';
import type { Offer } from '../../play/hosting/offers.ts';
import { DAY_MS, yieldToEventLoop } from '../../shared/time.ts';
import { opponentOf, type Side } from '../../shogi/game.ts';
import type { Collections, Definition } from '../collection.ts';
import { guildIdsOf } from './members.ts';

/** In shards: the ids of the matches. */
export const challengeIndex: Definition<string[]> = {
  name: 'challenge-index',
  upgrades: [],
  lifetimeMs: () => Infinity,
  member: { erase: 'none' },
  server: { erase: 'indirect' },
};

/** By the match's id. ChallengeHost also holds them in memory, so erasures go through it. */
export const challenges: Definition<ChallengeMatch[]> = {
  name: 'challenges',
  upgrades: [],
  lifetimeMs: () => Infinity,
  member: {
    erase: 'indirect',
    exportAs: 'challenges',
    async *list(store: Collections, memberId: string) {
      for (const shard of INDEX_SHARDS) {
        for (const id of (await store.collection(challengeIndex).get(shard)) ?? []) {
          const [match] = (await store.collection(challenges).get(id)) ?? [];
          const side = match && sideOfMember(match, memberId);
          if (!side) continue;
          const other = opponentOf(side);
          const anonymous = withoutPlayer(match, other);
          yield { ...match, [other]: anonymous[other], readers: { [side]: match.readers[side] } };
        }
        await yieldToEventLoop();
      }
    },
  },
  server: { erase: 'indirect' },
};

const involves = (offer: Offer, memberId: string) => [offer.challenger.memberId, offer.opponentId].includes(memberId);

/** In shards, by server. */
export const offers: Definition<Offer[]> = {
  name: 'offers',
  upgrades: [],
  lifetimeMs: (_store, _key, listed) => Math.max(0, ...listed.map(({ expiresAt }) => expiresAt)) - Date.now(),
  member: {
    exportAs: 'offers',
    async *list(store, memberId) {
      for (const shard of INDEX_SHARDS) {
        for (const offer of (await store.collection(offers).get(shard)) ?? []) {
          if (offer.challenger.memberId === memberId) yield offer;
          else if (offer.opponentId === memberId) yield { ...offer, challenger: undefined };
        }
      }
    },
    async erase(store, memberId) {
      for (const shard of INDEX_SHARDS)
        await store.collection(offers).update(shard, (listed) => listed?.filter((each) => !involves(each, memberId)));
    },
  },
  server: {
    erase: (store, guildId) =>
      store.collection(offers).update(shardOf(guildId), (listed) => listed?.filter((each) => each.guildId !== guildId)),
  },
};

/** A rating is deleted this long after its member's last rated match. */
export const RATING_LIFETIME_MS = 365 * DAY_MS;

export interface ClubRating {
  rating: number;
  deviation: number;
  volatility: number;
  games: number;
  /** The member's display name at their last rated match. Untrusted text. */
  name: string;
  playedAt: number;
}

export type RatingChanges = Record<Side, { before: number; after: number }>;

/** One value holds both, so that a match's changes and the note that they were made are written together. */
interface ServerRatings {
  members: Record<string, ClubRating>;
  /** By the id of a match that may still be stored. */
  applied: Record<string, RatingChanges>;
}

/** By server. */
export const clubRatings: Definition<ServerRatings> = {
  name: 'club-ratings',
  upgrades: [],
  lifetimeMs: (_store, _key, { members }) =>
    Object.values(members).reduce((last, { playedAt }) => Math.max(last, playedAt), 0) +
    RATING_LIFETIME_MS -
    Date.now(),
  member: {
    exportAs: 'clubRatings',
    async *list(store, memberId) {
      for (const guildId of await guildIdsOf(store, memberId)) {
        const own = (await store.collection(clubRatings).get(guildId))?.members[memberId];
        if (own) yield { guildId, ...own };
      }
    },
    async erase(store, memberId) {
      for (const guildId of await guildIdsOf(store, memberId)) {
        await store.collection(clubRatings).update(guildId, (ratings) => {
          const { [memberId]: _, ...members } = ratings?.members ?? {};
          return ratings && { ...ratings, members };
        });
      }
    },
  },
  server: { erase: 'by-key' },
};
