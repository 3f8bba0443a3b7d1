import { winRate } from '../../../src/analysis/game/evaluation.ts';
import type { SearchOutput } from '../../../src/engine/search.ts';
import { askCouncil, COMMON_SCALE } from '../../../src/play/opponents/council.ts';
import { type Ballot, parseShape, type Shape } from '../../../src/play/opponents/council-votes.ts';
import { itemAt } from '../../../src/shared/arrays.ts';
import type { Score, Searcher } from '../../../src/usi/search.ts';
import { localEngine, TICKET } from '../../support/local-engine.ts';
import type { Player } from '../../support/play-game.ts';

/** A game is adjudicated at a win rate of 98. On this scale that is a lead of about 1,500 points. */
const ADJUDICATION_SCALE = 384;

export function shapeOf(text: string): Shape {
  const shape = parseShape(text);
  if (!shape) throw new RangeError(`${text} is not a council`);
  return shape;
}

/** The built-in engine, which counts its nodes: a search goes past a small limit to finish its first ply. */
export function meteredEngine(): Searcher & { nodes: number } {
  const local = localEngine();
  const metered: Searcher & { nodes: number } = {
    engine: local.engine,
    nodes: 0,
    async search(request, ticket) {
      const output = (await local.search(request, ticket)) as SearchOutput;
      metered.nodes += output.nodes;
      return output;
    },
  };
  return metered;
}

/** In the engine's own points. */
export const scoreOf = ({ points }: Ballot, { engine }: Searcher): Score => ({
  kind: 'cp',
  cp: (points * engine.scale) / COMMON_SCALE,
});

/** `seed` gives the members' seeds for the game in hand. */
export function councilPlayer(builtIn: Searcher, shape: Shape, nodes: number, seed: () => number): Player {
  return async (game) => {
    const { winner } = await askCouncil(
      { shape, builtIn, limit: { nodes } },
      { ...game, seed: seed(), book: false },
      TICKET,
    );
    return { move: winner.usi, winRate: winRate(scoreOf(winner, builtIn), ADJUDICATION_SCALE) };
  };
}

/** One search, with no noise. */
export function plainPlayer(builtIn: Searcher, nodes: number): Player {
  return async (game) => {
    const { bestMove, lines } = await builtIn.search({ ...game, limit: { nodes } }, TICKET);
    return { move: bestMove, winRate: winRate(itemAt(lines, 0).score, ADJUDICATION_SCALE) };
  };
}
