import { TEXT } from '../../locales/index.ts';
import { Refusal } from '../../shared/refusal.ts';
import type { Collections, Definition } from '../collection.ts';
import type { StoredReport } from '../records.ts';
import { link, memberIdsOf } from './members.ts';

export const MAX_REPORTS_PER_MEMBER = 300;

export const reportGone = () => new Refusal('report-gone', TEXT.report.gone);

interface ListedReport extends Pick<StoredReport, 'guildId'> {
  id: string;
  expiresAt: number;
}

/** By member: their reports, the oldest first. */
export const reportIds: Definition<ListedReport[]> = {
  name: 'report-ids',
  upgrades: [],
  lifetimeMs: (_store, _key, listed) => Math.max(0, ...listed.map(({ expiresAt }) => expiresAt)) - Date.now(),
  member: { erase: 'indirect' },
  server: { erase: 'indirect' },
};

export const reports: Definition<StoredReport> = {
  name: 'reports',
  upgrades: [],
  lifetimeMs: (store) => store.reportLifetimeMs,
  member: {
    exportAs: 'reports',
    async *list(store, memberId) {
      for (const { id } of (await store.collection(reportIds).get(memberId)) ?? []) {
        const report = await store.collection(reports).get(id);
        if (report) yield report;
      }
    },
    erase: (store, memberId) => changeList(store, memberId, () => []),
  },
  server: {
    async erase(store, guildId) {
      for (const memberId of await memberIdsOf(store, guildId)) {
        await changeList(store, memberId, (listed) => listed.filter((each) => each.guildId !== guildId));
      }
    },
  },
};

/** Deletes the reports that `change` drops from a member's list, and then stores the new list. */
function changeList(store: Collections, memberId: string, change: (listed: ListedReport[]) => ListedReport[]) {
  return store.collection(reportIds).update(memberId, async (listed = []) => {
    const kept = change(listed);
    for (const each of listed) if (!kept.includes(each)) await store.collection(reports).delete(each.id);
    return kept;
  });
}

/** Lists a report under its member and its server, and then stores it. */
export async function addReport(store: Collections, id: string, stored: StoredReport): Promise<void> {
  const { memberId, guildId } = stored;
  const added = { id, guildId, expiresAt: Date.now() + store.reportLifetimeMs };
  await link(store, memberId, guildId);
  await changeList(store, memberId, (listed) =>
    [...listed.filter(({ expiresAt }) => expiresAt > Date.now()), added].slice(-MAX_REPORTS_PER_MEMBER),
  );
  await store.collection(reports).set(id, stored);
}

/** Those of a member's latest `count` reports that are still stored, the newest first. Each is read only when asked for. */
export async function* latestReports(store: Collections, memberId: string, count: number) {
  for (const { id } of ((await store.collection(reportIds).get(memberId)) ?? []).slice(-count).reverse()) {
    const stored = await store.collection(reports).get(id);
    if (stored) yield { id, ...stored };
  }
}
