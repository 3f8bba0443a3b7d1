import PQueue from 'p-queue';
import type { ImmutablePosition } from 'tsshogi';
import { outcomeOf } from '../../kifu/ending.ts';
import { positionsOf } from '../../kifu/replay.ts';
import { itemAt } from '../../shared/arrays.ts';
import type { Game, Side } from '../../shogi/game.ts';
import { canDeclare, legalMoves, positionAfter } from '../../shogi/rules.ts';
import type { Score, Searcher, SearchLimit, SearchRequest, Ticket } from '../../usi/search.ts';
import { isCutShort } from '../reasons/reasons.ts';
import { type Evaluation, evaluationOf, winRate, withHindsight } from './evaluation.ts';

/** The score of a game's last position where the rules settle it. Engines differ on these, or do not know them. */
function finalScore(game: Game, positions: readonly ImmutablePosition[]): Score | undefined {
  const last = itemAt(positions, positions.length - 1);
  const wonBy = (winner: Side): Score => ({ kind: 'mate', plies: winner === last.color ? 1 : 0 });
  const onBoard = outcomeOf([], positions);
  if (onBoard.ending) return onBoard.winner ? wonBy(onBoard.winner) : { kind: 'cp', cp: 0 };
  if (game.ending === 'try' && game.winner) return wonBy(game.winner);
  return canDeclare(last) ? wonBy(last.color) : undefined;
}

/** Enough to keep a large pool busy, without one long game filling its queue. */
const SEARCHES_AT_ONCE = 64;
const MAX_EXTENSIONS = 4;

const TIERS = ['quick', 'middle', 'deep'] as const;
type Tier = (typeof TIERS)[number];

/** `total` grows as suspects are found. */
export type OnProgress = (done: number, total: number) => void;

type Start = Pick<SearchRequest, 'initialSfen' | 'moves' | 'searchMoves'>;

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

/** Owns the searches of one game. If one fails, the rest are cancelled. */
export class GameSearch {
  readonly evaluations: Evaluation[] = [];
  /** For each position, the place in TIERS of its last search. */
  readonly #depths: number[] = [];
  readonly #reconsidered = new Set<number>();
  readonly #finishedAt: number | undefined;
  readonly #starts: Start[];
  readonly #queue = new PQueue({ concurrency: SEARCHES_AT_ONCE });
  readonly #cancellation = new AbortController();
  #done = 0;
  #total = 0;

  constructor(
    private readonly game: Game,
    private readonly searcher: Searcher,
    private readonly ticket: Ticket,
    private readonly onProgress?: OnProgress,
  ) {
    const positions = positionsOf(game);
    const sfens = positions.map(({ sfen }) => sfen);
    const score = finalScore(game, positions);
    if (score) this.evaluations[game.moves.length] = { score, line: [] };
    this.#finishedAt = score ? game.moves.length : undefined;
    this.#starts = startsOf(game, sfens);
  }

  /** Searches those of the positions that have not had this much yet, and says whether there were any. */
  async search(tier: Tier, positions: Iterable<number> = this.#starts.keys()): Promise<boolean> {
    const limit = this.#limitOf(tier);
    const depth = TIERS.findLastIndex((other) => this.#limitOf(other) === limit);
    const fresh = [...new Set(positions)].filter(
      (plies) => plies !== this.#finishedAt && (this.#depths[plies] ?? -1) < depth,
    );
    for (const plies of fresh) this.#depths[plies] = depth;
    await this.#update(fresh, (plies) => this.#evaluate(itemAt(this.#starts, plies), limit));
    return fresh.length > 0;
  }

  /**
   * Where the engine's own choice was played and turned out badly, looks once among the other moves. The best of them
   * becomes its choice if that is better than what came of the move. Says whether there were any such positions.
   */
  async reconsider(positions: readonly number[]): Promise<boolean> {
    const { scale } = this.searcher.engine;
    const outcomes = withHindsight(this.game, this.evaluations, scale);
    const fresh = positions.filter((plies) => !this.#reconsidered.has(plies));
    for (const plies of fresh) this.#reconsidered.add(plies);
    await this.#update(fresh, async (plies) => {
      const start = itemAt(this.#starts, plies);
      const known = itemAt(this.evaluations, plies);
      const searchMoves = legalMoves(positionAfter(start)).filter((usi) => usi !== known.line[0]);
      if (searchMoves.length === 0) return known;
      const other = await this.#evaluate({ ...start, searchMoves }, this.#limitOf('middle'));
      return winRate(other.score, scale) > winRate(itemAt(outcomes, plies).score, scale) ? other : known;
    });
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
        const { line } = await this.#evaluate(end, this.searcher.engine.quick);
        if (line.length === 0) break;
        evaluation = { ...evaluation, line: [...evaluation.line, ...line] };
      }
      return evaluation;
    });
  }

  #limitOf(tier: Tier): SearchLimit {
    return this.searcher.engine[tier] ?? this.searcher.engine.deep;
  }

  async #evaluate(start: Start, limit: SearchLimit): Promise<Evaluation> {
    const request = { ...start, limit };
    const result = await this.searcher.search(request, { ...this.ticket, signal: this.#cancellation.signal });
    this.#cancellation.signal.throwIfAborted();
    return evaluationOf(result);
  }

  async #update(positions: readonly number[], evaluate: (plies: number) => Promise<Evaluation>): Promise<void> {
    const { signal } = this.ticket;
    signal?.throwIfAborted();
    const cancel = () => this.#cancellation.abort(signal?.reason);
    signal?.addEventListener('abort', cancel);
    this.#total += positions.length;
    const tasks = positions.map((plies) => async () => {
      this.#cancellation.signal.throwIfAborted();
      this.evaluations[plies] = await evaluate(plies);
      this.#done++;
      this.onProgress?.(this.#done, this.#total);
    });
    try {
      await this.#queue.addAll(tasks);
    } catch (error) {
      this.#cancellation.abort(error);
      throw error;
    } finally {
      signal?.removeEventListener('abort', cancel);
    }
  }
}
