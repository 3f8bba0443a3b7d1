// Answers a position that came with no moves: its best moves, any mate, and any threatmate.
import type { ImmutablePosition } from 'tsshogi';
import { type MateAnswer, sharedSolver } from '../../engine/mate.ts';
import { Refusal } from '../../shared/refusal.ts';
import { yieldToEventLoop } from '../../shared/time.ts';
import { type Game, opponentOf, type Side } from '../../shogi/game.ts';
import { canDeclare, isCheckmate, positionAfter } from '../../shogi/rules.ts';
import type { Line, Searcher, Ticket } from '../../usi/search.ts';
import { winRate } from '../game/evaluation.ts';

const CANDIDATES = 3;
const LINE_PLIES = 5;
/** The solver shares the bot's thread, and holds it for about a tenth of a second. */
const MATE_NODES = 100_000;

interface Candidate {
  /** USI moves, starting with the candidate itself. */
  line: string[];
  /** For the side to move, 0 to 100. */
  winRate: number;
}

export interface PositionReport {
  sfen: string;
  turn: Side;
  engine: string;
  /** `forced-mate` is a check that leads to mate whatever the answer, and `checkmate` any position with no legal move. */
  state: 'playing' | 'check' | 'forced-mate' | 'checkmate' | 'declaration';
  /** A king is missing, so only mates were looked for. */
  isProblem: boolean;
  /** For the side to move. Null in a problem that the solver did not settle. */
  winRate: number | null;
  /** Best first. */
  candidates: Candidate[];
  mate: MateAnswer;
  /** The mate that the opponent would have after a pass. */
  threat: MateAnswer;
}

/** Whether a record with no moves asks about its position. One that only has a game's headers has lost its moves. */
export function isBarePosition({ initialSfen, moves, black, white, ending }: Game): boolean {
  const isUsualStart = initialSfen.includes('/9/9/9/PPPPPPPPP/1B5R1/LNSGKGSNL ');
  return moves.length === 0 && !(isUsualStart && (black.name || white.name || ending));
}

function stateOf(position: ImmutablePosition): PositionReport['state'] {
  if (isCheckmate(position)) return 'checkmate';
  if (canDeclare(position)) return 'declaration';
  return position.checked ? 'check' : 'playing';
}

async function bestLines(initialSfen: string, searcher: Searcher, ticket: Ticket): Promise<Line[]> {
  const { deep } = searcher.engine;
  const request = { initialSfen, moves: [], limit: deep };
  const limit = deep.nodes ? { ...deep, nodes: deep.nodes * CANDIDATES } : deep;
  const { lines } = await searcher.search({ ...request, limit, multiPv: CANDIDATES }, ticket).catch((error) => {
    // An engine without MultiPV can still give its best move.
    if (error instanceof Refusal && error.code === 'engine-unsupported') return searcher.search(request, ticket);
    throw error;
  });
  return lines;
}

/** Uses no engine where a king is missing, since many cannot search such a position. */
export async function analysePosition(sfen: string, searcher: Searcher, ticket: Ticket): Promise<PositionReport> {
  const task = { initialSfen: sfen, moves: [], nodes: MATE_NODES };
  const position = positionAfter(task);
  const turn: Side = position.color;
  const hasKing = (side: Side) => position.board.sfen.includes(side === 'black' ? 'K' : 'k');
  const isProblem = !hasKing(turn) || !hasKing(opponentOf(turn));
  const state = stateOf(position);
  const known = { sfen, turn, engine: searcher.engine.name, state, isProblem };
  if (state === 'checkmate' || state === 'declaration') {
    return { ...known, winRate: state === 'checkmate' ? 0 : 100, candidates: [], mate: 'none', threat: 'none' };
  }

  const lines = isProblem ? [] : await bestLines(sfen, searcher, ticket);
  const mate = hasKing(opponentOf(turn)) ? sharedSolver().solve(task) : 'none';
  await yieldToEventLoop();
  ticket.signal?.throwIfAborted();
  const threat = hasKing(turn) ? sharedSolver().threat(task) : 'none';
  const defence = state === 'check' && typeof mate === 'string' ? sharedSolver().longestDefence(task) : undefined;

  const searched = lines.map(({ score, pv }) => ({
    line: pv.slice(0, LINE_PLIES),
    winRate: Math.round(100 * winRate(score, searcher.engine.scale)) / 100,
  }));
  // A proof comes first, as the engine may have missed it.
  const ranked = [
    ...(typeof mate === 'object' ? [{ line: mate.line, winRate: 100 }] : []),
    ...(defence ? [{ line: defence, winRate: 0 }] : []),
    ...searched,
  ];
  const candidates = ranked
    .filter(({ line: [move] }, index) => move && ranked.findIndex(({ line }) => line[0] === move) === index)
    .slice(0, CANDIDATES);
  return {
    ...known,
    state: defence ? 'forced-mate' : state,
    winRate: ranked[0]?.winRate ?? null,
    candidates,
    mate,
    threat,
  };
}
