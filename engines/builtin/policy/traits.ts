// What a person might notice about a move. A trait is one index; each group of traits has a range of its own.
import { Bitboard, both, count, first, has, none, ONLY, rest, some, without } from '../bitboard';
import { attackers, BOARD, BY_COLOR, inHand, KINGS, occupied } from '../board';
import { exchangeValue, gainOn } from '../exchange';
import { attacks, farRanks, neighbours } from '../geometry';
import { isDrop, isPromotion, NO_MOVE, originOf, pieceAfter, pieceBefore, targetOf } from '../move';
import { networkScore } from '../network';
import { BLACK, canPromote, captureValue, distance, fileOf, kindOf, rankOf, SQUARES } from '../pieces';
import { current, givesCheck, inCheck, makeMove, ply, stepAt, turn, undo } from '../position';
import { Table } from '../table';

export const TRAITS = 22_000;
export const MAX_TRAITS = 64;
/** The kinds of piece, then the kinds dropped. */
export const ACTIONS = 24;
export const SIZES = 16;

let list = changetype<Table<i32>>(0);
let length = 0;
let groupStart = 0;
let mover = 0;

/** Before the move: the mover's piece that stands to lose most, and how much. */
let endangered = -1;
let danger = 0;

/** After `describe`: the network's score for the mover, less what the opponent can take at once. */
export let glance = 0;

function emit(index: i32): void {
  list[length++] = groupStart + index;
}

function closeGroup(size: i32): void {
  groupStart += size;
}

function add(index: i32, size: i32): void {
  emit(index);
  closeGroup(size);
}

/** A square as the side to move sees it. */
export function seen(square: i32): i32 {
  return turn === BLACK ? square : SQUARES - 1 - square;
}

export function actionOf(move: i32): i32 {
  return kindOf(pieceAfter(move)) + 16 * i32(isDrop(move));
}

/** 0 to SIZES − 1: two steps for each doubling, from about a quarter of a pawn. */
export function sizeOf(points: i32): i32 {
  const units = max(0, points) / 16;
  const doublings = 31 - clz(units | 1);
  return min(SIZES - 1, units < 2 ? units : 2 * doublings + ((units >> (doublings - 1)) & 1));
}

function signedSize(points: i32): i32 {
  return points < 0 ? SIZES + sizeOf(-points) : sizeOf(points);
}

/** Where `square` lies from `anchor`, within `range` files and ranks. Left and right are alike. */
function offset(anchor: i32, square: i32, range: i32): i32 {
  const ahead = (rankOf(anchor) - rankOf(square)) * (mover === BLACK ? 1 : -1);
  return min(range, abs(fileOf(anchor) - fileOf(square))) * (2 * range + 1) + max(-range, min(range, ahead)) + range;
}

function offsets(range: i32): i32 {
  return (range + 1) * (2 * range + 1);
}

function threatTo(square: i32, attacker: i32): i32 {
  return gainOn(attacker, square, captureValue(BOARD[square]), occupied());
}

function support(color: i32, square: i32): i32 {
  return min(3, count(attackers(color, square, occupied())));
}

/** Call once in a position, before describing its moves. */
export function survey(): void {
  mover = turn;
  endangered = -1;
  danger = 0;
  for (let pieces = without(BY_COLOR[turn], ONLY[KINGS[turn]]); some(pieces); pieces = rest(pieces)) {
    const threat = threatTo(first(pieces), turn ^ 1);
    if (threat <= danger) continue;
    danger = threat;
    endangered = first(pieces);
  }
}

function describePlace(move: i32, action: i32): void {
  const to = targetOf(move);
  const kind = kindOf(pieceBefore(move));
  const from = isDrop(move) ? to : originOf(move);
  const couldPromote = canPromote(pieceBefore(move)) && (has(farRanks(mover, 3), to) || has(farRanks(mover, 3), from));
  const promotion = isDrop(move) ? 3 : isPromotion(move) ? 2 : i32(couldPromote);
  add(action * SQUARES + seen(to), ACTIONS * SQUARES);
  add(isDrop(move) ? 8 * min(4, inHand(mover, kind)) + kind : kind * SQUARES + seen(from), 16 * SQUARES);
  add((kind * 4 + promotion) * 16 + kindOf(BOARD[to]), 16 * 4 * 16);
  add(kind * offsets(3) + offset(from, to, 3), 16 * offsets(3));
  for (let side = 0; side < 2; side++) {
    const king = KINGS[mover ^ side];
    add(action * offsets(5) + offset(king, to, 5), ACTIONS * offsets(5));
    add(kind * 25 + 5 * min(4, distance(king, from)) + min(4, distance(king, to)), 16 * 25);
  }
  for (let near = both(neighbours(to), occupied()); some(near); near = rest(near)) {
    const square = first(near);
    if (square !== from) emit((action * 32 + (BOARD[square] ^ (mover << 4))) * offsets(1) + offset(to, square, 1));
  }
  closeGroup(ACTIONS * 32 * offsets(1));
}

