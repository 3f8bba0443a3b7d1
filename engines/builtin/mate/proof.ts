// Depth-first proof-number search (df-pn) for a mate by checks. It always works on the line that looks cheapest to settle.
import { count, first, rest, some, without } from '../bitboard';
import { attackers, BOARD, BY_COLOR, boardKeyFor, handOf, KINGS, keyOf, occupied } from '../board';
import { enter, rootPly, stopped } from '../frames';
import { addChecks, addEvasions, MOVE_SLOTS, MOVES } from '../generate';
import { between, neighbours } from '../geometry';
import { isDrop, isPromotion, NO_MOVE, originOf, PROMOTE, pieceAfter, pieceBefore, targetOf } from '../move';
import { handKindOf, KING, KNIGHT, kindOf, SILVER, SQUARES } from '../pieces';
import { current, givesCheck, inCheck, MAX_HEIGHT, makeMove, play, ply, turn, undo } from '../position';
import { isSafeForKing, keepLegal, Repetition, repetition } from '../rules';
import { scramble, Table } from '../table';
import { mateInOne } from './in-one';
import {
  ANY_HAND,
  covers,
  findSettled,
  handLess,
  kindsLacking,
  leastOfEach,
  mostOfEach,
  NO_MATE,
  noteFor,
  onePiece,
  settle,
  writeNote,
} from './tables';

const ENDLESS = 1 << 29;
/** In a note: some path to this position has a result of its own. */
const HAS_LOOPED = 1 << 30;
/** In place of a height: the result rests on no earlier position. */
const NO_LOOP = 1 << 10;

/** A position, and what is known of it. */
@unmanaged
export class Node {
  /** The attacker's: the least that mates, or the most that does not. */
  hand: u64;
  /** About how many positions must yet be settled to prove a mate, or to prove that there is none. */
  proof: i32;
  disproof: i32;
  /** Once proved: the mate's length, and the move that begins it. */
  plies: i16;
  /** Once disproved: the height of the first position on the path whose repetition that rests on. */
  loopsTo: i16;
  /** Once disproved: whether only for want of plies. */
  isCutShort: bool;
  isRead: bool;
  /** The place among its siblings of a move that is much the same, and must fail before this one is tried, or -1. */
  waitsFor: i16;
  best: i32;

  prove(hand: u64, plies: i32): Node {
    this.hand = hand;
    this.proof = 0;
    this.disproof = ENDLESS;
    this.plies = i16(plies);
    return this;
  }

  disprove(hand: u64, loopsTo: i32, isCutShort: bool): Node {
    this.hand = hand;
    this.proof = ENDLESS;
    this.disproof = 0;
    this.loopsTo = i16(loopsTo);
    this.isCutShort = isCutShort;
    return this;
  }
}

const NODE_BYTES = 32;
/** One for each slot of MOVES, and one for the root. */
const NODES = memory.data(NODE_BYTES * (MOVE_SLOTS + 1), 16);
const PATH_BOARDS = changetype<Table<u64>>(memory.data(8 * (MAX_HEIGHT + 1), 8));
const PATH_HANDS = changetype<Table<u64>>(memory.data(8 * (MAX_HEIGHT + 1), 8));
/** A hash of all the positions up to each height. */
const PATH_KEYS = changetype<Table<u64>>(memory.data(8 * (MAX_HEIGHT + 1), 8));
const LAST_DROP = changetype<Table<i16>>(memory.data(2 * SQUARES, 2));

let attacker = 0;

function nodeAt(index: i32): Node {
  return changetype<Node>(NODES + index * NODE_BYTES);
}

/** Numbers are kept apart by the plies left, so that no position's numbers can feed back into themselves. */
function noteKey(board: u64, hand: u64, left: i32): u64 {
  return board + scramble(hand + left);
}

/** How many squares the king has to flee to after a check. */
function flightsAfter(check: i32): i32 {
  makeMove(check, false);
  let flights = 0;
  for (let near = without(neighbours(KINGS[turn]), BY_COLOR[turn]); some(near); near = rest(near)) {
    flights += i32(isSafeForKing(first(near)));
  }
  undo();
  return flights;
}

/** A first guess at the numbers after a move, mostly from who would win an exchange on its square. */
function guess(node: Node, move: i32, left: i32): Node {
  const to = targetOf(move);
  const own = count(attackers(turn, to, occupied())) + i32(isDrop(move));
  const others = count(attackers(turn ^ 1, to, occupied()));
  if (turn === attacker) {
    const isSound = own > others || kindOf(BOARD[to]) >= SILVER;
    node.proof = 1 + 2 * (i32(others >= 2) + i32(!isSound) + flightsAfter(move));
    node.disproof = isSound ? 4 : 2;
    return node;
  }
  const isFlight = BOARD[to] === 0 && kindOf(pieceAfter(move)) === KING;
  const holds = !isFlight && (BOARD[to] !== 0 || own > others);
  node.proof = holds ? 4 : 2;
  node.disproof = holds || isFlight ? 2 : 4;
  play(move);
  if (repetition(ply) === Repetition.None && provesAtOnce(node, left)) settle(boardKeyFor(turn), node.hand, 1);
  undo();
  return node;
}

