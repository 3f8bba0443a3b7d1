import PQueue from 'p-queue';
import type { Game } from '../kifu/game.ts';
import { positionsOf } from '../kifu/replay.ts';
import { positionAfter } from '../usi/rules.ts';
import type { Searcher, SearchRequest, Ticket } from '../usi/search.ts';
import { buildReport } from './build-report.ts';
import { type Evaluation, evaluationOf, itemAt } from './evaluation.ts';
import { finalScore } from './final-score.ts';
import { isCutShort } from './reasons.ts';
import type { Report } from './report.ts';
import { seriesOf } from './series.ts';
import { positionsToDeepen } from './suspects.ts';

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
class GameSearch {
  readonly evaluations: Evaluation[] = [];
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
    if (score) this.evaluations[game.moves.length] = { score, line: [], isFinal: true };
    this.#starts = startsOf(game, sfens);
    this.#searcher = searcher;
    this.#ticket = ticket;
    this.#onProgress = onProgress;
  }

  skim(): Promise<void> {
    const open = [...this.#starts.keys()].filter((plies) => !this.evaluations[plies]);
    return this.#update(open, (plies) => this.#evaluate(itemAt(this.#starts, plies), 'quick'));
  }

  deepen(positions: readonly number[]): Promise<void> {
    return this.#update(positions, (plies) => this.#evaluate(itemAt(this.#starts, plies), 'deep'));
  }

  /** Engines cut their lines short. The scores stay as they are. */
  extendLines(positions: readonly number[]): Promise<void> {
    return this.#update(positions, async (plies) => {
      const { initialSfen, moves } = itemAt(this.#starts, plies);
      let evaluation = itemAt(this.evaluations, plies);
      for (let extensions = 0; extensions < MAX_EXTENSIONS; extensions++) {
        const end = { initialSfen, moves: [...moves, ...evaluation.line] };
        if (!isCutShort(evaluation, positionAfter(end))) break;
        const { line } = await this.#evaluate(end, 'quick');
        if (line.length === 0) break;
        evaluation = { ...evaluation, line: [...evaluation.line, ...line] };
      }
      return evaluation;
    });
  }

  async #evaluate(start: Start, depth: 'quick' | 'deep'): Promise<Evaluation> {
    const request = { ...start, limit: this.#searcher.engine[depth] };
    const result = await this.#searcher.search(request, { ...this.#ticket, signal: this.#withdrawal.signal });
    this.#withdrawal.signal.throwIfAborted();
    return evaluationOf(result, depth === 'deep');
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

/** Each round is chosen from the whole of the last, so the report does not depend on which engine answers first. */
export async function analyseGame(
  game: Game,
  searcher: Searcher,
  ticket: Ticket,
  onProgress?: OnProgress,
): Promise<Report> {
  const { scale } = searcher.engine;
  const search = new GameSearch(game, searcher, ticket, onProgress);
  const { evaluations } = search;
  await search.skim();
  // A deep score also changes the loss of the next move or the one before, which may become a suspect in turn.
  for (;;) {
    const suspects = positionsToDeepen(game, evaluations, scale);
    if (suspects.length === 0) break;
    await search.deepen(suspects);
  }
  const { moves, corrected } = seriesOf(game, evaluations, scale);
  const shown = moves.flatMap(({ label, ply }) => (label ? [ply - 1, itemAt(corrected, ply).source] : []));
  await search.extendLines([...new Set(shown)]);
  return buildReport(game, evaluations, searcher.engine);
}

/** A report from one quick search of each position: the yardstick that benchmarks set a full analysis against. */
export async function skimGame(game: Game, searcher: Searcher, ticket: Ticket): Promise<Report> {
  const search = new GameSearch(game, searcher, ticket);
  await search.skim();
  return buildReport(game, search.evaluations, searcher.engine);
}
