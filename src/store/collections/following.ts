// Followed lishogi accounts. Times are in milliseconds since 1970.
import { createHash } from 'node:crypto';
import type { Language } from '../../locales/index.ts';
import { DAY_MS } from '../../shared/time.ts';
import type { Side } from '../../shogi/game.ts';
import type { Collections, Definition } from '../collection.ts';
import { link, memberIdsOf } from './members.ts';

const SHARDS = [...'0123456789abcdef'];
const STOPPED_LIFETIME_MS = 30 * DAY_MS;

/** A game that has been found and not yet rated. */
export interface WaitingGame {
  id: string;
  side: Side;
  /** It was still being played at the last look. */
  isOpen: boolean;
  /** It is left alone until then. */
  retryAt: number;
  failures: number;
}

/** How many games were analysed on one day, counted in days since 1970. */
export interface DailyCount {
  day: number;
  games: number;
}

export interface Follow {
  /** As lishogi writes it. */
  account: string;
  /** The server whose tables get the games. Null if it was linked in a direct message. */
  guildId: string | null;
  /** The member's display name there. Untrusted text. */
  name: string;
  language: Language;
  linkedAt: number;
  /** The newest games that have been found, by which the next listing is known to be whole. */
  newest: { id: string; createdAt: number }[];
  /** In the order in which they were found. */
  waiting: WaitingGame[];
  analysed: DailyCount;
  /** When the account was last known to be open. */
  checkedAt: number;
  /** Since when lishogi has said that there is no such account. */
  missingSince?: number;
  stopped?: { reason: 'closed' | 'missing'; at: number };
  wantsDigest: boolean;
  /** The ids of the reports for the next digest. */
  unsent: string[];
  digestAt: number;
}

/** lishogi's id for an account, which a change of capitals leaves alone. */
export const accountId = (account: string): string => account.toLowerCase();

const shardOf = (id: string): string => createHash('sha256').update(id).digest('hex').charAt(0);

/** In shards: the member who follows each account, by the account's id. Change it only inside an update of `follows`. */
export const followIndex: Definition<[account: string, memberId: string][]> = {
  name: 'follow-index',
  upgrades: [],
  lifetimeMs: (_store, _key, listed) => (listed.length > 0 ? Infinity : 0),
  member: { erase: 'indirect' },
  server: { erase: 'indirect' },
};

/** By member. */
export const follows: Definition<Follow> = {
  name: 'follows',
  upgrades: [],
  lifetimeMs: (_store, _key, { stopped }) => (stopped ? stopped.at + STOPPED_LIFETIME_MS - Date.now() : Infinity),
  member: {
    exportAs: 'following',
    read: (store, memberId) => store.collection(follows).get(memberId),
    erase: (store, memberId) => removeFollow(store, memberId),
  },
  server: {
    async erase(store, guildId) {
      for (const memberId of await memberIdsOf(store, guildId)) {
        if ((await store.collection(follows).get(memberId))?.guildId === guildId) await removeFollow(store, memberId);
      }
    },
  },
};

/** By member: the code that they were asked to put in an account's bio. */
export const followCodes: Definition<{ account: string; code: string; expiresAt: number }> = {
  name: 'follow-codes',
  upgrades: [],
  lifetimeMs: (_store, _key, { expiresAt }) => expiresAt - Date.now(),
  member: { erase: 'by-key', exportAs: 'followingCode' },
  server: { erase: 'none' },
};

/** One value, for the whole bot: its count for the day, and the end of the pause after a 429. */
export const followUsage: Definition<{ analysed?: DailyCount; pausedUntil?: number }> = {
  name: 'follow-usage',
  upgrades: [],
  lifetimeMs: () => DAY_MS,
  member: { erase: 'none' },
  server: { erase: 'none' },
};

export async function followerIds(store: Collections): Promise<string[]> {
  const shards = await Promise.all(SHARDS.map((shard) => store.collection(followIndex).get(shard)));
  return [...new Set(shards.flatMap((listed = []) => listed.map(([, memberId]) => memberId)))];
}

/** Frees every account that is listed under the member, but for `keptId`. */
export async function unlistAccounts(store: Collections, memberId: string, keptId?: string): Promise<void> {
  const index = store.collection(followIndex);
  const stays = ([id, owner]: [string, string]) => owner !== memberId || id === keptId;
  for (const shard of SHARDS) {
    if ((await index.get(shard))?.every(stays) === false) await index.update(shard, (all = []) => all.filter(stays));
  }
}

export async function removeFollow(store: Collections, memberId: string): Promise<void> {
  await store.collection(follows).update(memberId, async () => {
    await unlistAccounts(store, memberId);
    return undefined;
  });
}

/**
 * Links an account in place of the member's last one, or gives false if another member has it. The same account keeps
 * its progress. A running bot asks lishogi.org about it, so a test or benchmark must start that bot with `preloadFor`.
 */
export async function addFollow(
  store: Collections,
  memberId: string,
  details: Pick<Follow, 'account' | 'guildId' | 'name' | 'language'>,
): Promise<boolean> {
  const id = accountId(details.account);
  let isTheirs = false;
  await store.collection(follows).update(memberId, async (known) => {
    const listed = await store
      .collection(followIndex)
      .update(shardOf(id), (all = []) => (all.some(([other]) => other === id) ? all : [...all, [id, memberId]]));
    isTheirs = listed.some(([other, owner]) => other === id && owner === memberId);
    if (!isTheirs) return known;
    await link(store, memberId, details.guildId);
    if (known && !known.stopped && accountId(known.account) === id) return { ...known, ...details };
    if (known) await unlistAccounts(store, memberId, id);
    const { analysed = { day: 0, games: 0 }, wantsDigest = true, digestAt = 0, unsent = [] } = known ?? {};
    const fresh = { linkedAt: Date.now(), checkedAt: Date.now(), newest: [], waiting: [] };
    return { ...details, ...fresh, analysed, wantsDigest, digestAt, unsent };
  });
  return isTheirs;
}
