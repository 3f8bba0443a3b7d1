import { first, rest, some } from './bitboard';
import { BOARD, inHand, occupied } from './board';
import { colorOf, GOLD, kindOf, PAWN, VALUES } from './pieces';
import { turn } from './position';

/** The balance of material for the side to move, with a pawn at 100. */
export function materialScore(): i32 {
  let score = 0;
  for (let pieces = occupied(); some(pieces); pieces = rest(pieces)) {
    const piece = BOARD[first(pieces)];
    score += colorOf(piece) === turn ? VALUES[kindOf(piece)] : -VALUES[kindOf(piece)];
  }
  for (let kind = PAWN; kind <= GOLD; kind++) score += VALUES[kind] * (inHand(turn, kind) - inHand(turn ^ 1, kind));
  return score;
}