/** Whether the attacker, who is to move, plainly mates in one. */
function provesAtOnce(node: Node, left: i32): bool {
  node.best = left > 0 && !inCheck() ? mateInOne() : NO_MOVE;
  if (node.best !== NO_MOVE) node.prove(handBefore(node.best, 0), 1);
  return node.best !== NO_MOVE;
}

/** Fills in the node after `move` from the tables, without making the move. */
function read(node: Node, move: i32, left: i32): Node {
  const to = targetOf(move);
  let board = (boardKeyFor(turn) ^ 1) + keyOf(pieceAfter(move), to);
  let hand = handOf(attacker);
  if (!isDrop(move)) board -= keyOf(pieceBefore(move), originOf(move));
  else if (turn === attacker) hand -= onePiece(handKindOf(pieceAfter(move)));
  if (BOARD[to] !== 0) {
    board -= keyOf(BOARD[to], to);
    if (turn === attacker) hand += onePiece(handKindOf(BOARD[to]));
  }
  node.isRead = true;
  const settled = findSettled(board, hand);
  if (settled && settled.plies === NO_MATE) return node.disprove(settled.hand, NO_LOOP, false);
  if (settled && settled.plies <= left) return node.prove(settled.hand, settled.plies);
  const key = noteKey(board, hand, left);
  const note = noteFor(key);
  if (note.key !== key) return guess(node, move, left);
  if (note.second === 0) return node.disprove(hand, NO_LOOP, true);
  if (note.first & HAS_LOOPED) {
    const path = scramble(PATH_KEYS[ply - rootPly] + key);
    const own = noteFor(path);
    if (own.key === path) return node.disprove(hand, own.first, own.second !== 0);
  }
  node.proof = note.first & ~HAS_LOOPED;
  node.disproof = note.second;
  return node;
}

/** Blocks on one square are tried in turn, and a needless refusal to promote after the promotion. */
function listChildren(base: i32, end: i32): void {
  if (turn !== attacker) memory.fill(LAST_DROP.at(0), 255, 2 * SQUARES);
  for (let i = base; i < end; i++) {
    const move = MOVES[i];
    const node = nodeAt(i);
    const kind = kindOf(pieceAfter(move));
    node.isRead = false;
    node.waitsFor = -1;
    if (isDrop(move)) {
      if (turn === attacker) continue;
      node.waitsFor = LAST_DROP[targetOf(move)];
      LAST_DROP[targetOf(move)] = i16(i - base);
    } else if (!isPromotion(move) && kind !== SILVER && kind !== KNIGHT) {
      for (let twin = i - 1; twin >= base && originOf(MOVES[twin]) === originOf(move); twin--) {
        if (MOVES[twin] === move + PROMOTE) node.waitsFor = i16(twin - base);
      }
    }
  }
}

/** The attacker's hand before a move, from that after it. */
function handBefore(move: i32, after: u64): u64 {
  if (turn !== attacker) return after;
  if (isDrop(move)) return after + onePiece(handKindOf(pieceAfter(move)));
  const taken = BOARD[targetOf(move)];
  return taken === 0 ? after : handLess(after, onePiece(handKindOf(taken)));
}

/** The side to move has a move that succeeds. */
function succeed(node: Node, base: i32, end: i32): Node {
  let chosen = -1;
  let lowest = i32.MAX_VALUE;
  for (let i = base; i < end; i++) {
    const child = nodeAt(i);
    if (!child.isRead || (turn === attacker ? child.proof : child.disproof) !== 0) continue;
    const cost = turn === attacker ? i32(child.plies) : i32(child.isCutShort) * NO_LOOP - i32(child.loopsTo);
    if (cost < lowest) chosen = i;
    lowest = min(lowest, cost);
  }
  const move = MOVES[chosen];
  const child = nodeAt(chosen);
  node.best = move;
  if (turn === attacker) return node.prove(handBefore(move, child.hand), child.plies + 1);
  // The attacker must leave the defender a piece to drop.
  const spare = isDrop(move) ? handOf(0) + handOf(1) - onePiece(handKindOf(pieceAfter(move))) : ANY_HAND;
  return node.disprove(leastOfEach(child.hand, spare), child.loopsTo, child.isCutShort);
}

/** Every check fails. A kind of piece that the attacker lacks would give it more to try. */
function failAttack(node: Node, base: i32, end: i32): Node {
  let hand = ANY_HAND & ~kindsLacking(handOf(attacker));
  let loopsTo = NO_LOOP;
  let isCutShort = false;
  for (let i = base; i < end; i++) {
    const child = nodeAt(i);
    hand = leastOfEach(hand, handBefore(MOVES[i], child.hand));
    loopsTo = min(loopsTo, i32(child.loopsTo));
    isCutShort = isCutShort || child.isCutShort;
  }
  return node.disprove(hand, loopsTo, isCutShort);
}

function canBlock(): bool {
  const checkers = current().checkers;
  return !some(rest(checkers)) && some(between(KINGS[turn], first(checkers)));
}

