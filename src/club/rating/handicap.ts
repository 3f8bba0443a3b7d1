import type { HandicapId } from '../../shogi/handicaps.ts';

/**
 * What each handicap is worth in rating points. This is an assumption, and has not been measured: it takes the
 * handicaps in their usual order, and 100 points for about one rank.
 */
export const HANDICAP_POINTS: Record<HandicapId, number> = {
  none: 0,
  lance: 100,
  bishop: 250,
  rook: 350,
  'rook-lance': 450,
  '2-piece': 600,
  '4-piece': 800,
  '6-piece': 1000,
  '8-piece': 1200,
  '10-piece': 1400,
};

/** The handicap that is worth most nearly this gap between two ratings. */
export function fairHandicap(gap: number): HandicapId {
  const error = (id: HandicapId) => Math.abs(HANDICAP_POINTS[id] - Math.abs(gap));
  return (Object.keys(HANDICAP_POINTS) as HandicapId[]).reduce((best, id) => (error(id) < error(best) ? id : best));
}
