// A member's attempt at a puzzle, from opening it to its end. All of its state is in the store.
import { randomBytes } from 'node:crypto';
import { TEXT } from '../../locales/index.ts';
import { Refusal } from '../../shared/refusal.ts';
import { within } from '../../shared/time.ts';
import { legalMoves, positionAfter } from '../../shogi/rules.ts';
import type { Attempt, Progress, Puzzle, PuzzleRef } from '../../store/collections/puzzle.ts';
import type { Store } from '../../store/store.ts';
import type { Searcher, Ticket } from '../../usi/search.ts';
import { afterGame, NEW_RATING, type Rating } from '../glicko.ts';
import { markSolved } from '../members.ts';
import { type Exercise, exercisesOf, judgeRetry, solves } from '../profile/profile.ts';
import { type Judgement, judgeMove } from './judge.ts';
import { afterShowing, chooseNext, isSamePuzzle, NEW_PROGRESS, type Offer, reviewsAfter } from './progress.ts';
import { sharedGamesOf } from './shared-games.ts';
import { recordDaily } from './solvers.ts';
import { stock } from './stock.ts';

const STOCK = 'stock';
const JUDGE_DEADLINE_MS = 120_000;
/** The buttons of older attempts no longer work. */
const MAX_ATTEMPTS = 10;
/** How far a puzzle's first rating is trusted. */
const SEED_DEVIATION = 200;
/** So many puzzles may be passed over because a match has reached their position. */
const MAX_DRAWS = 5;

/** Who is solving, where, and with what. */
export interface Solving {
  store: Store;
  searcher: Searcher;
  memberId: string;
  /** As the server shows it. Untrusted text. */
  name: string;
  guildId: string | null;
  /** Whether a match under way is at or near this position. */
  isInPlay(sfen: string): boolean;
}

interface Found {
  puzzle: Puzzle;
  /** An own mistake has no rating, but has this. */
  mistake?: Exercise;
  rating?: Rating;
}

/** All that is needed to show an attempt. */
export interface AttemptView extends Found {
  attempt: Attempt;
  progress: Progress;
}

const puzzleGone = () => new Refusal('puzzle-gone', TEXT.puzzle.gone);

/** Runs a search for a member's move, and refuses if it takes too long. */
export function judgeInTime<T>(memberId: string, judge: (ticket: Ticket) => Promise<T>): Promise<T> {
  const late = () => new Refusal('retry-too-slow', TEXT.retry.tooSlow);
  return within({ milliseconds: JUDGE_DEADLINE_MS, late, signals: [] }, (signal) =>
    judge({ owner: memberId, priority: 'report', signal }),
  );
}

const seedOf = ({ rating }: Puzzle): Rating => ({ ...NEW_RATING, rating, deviation: SEED_DEVIATION });

const stockRatings = async (store: Store) => (await store.puzzleRatings.get(STOCK)) ?? {};

/** They are not given the puzzles from their own games, whose reports they have seen. */
async function clubPuzzles({ store, guildId, memberId }: Solving) {
  const games = guildId ? await sharedGamesOf(store, guildId) : [];
  return games.flatMap(({ memberIds, puzzles }) => (memberIds.includes(memberId) ? [] : puzzles));
}

async function ownMistakes({ store, memberId }: Solving) {
  return exercisesOf((await store.profiles.get(memberId))?.games ?? []).map((mistake) => {
    const { sfen, previous, line, reason, ply } = mistake.puzzle;
    const solution = { line: [line[0]], sequel: line.slice(1), reason: reason ?? { kind: 'positional' as const } };
    return { mistake, puzzle: { id: `${mistake.game.id}.${ply}`, sfen, previous, ...solution, rating: 0 } };
  });
}

/** Undefined if it has been withdrawn, is on another server, or would help in a match. */
async function find(solving: Solving, { source, id }: PuzzleRef): Promise<Found | undefined> {
  if (source === 'stock') {
    const puzzle = stock().find((each) => each.id === id);
    return puzzle && { puzzle, rating: (await stockRatings(solving.store))[id] ?? seedOf(puzzle) };
  }
  const all: Found[] =
    source === 'own'
      ? await ownMistakes(solving)
      : (await clubPuzzles(solving)).map((puzzle) => ({ puzzle, rating: puzzle.current ?? seedOf(puzzle) }));
  const found = all.find(({ puzzle }) => puzzle.id === id);
  return found && !solving.isInPlay(found.puzzle.sfen) ? found : undefined;
}

