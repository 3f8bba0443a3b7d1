// Puzzles from a server's own games, where the members who played them allow it.

import type { Report } from '../../analysis/game/report.ts';
import { isSerious, missesMate } from '../../analysis/game/story.ts';
import { positionsOf } from '../../kifu/replay.ts';
import { groupBy, itemAt } from '../../shared/arrays.ts';
import { yieldToEventLoop } from '../../shared/time.ts';
import { opponentOf } from '../../shogi/game.ts';
import { memberIdsOf } from '../../store/collections/members.ts';
import type { Puzzle, SharedGame } from '../../store/collections/puzzle.ts';
import type { Store } from '../../store/store.ts';
import type { Searcher, Ticket } from '../../usi/search.ts';
import { memberOf } from '../members.ts';
import { findPuzzle, LONGEST_MATE } from './selection.ts';

/** The latest on a server. */
const MAX_GAMES = 200;
const A_GAME = { positions: 8, puzzles: 2 };
/** Closer positions would show the same idea. */
const PLIES_APART = 10;

async function sharers(store: Store, memberIds: Iterable<string>): Promise<Set<string>> {
  const sharing = new Set<string>();
  for (const memberId of new Set(memberIds)) {
    await yieldToEventLoop();
    const { sharesPuzzles, isPrivate } = await memberOf(store, memberId);
    if (sharesPuzzles && !isPrivate) sharing.add(memberId);
  }
  return sharing;
}

/** A server's games with their puzzles. Any that a player no longer allows is deleted first. */
export async function sharedGamesOf(store: Store, guildId: string): Promise<SharedGame[]> {
  const games = (await store.sharedGames.get(guildId)) ?? [];
  const players = games.flatMap(({ memberIds }) => memberIds);
  const sharing = await sharers(store, players);
  const withdrawn = new Set(players.filter((memberId) => !sharing.has(memberId)));
  if (withdrawn.size === 0) return games;
  const isAllowed = ({ memberIds }: SharedGame) => !memberIds.some((memberId) => withdrawn.has(memberId));
  return (await store.sharedGames.update(guildId, (known) => known?.filter(isAllowed))) ?? [];
}

/** The games with a report on this server that no member who does not share has in their profile. The latest is first. */
async function allowedGames(store: Store, guildId: string) {
  const members = await memberIdsOf(store, guildId);
  const sharing = await sharers(store, members);
  if (sharing.size === 0) return [];
  const claims = [];
  for (const memberId of members) {
    await yieldToEventLoop();
    const listed = (await store.reportIds.get(memberId)) ?? [];
    for (const { id, reportId, side, origin } of (await store.profiles.get(memberId))?.games ?? []) {
      const here = listed.find((each) => each.id === reportId && each.guildId === guildId);
      claims.push({ gameId: id, memberId, side, origin, reportId: here?.id, expiresAt: here?.expiresAt ?? 0 });
    }
  }
  return [...groupBy(claims, ({ gameId }) => gameId).values()]
    .filter((same) => same.every(({ memberId }) => sharing.has(memberId)))
    .flatMap((same) => {
      const claim = same.find(({ expiresAt }) => expiresAt > Date.now());
      return claim ? { ...claim, memberIds: same.map(({ memberId }) => memberId) } : [];
    })
    .sort((a, b) => b.expiresAt - a.expiresAt)
    .slice(0, MAX_GAMES);
}

/** As numbers of moves played: the positions before a missed mate, on both sides of a mistake, and before a final mate. */
function candidatesOf({ game, moves }: Report): number[] {
  const mistakes = moves.filter(isSerious).sort((a, b) => b.loss - a.loss);
  const beforeMate = game.ending === 'mate' ? [LONGEST_MATE - 4, 3, 1].map((plies) => moves.length - plies) : [];
  const all = [
    ...moves
      .filter(missesMate)
      .slice(0, 2)
      .map(({ ply }) => ply - 1),
    ...beforeMate,
    ...mistakes.flatMap(({ ply }) => [ply, ply - 1]),
  ];
  return [...new Set(all)].filter((plies) => plies >= 0 && plies < moves.length).slice(0, A_GAME.positions);
}

async function puzzlesIn(report: Report, searcher: Searcher, ticket: Ticket): Promise<Puzzle[]> {
  const positions = positionsOf(report.game);
  const found = new Map<number, Puzzle>();
  for (const plies of candidatesOf(report)) {
    if (found.size === A_GAME.puzzles || [...found.keys()].some((other) => Math.abs(other - plies) < PLIES_APART))
      continue;
    const start = { sfen: itemAt(positions, plies).sfen, previous: report.game.moves[plies - 1]?.usi };
    const puzzle = await findPuzzle(start, searcher, ticket);
    if (puzzle) found.set(plies, puzzle);
  }
  return [...found.values()];
}

/** Deletes the games that may no longer be used, and searches at most `limit` new ones. Gives how many it searched. */
export async function updateSharedGames(
  { store, searcher }: { store: Store; searcher: Searcher },
  guildId: string,
  limit: number,
  signal?: AbortSignal,
): Promise<number> {
  const allowed = await allowedGames(store, guildId);
  const isSame = (one: SharedGame, other: Omit<SharedGame, 'puzzles'>) =>
    one.gameId === other.gameId && String(one.memberIds.toSorted()) === String(other.memberIds.toSorted());
  const isAllowed = (game: SharedGame) => allowed.some((each) => isSame(game, each));
  const known = (await store.sharedGames.get(guildId)) ?? [];
  if (!known.every(isAllowed)) await store.sharedGames.update(guildId, (games) => games?.filter(isAllowed));

  const fresh = allowed.filter((each) => !known.some((game) => isSame(game, each))).slice(0, limit);
  for (const { gameId, memberIds, reportId = '', origin, side } of fresh) {
    await store.erasures.guard([guildId, ...memberIds], async (keep) => {
      const report = (await store.reports.get(reportId))?.report;
      // In a match between members, an opponent with no copy of the game has not agreed.
      const lacksConsent = origin === 'match' && !report?.game[opponentOf(side)].isEngine && memberIds.length < 2;
      const ticket: Ticket = { owner: 'puzzles', priority: 'background', signal };
      const puzzles = report && !lacksConsent ? await puzzlesIn(report, searcher, ticket) : [];
      if ((await sharers(store, memberIds)).size < memberIds.length || !(await store.reports.get(reportId))) return;
      await keep(() => store.sharedGames.update(guildId, (games = []) => [...games, { gameId, memberIds, puzzles }]));
    });
  }
  return fresh.length;
}
