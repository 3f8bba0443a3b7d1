// The quick searches of a collection of games. They take from minutes to hours, so they are kept as they are made.
import { createHash } from 'node:crypto';
import { appendFileSync, existsSync, mkdirSync, readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import type { Game } from '../../kifu/game.ts';
import type { Searcher, Ticket } from '../../usi/search.ts';
import { skimGame } from '../analyse-game.ts';
import type { Evaluation } from '../evaluation.ts';

export const skimKey = ({ initialSfen, moves }: Game): string =>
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
export class Skims {
  readonly #known: Map<string, Evaluation[]>;

  constructor(
    private readonly path: string,
    private readonly searcher: Searcher,
  ) {
    mkdirSync(dirname(path), { recursive: true });
    this.#known = new Map(existsSync(path) ? readFileSync(path, 'utf8').split('\n').flatMap(entryOf) : []);
  }

  async of(game: Game, ticket: Ticket): Promise<Evaluation[]> {
    const key = skimKey(game);
    const known = this.#known.get(key);
    if (known) return known;
    const searched = await skimGame(game, this.searcher, ticket);
    const skim = searched.map(({ score, line }) => ({ score, line: line.slice(0, 1) }));
    appendFileSync(this.path, `\n${JSON.stringify([key, skim])}`);
    this.#known.set(key, skim);
    return skim;
  }
}
