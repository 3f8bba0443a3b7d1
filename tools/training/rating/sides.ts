// The labelled sides of people's games, with all that the estimators read of them.
import type { Evaluation } from '../../../src/analysis/game/evaluation.ts';
import { whyUnrated } from '../../../src/analysis/strength/evidence.ts';
import { featuresOf, fitPar, type Par } from '../../../src/analysis/strength/features.ts';
import { type MoveStats, moveStatsOf } from '../../../src/analysis/strength/moves.ts';
import type { Game, Side } from '../../../src/shogi/game.ts';
import { parseRank } from '../../../src/shogi/ranks.ts';
import { withProgress } from '../../support/command.ts';
import { localEngine, TICKET } from '../../support/local-engine.ts';
import type { AmateurGame, Group } from '../games.ts';
import { cacheFor, gameWithClock, labelledAppearances } from './games.ts';

export interface LabelledSide {
  player: string;
  group: Group;
  source: AmateurGame;
  /** On the site of the game: a Shogi Wars rank as a number, or a rating. */
  label: number;
  game: Game;
  side: Side;
  quickSearches: Evaluation[];
  stats: MoveStats[];
  moves: number;
  features: readonly number[];
}

export async function labelledSides(data: string): Promise<{ sides: LabelledSide[]; par: Par }> {
  const appearances = labelledAppearances(data);
  const searcher = localEngine();
  const cache = cacheFor(searcher);
  const sides: Omit<LabelledSide, 'features'>[] = [];
  await withProgress('Reading games', appearances.length, async (step) => {
    for (const { player, group, rank, rating, first, game: source } of appearances) {
      const [game, side] = [gameWithClock(source), first === 0 ? 'black' : 'white'] as const;
      const label = source.site === 'wars' ? parseRank(rank ?? '') : rating;
      step();
      if (label === undefined || whyUnrated(game, side)) continue;
      const quickSearches = await cache.of(game, TICKET);
      const stats = moveStatsOf(game, side, quickSearches, searcher.engine.scale);
      sides.push({ player, group, source, label, game, side, quickSearches, stats, moves: stats.length });
      // The bar is drawn by a timer.
      await new Promise(setImmediate);
    }
  });
  const par = fitPar(sides.flatMap(({ group, stats }) => (group === 'fitting' ? stats : [])));
  return { sides: sides.map((side) => ({ ...side, features: featuresOf(side.stats, par) })), par };
}
