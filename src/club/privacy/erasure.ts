// Deleting a member or a server. What leads to the rest goes last, so an erasure that was cut short can be repeated.
import type { MatchHost } from '../../play/hosting/host.ts';
import { INDEX_SHARDS } from '../../play/hosting/member-matches.ts';
import type { ListedReport } from '../../store/records.ts';
import type { Store } from '../../store/store.ts';
import { changeEntries } from '../leaderboard/entries.ts';

interface ErasureTargets {
  store: Store;
  matches: Pick<MatchHost, 'forget' | 'matchesOf'>;
}

async function deleteReports(store: Store, memberId: string, matches: (listed: ListedReport) => boolean) {
  await store.reportIds.update(memberId, async (listed) => {
    for (const { id } of listed?.filter(matches) ?? []) await store.reports.delete(id);
    return listed?.filter((each) => !matches(each));
  });
}

export async function forgetMember({ store, matches }: ErasureTargets, memberId: string): Promise<void> {
  await matches.forget(memberId);
  await store.erasures.begin(memberId);
  await deleteReports(store, memberId, () => true);
  for (const guildId of (await store.members.get(memberId))?.guildIds ?? []) {
    await changeEntries(
      store,
      guildId,
      (entry) => entry.memberId === memberId,
      () => null,
    );
    await store.rosters.update(guildId, ({ [memberId]: _, ...others } = {}) => others);
  }
  for (const collection of [store.tests, store.profiles, store.members]) await collection.delete(memberId);
}

/** Its members keep their settings and profiles, which name no server. */
export async function forgetServer({ store, matches }: ErasureTargets, guildId: string): Promise<void> {
  for (const shard of INDEX_SHARDS) {
    for (const memberId of (await store.matchIndex.get(shard)) ?? []) {
      // A member's matches can only go together. One that is left has no channel, and soon expires.
      if (matches.matchesOf(memberId).every((match) => match.guildId === guildId)) await matches.forget(memberId);
    }
  }
  await store.erasures.begin(guildId);
  await changeEntries(
    store,
    guildId,
    () => true,
    () => null,
  );
  for (const memberId of Object.keys((await store.rosters.get(guildId)) ?? {})) {
    await deleteReports(store, memberId, (listed) => listed.guildId === guildId);
    await store.members.update(
      memberId,
      (member) => member && { ...member, guildIds: member.guildIds.filter((id) => id !== guildId) },
    );
  }
  for (const collection of [store.servers, store.rosters]) await collection.delete(guildId);
}

/** Notes the servers that the bot is in, and erases those that it has left, whether or not it was running then. */
export async function eraseDepartedServers(
  targets: ErasureTargets,
  botId: string,
  present: () => Iterable<string>,
): Promise<void> {
  await targets.store.serverIndex.update(botId, async (known = []) => {
    const guildIds = new Set(present());
    for (const guildId of known) if (!guildIds.has(guildId)) await forgetServer(targets, guildId);
    return [...guildIds];
  });
}
