import PQueue from 'p-queue';
import { type ImmutablePosition, reverseColor } from 'tsshogi';
import { positionsOf } from '../../kifu/replay.ts';
import { itemAt } from '../../shared/arrays.ts';
import { yieldToEventLoop } from '../../shared/time.ts';
import type { Game } from '../../shogi/game.ts';
import { isCheckmate, legalMoves, positionAfter } from '../../shogi/rules.ts';
import type { Searcher, SearchLimit, SearchRequest, SearchResult, Ticket } from '../../usi/search.ts';
import { isCutShort } from '../reasons/reasons.ts';
import { type Evaluation, evaluationOf, winRate, withHindsight } from './evaluation.ts';
import { MATE_NODES, mateAgainst, mateFrom, ruling } from './proofs.ts';

/** Enough to keep a large pool busy, without one long game filling its queue. */
const SEARCHES_AT_ONCE = 64;
const MAX_EXTENSIONS = 4;
/** With a lower win rate than this, the side to move seldom has a mate that takes long to find. */
const PROMISING = 25;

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
  /** By request. Reasons and verdicts often need the same search. */
  readonly #results = new Map<string, SearchResult>();
  readonly #positions: readonly ImmutablePosition[];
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
    this.#positions = positionsOf(game);
    this.#starts = startsOf(
      game,
      this.#positions.map(({ sfen }) => sfen),
    );
    for (const plies of this.#positions.keys()) {
      const ruled = ruling(game, this.#positions, plies);
      if (ruled) this.evaluations[plies] = ruled;
    }
  }

  /** Searches those of the positions that have not had this much yet, and says whether there were any. */
  async search(tier: Tier, positions: Iterable<number> = this.#starts.keys()): Promise<boolean> {
    const limit = this.#limitOf(tier);
    const depth = TIERS.findLastIndex((other) => this.#limitOf(other) === limit);
    const fresh = [...new Set(positions)].filter(
      (plies) => !this.evaluations[plies]?.isProved && (this.#depths[plies] ?? -1) < depth,
    );
    for (const plies of fresh) this.#depths[plies] = depth;
    await this.#update(fresh, (plies) => this.#evaluate(itemAt(this.#starts, plies), limit));
    return fresh.length > 0;
  }

  /** Puts the solver's word in place of the engine's wherever there is a mate. Every position must have been searched. */
  async findMates(): Promise<void> {
    const { evaluations } = this;
    for (const [plies, start] of this.#starts.entries()) {
      const known = itemAt(evaluations, plies);
      if (known.isProved) continue;
      this.ticket.signal?.throwIfAborted();
      // A check that is not the solver's choice may mate as well, and must not be taken for a mate missed.
      const mayBeMated = evaluations[plies - 1]?.mate && itemAt(this.#positions, plies).checked;
      const isPromising = winRate(known.score, this.searcher.engine.scale) >= PROMISING;
      evaluations[plies] =
        (mayBeMated && mateAgainst(start, MATE_NODES.afterMate)) ||
        (mateFrom(start, isPromising ? MATE_NODES.promising : MATE_NODES.usual) ?? known);
      await yieldToEventLoop();
    }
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
    return this.#update(positions, (plies) =>
      this.#extend(itemAt(this.#starts, plies), itemAt(this.evaluations, plies)),
    );
  }

  /** For each position and move, the evaluation after the move, unless there is no reply. The verdicts stay as they are. */
  searchAfter(tier: Tier, usis: ReadonlyMap<number, string>): Promise<Map<number, Evaluation>> {
    return this.#run([...usis.keys()], async (plies) => {
      const { initialSfen, moves } = itemAt(this.#starts, plies);
      const next = { initialSfen, moves: [...moves, usis.get(plies) ?? ''] };
      const position = positionAfter(next);
      if (isCheckmate(position)) return undefined;
      const start = moves.length > 0 ? next : { initialSfen: position.sfen, moves: [] };
      return this.#extend(start, await this.#evaluate(start, this.#limitOf(tier)));
    });
  }

  /** What the other side would do in each of the positions if the side to move passed, which it cannot in check. */
  searchPasses(positions: readonly number[]): Promise<Map<number, Evaluation>> {
    const unchecked = positions.filter((plies) => !itemAt(this.#positions, plies).checked);
    return this.#run(unchecked, async (plies) => {
      const passed = itemAt(this.#positions, plies).clone();
      passed.setColor(reverseColor(passed.color));
      if (isCheckmate(passed)) return undefined;
      return this.#evaluate({ initialSfen: passed.sfen, moves: [] }, this.searcher.engine.quick);
    });
  }

  async #extend({ initialSfen, moves }: Start, known: Evaluation): Promise<Evaluation> {
    let evaluation = known;
    for (let extensions = 0; extensions < MAX_EXTENSIONS; extensions++) {
      const end = { initialSfen, moves: [...moves, ...evaluation.line] };
      if (evaluation.isProved || !isCutShort(evaluation, positionAfter(end))) break;
      const { line } = await this.#evaluate(end, this.searcher.engine.quick);
      if (line.length === 0) break;
      evaluation = { ...evaluation, line: [...evaluation.line, ...line] };
    }
    return evaluation;
  }

  #limitOf(tier: Tier): SearchLimit {
    return this.searcher.engine[tier] ?? this.searcher.engine.deep;
  }

  async #evaluate(start: Start, limit: SearchLimit): Promise<Evaluation> {
    const request = { ...start, limit };
    const key = JSON.stringify(request);
    const result =
      this.#results.get(key) ??
      (await this.searcher.search(request, { ...this.ticket, signal: this.#cancellation.signal }));
    this.#results.set(key, result);
    this.#cancellation.signal.throwIfAborted();
    return evaluationOf(result);
  }

  async #update(positions: readonly number[], evaluate: (plies: number) => Promise<Evaluation>): Promise<void> {
    for (const [plies, evaluation] of await this.#run(positions, evaluate)) this.evaluations[plies] = evaluation;
  }

  /** What `evaluate` finds for each position, with progress reported and cancellation heeded. */
  async #run(
    positions: readonly number[],
    evaluate: (plies: number) => Promise<Evaluation | undefined>,
  ): Promise<Map<number, Evaluation>> {
    const found = new Map<number, Evaluation>();
    const { signal } = this.ticket;
    signal?.throwIfAborted();
    const cancel = () => this.#cancellation.abort(signal?.reason);
    signal?.addEventListener('abort', cancel);
    this.#total += positions.length;
    const tasks = positions.map((plies) => async () => {
      this.#cancellation.signal.throwIfAborted();
      const evaluation = await evaluate(plies);
      if (evaluation) found.set(plies, evaluation);
      this.#done++;
      this.onProgress?.(this.#done, this.#total);
    });
    try {
      await this.#queue.addAll(tasks);
      return found;
    } catch (error) {
      this.#cancellation.abort(error);
      throw error;
    } finally {
      signal?.removeEventListener('abort', cancel);
    }
  }
}
