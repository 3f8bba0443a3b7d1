import { type ImmutablePosition, PieceType, parseUSIMove, reverseColor } from 'tsshogi';
import type { Game } from '../kifu/game.ts';
import { itemAt } from './evaluation.ts';

export const PHASES = ['opening', 'middle', 'endgame'] as const;
export type Phase = (typeof PHASES)[number];

const LONGEST_OPENING = 40;
/** Players trade these while they are still building their castles. */
const OPENING_TRADES: readonly PieceType[] = [PieceType.PAWN, PieceType.BISHOP, PieceType.HORSE];
const KING_ZONE = 2;
/** One such move may be a pawn's probe, or a raid that is beaten off. */
const ATTACKS_FOR_ENDGAME = 3;

/** The phase of each move. `positions` has the position before each. */
export function phasesOf({ moves }: Game, positions: readonly ImmutablePosition[]): Phase[] {
  let phase: Phase = 'opening';
  const attacks = { black: 0, white: 0 };
  return moves.map(({ usi }, plies) => {
    const { board, color } = itemAt(positions, plies);
    const to = parseUSIMove(usi)?.to;
    const taken = to && board.at(to);
    const king = board.findKing(reverseColor(color));
    const isFight = plies >= LONGEST_OPENING || (taken && !OPENING_TRADES.includes(taken.type));
    const isAttack = to && king && Math.max(Math.abs(to.file - king.file), Math.abs(to.rank - king.rank)) <= KING_ZONE;
    if (phase === 'opening' && isFight) phase = 'middle';
    if (phase === 'middle' && isAttack && ++attacks[color] >= ATTACKS_FOR_ENDGAME) phase = 'endgame';
    return phase;
  });
}
