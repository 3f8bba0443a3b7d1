// Turns the results of matches between members into club ratings.
import { type ChallengeMatch, hasBegun, memberIdsIn } from '../../play/hosting/challenge-match.ts';
import { WEEK_MS } from '../../shared/time.ts';
import { opponentOf, type Side } from '../../shogi/game.ts';
import { type ClubRating, RATING_LIFETIME_MS, type RatingChanges } from '../../store/collections/challenge.ts';
import type { Store } from '../../store/store.ts';
import { afterGame, NEW_RATING, type Rating } from '../glicko.ts';
import { HANDICAP_POINTS } from './handicap.ts';

/** Rating points in one unit of Glicko-2's own scale, in which volatility is given. */
const GLICKO_SCALE = 173.7178;

export const isCurrent = ({ playedAt }: ClubRating): boolean => playedAt + RATING_LIFETIME_MS > Date.now();

/** Each week without a game is one of Glicko-2's empty rating periods, which widens the deviation. */
function ratingNow(stored: ClubRating | undefined): Rating {
  if (!stored) return NEW_RATING;
  const weeks = Math.max(0, Math.floor((Date.now() - stored.playedAt) / WEEK_MS));
  const deviation = Math.hypot(stored.deviation, GLICKO_SCALE * stored.volatility * Math.sqrt(weeks));
  return { ...stored, deviation: Math.min(NEW_RATING.deviation, deviation) };
}

/** White gives the handicap, so Black meets a weaker opponent than the rating says, and White a stronger one. */
function ratingAfter(match: ChallengeMatch, side: Side, before: Record<Side, Rating>): Rating {
  const opponent = before[opponentOf(side)];
  const rating = opponent.rating + (side === 'black' ? -1 : 1) * HANDICAP_POINTS[match.handicap];
  const winner = match.outcome?.winner;
  return afterGame(before[side], { ...opponent, rating }, winner ? Number(winner === side) : 0.5);
}

/**
 * Applies a finished match to both ratings, and gives the changes; undefined if the match is not rated.
 * For as long as the match is stored, calling it again changes nothing and gives the same answer.
 */
export async function rateMatch(store: Store, match: ChallengeMatch): Promise<RatingChanges | undefined> {
  const { id, guildId, outcome } = match;
  if (!outcome || outcome.ending === 'interrupted' || !hasBegun(match)) return undefined;
  const [blackId, whiteId] = memberIdsIn(match);
  if (!blackId || !whiteId) return (await store.clubRatings.get(guildId))?.applied[id];
  for (const memberId of [blackId, whiteId]) await store.link(memberId, guildId);

  const ratings = await store.clubRatings.update(guildId, async (stored = { members: {}, applied: {} }) => {
    if (stored.applied[id]) return stored;
    const members = Object.fromEntries(Object.entries(stored.members).filter(([, each]) => isCurrent(each)));
    const before = { black: ratingNow(members[blackId]), white: ratingNow(members[whiteId]) };
    function apply(side: Side, memberId: string) {
      const after = ratingAfter(match, side, before);
      const games = (members[memberId]?.games ?? 0) + 1;
      members[memberId] = { ...after, games, name: match[side].name, playedAt: Date.now() };
      return { before: Math.round(before[side].rating), after: Math.round(after.rating) };
    }
    const applied = { [id]: { black: apply('black', blackId), white: apply('white', whiteId) } };
    for (const [otherId, changes] of Object.entries(stored.applied))
      if (await store.challenges.get(otherId)) applied[otherId] = changes;
    return { members, applied };
  });
  return ratings.applied[id];
}
