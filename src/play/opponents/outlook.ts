// What an opponent can ask the engine. Scores are points for the opponent, with a pawn at 100.
import { evaluationOf } from '../../analysis/evaluation.ts';
import { playUsi, positionAfter } from '../../usi/rules.ts';
import type { Score, Searcher, SearchLimit, Ticket } from '../../usi/search.ts';
import type { Turn } from './opponent.ts';

/** A mate counts as this, less a little for each ply, and no other score comes near it. */
export const MATE_POINTS = 10_000;
const MAX_POINTS = 8000;

function pointsOf(score: Score): number {
  if (score.kind === 'cp') return Math.max(-MAX_POINTS, Math.min(MAX_POINTS, score.cp));
  return (score.plies > 0 ? MATE_POINTS : -MATE_POINTS) - 20 * score.plies;
}

/** `effort` times as much. A ply of depth is taken to cost four times the last. */
export function scaled({ nodes, depth, milliseconds }: SearchLimit, effort: number): SearchLimit {
  return {
    ...(nodes && { nodes: Math.ceil(nodes * effort) }),
    ...(depth && { depth: Math.max(1, depth + Math.trunc(Math.log2(effort) / 2)) }),
    ...(milliseconds && { milliseconds: Math.ceil(milliseconds * effort) }),
  };
}

export interface Scored {
  usi: string;
  points: number;
}

/** An effort of 1 is the engine's quick search. */
export function outlookOf(turn: Turn, searcher: Searcher, ticket: Ticket) {
  const { initialSfen, moves } = turn;
  const limitOf = (effort: number) => scaled(searcher.engine.quick, effort);

  /** Asked just as a report will ask it, so the two agree and the cache serves both. */
  async function pointsForMover(sfen: string, effort: number): Promise<number> {
    const result = await searcher.search({ initialSfen: sfen, moves: [], limit: limitOf(effort) }, ticket);
    return pointsOf(evaluationOf(result).score);
  }

  return {
    /** The best `count` moves, best first. */
    async top(count: number, effort: number): Promise<Scored[]> {
      const { lines } = await searcher.search({ initialSfen, moves, limit: limitOf(effort), multiPv: count }, ticket);
      return lines.flatMap(({ pv: [usi], score }) => (usi ? { usi, points: pointsOf(score) } : []));
    },

    async after(usi: string, effort = 1): Promise<number> {
      const position = positionAfter(turn);
      playUsi(position, usi);
      return -(await pointsForMover(position.sfen, effort));
    },

    /** How things stood before the other side's last move. */
    async earlier(): Promise<number> {
      return -(await pointsForMover(positionAfter({ initialSfen, moves: moves.slice(0, -1) }).sfen, 1));
    },
  };
}

export type Outlook = ReturnType<typeof outlookOf>;
