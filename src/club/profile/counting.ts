// Decides which games count for a member, and adds them to the profile and the leaderboard.
import { sidesOf } from '../../analysis/game/mean-loss.ts';
import { type Origin, type PlayedGame, playedGameOf } from '../../analysis/game/played-game.ts';
import type { Report } from '../../analysis/game/report.ts';
import { MIN_MOVES } from '../../analysis/strength/evidence.ts';
import { DAY_MS } from '../../shared/time.ts';
import { type Game, isSameGame, type Side, signatureOf } from '../../shogi/game.ts';
import { type Entry, type Member, NEW_MEMBER, type StoredProfile } from '../../store/records.ts';
import type { Store } from '../../store/store.ts';
import { serverOf, weeksOf } from '../leaderboard/calendar.ts';
import { type Admission, addEntry, changeEntries } from '../leaderboard/entries.ts';

export const MAX_GAMES = 200;
/** A record with a date and no time is read as midnight in Japan. */
const BARE_DATE = 'T15:00:00.000Z';

export interface Claim {
  report: Report;
  reportId: string;
  side: Side;
  origin: Origin;
  memberId: string;
  /** As the server shows it. */
  name: string;
  guildId: string | null;
  /** When the game was first sent, if that was before now. */
  postedAt?: number;
}

/** `theirs`: the member's site name is on the other side. `copy`: the bot's own KIF of a match. */
type Exclusion = 'engine' | 'assisted' | 'short' | 'theirs' | 'copy' | 'crowded-out';

export type Counted =
  | { profile: Exclusion; board?: undefined }
  /** There is no `board` where none applies. */
  | { profile: 'added' | 'again' | 'corrected'; board?: Admission | 'old' | 'matches-only' };

/** The side that a member's site names point to, if they point to just one. */
export function sideByName(game: Game, { siteNames }: Member): Side | null {
  const [side = null, other] = new Set(siteNames.flatMap((name) => sidesOf(game, name)));
  return other ? null : side;
}

function exclusionOf({ report, side, origin }: Claim, member: Member): Exclusion | undefined {
  const { unrated, moves } = report[side];
  if (unrated === 'engine' || unrated === 'assisted') return unrated;
  if (moves < MIN_MOVES) return 'short';
  if (origin === 'match') return undefined;
  // The record does not say which side was the bot's, or whether there were hints.
  if (report.game.site === 'Kiryoku') return 'copy';
  return (sideByName(report.game, member) ?? side) === side ? undefined : 'theirs';
}

/** A match is dated by its end, and an undated record by its first posting. */
function playedAtOf({ report: { game }, origin, postedAt = Date.now() }: Claim): number {
  if (origin === 'match' || !game.startedAt) return postedAt;
  return Math.min(postedAt, Date.parse(game.startedAt) + (game.startedAt.endsWith(BARE_DATE) ? DAY_MS - 1 : 0));
}

/** A game that is sent again links to its latest report, which lasts longest, and gains what older releases did not keep. */
function reposted(known: PlayedGame, fresh: PlayedGame): PlayedGame {
  if (fresh.signature !== known.signature || fresh.side !== known.side) return known;
  return { ...fresh, ...known, reportId: fresh.reportId };
}

function withGame(
  profile: StoredProfile,
  fresh: PlayedGame,
): { counted: Counted; games: PlayedGame[]; kept: PlayedGame } {
  const { games, assisted } = profile;
  const isThis = (signature: string) => isSameGame(signature, fresh.signature);
  const known = games.find(({ signature }) => isThis(signature));
  const isRepeat = known?.signature === fresh.signature;
  if (!isRepeat && assisted.some(isThis)) return { counted: { profile: 'assisted' }, games, kept: fresh };
  if (!known) {
    const all = [...games, fresh].sort((a, b) => a.playedAt - b.playedAt).slice(-MAX_GAMES);
    return { counted: { profile: all.includes(fresh) ? 'added' : 'crowded-out' }, games: all, kept: fresh };
  }
  const isCorrection = known.origin === 'posted' && fresh.side !== known.side;
  const isFuller = fresh.side === known.side && (fresh.moves > known.moves || (fresh.evidence && !known.evidence));
  const { id, playedAt, origin } = known;
  const kept =
    isCorrection || (isFuller && origin === fresh.origin) ? { ...fresh, id, playedAt } : reposted(known, fresh);
  const counted = { profile: isCorrection ? 'corrected' : 'again' } as const;
  return { counted, games: games.map((game) => (game === known ? kept : game)), kept };
}

