import type { ImmutablePosition } from 'tsshogi';
import type { Game, Side } from '../kifu/game.ts';
import { outcomeOf } from '../kifu/outcome.ts';
import { canDeclare } from '../usi/rules.ts';
import type { Score } from '../usi/search.ts';
import { itemAt } from './evaluation.ts';

/** The score of a game's last position where the rules settle it. Engines differ on these, or do not know them. */
export function finalScore(game: Game, positions: readonly ImmutablePosition[]): Score | undefined {
  const last = itemAt(positions, positions.length - 1);
  const wonBy = (winner: Side): Score => ({ kind: 'mate', plies: winner === last.color ? 1 : 0 });
  const onBoard = outcomeOf([], positions);
  if (onBoard.ending) return onBoard.winner ? wonBy(onBoard.winner) : { kind: 'cp', cp: 0 };
  if (game.ending === 'try' && game.winner) return wonBy(game.winner);
  return canDeclare(last) ? wonBy(last.color) : undefined;
}
