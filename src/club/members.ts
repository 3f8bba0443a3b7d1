import type { Language } from '../locales/index.ts';
import type { Log } from '../shared/log.ts';
import { within } from '../shared/time.ts';
import { type Reader, readerOf } from '../shogi/notation.ts';
import { type Entry, type Member, NEW_MEMBER } from '../store/records.ts';
import type { Store } from '../store/store.ts';
import { changeEntries } from './leaderboard/entries.ts';
import { pooledEstimate } from './profile/profile.ts';

/** Discord wants an answer in three seconds, and the member's settings decide its language and who sees it. */
const SETTINGS_DEADLINE_MS = 500;

export const memberOf = async (store: Store, id: string) => (await store.members.get(id)) ?? NEW_MEMBER;

type Reading = { store: Store; log: Log };

async function inTime<T>(read: () => Promise<T>, otherwise: T, log: Log): Promise<T> {
  const deadline = { milliseconds: SETTINGS_DEADLINE_MS, late: () => new Error('timed out'), signals: [] };
  try {
    return await within(deadline, read);
  } catch (error) {
    log.warn({ error }, "a member's settings could not be read");
    return otherwise;
  }
}

/** If the store is slow or fails, the member gets the default settings and is treated as private. */
export const settingsOf = (memberId: string, { store, log }: Reading): Promise<Member> =>
  inTime(() => memberOf(store, memberId), { ...NEW_MEMBER, isPrivate: true }, log);

/** A member who has chosen no pieces gets the server's, if those can be read in time. */
export async function readerFor(
  member: Partial<Reader>,
  guildId: string | null,
  language: Language,
  { store, log }: Reading,
): Promise<Reader> {
  if (member.pieces || !guildId) return readerOf(member, language);
  const server = await inTime(() => store.servers.get(guildId), undefined, log);
  return readerOf({ ...member, pieces: server?.pieces }, language);
}

/** The Shogi Wars rank that their profile shows, if it shows one and can be read in time. */
export const rankOfMember = (memberId: string, { store, log }: Reading): Promise<number | undefined> =>
  inTime(async () => pooledEstimate((await store.profiles.get(memberId))?.games ?? [])?.wars.value, undefined, log);

export async function changeMember(store: Store, memberId: string, changes: Partial<Member>): Promise<Member> {
  const member = await store.members.update(memberId, (known = NEW_MEMBER) => ({ ...known, ...changes }));
  const { isOptedOut: isHidden } = changes;
  if (isHidden === undefined) return member;
  const isOwn = (entry: Entry) => entry.memberId === memberId;
  for (const guildId of member.guildIds)
    await changeEntries(store, guildId, isOwn, (entry) => ({ ...entry, isHidden }));
  return member;
}

export async function markSolved(store: Store, memberId: string, gameId: string, ply: number): Promise<void> {
  await store.profiles.update(memberId, (profile) => {
    const puzzle = profile?.games.find(({ id }) => id === gameId)?.puzzles.find((each) => each.ply === ply);
    if (puzzle) puzzle.isSolved = true;
    return profile;
  });
}
