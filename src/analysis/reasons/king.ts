// Reasons that concern a king: mates, threatmates, brinkmates and lost defenders.
import { type Color, type ImmutablePosition, PieceType, Square } from 'tsshogi';
import { type Mate, sharedSolver } from '../../engine/mate.ts';
import { itemAt } from '../../shared/arrays.ts';
import { isCheckmate } from '../../shogi/rules.ts';
import type { Evaluation } from '../game/evaluation.ts';
import {
  accountsFor,
  type Comparison,
  DECIDED,
  distance,
  exchangesOf,
  type Finding,
  isNearKing,
  type Line,
  proofOf,
  SURE_PLIES,
  takesPiece,
} from './line.ts';

/** Enough for the short mates that a club player could be expected to see. */
const THREAT_NODES = 1500;
const LONGEST_THREAT = 9;
/** A threatmate counts if it comes by the attacker's third move. */
const ATTACK_PLIES = 6;
/** A threatmate that leaves its maker with a lower win rate has been answered. */
const WINNING = 65;
const WON = 90;

const taskOf = ({ sfen }: ImmutablePosition, moves: string[] = []) => ({
  initialSfen: sfen,
  moves,
  nodes: THREAT_NODES,
});

/** The short mate that the side to move faces if it passes. */
function threatOn(position: ImmutablePosition): Mate | undefined {
  const mate = sharedSolver().threat(taskOf(position));
  return typeof mate === 'string' || mate.plies > LONGEST_THREAT ? undefined : mate;
}

/** Whether the side to move is mated after every move it has. So it has no check to delay matters with, either. */
function isBrinkmate(position: ImmutablePosition): boolean {
  const isMated = ({ usi }: { usi: string }) => typeof sharedSolver().solve(taskOf(position, [usi])) !== 'string';
  // A defence is likeliest near the king, and one is enough to stop the search.
  const king = position.board.findKing(position.color);
  const gap = (usi: string) => {
    const to = Square.newByUSI(usi.slice(2, 4));
    return king && to ? distance(king, to) : 0;
  };
  return exchangesOf(position, () => true)
    .sort((a, b) => gap(a.usi) - gap(b.usi))
    .every(isMated);
}

const kingOf = ({ board }: ImmutablePosition, color: Color): Square[] => [board.findKing(color) ?? []].flat();

/** To a shogi player a mate in N is check at every move, so a forced win with a quiet move in it does not count. */
function isMateByChecks({ line, winner }: Comparison): boolean {
  const end = line.after(line.length);
  const isAllChecks = line.movesOf(winner, line.length).every(([index]) => line.after(index + 1).checked);
  return end.color !== winner && isAllChecks && isCheckmate(end);
}

/** `evaluation` is of the position in which the winner is first to move. */
export function findMate(comparison: Comparison, { mate, score }: Evaluation): Finding | undefined {
  const { line, shows, loser } = comparison;
  const first = shows === 'punishment' ? 1 : 0;
  const plies = mate?.plies ?? line.length - first;
  // A line shorter than the engine's own count has a poor defence in it.
  if (score.kind !== 'mate' || score.plies <= 0 || plies < score.plies || !isMateByChecks(comparison)) return undefined;
  const length = { plies, ...(mate?.isShortest === false && { mayBeShorter: true }) };
  const proof = proofOf(comparison, line.length, first, kingOf(line.after(first + 1), loser));
  if (shows === 'chance') return { reason: { kind: 'missed-mate', ...length }, proof };
  if (!threatOn(line.after(0))) return { reason: { kind: 'allows-mate', ...length }, proof };
  return {
    reason: { kind: 'allows-mate', ...length, motif: threatOn(line.after(1)) ? 'race' : 'ignored-threatmate' },
    proof,
  };
}

const checksOf = (line: Line, color: Color, plies: number): number[] =>
  line.movesOf(color, plies).flatMap(([index]) => (line.after(index + 1).checked ? index : []));

/** The index of the first of the attacker's moves that threatens mate. */
const firstThreat = (line: Line, attacker: Color): number | undefined =>
  line.movesOf(attacker, ATTACK_PLIES).find(([index]) => threatOn(line.after(index + 1)))?.[0];