/** Every defence fails. The attacker must keep each kind that the defender lacks and could block with. */
function failDefence(node: Node, base: i32, end: i32): Node {
  let hand = canBlock() ? handOf(attacker) & kindsLacking(handOf(turn)) : 0;
  let plies = 0;
  for (let i = base; i < end; i++) {
    const child = nodeAt(i);
    hand = mostOfEach(hand, child.hand);
    if (child.plies >= plies) node.best = MOVES[i];
    plies = max(plies, child.plies + 1);
  }
  return node.prove(hand, plies);
}

/** The height of an earlier position on the path that was at least as good for the attacker, or NO_LOOP. */
function loopFrom(height: i32): i32 {
  for (let earlier = height - 4; earlier >= 0; earlier -= 2) {
    if (PATH_BOARDS[earlier] === PATH_BOARDS[height] && covers(PATH_HANDS[earlier], PATH_HANDS[height])) return earlier;
  }
  return height > 0 && repetition(ply) !== Repetition.None ? 0 : NO_LOOP;
}

function expand(node: Node, proofLimit: i32, disproofLimit: i32, left: i32, base: i32): Node {
  const attacking = turn === attacker;
  node.best = NO_MOVE;
  if (attacking && provesAtOnce(node, left)) return node;
  const end = keepLegal(base, attacking ? addChecks(base) : addEvasions(base, true));
  if (end > base && left < 2 - i32(attacking)) return node.disprove(handOf(attacker), NO_LOOP, true);
  listChildren(base, end);
  // The mover needs one move to succeed, which costs the least of its moves' costs, and fails only if all do.
  const winLimit = attacking ? proofLimit : disproofLimit;
  const lossLimit = attacking ? disproofLimit : proofLimit;
  while (true) {
    let best = base;
    let win = ENDLESS;
    let secondWin = ENDLESS;
    let loss = 0;
    for (let i = base; i < end && win > 0; i++) {
      const child = nodeAt(i);
      if (!child.isRead) {
        const twin = nodeAt(base + max(0, i32(child.waitsFor)));
        if (child.waitsFor >= 0 && (!twin.isRead || (attacking ? twin.disproof : twin.proof) > 0)) continue;
        read(child, MOVES[i], left - 1);
      }
      const cost = attacking ? child.proof : child.disproof;
      loss = min(ENDLESS - 1, loss + (attacking ? child.disproof : child.proof));
      if (cost < win) best = i;
      secondWin = min(secondWin, max(win, cost));
      win = min(win, cost);
    }
    if (win === 0) return succeed(node, base, end);
    if (loss === 0) return attacking ? failAttack(node, base, end) : failDefence(node, base, end);
    node.proof = attacking ? win : loss;
    node.disproof = attacking ? loss : win;
    if (win >= winLimit || loss >= lossLimit || stopped) return node;

    // Staying a quarter longer than the second best move warrants saves much switching between the two.
    const child = nodeAt(best);
    const childWin = min(winLimit, secondWin + secondWin / 4 + 1);
    const childLoss = lossLimit - loss + (attacking ? child.disproof : child.proof);
    enter(MOVES[best], attacking || givesCheck(MOVES[best]));
    visit(child, attacking ? childWin : childLoss, attacking ? childLoss : childWin, left - 1, end);
    undo();
  }
}

/** Works on the current position until it is settled or a number reaches its limit, and stores what it finds. */
function visit(node: Node, proofLimit: i32, disproofLimit: i32, left: i32, base: i32): void {
  const height = ply - rootPly;
  const board = boardKeyFor(turn);
  const hand = handOf(attacker);
  const key = noteKey(board, hand, left);
  PATH_BOARDS[height] = board;
  PATH_HANDS[height] = hand;
  PATH_KEYS[height] = scramble((height > 0 ? PATH_KEYS[height - 1] : 0) + key);
  const loopsTo = loopFrom(height);
  if (loopsTo === NO_LOOP) expand(node, proofLimit, disproofLimit, left, base);
  else node.disprove(hand, loopsTo, false);

  const note = noteFor(key);
  if (node.proof === 0) settle(board, node.hand, node.plies);
  else if (node.disproof > 0)
    writeNote(key, node.proof | (note.key === key ? note.first & HAS_LOOPED : 0), node.disproof);
  else if (node.loopsTo < height) {
    // A failure by repetition holds only on this path.
    if (note.key === key) note.first |= HAS_LOOPED;
    else writeNote(key, HAS_LOOPED | 2, 2);
    writeNote(PATH_KEYS[height], node.loopsTo, i32(node.isCutShort));
  } else {
    node.loopsTo = i16(NO_LOOP);
    if (node.isCutShort) writeNote(key, 0, 0);
    else settle(board, node.hand, NO_MATE);
  }
}

/** Searches the current position for a mate by `color` within `plies`, until it is settled or the search must stop. */
export function prove(color: i32, plies: i32): Node {
  const root = nodeAt(MOVE_SLOTS);
  attacker = color;
  visit(root, ENDLESS, ENDLESS, plies, 0);
  return root;
}