async function offersTo(solving: Solving): Promise<Offer[]> {
  const offers: Offer[] = [];
  for (const { puzzle, mistake } of await ownMistakes(solving))
    offers.push({ source: 'own', id: puzzle.id, playedAt: mistake.game.playedAt });
  for (const { id, rating, current } of await clubPuzzles(solving))
    offers.push({ source: 'club', id, rating: current?.rating ?? rating });
  const ratings = await stockRatings(solving.store);
  for (const { id, rating } of stock()) offers.push({ source: 'stock', id, rating: ratings[id]?.rating ?? rating });
  return offers;
}

function begin(progress: Progress, ref: PuzzleRef, { line }: Puzzle, date?: string): Progress {
  const attempt: Attempt = {
    id: randomBytes(6).toString('base64url'),
    puzzle: { source: ref.source, id: ref.id },
    ...{ moves: [], rest: line, isFirst: !progress.seen.includes(ref.id), hadHint: false, date },
  };
  return { ...afterShowing(progress, ref, Date.now()), attempts: [...progress.attempts, attempt].slice(-MAX_ATTEMPTS) };
}

async function open(solving: Solving, change: (progress: Progress) => Promise<Progress>): Promise<Progress> {
  const { store, memberId } = solving;
  const progress = await store.erasures.guard([memberId], (keep) =>
    keep(() => store.puzzleProgress.update(memberId, (known = NEW_PROGRESS) => change(known))),
  );
  if (!progress) throw puzzleGone();
  return progress;
}

/** The next puzzle for this member: an old mistake if one is due, or else a new one near their rating. */
export async function openNext(solving: Solving): Promise<AttemptView> {
  const { attempts } = await open(solving, async (progress) => {
    let offers = await offersTo(solving);
    for (let draws = 1; ; draws++) {
      const offer = chooseNext(progress, offers, Date.now(), Math.random());
      if (!offer) throw puzzleGone();
      const found = await find(solving, offer);
      if (found) return begin(progress, offer, found.puzzle);
      offers = offers.filter((each) => each !== offer && (draws < MAX_DRAWS || each.source === 'stock'));
    }
  });
  return viewOf(solving, attempts.at(-1)?.id);
}

/** A daily puzzle, from where they left it. */
export async function openDaily(solving: Solving, date: string, id: string): Promise<AttemptView> {
  const ref: PuzzleRef = { source: 'stock', id };
  const isIt = (attempt: Attempt) => attempt.date === date && isSamePuzzle(attempt.puzzle, ref);
  const found = await find(solving, ref);
  if (!found) throw puzzleGone();
  const { attempts } = await open(solving, async (progress) =>
    progress.attempts.some(isIt) ? progress : begin(progress, ref, found.puzzle, date),
  );
  return viewOf(solving, attempts.find(isIt)?.id);
}

export async function viewOf(solving: Solving, attemptId: string | undefined): Promise<AttemptView> {
  const progress = await solving.store.puzzleProgress.get(solving.memberId);
  const attempt = progress?.attempts.find(({ id }) => id === attemptId);
  const found = attempt && (await find(solving, attempt.puzzle));
  if (!progress || !attempt || !found) throw puzzleGone();
  return { ...found, attempt, progress };
}

async function ratePuzzle({ store, guildId }: Solving, view: AttemptView, solver: Rating, score: number) {
  const { source, id } = view.attempt.puzzle;
  const next = (current = seedOf(view.puzzle)) => afterGame(current, solver, 1 - score);
  if (source === 'stock') {
    await store.puzzleRatings.update(STOCK, (ratings = {}) => ({ ...ratings, [id]: next(ratings[id]) }));
  } else if (guildId) {
    await store.sharedGames.update(guildId, (games) => {
      const puzzle = games?.flatMap(({ puzzles }) => puzzles).find((each) => each.id === id);
      if (puzzle) puzzle.current = next(puzzle.current);
      return games;
    });
  }
}

type Step = (attempt: Attempt) => Partial<Attempt>;

/**
 * Stores a step, unless another request has moved the attempt on since `view` was read. The first score of an
 * attempt sets the date of its return, and at a first sight of the puzzle, both ratings.
 */