export function findThreatmate(comparison: Comparison): Finding | undefined {
  const { line, other, winner, loser, shows, rate } = comparison;
  const index = rate >= WINNING ? firstThreat(line, winner) : undefined;
  if (index === undefined) return undefined;
  const position = line.after(index + 1);
  const proof = proofOf(comparison, index + 1, index, kingOf(position, loser));
  const isPunishment = shows === 'punishment';
  if (rate >= WON && isBrinkmate(position))
    return { reason: { kind: isPunishment ? 'allows-brinkmate' : 'missed-brinkmate' }, proof };
  // A late threatmate is the point only if checks force the way to it, and they are not the other line's too.
  const isForced = checksOf(line, winner, index).length === 2 && line.moves[1]?.usi !== other.moves[1]?.usi;
  if (index >= SURE_PLIES && !isForced && rate < DECIDED) return undefined;
  // A threatmate that wins by force is not the same as one that can be answered.
  const isDecisive = rate >= DECIDED && index < 2 && !other.usis(SURE_PLIES).includes(itemAt(line.moves, index).usi);
  if (!isDecisive && firstThreat(other, winner) !== undefined) return undefined;
  return { reason: { kind: isPunishment ? 'allows-threatmate' : 'missed-threatmate' }, proof };
}

/** The golds and silvers within two squares of a king. */
function defendersOf(position: ImmutablePosition, color: Color): Square[] {
  const { board } = position;
  return board.listNonEmptySquares().filter((square) => {
    const piece = board.at(square);
    const isGeneral = piece?.type === PieceType.GOLD || piece?.type === PieceType.SILVER;
    return isGeneral && piece.color === color && isNearKing(position, color, square);
  });
}

/** What a defender is worth to its king, in pawns, beyond its worth as a piece. */
const DEFENDER = 4;

/** A gold or silver beside the loser's king is taken, or is moved away and lets the attack in. */
export function findLostDefender(comparison: Comparison): Finding | undefined {
  const { line, other, winner, loser, shows } = comparison;
  const start = defendersOf(line.after(0), loser);
  const left = (of: Line, plies: number) => defendersOf(of.after(Math.min(plies, of.length)), loser).length;
  const isTaken = (of: Line) =>
    of.movesOf(winner, ATTACK_PLIES).filter(([index, { to }]) => {
      return defendersOf(of.after(index), loser).some((square) => square.equals(to));
    });
  const [taken] = isTaken(line).filter(([index, { to }]) => index < 4 && start.some((square) => square.equals(to)));
  if (taken && isTaken(other).length === 0) {
    const [index, { from, to, capturedPieceType: piece }] = taken;
    const plies = Math.min(line.length, line.moves[index + 1]?.to.equals(to) ? index + 2 : index + 1);
    const swing = line.lead(winner, plies) - other.lead(winner, plies);
    if (!piece || !(from instanceof Square) || !accountsFor(comparison, DEFENDER + Math.max(0, swing)))
      return undefined;
    const proof = { line: line.usis(plies), shows, marks: { after: index, attacker: from.usi, targets: [to.usi] } };
    return { reason: { kind: shows === 'punishment' ? 'loses-defender' : 'missed-defender', piece }, proof };
  }
  if (shows === 'chance' || left(other, 4) < start.length) return undefined;
  for (const [index, { from, to, pieceType: piece }] of line.movesOf(loser, 3)) {
    const isLeaving = from instanceof Square && start.some((square) => square.equals(from));
    const reply = line.moves[index + 1];
    if (!isLeaving || isNearKing(line.after(index + 1), loser, to) || !reply) continue;
    if (!isNearKing(line.after(index + 2), loser, reply.to) && !line.after(index + 2).checked) continue;
    // Where the better move takes a piece, that matters more than where a defender goes afterwards.
    if (!accountsFor(comparison, DEFENDER) || (index > 0 && takesPiece(other.moves[0]))) continue;
    const proof = proofOf(comparison, index + 2, index + 1, kingOf(line.after(index + 2), loser));
    return { reason: { kind: 'loses-defender', piece, motif: index === 0 ? 'moved-away' : 'drawn-away' }, proof };
  }
  return undefined;
}

/** An attack that starts with check and checks again, where the other line has none, that leaves the attacker ahead. */
export function findChecks(comparison: Comparison): Finding | undefined {
  const { line, other, winner, loser, shows, rate } = comparison;
  const [first, second] = checksOf(line, winner, ATTACK_PLIES);
  if (first === undefined || first > 1 || second === undefined || rate < 50) return undefined;
  if (checksOf(other, winner, ATTACK_PLIES).length > 0) return undefined;
  const proof = proofOf(comparison, second + 1, first, kingOf(line.after(first + 1), loser));
  return { reason: { kind: shows === 'punishment' ? 'allows-attack' : 'missed-attack' }, proof };
}
