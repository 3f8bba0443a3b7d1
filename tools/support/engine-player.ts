import { evaluationOf, winRate } from '../../src/analysis/game/evaluation.ts';
import { Refusal } from '../../src/shared/refusal.ts';
import type { Searcher, SearchLimit } from '../../src/usi/search.ts';
import type { Player } from './play-game.ts';

/** Plays the engine's best move. An engine that keeps crashing or choosing an illegal move forfeits the game. */
export function enginePlayer(searcher: Searcher, limit: SearchLimit): Player {
  return async (game) => {
    try {
      const result = await searcher.search({ ...game, limit }, { owner: 'bench', priority: 'match' });
      return { move: result.bestMove, winRate: winRate(evaluationOf(result).score, searcher.engine.scale) };
    } catch (error) {
      if (error instanceof Refusal && error.code === 'engine-failed') return { move: 'forfeit' };
      throw error;
    }
  };
}