async function advance(solving: Solving, view: AttemptView, step: Step): Promise<AttemptView & { isStale: boolean }> {
  const { store, memberId, guildId } = solving;
  let isStale = false;
  const write = () =>
    store.puzzleProgress.update(memberId, async (progress) => {
      const before = progress?.attempts.find(({ id }) => id === view.attempt.id);
      if (!progress || !before) throw puzzleGone();
      isStale = before.ending !== undefined || before.moves.length !== view.attempt.moves.length;
      if (isStale) return progress;
      const attempt = { ...before, ...step(before) };
      const next = { ...progress, attempts: progress.attempts.map((each) => (each === before ? attempt : each)) };
      const { score, date, hadHint } = attempt;
      if (before.score !== undefined) return next;
      if (date && guildId && (hadHint || score !== undefined))
        await recordDaily(store, guildId, solving, { date, isSolved: score === 1 });
      if (score === undefined) return next;
      next.reviews = reviewsAfter(progress.reviews, attempt.puzzle, score === 1, Date.now());
      if (view.mistake && score === 1) await markSolved(store, memberId, view.mistake.game.id, view.mistake.puzzle.ply);
      if (!attempt.isFirst || !view.rating) return next;
      await ratePuzzle(solving, view, progress.rating, score);
      next.rating = afterGame(progress.rating, view.rating, score);
      attempt.change = Math.round(next.rating.rating) - Math.round(progress.rating.rating);
      return next;
    });
  await store.erasures.guard([memberId, guildId], (keep) => keep(write));
  return { ...(await viewOf(solving, view.attempt.id)), isStale };
}

export const takeHint = (solving: Solving, view: AttemptView): Promise<AttemptView> =>
  advance(solving, view, () => ({ hadHint: true }));

export const giveUp = (solving: Solving, view: AttemptView): Promise<AttemptView> =>
  advance(solving, view, ({ score = 0 }) => ({ score, ending: 'given-up' }));

/** A position from a profile may have several good moves, so it is judged as a report would judge it. */
async function judgeMistake({ puzzle }: Exercise, usi: string, searcher: Searcher, ticket: Ticket): Promise<Judgement> {
  const verdict = await judgeRetry(puzzle, usi, searcher, ticket);
  if (solves(verdict)) return verdict.kind === 'best' ? { kind: 'right', rest: [] } : { kind: 'as-good', sequel: [] };
  if (verdict.kind !== 'poor') return { kind: 'wrong', why: 'played', refutation: [] };
  return { kind: 'wrong', why: 'worse', refutation: verdict.refutation.slice(0, 1) };
}

function stepOf(usi: string, judgement: Judgement): Step {
  return ({ moves, hadHint, score }) => {
    if (judgement.kind === 'undecided') return {};
    if (judgement.kind === 'wrong') return { score: score ?? 0 };
    const [reply, ...rest] = judgement.kind === 'right' ? judgement.rest : [];
    if (reply) return { moves: [...moves, usi, reply], rest };
    const sequel = judgement.kind === 'as-good' ? judgement.sequel : [];
    return { moves: [...moves, usi], rest: sequel, ending: 'solved', score: score ?? (hadHint ? 0.5 : 1) };
  };
}

export interface Try {
  usi: string;
  judgement: Judgement;
}

/** Judges a move and answers it. There is no `tried` if the attempt had already moved on. */
export async function playMove(
  solving: Solving,
  view: AttemptView,
  usi: string,
): Promise<AttemptView & { tried?: Try }> {
  const { searcher, memberId } = solving;
  const { puzzle, attempt, mistake } = view;
  if (attempt.ending) return view;
  if (!legalMoves(positionAfter({ initialSfen: puzzle.sfen, moves: attempt.moves })).includes(usi))
    throw new Refusal('illegal-move', TEXT.puzzle.illegal);
  const judgement = await judgeInTime(memberId, (ticket) =>
    mistake ? judgeMistake(mistake, usi, searcher, ticket) : judgeMove(puzzle, attempt, usi, searcher, ticket),
  );
  const { isStale, ...next } = await advance(solving, view, stepOf(usi, judgement));
  return isStale ? next : { ...next, tried: { usi, judgement } };
}
