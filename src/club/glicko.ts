// Glicko-2 ratings, for members' matches and for puzzles.
import rate from 'glicko2-lite';

export interface Rating {
  rating: number;
  deviation: number;
  volatility: number;
}

export const NEW_RATING: Rating = { rating: 1500, deviation: 350, volatility: 0.06 };

/** After one game. `score` is 1 for a win, a half for a draw and 0 for a loss. */
export function afterGame(own: Rating, opponent: Rating, score: number): Rating {
  const { rating, rd, vol } = rate(own.rating, own.deviation, own.volatility, [
    [opponent.rating, opponent.deviation, score],
  ]);
  return { rating, deviation: Math.min(NEW_RATING.deviation, rd), volatility: vol };
}
