// Which puzzle a member gets next, and when their mistakes return.
import { DAY_MS } from '../../shared/time.ts';
import type { Progress, PuzzleRef, Review } from '../../store/collections/puzzle.ts';
import { NEW_RATING } from '../glicko.ts';

/** A mistake returns after each of these, for as long as it is solved. After the last it is done with. */
const REVIEW_DAYS = [1, 3, 7, 21, 60];
const MAX_REVIEWS = 200;
const MAX_SEEN = 2000;
/** New puzzles between two old mistakes: before one that has a date, and before one from the profile that has none yet. */
const NEW_BETWEEN = { due: 1, fresh: 2 };
/** The next puzzle is drawn from this many that are nearest to the member's rating. */
const NEAREST = 5;
/** A puzzle from the club counts as this many rating points nearer than it is. */
const CLUB_BONUS = 250;

/** Most members are kyu players, who should start with a puzzle that they can solve. */
export const NEW_PROGRESS: Progress = {
  rating: { ...NEW_RATING, rating: 1000 },
  seen: [],
  reviews: [],
  sinceReview: 0,
  attempts: [],
};

export const isSamePuzzle = (one: PuzzleRef, other: PuzzleRef): boolean =>
  one.id === other.id && one.source === other.source;

export type Offer = PuzzleRef & ({ source: 'own'; playedAt: number } | { source: 'stock' | 'club'; rating: number });

/** `random` is from 0 up to 1. Own mistakes come in the order of `offers`. */
export function chooseNext(
  progress: Progress,
  offers: readonly Offer[],
  now: number,
  random: number,
): Offer | undefined {
  const { rating, reviews, sinceReview } = progress;
  const seen = new Map(progress.seen.map((id, order) => [id, order]));
  const [due] = reviews
    .filter(({ dueAt }) => dueAt <= now)
    .sort((a, b) => a.dueAt - b.dueAt)
    .flatMap((review) => offers.find((offer) => isSamePuzzle(offer, review)) ?? []);
  if (due && sinceReview >= NEW_BETWEEN.due) return due;
  const fresh = offers.find((each) => each.source === 'own' && !seen.has(each.id) && each.playedAt + DAY_MS <= now);
  if (fresh && sinceReview >= NEW_BETWEEN.fresh) return fresh;

  const rated = offers.flatMap((offer) => (offer.source === 'own' ? [] : offer));
  const distance = (offer: (typeof rated)[number]) =>
    Math.abs(offer.rating - rating.rating) - (offer.source === 'club' ? CLUB_BONUS : 0);
  const unseen = rated.filter(({ id }) => !seen.has(id)).sort((a, b) => distance(a) - distance(b));
  if (unseen.length === 0) return rated.sort((a, b) => (seen.get(a.id) ?? 0) - (seen.get(b.id) ?? 0))[0];
  const nearest = unseen.slice(0, NEAREST).filter(({ source }) => source === unseen[0]?.source);
  return nearest[Math.floor(random * nearest.length)];
}

/** Once a puzzle has been shown. An old mistake that is then left unanswered returns the next day. */
export function afterShowing(progress: Progress, { source, id }: PuzzleRef, now: number): Progress {
  const ref = { source, id };
  const known = progress.reviews.find((review) => isSamePuzzle(review, ref));
  const isOld = source === 'own' || (known !== undefined && known.dueAt <= now);
  const others = progress.reviews.filter((review) => review !== known);
  const postponed = { ...ref, streak: known?.streak ?? 0, dueAt: now + DAY_MS };
  return {
    ...progress,
    seen: [...progress.seen.filter((each) => each !== id), id].slice(-MAX_SEEN),
    reviews: isOld ? [...others, postponed].slice(-MAX_REVIEWS) : progress.reviews,
    sinceReview: isOld ? 0 : progress.sinceReview + 1,
  };
}

export function reviewsAfter(reviews: Review[], ref: PuzzleRef, isSolved: boolean, now: number): Review[] {
  const known = reviews.find((review) => isSamePuzzle(review, ref));
  if (isSolved && !known) return reviews;
  const others = reviews.filter((review) => review !== known);
  const streak = isSolved && known ? known.streak + 1 : 0;
  const days = REVIEW_DAYS[streak];
  return days ? [...others, { ...ref, streak, dueAt: now + days * DAY_MS }].slice(-MAX_REVIEWS) : others;
}