/** How the move follows from the last two: the "flow" of the game. */
function describeFlow(move: i32, action: i32): void {
  const to = targetOf(move);
  const last = current().move;
  const own = ply > 0 ? stepAt(ply - 1).move : NO_MOVE;
  const fromLast = last === NO_MOVE ? 0 : offset(targetOf(last), to, 2);
  const fromOwn = own === NO_MOVE ? 0 : offset(targetOf(own), to, 2);
  add((action * 2 + i32(current().captured !== 0)) * offsets(2) + fromLast, ACTIONS * 2 * offsets(2));
  add(actionOf(last) * offsets(2) + fromLast, ACTIONS * offsets(2));
  add(actionOf(own) * offsets(2) + fromOwn, ACTIONS * offsets(2));
  const again = own !== NO_MOVE && originOf(move) === targetOf(own);
  add(action * 3 + (again ? 1 + i32(to === originOf(own)) : 0), ACTIONS * 3);
  add(actionOf(own) * ACTIONS + action, ACTIONS * ACTIONS);

  const from = originOf(move);
  const hunters = isDrop(move) ? none() : attackers(mover ^ 1, from, occupied());
  const hunted = some(hunters) ? 1 + i32(last !== NO_MOVE && has(hunters, targetOf(last))) : 0;
  add((action * 3 + hunted) * 8 + (hunted ? sizeOf(threatTo(from, mover ^ 1)) / 2 : 0), ACTIONS * 3 * 8);
}

/** With the move made: each piece that it newly attacks or guards, and how that piece stands. */
function describeReach(action: i32, to: i32, before: Bitboard): void {
  const reached = attacks(BOARD[to], to, occupied());
  for (let pieces = both(without(reached, before), occupied()); some(pieces); pieces = rest(pieces)) {
    const square = first(pieces);
    const contested = i32(some(attackers(mover ^ 1, square, occupied())));
    emit((action * 32 + (BOARD[square] ^ (mover << 4))) * 2 + contested);
  }
  closeGroup(ACTIONS * 32 * 2);
  add(action * 16 + min(15, count(without(reached, BY_COLOR[mover]))), ACTIONS * 16);
  const nearTheirs = min(3, count(both(reached, neighbours(KINGS[mover ^ 1]))));
  add(action * 16 + 4 * nearTheirs + min(3, count(both(reached, neighbours(KINGS[mover])))), ACTIONS * 16);
  add(action * 16 + 4 * support(mover, to) + support(mover ^ 1, to), ACTIONS * 16);
}

/** Writes the traits of a legal move to `into`, and returns how many there are. None depends on an evaluation. */
export function describe(move: i32, into: Table<i32>): i32 {
  list = into;
  length = groupStart = 0;
  const action = actionOf(move);
  const to = targetOf(move);
  const checks = givesCheck(move);
  const exchange = exchangeValue(move);
  const before = isDrop(move) ? none() : attacks(pieceBefore(move), originOf(move), occupied());
  describePlace(move, action);
  describeFlow(move, action);
  add(action * 2 * SIZES + signedSize(exchange), ACTIONS * 2 * SIZES);
  add((action * 2 + i32(inCheck())) * 4 + 2 * i32(checks) + i32(exchange < 0), ACTIONS * 2 * 4);

  makeMove(move, checks);
  describeReach(action, to, before);
  const left = endangered < 0 || endangered === originOf(move) ? 0 : threatTo(endangered, mover ^ 1);
  add(sizeOf(danger) * SIZES + sizeOf(left), SIZES * SIZES);
  glance = -networkScore() - max(checks ? 0 : left / 4, (captureValue(current().captured) - exchange) / 2);
  undo();
  return length;
}
