import type { ImmutablePosition } from 'tsshogi';
import type { Game } from '../../kifu/game.ts';
import { resolveMove } from '../../kifu/typed-move.ts';
import { parseWrittenMove } from '../../kifu/written-move.ts';
import { itemAt } from '../evaluation.ts';

/** GPS Shogi writes a pass where its search found that the opponent had no useful move. */
const PASS = /^[%+-]PASS$/;
/** Japanese moves may be run together, and 同 may have a space after it. */
const BETWEEN_MOVES = /(?<![同▲△☗☖]) +|(?=[▲△☗☖])/;
const TWO_MOVES_LENGTH = 64;

/**
 * The reply, in USI or as `pass`, that a line written on the move at `ply` expects. There is none if the line stops
 * short, cannot be read, or follows from another move than the one played.
 */
export function expectedReply(
  { moves }: Game,
  positions: readonly ImmutablePosition[],
  ply: number,
  line: string,
): string | undefined {
  function usiAfter(plies: number, word = ''): string | undefined {
    if (PASS.test(word)) return 'pass';
    const written = parseWrittenMove(word);
    const resolved = written && resolveMove(itemAt(positions, plies), written, moves[plies - 1]?.usi);
    return resolved?.kind === 'move' ? resolved.usi : undefined;
  }
  const [first, second] = line.slice(0, TWO_MOVES_LENGTH).trim().split(BETWEEN_MOVES, 2);
  const startsWithOwnMove = usiAfter(ply - 1, first) === itemAt(moves, ply - 1).usi;
  return usiAfter(ply, startsWithOwnMove ? second : first);
}
