import { NEW_MEMBER, type StoredReport } from '../../store/records.ts';
import type { Store } from '../../store/store.ts';
import { allTime, entriesIn } from '../leaderboard/entries.ts';

/** A part may pass this by one report, and must stay under Discord's 10 MiB for a file. */
const PART_BYTES = 4 * 1024 * 1024;

/** All that is stored about a member, as JSON texts. The first has everything but the reports that do not fit. */
export async function* exportMember(store: Store, memberId: string): AsyncIterable<string> {
  const settings = await store.members.get(memberId);
  const leaderboards: Record<string, unknown> = {};
  for (const guildId of (settings ?? NEW_MEMBER).guildIds) {
    leaderboards[guildId] = (await entriesIn(store, guildId, allTime())).filter((entry) => entry.memberId === memberId);
  }
  const [profile, test, matches] = await Promise.all(
    [store.profiles, store.tests, store.matches].map((each) => each.get(memberId)),
  );
  let part = { memberId, settings, profile, test, matches, leaderboards } as object;
  let reports: StoredReport[] = [];
  let bytes = Buffer.byteLength(JSON.stringify(part));
  for (const { id } of (await store.reportIds.get(memberId)) ?? []) {
    const report = await store.reports.get(id);
    if (!report) continue;
    const size = Buffer.byteLength(JSON.stringify(report));
    if (bytes + size > PART_BYTES) {
      yield JSON.stringify({ ...part, reports });
      [part, reports, bytes] = [{ memberId }, [], 0];
    }
    reports.push(report);
    bytes += size;
  }
  yield JSON.stringify({ ...part, reports });
}
