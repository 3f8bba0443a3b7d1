// Deleting a member or a server. Matches and work under way are stopped first, so that nothing is written back.
import type { MatchHost } from '../../play/hosting/host.ts';
import { INDEX_SHARDS } from '../../play/hosting/match-slot.ts';
import type { Definition } from '../../store/collection.ts';
import { COLLECTIONS, type Store } from '../../store/store.ts';

interface ErasureTargets {
  store: Store;
  matches: Pick<MatchHost, 'forget' | 'matchesOf' | 'challenges'>;
}

async function eraseStored(store: Store, owner: 'member' | 'server', id: string): Promise<void> {
  await store.erasures.begin(id);
  for (const definition of Object.values<Definition<unknown>>(COLLECTIONS).reverse()) {
    const { erase } = definition[owner];
    if (erase === 'by-key') await store.collection(definition).delete(id);
    else if (typeof erase === 'function') await erase(store, id);
  }
}

export async function forgetMember({ store, matches }: ErasureTargets, memberId: string): Promise<void> {
  await matches.forget(memberId);
  await matches.challenges.forget(memberId);
  await eraseStored(store, 'member', memberId);
  // One of their offers may have been accepted in the meantime.
  await matches.challenges.forget(memberId);
}

/** Its members keep their settings and profiles. */
export async function forgetServer({ store, matches }: ErasureTargets, guildId: string): Promise<void> {
  for (const shard of INDEX_SHARDS) {
    for (const memberId of (await store.matchIndex.get(shard)) ?? []) {
      // A member's matches can only be deleted together. If they have one elsewhere, this server's is left to expire.
      if (matches.matchesOf(memberId).every((match) => match.guildId === guildId)) await matches.forget(memberId);
    }
  }
  await matches.challenges.forgetServer(guildId);
  await eraseStored(store, 'server', guildId);
}

/** Records the servers that the bot is in, and erases those that it has left, even while it was not running. */
export async function eraseDepartedServers(targets: ErasureTargets, botId: string, present: () => Iterable<string>) {
  await targets.store.serverIndex.update(botId, async (known = []) => {
    const guildIds = new Set(present());
    for (const guildId of known) if (!guildIds.has(guildId)) await forgetServer(targets, guildId);
    return [...guildIds];
  });
}
