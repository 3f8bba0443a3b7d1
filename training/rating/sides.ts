// The labelled sides of the amateur games, with all that the estimators read of them.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { withProgress } from '../../bench/support/command.ts';
import { localEngine, TICKET } from '../../bench/support/local-engine.ts';
import { gameOf } from '../../bench/support/records.ts';
import type { Evaluation } from '../../src/analysis/evaluation.ts';
import { type Clue, cluesOf } from '../../src/analysis/strength/clues.ts';
import { cluesFor, whyUnrated } from '../../src/analysis/strength/estimator.ts';
import { featuresOf } from '../../src/analysis/strength/features.ts';
import { groupBy } from '../../src/analysis/strength/fit.ts';
import { fitPar } from '../../src/analysis/strength/measures.ts';
import { Skims } from '../../src/analysis/strength/skims.ts';
import { NETWORK_FILE } from '../../src/engine/wasm.ts';
import type { Game, Side } from '../../src/kifu/game.ts';
import { parseRank } from '../../src/kifu/rank.ts';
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
  skim: Evaluation[];
  clues: Clue[];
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
  const skims = new Skims(join(CACHE, `skims-${key}.jsonl`), searcher);
  const byGame = groupBy(appearances, ({ game }) => game);
  const sides: Omit<LabelledSide, 'features'>[] = [];
  await withProgress('Reading games', byGame.size, async (step) => {
    for (const [source, players] of byGame) {
      const game = gameWithClock(source);
      const skim = await skims.of(game, TICKET);
      const clues = cluesOf(game, skim, scale);
      for (const { player, group, rank, rating, first } of players) {
        const side = first === 0 ? 'black' : 'white';
        const label = { rank: parseRank(rank ?? ''), rating: rank ? undefined : rating };
        if (whyUnrated(game, side)) continue;
        const own = cluesFor(clues, side);
        sides.push({ player, group, source, ...label, game, side, skim, clues: own, moves: own.length });
      }
      step();
      // The bar is drawn by a timer.
      await new Promise(setImmediate);
    }
  });
  const par = fitPar(sides.flatMap(({ group, clues }) => (group === 'fitting' ? clues : [])));
  return sides.map((side) => ({ ...side, features: featuresOf(side.clues, par) }));
}
