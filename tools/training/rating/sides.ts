// The labelled sides of the amateur games, with all that the estimators read of them.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Evaluation } from '../../../src/analysis/game/evaluation.ts';
import { statsOfSide, whyUnrated } from '../../../src/analysis/strength/estimate.ts';
import { featuresOf, fitPar, type MoveStats, moveStatsOf } from '../../../src/analysis/strength/features.ts';
import { QuickSearchCache } from '../../../src/analysis/strength/search-cache.ts';
import { NETWORK_FILE } from '../../../src/engine/wasm.ts';
import { groupBy } from '../../../src/shared/arrays.ts';
import type { Game, Side } from '../../../src/shogi/game.ts';
import { parseRank } from '../../../src/shogi/ranks.ts';
import { withProgress } from '../../support/command.ts';
import { localEngine, TICKET } from '../../support/local-engine.ts';
import { gameOf } from '../../support/records.ts';
import { type AmateurGame, amateurGames, appearancesOf, type Group } from '../games.ts';
import { CACHE } from '../support.ts';

const GAMES_A_PLAYER = 10;

export interface LabelledSide {
  player: string;
  group: Group;
  source: AmateurGame;
  /** On Shogi Wars, and on Shogi Quest. */
  rank: number | undefined;
  rating: number | undefined;
  game: Game;
  side: Side;
  quickSearches: Evaluation[];
  stats: MoveStats[];
  moves: number;
  features: readonly number[];
}

function gameWithClock({ moves, seconds, timeControl }: AmateurGame): Game {
  const minutes = Number(/^(\d+)m$/.exec(timeControl)?.[1]);
  if (!seconds || !minutes) return gameOf(moves);
  return {
    ...gameOf(moves),
    moves: moves.map((usi, index) => ({ usi, seconds: seconds[index] })),
    timeControl: { mainSeconds: 60 * minutes, byoyomiSeconds: 0, incrementSeconds: 0 },
  };
}

/** The searches take half an hour, and are kept until the network or the quick limit changes. */
export async function labelledSides(data: string): Promise<LabelledSide[]> {
  const games = amateurGames(data).filter(({ site }) => site === 'wars' || site === 'quest');
  const appearances = (['fitting', 'test'] as const).flatMap((group) =>
    appearancesOf(games, group, GAMES_A_PLAYER)
      .filter(({ rank, rating }) => rank ?? rating)
      .map((appearance) => ({ ...appearance, group })),
  );
  const searcher = localEngine();
  const { quick, scale } = searcher.engine;
  const key = createHash('sha1').update(readFileSync(NETWORK_FILE)).update(JSON.stringify(quick)).digest('hex');
  const cache = new QuickSearchCache(join(CACHE, `skims-${key}.jsonl`), searcher);
  const byGame = groupBy(appearances, ({ game }) => game);
  const sides: Omit<LabelledSide, 'features'>[] = [];
  await withProgress('Reading games', byGame.size, async (step) => {
    for (const [source, players] of byGame) {
      const game = gameWithClock(source);
      const quickSearches = await cache.of(game, TICKET);
      const stats = moveStatsOf(game, quickSearches, scale);
      for (const { player, group, rank, rating, first } of players) {
        const side = first === 0 ? 'black' : 'white';
        const label = { rank: parseRank(rank ?? ''), rating: rank ? undefined : rating };
        if (whyUnrated(game, side)) continue;
        const own = statsOfSide(stats, side);
        sides.push({ player, group, source, ...label, game, side, quickSearches, stats: own, moves: own.length });
      }
      step();
      // The bar is drawn by a timer.
      await new Promise(setImmediate);
    }
  });
  const par = fitPar(sides.flatMap(({ group, stats }) => (group === 'fitting' ? stats : [])));
  return sides.map((side) => ({ ...side, features: featuresOf(side.stats, par) }));
}
