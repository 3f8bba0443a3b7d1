// Runs an opponent of /play as a USI engine.
import { randomInt } from 'node:crypto';
import PQueue from 'p-queue';
import { Board } from '../engine/board.ts';
import { type SearchOutput, searcherOn, type Task } from '../engine/search.ts';
import type { MoveSource } from '../engine/session.ts';
import { close } from '../play/opponents/close.ts';
import { COUNCIL_EFFORT, council } from '../play/opponents/council.ts';
import { natural } from '../play/opponents/natural.ts';
import type { Opponent } from '../play/opponents/opponent.ts';
import { loadProfile, traitsOf } from '../usi/profile.ts';
import type { SearchLimit } from '../usi/search.ts';

interface Style {
  opponent(rating: number): Opponent;
  /** About how many quick searches a move takes, by which `go`'s limit is shared out. */
  searches: number;
  /** More nodes a search than this would not improve the style. */
  maxNodes: number;
  /** It can skip searches when time runs out. */
  canSkipSearches?: boolean;
}

const STYLES: Record<string, Style> = {
  close: { opponent: () => close, searches: 6, maxNodes: 10_000 },
  natural: { opponent: natural, searches: 2, maxNodes: 10_000 },
  council: { opponent: () => council, searches: COUNCIL_EFFORT, maxNodes: 10_000, canSkipSearches: true },
};

/** Half of what a slow machine does, so that the clock seldom has to cut a move short. */
const NODES_PER_MILLISECOND = 200;

function nodesFor({ searches, maxNodes }: Style, limit: SearchLimit): number {
  const { nodes = Infinity, depth = Infinity, milliseconds = Infinity } = limit;
  const total = Math.min(nodes, 200 * 2 ** depth, milliseconds * NODES_PER_MILLISECOND);
  return Math.max(1, Math.min(maxNodes, Math.floor(total / searches)));
}

/** What is left of `go nodes` after choosing the move, up to a whole search. `go depth` alone sets no bound. */
function nodesALine(style: Style, { limit, options }: Task, nodesUsed: number): number {
  if (limit.nodes === undefined) return limit.depth === undefined ? style.maxNodes : Number.MAX_SAFE_INTEGER;
  const share = Math.max(limit.nodes - nodesUsed, nodesFor(style, limit) / 4) / options.multiPv;
  return Math.min(style.maxNodes, Math.ceil(share));
}

/** The style's move, and then the best others that MultiPV asks for. `nodes` counts only the searches of these lines. */
async function linesFor(
  move: string,
  legalMoves: readonly string[],
  task: Task,
  nodesEach: number,
  search: (part: Task) => Promise<SearchOutput>,
): Promise<Pick<SearchOutput, 'lines' | 'nodes'>> {
  const best = (multiPv: number, searchMoves: string[]) => {
    const limit = { depth: task.limit.depth, nodes: Math.min(multiPv * nodesEach, Number.MAX_SAFE_INTEGER) };
    return search({ ...task, limit, searchMoves, options: { ...task.options, multiPv }, fresh: true });
  };
  const own = await best(1, [move]);
  const others = legalMoves.filter((usi) => usi !== move);
  const count = Math.min(task.options.multiPv - 1, others.length);
  if (count === 0) return own;
  const rest = await best(count, others);
  return { lines: [...own.lines, ...rest.lines], nodes: own.nodes + rest.nodes };
}

/** The classic is the search itself with another evaluation, so it keeps the engine's time management and MultiPV. */
const classicOn = (plain: MoveSource): MoveSource => ({
  ...plain,
  name: `${plain.name} classic`,
  think: (task, ...rest) => plain.think({ ...task, options: { ...task.options, evaluation: 'classic' } }, ...rest),
});

/** `plain` does the searching, and also answers what a style cannot: a finished game, or `searchmoves`. */
export function inStyle(name: string, plain: MoveSource): MoveSource {
  if (name === 'classic') return classicOn(plain);
  const style = STYLES[name];
  if (!style) throw new RangeError(`There is no style ${name}`);
  const traits = traitsOf(loadProfile('kiryoku'));
  const board = new Board();
  const gameSeed = randomInt(2 ** 31);

  const think = async (task: Task, stop: AbortSignal): Promise<SearchOutput> => {
    const { initialSfen, moves, limit } = task;
    board.set(initialSfen, moves);
    const legalMoves = board.legalMoves();
    if (task.searchMoves || board.canDeclare || legalMoves.length === 0) {
      return plain.think({ ...task, limit: { ...limit, nodes: nodesFor(style, limit) } }, stop);
    }
    const started = performance.now();
    const deadline =
      limit.milliseconds === undefined ? [] : [AbortSignal.timeout(Math.floor(0.7 * limit.milliseconds))];
    const signal = AbortSignal.any([stop, ...deadline]);
    let nodes = 0;
    async function search(part: Task): Promise<SearchOutput> {
      const output = await plain.think(part, signal);
      nodes += output.nodes;
      return output;
    }
    const oneAtATime = new PQueue({ concurrency: 1 });
    function searchInTime(part: Task): Promise<SearchOutput> {
      const unlessLate = () => (nodes > 0 && signal.aborted ? Promise.reject(signal.reason) : search(part));
      return oneAtATime.add(unlessLate, { throwOnTimeout: true });
    }
    const quick = { nodes: nodesFor(style, limit) };
    // A search by nodes is repeatable. On a clock, each run of the engine plays its own game.
    const turn = { initialSfen, moves, seed: limit.nodes === undefined ? gameSeed : 0, book: false };
    const searcher = searcherOn(style.canSkipSearches ? searchInTime : search, { ...traits, quick });
    const { move } = await style.opponent(task.options.rating)(turn, searcher, { owner: 'usi', priority: 'match' });
    const shown = await linesFor(move, legalMoves, task, nodesALine(style, task, nodes), search);
    return { ...shown, bestMove: move, milliseconds: performance.now() - started };
  };
  return { ...plain, name: `${plain.name} ${name}`, hasRating: name === 'natural', think };
}
