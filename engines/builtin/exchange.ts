// Static exchange evaluation: what a move wins or loses if both sides go on capturing on its square.
import { Bitboard, both, first, ONLY, some, without } from './bitboard';
import { attackers, BOARD, MOVING_AS, occupied } from './board';
import { isDrop, originOf, pieceBefore, targetOf } from './move';
import { BISHOP, captureValue, GOLD, KING, kindOf, PAWN, ROOK, SILVER } from './pieces';
import { turn } from './position';

function cheapest(pieces: Bitboard): i32 {
  for (let kind = PAWN; kind <= SILVER; kind++) {
    if (some(both(pieces, MOVING_AS[kind]))) return first(both(pieces, MOVING_AS[kind]));
  }
  if (some(both(pieces, MOVING_AS[GOLD]))) return first(both(pieces, MOVING_AS[GOLD]));
  if (some(both(pieces, MOVING_AS[BISHOP]))) return first(both(pieces, MOVING_AS[BISHOP]));
  if (some(both(pieces, MOVING_AS[ROOK]))) return first(both(pieces, MOVING_AS[ROOK]));
  return first(pieces);
}

/** What `color` gains by starting captures on a square that holds `stake`, or 0 if it does better not to. */
export function gainOn(color: i32, square: i32, stake: i32, standing: Bitboard): i32 {
  const takers = both(attackers(color, square, standing), standing);
  if (!some(takers)) return 0;
  const from = cheapest(takers);
  const left = without(standing, ONLY[from]);
  if (kindOf(BOARD[from]) === KING) return some(both(attackers(color ^ 1, square, left), left)) ? 0 : stake;
  return max(0, stake - gainOn(color ^ 1, square, captureValue(BOARD[from]), left));
}

/** In the units of `captureValue`. Pins and promotions are ignored. */
export function exchangeValue(move: i32): i32 {
  const to = targetOf(move);
  const standing = isDrop(move) ? occupied() : without(occupied(), ONLY[originOf(move)]);
  return captureValue(BOARD[to]) - gainOn(turn ^ 1, to, captureValue(pieceBefore(move)), standing);
}

/** `exchangeValue(move) >= threshold`, often without playing the exchange out. */
export function exchangeReaches(move: i32, threshold: i32): bool {
  const atBest = captureValue(BOARD[targetOf(move)]);
  if (atBest < threshold) return false;
  return atBest - captureValue(pieceBefore(move)) >= threshold || exchangeValue(move) >= threshold;
}
