import PQueue from 'p-queue';
import type { Game } from '../kifu/game.ts';
import { positionsOf } from '../kifu/replay.ts';
import { positionAfter } from '../usi/rules.ts';
import type { Searcher, SearchLimit, SearchRequest, Ticket } from '../usi/search.ts';
import { type Evaluation, evaluationOf, itemAt } from './evaluation.ts';
import { finalScore } from './final-score.ts';
import { isCutShort } from './reasons.ts';

/** Enough to keep a large pool busy, without one long game filling its queue. */
const SEARCHES_AT_ONCE = 64;
const MAX_EXTENSIONS = 4;

/** `total` grows as suspects are found. */
export type OnProgress = (done: number, total: number) => void;

type Start = Pick<SearchRequest, 'initialSfen' | 'moves'>;

/**
 * Most engines score any return to an earlier position as a draw, and would blame a player who repeats once to gain
 * time. So they are told the game's history only once some position has stood three times, and the next would end it.
 */
function startsOf(game: Game, sfens: readonly string[]): Start[] {
  const seen = new Map<string, number>();
  let mayEnd = false;
  return sfens.map((sfen, plies) => {
    const times = (seen.get(sfen) ?? 0) + 1;
    seen.set(sfen, times);
    mayEnd ||= times >= 3;
    if (!mayEnd) return { initialSfen: sfen, moves: [] };
    return { initialSfen: itemAt(sfens, 0), moves: game.moves.slice(0, plies).map(({ usi }) => usi) };
  });
}

/** Owns the searches of one game. If one fails, the rest are withdrawn. */
export class GameSearch {
  readonly evaluations: Evaluation[] = [];
  /** How each position was last searched. */
  readonly #limits: SearchLimit[] = [];
  readonly #ruled: number | undefined;
  readonly #starts: Start[];
  readonly #searcher: Searcher;
  readonly #ticket: Ticket;
  readonly #onProgress: OnProgress | undefined;
  readonly #queue = new PQueue({ concurrency: SEARCHES_AT_ONCE });
  readonly #withdrawal = new AbortController();
  #done = 0;
  #total = 0;

  constructor(game: Game, searcher: Searcher, ticket: Ticket, onProgress?: OnProgress) {
    const positions = positionsOf(game);
    const sfens = positions.map(({ sfen }) => sfen);
    const score = finalScore(game, positions);
    if (score) this.evaluations[game.moves.length] = { score, line: [] };
    this.#ruled = score ? game.moves.length : undefined;
    this.#starts = startsOf(game, sfens);
    this.#searcher = searcher;
    this.#ticket = ticket;
    this.#onProgress = onProgress;
  }

  /** Searches those of the positions that have not had this search, and says whether there were any. */
  async search(limit: SearchLimit, positions: Iterable<number> = this.#starts.keys()): Promise<boolean> {
    const fresh = [...new Set(positions)].filter((plies) => plies !== this.#ruled && this.#limits[plies] !== limit);
    for (const plies of fresh) this.#limits[plies] = limit;
    await this.#update(fresh, (plies) => this.#evaluate(itemAt(this.#starts, plies), limit));
    return fresh.length > 0;
  }

  /** Engines cut their lines short. The scores stay as they are. */
  extendLines(positions: readonly number[]): Promise<void> {
    return this.#update(positions, async (plies) => {
      const { initialSfen, moves } = itemAt(this.#starts, plies);
      let evaluation = itemAt(this.evaluations, plies);
      for (let extensions = 0; extensions < MAX_EXTENSIONS; extensions++) {
        const end = { initialSfen, moves: [...moves, ...evaluation.line] };
        if (!isCutShort(evaluation, positionAfter(end))) break;
        const { line } = await this.#evaluate(end, this.#searcher.engine.quick);
        if (line.length === 0) break;
        evaluation = { ...evaluation, line: [...evaluation.line, ...line] };
      }
      return evaluation;
    });
  }

  async #evaluate(start: Start, limit: SearchLimit): Promise<Evaluation> {
    const request = { ...start, limit };
    const result = await this.#searcher.search(request, { ...this.#ticket, signal: this.#withdrawal.signal });
    this.#withdrawal.signal.throwIfAborted();
    return evaluationOf(result);
  }

  async #update(positions: readonly number[], evaluate: (plies: number) => Promise<Evaluation>): Promise<void> {
    const { signal } = this.#ticket;
    signal?.throwIfAborted();
    const withdraw = () => this.#withdrawal.abort(signal?.reason);
    signal?.addEventListener('abort', withdraw);
    this.#total += positions.length;
    const tasks = positions.map((plies) => async () => {
      this.#withdrawal.signal.throwIfAborted();
      this.evaluations[plies] = await evaluate(plies);
      this.#done++;
      this.#onProgress?.(this.#done, this.#total);
    });
    try {
      await this.#queue.addAll(tasks);
    } catch (error) {
      this.#withdrawal.abort(error);
      throw error;
    } finally {
      signal?.removeEventListener('abort', withdraw);
    }
  }
}
