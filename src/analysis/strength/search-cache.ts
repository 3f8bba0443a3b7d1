// The quick searches of a collection of games. They take from minutes to hours, so they are kept as they are made.
import { createHash } from 'node:crypto';
import { appendFileSync, existsSync, mkdirSync, readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import type { Game } from '../../shogi/game.ts';
import type { Searcher, Ticket } from '../../usi/search.ts';
import { quickSearchGame } from '../game/analyse.ts';
import type { Evaluation } from '../game/evaluation.ts';

export const gameKey = ({ initialSfen, moves }: Game): string =>
  createHash('sha1')
    .update([initialSfen, ...moves.map(({ usi }) => usi)].join(' '))
    .digest('hex');

/** A line that a kill cut short is left out, and its game is searched again. */
function entryOf(line: string): [string, Evaluation[]][] {
  try {
    return [JSON.parse(line)];
  } catch {
    return [];
  }
}

/** One file for one engine. Only each line's first move is kept. */
export class QuickSearchCache {
  readonly #known: Map<string, Evaluation[]>;

  constructor(
    private readonly path: string,
    private readonly searcher: Searcher,
  ) {
    mkdirSync(dirname(path), { recursive: true });
    this.#known = new Map(existsSync(path) ? readFileSync(path, 'utf8').split('\n').flatMap(entryOf) : []);
  }

  async of(game: Game, ticket: Ticket): Promise<Evaluation[]> {
    const key = gameKey(game);
    const known = this.#known.get(key);
    if (known) return known;
    const searched = await quickSearchGame(game, this.searcher, ticket);
    const quickSearches = searched.map(({ score, line }) => ({ score, line: line.slice(0, 1) }));
    appendFileSync(this.path, `\n${JSON.stringify([key, quickSearches])}`);
    this.#known.set(key, quickSearches);
    return quickSearches;
  }
}