/** Only this week's posted games: otherwise a member could drop bad matches, or enter one good game every week. */
async function withdraw(store: Store, memberId: string, gameId: string): Promise<void> {
  const isIt = (entry: Entry) =>
    entry.memberId === memberId && entry.id === gameId && entry.origin === 'posted' && !entry.isStruck;
  const { guildIds } = (await store.members.get(memberId)) ?? NEW_MEMBER;
  for (const guildId of guildIds) {
    const [{ start }] = weeksOf((await serverOf(store, guildId)).calendar, Date.now());
    await changeEntries(
      store,
      guildId,
      (entry) => isIt(entry) && entry.enteredAt >= start,
      () => null,
    );
  }
}

async function enter(store: Store, guildId: string, claim: Claim, game: PlayedGame): Promise<Counted['board']> {
  const { calendar, countsPosted } = await serverOf(store, guildId);
  const { id, signature, side, origin, evidence, moves, playedAt } = game;
  const { memberId, name, reportId } = claim;
  const enteredAt = Date.now();
  if (playedAt < weeksOf(calendar, enteredAt)[0].start) return 'old';
  const entry = { id, signature, side, origin, evidence, moves, memberId, name, reportId, enteredAt };
  // A posted game is stored either way, in case an admin later allows posted games.
  const admission = await addEntry(store, guildId, { ...entry, isStruck: false, isHidden: false });
  return origin === 'posted' && !countsPosted ? 'matches-only' : admission;
}

/** Counts a game for the member who says that they played it. Counting it again changes nothing. */
export async function countGame(store: Store, claim: Claim): Promise<Counted> {
  const { side, origin, memberId, guildId } = claim;
  const report = claim.report.beforeHelp ?? claim.report;
  const member = await store.link(memberId, guildId);
  const update = (change: (profile: StoredProfile) => Partial<StoredProfile>) =>
    store.profiles.update(memberId, (profile = { games: [], assisted: [] }) => ({ ...profile, ...change(profile) }));

  // An assisted game is remembered, since its moves could be posted later with nothing to show the help.
  const withAssisted = ({ assisted }: StoredProfile) => ({
    assisted: [...new Set([...assisted, signatureOf(claim.report.game)])].slice(-MAX_GAMES),
  });
  const exclusion = exclusionOf({ ...claim, report }, member);
  if (exclusion === 'assisted' && report[side].moves >= MIN_MOVES) await update(withAssisted);
  if (exclusion) return { profile: exclusion };

  let kept = playedGameOf(report, side, { origin, playedAt: playedAtOf(claim), reportId: claim.reportId });
  let counted = { profile: 'added' } as Counted;
  await update((profile) => {
    const next = withGame(profile, kept);
    ({ counted, kept } = next);
    return { games: next.games, ...(claim.report.beforeHelp && withAssisted(profile)) };
  });
  const { profile } = counted;
  if (profile === 'corrected') await withdraw(store, memberId, kept.id);
  if (profile !== 'added' && profile !== 'again' && profile !== 'corrected') return counted;
  if (!guildId || member.isOptedOut || kept.origin !== origin) return counted;
  return { profile, board: await enter(store, guildId, claim, kept) };
}

export async function removeGame(store: Store, memberId: string, gameId: string): Promise<void> {
  await withdraw(store, memberId, gameId);
  await store.profiles.update(
    memberId,
    (profile) => profile && { ...profile, games: profile.games.filter(({ id }) => id !== gameId) },
  );
}
