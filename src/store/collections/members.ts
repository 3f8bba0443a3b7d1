// Members, servers, and the lists that link them. Erasure finds all other data through those lists.
import { DAY_MS } from '../../shared/time.ts';
import type { Collections, Definition } from '../collection.ts';
import { type Member, NEW_MEMBER, type Server, type StoredProfile } from '../records.ts';

const YEAR_MS = 365 * DAY_MS;

const latest = (times: number[]): number => times.reduce((a, b) => Math.max(a, b), 0);

/** A link must outlast the reports that are found through it. */
const linkLifetimeMs = ({ reportLifetimeMs }: Collections) => Math.max(YEAR_MS, reportLifetimeMs);

/** By server: when each member last stored something there. */
export const serverMembers: Definition<Record<string, number>> = {
  name: 'rosters',
  upgrades: [],
  lifetimeMs: (store, _, times) => latest(Object.values(times)) + linkLifetimeMs(store) - Date.now(),
  member: { erase: 'indirect' },
  server: { erase: 'by-key' },
};

export const members: Definition<Member> = {
  name: 'members',
  upgrades: [],
  lifetimeMs: (store) => 2 * linkLifetimeMs(store),
  member: {
    exportAs: 'settings',
    read: (store, memberId) => store.collection(members).get(memberId),
    async erase(store, memberId) {
      for (const guildId of await guildIdsOf(store, memberId)) {
        await store.collection(serverMembers).update(guildId, ({ [memberId]: _, ...others } = {}) => others);
      }
      await store.collection(members).delete(memberId);
    },
  },
  server: {
    async erase(store, guildId) {
      const unlink = (known?: Member) => known && { ...known, guildIds: known.guildIds.filter((id) => id !== guildId) };
      for (const memberId of await memberIdsOf(store, guildId))
        await store.collection(members).update(memberId, unlink);
    },
  },
};

export const profiles: Definition<StoredProfile> = {
  name: 'profiles',
  upgrades: [],
  lifetimeMs: () => YEAR_MS,
  member: { erase: 'by-key', exportAs: 'profile' },
  server: { erase: 'none' },
};

export const servers: Definition<Server> = {
  name: 'servers',
  upgrades: [],
  lifetimeMs: () => Infinity,
  member: { erase: 'none' },
  server: { erase: 'by-key' },
};

/** By the bot's own id: the servers that it was last known to be in. */
export const serverIndex: Definition<string[]> = {
  name: 'server-index',
  upgrades: [],
  lifetimeMs: () => Infinity,
  member: { erase: 'none' },
  server: { erase: 'indirect' },
};

export const guildIdsOf = async (store: Collections, memberId: string): Promise<string[]> =>
  (await store.collection(members).get(memberId))?.guildIds ?? [];

export const memberIdsOf = async (store: Collections, guildId: string): Promise<string[]> =>
  Object.keys((await store.collection(serverMembers).get(guildId)) ?? {});

/** Lists a member and a server under each other. Call it before storing anything that is found through those lists. */
export async function link(store: Collections, memberId: string, guildId: string | null): Promise<Member> {
  const member = await store.collection(members).update(memberId, (known = NEW_MEMBER) => {
    return guildId ? { ...known, guildIds: [...new Set([...known.guildIds, guildId])] } : known;
  });
  if (!guildId) return member;
  await store.collection(serverMembers).update(guildId, (times = {}) => ({
    ...Object.fromEntries(Object.entries(times).filter(([, time]) => time + linkLifetimeMs(store) > Date.now())),
    [memberId]: Date.now(),
  }));
  return member;
}
