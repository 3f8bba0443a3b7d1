// Finds most mates in one without generating moves. What it finds is always mate; distant checks are left to the search.
import { Bitboard, both, either, first, has, none, ONLY, overlap, rest, some, without } from '../bitboard';
import { attackers, BOARD, BY_COLOR, inHand, KINGS, occupied, sliders } from '../board';
import { attacks, deadSquares, farRanks, neighbours, reach, steps } from '../geometry';
import { boardMove, dropMove, NO_MOVE, PROMOTE, pieceAfter, targetOf } from '../move';
import { canPromote, fileOf, GOLD, KNIGHT, LANCE, pieceOf, rankOf, SQUARES } from '../pieces';
import { turn } from '../position';
import { isLegal, matesByContact } from '../rules';
import { Table } from '../table';

/** For each king's square, the squares from which a step or a knight's jump could land next to it. */
const NEARBY = changetype<Table<Bitboard>>(memory.data(16 * (SQUARES + 1), 16));
for (let king = 0; king < SQUARES; king++) {
  for (let square = 0; square < SQUARES; square++) {
    const near = abs(fileOf(king) - fileOf(square)) <= 2 && abs(rankOf(king) - rankOf(square)) <= 3;
    if (near) NEARBY[king] = either(NEARBY[king], ONLY[square]);
  }
}

/** The squares next to the opponent's king that the side to move attacks, also through the king. */
function attackedAround(king: i32): Bitboard {
  const ring = neighbours(king);
  let attacked = none();
  for (let near = both(BY_COLOR[turn], NEARBY[king]); some(near); near = rest(near)) {
    const square = first(near);
    attacked = either(attacked, steps(BOARD[square], square));
  }
  for (let far = sliders(turn); some(far); far = rest(far)) {
    const square = first(far);
    if (!overlap(reach(BOARD[square], square), ring)) continue;
    attacked = either(attacked, attacks(BOARD[square], square, without(occupied(), ONLY[king])));
  }
  return both(attacked, ring);
}

function mates(move: i32, king: i32, flights: Bitboard): bool {
  const covered = reach(pieceAfter(move), targetOf(move));
  return has(covered, king) && !some(without(flights, covered)) && isLegal(move) && matesByContact(move);
}

function mateOn(to: i32, king: i32, flights: Bitboard): i32 {
  if (some(without(attackers(turn ^ 1, to, occupied()), ONLY[king]))) return NO_MOVE;
  for (let kind = GOLD; kind >= LANCE && BOARD[to] === 0; kind--) {
    const drop = dropMove(pieceOf(turn, kind), to);
    if (inHand(turn, kind) > 0 && mates(drop, king, flights)) return drop;
  }
  const zone = farRanks(turn, 3);
  for (let pieces = without(attackers(turn, to, occupied()), ONLY[KINGS[turn]]); some(pieces); pieces = rest(pieces)) {
    const from = first(pieces);
    const piece = BOARD[from];
    const move = boardMove(piece, from, to);
    const mayPromote = canPromote(piece) && (has(zone, from) || has(zone, to));
    if (mayPromote && mates(move + PROMOTE, king, flights)) return move + PROMOTE;
    if (!has(deadSquares(piece), to) && mates(move, king, flights)) return move;
  }
  return NO_MOVE;
}

/** The side to move must not be in check. */
export function mateInOne(): i32 {
  const king = KINGS[turn ^ 1];
  const attacked = attackedAround(king);
  const flights = without(without(neighbours(king), BY_COLOR[turn ^ 1]), attacked);
  const knightChecks = some(flights) ? none() : steps(pieceOf(turn ^ 1, KNIGHT), king);
  for (let squares = without(either(attacked, knightChecks), BY_COLOR[turn]); some(squares); squares = rest(squares)) {
    const mate = mateOn(first(squares), king, flights);
    if (mate !== NO_MOVE) return mate;
  }
  return NO_MOVE;
}
