// The games on which the rank estimator is fitted and judged, with the quick search of each position.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { QuickSearchCache } from '../../../src/analysis/strength/search-cache.ts';
import { NETWORK_FILE } from '../../../src/engine/wasm.ts';
import { groupBy } from '../../../src/shared/arrays.ts';
import type { Game } from '../../../src/shogi/game.ts';
import type { Searcher } from '../../../src/usi/search.ts';
import { gameOf } from '../../support/records.ts';
import { type AmateurGame, type Appearance, amateurGames, appearancesOf, clubGames, type Group } from '../games.ts';
import { CACHE } from '../support.ts';

/** Test players are judged on 1, 4 and 10 games. More games of a fitting player would add little. */
function gamesUsed(group: Group, games: number): number {
  if (group === 'fitting') return 3;
  return games >= 10 ? 10 : games >= 4 ? 4 : 1;
}

/** The players with a rank or a rating whom the policy network has not seen. */
export function labelledAppearances(data: string): (Appearance & { group: Group })[] {
  const collections = [clubGames(data), amateurGames(data)];
  return (['fitting', 'test'] as const).flatMap((group) => {
    const labelled = collections
      .flatMap((games) => appearancesOf(games, group))
      .filter(({ rank, rating }) => (rank ?? rating) !== undefined);
    return [...groupBy(labelled, ({ player }) => player).values()].flatMap((own) =>
      own.slice(0, gamesUsed(group, own.length)).map((appearance) => ({ ...appearance, group })),
    );
  });
}

export function gameWithClock({ moves, seconds, timeControl }: AmateurGame): Game {
  const minutes = Number(/^(\d+)m$/.exec(timeControl)?.[1]);
  return {
    ...gameOf(moves),
    moves: moves.map((usi, index) => ({ usi, seconds: seconds?.[index] })),
    ...(minutes && { timeControl: { mainSeconds: 60 * minutes, byoyomiSeconds: 0, incrementSeconds: 0 } }),
  };
}

/** The searches take most of an hour, and are kept until the network or the quick limit changes. */
export function cacheFor(searcher: Searcher): QuickSearchCache {
  const key = createHash('sha1').update(readFileSync(NETWORK_FILE)).update(JSON.stringify(searcher.engine.quick));
  return new QuickSearchCache(join(CACHE, `skims-${key.digest('hex')}.jsonl`), searcher);
}
