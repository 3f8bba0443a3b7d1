// Trying the worst positions of a profile, or of one report, again.
import { type Puzzle, puzzlesOf } from '../../analysis/game/played-game.ts';
import { storyOf } from '../../analysis/game/story.ts';
import { TEXT } from '../../locales/index.ts';
import { Refusal } from '../../shared/refusal.ts';
import { type Game, type Side, sideToMove } from '../../shogi/game.ts';
import { reportGone } from '../../store/collections/reports.ts';
import type { Store } from '../../store/store.ts';
import { markSolved } from '../members.ts';
import { exercisesOf, judgeRetry, solves, type Verdict } from '../profile/profile.ts';
import { judgeInTime, type Solving } from './attempts.ts';

/** Starts a report's id where a game's would be. No game's id has a dot. */
export const RETRY_REPORT = 'report.';

export interface Retry {
  /** The id of a game in the member's profile, or of a report after `RETRY_REPORT`. */
  source: string;
  puzzle: Puzzle;
  side: Side;
  /** From a report: its game, and the position's place among the others. Solving it is not stored. */
  inReport?: { game: Game; nth: number };
  solved: number;
  total: number;
}

type Place = { source: string; ply: number };

export const positionGone = () => new Refusal('position-gone', TEXT.retry.gone);

/** The positions that the report has no board for come first, since their answers have not been seen. */
async function findInReport(store: Store, { source, ply }: Place, isNext: boolean): Promise<Retry> {
  const stored = await store.reports.get(source.slice(RETRY_REPORT.length));
  if (!stored) throw reportGone();
  const { report } = stored;
  const shown = storyOf(report, stored.side).boards.map(({ move }) => move.ply);
  const all = puzzlesOf(report, stored.side).sort(
    (a, b) => Number(shown.includes(a.ply)) - Number(shown.includes(b.ply)),
  );
  const named = all.findIndex((puzzle) => puzzle.ply === ply);
  const index = isNext ? (named + 1) % all.length : named;
  const puzzle = all[index];
  if (!puzzle) throw reportGone();
  const inReport = { game: report.game, nth: index + 1 };
  return { source, puzzle, side: sideToMove(puzzle.sfen, 0), inReport, total: all.length, solved: 0 };
}

/** The position at `place`, or with `isNext` the following one, unsolved if possible. */
export async function findRetry(store: Store, memberId: string, place: Place, isNext: boolean): Promise<Retry> {
  if (place.source.startsWith(RETRY_REPORT)) return findInReport(store, place, isNext);
  const all = exercisesOf((await store.profiles.get(memberId))?.games ?? []);
  const isUnsolved = ({ puzzle }: { puzzle: Puzzle }) => !puzzle.isSolved;
  const index = all.findIndex(({ game, puzzle }) => game.id === place.source && puzzle.ply === place.ply);
  const later = [...all.slice(index + 1), ...all.slice(0, Math.max(0, index))];
  const exercise = isNext ? (later.find(isUnsolved) ?? later[0]) : all[index];
  if (!exercise) throw positionGone();
  const solved = all.length - all.filter(isUnsolved).length;
  const { game, puzzle } = exercise;
  return { source: game.id, puzzle, side: game.side, total: all.length, solved };
}

/** Judges a legal move, and notes in the profile that the position is solved. */
export async function tryMove(
  { store, searcher, memberId }: Pick<Solving, 'store' | 'searcher' | 'memberId'>,
  retry: Retry,
  usi: string,
): Promise<Retry & { verdict: Verdict }> {
  const { source, puzzle, inReport } = retry;
  const verdict = await judgeInTime(memberId, (ticket) => judgeRetry(puzzle, usi, searcher, ticket));
  const isNewlySolved = solves(verdict) && !puzzle.isSolved && !inReport;
  if (isNewlySolved) await markSolved(store, memberId, source, puzzle.ply);
  return { ...retry, solved: retry.solved + Number(isNewlySolved), verdict };
}
