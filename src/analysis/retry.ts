import type { Game } from '../kifu/game.ts';
import type { Searcher, Ticket } from '../usi/search.ts';
import { buildReport } from './build-report.ts';
import { itemAt } from './evaluation.ts';
import { GameSearch } from './game-search.ts';
import type { Puzzle } from './played-game.ts';
import type { Reason } from './report.ts';

/** How a move did in a position that the member had got wrong. */
export type Verdict =
  | { kind: 'best' }
  /** Another move, which loses less than an inaccuracy does. */
  | { kind: 'good' }
  /** The move of the game. */
  | { kind: 'repeated' }
  | { kind: 'poor'; loss: number; reason: Reason | null; refutation: string[] };

export const solves = ({ kind }: Verdict): boolean => kind === 'best' || kind === 'good';

/** Judges a legal move as a report would, with the deep search on both sides of it. */
export async function judgeRetry(puzzle: Puzzle, usi: string, searcher: Searcher, ticket: Ticket): Promise<Verdict> {
  if (usi === puzzle.line[0]) return { kind: 'best' };
  if (usi === puzzle.played) return { kind: 'repeated' };
  const players = { black: { name: null }, white: { name: null } };
  const game: Game = { initialSfen: puzzle.sfen, moves: [{ usi }], ...players, winner: null, ending: null };
  const search = new GameSearch(game, searcher, ticket);
  await search.search('deep');
  await search.extendLines([0, 1]);
  const { evaluations } = search;
  const { label, loss, explanation } = itemAt(buildReport(game, evaluations, evaluations, searcher.engine).moves, 0);
  const { reason = null, refutation = [] } = explanation ?? {};
  return label ? { kind: 'poor', loss, reason, refutation } : { kind: 'good' };
}
