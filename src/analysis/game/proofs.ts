// What can be proved of a game's positions, whichever engine judges the rest: the rules' verdicts, and mates.
import type { ImmutablePosition } from 'tsshogi';
import { sharedSolver } from '../../engine/mate.ts';
import { outcomeOf } from '../../kifu/ending.ts';
import { itemAt } from '../../shared/arrays.ts';
import type { Game, Side } from '../../shogi/game.ts';
import { canDeclare, DECLARATION } from '../../shogi/rules.ts';
import type { SearchRequest } from '../../usi/search.ts';
import type { Evaluation } from './evaluation.ts';

type Start = Pick<SearchRequest, 'initialSfen' | 'moves'>;

/** The solver shares the bot's thread. Each thousand nodes hold it for about a millisecond. */
export const MATE_NODES = { usual: 3000, promising: 30_000, afterMate: 100_000 };

/** The evaluation of a position that the rules settle. Engines differ on these, or do not know them. */
export function ruling(game: Game, positions: readonly ImmutablePosition[], plies: number): Evaluation | undefined {
  const position = itemAt(positions, plies);
  const wonBy = (winner: Side, line: string[] = []): Evaluation => ({
    score: { kind: 'mate', plies: winner === position.color ? 1 : 0 },
    line,
    isProved: true,
  });
  if (plies === game.moves.length) {
    const { ending, winner } = outcomeOf([], positions);
    if (ending) return winner ? wonBy(winner) : { score: { kind: 'cp', cp: 0 }, line: [], isProved: true };
    if (game.ending === 'try' && game.winner) return wonBy(game.winner);
  }
  return canDeclare(position) ? wonBy(position.color, [DECLARATION]) : undefined;
}

/** The evaluation of a position in which the side to move can mate by checks. */
export function mateFrom(start: Start, nodes: number): Evaluation | undefined {
  const mate = sharedSolver().solve({ ...start, nodes });
  if (typeof mate === 'string') return undefined;
  return { score: { kind: 'mate', plies: mate.plies }, line: mate.line, isProved: true, mate };
}

/** The evaluation of a position in which the side to move is in check, and is mated whatever it does. */
export function mateAgainst(start: Start, nodes: number): Evaluation | undefined {
  const line = sharedSolver().longestDefence({ ...start, nodes });
  return line && { score: { kind: 'mate', plies: 0 - line.length }, line, isProved: true };
}
