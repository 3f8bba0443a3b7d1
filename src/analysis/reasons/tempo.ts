// Reasons of timing: a piece chased, and a check or an exchange that leads nowhere.
import { type Color, type Move, PieceType, Square } from 'tsshogi';
import {
  type Comparison,
  type Finding,
  LATER_PLIES,
  type Line,
  pieceValue,
  proofOf,
  SURE_PLIES,
  takesPiece,
} from './line.ts';
import { targetsOf } from './motifs.ts';

/** Whether `color` soon brings the same kind of piece to the same square in the line. */
const comesIn = (line: Line, color: Color, { to, pieceType }: Move): boolean =>
  line.movesOf(color, 1 + LATER_PLIES).some(([, move]) => move.to.equals(to) && move.pieceType === pieceType);

/** Whether `line.moves[index]` gives check, and the king steps away without taking anything. */
function drivesKing(line: Line, index: number): boolean {
  const answer = line.moves[index + 1];
  return answer?.pieceType === PieceType.KING && !answer.capturedPieceType && line.after(index + 1).checked;
}

/** The winner's first move attacks a piece, which spends a move on getting away. */
export function findChase(comparison: Comparison): Finding | undefined {
  const { line, other, winner, shows } = comparison;
  const index = shows === 'punishment' ? 1 : 0;
  const [move, flight] = line.moves.slice(index);
  if (!move || !flight || flight.capturedPieceType || comesIn(other, winner, move)) return undefined;
  // The point of a move that takes a piece is the capture, unless it only takes back.
  const isRecapture = line.moves[index - 1]?.to.equals(move.to);
  if (takesPiece(move) && !isRecapture) return undefined;
  const { from, pieceType: piece } = flight;
  const target = targetsOf(line.after(index + 1), move.to).find((to) => from instanceof Square && from.equals(to));
  // A piece that leaves with check, or by promoting, loses no time.
  if (!target || flight.promote || line.after(index + 2).checked) return undefined;
  // Chasing a king is seldom the point of a good move, and is no fault of a bad one if checks come either way.
  const isCheckedAnyway = other.movesOf(winner, SURE_PLIES).some(([ply]) => other.after(ply + 1).checked);
  if (piece === PieceType.KING && (shows === 'chance' || isCheckedAnyway)) return undefined;
  return {
    reason: { kind: shows === 'punishment' ? 'allows-chase' : 'missed-chase', by: move.pieceType, piece },
    proof: proofOf(comparison, index + 2, index, [target]),
  };
}

/** A check that takes nothing, that the king steps out of, and that no check follows (王手は追う手). */
export function findIdleCheck(punishment: Comparison): Finding | undefined {
  const { line, other, loser } = punishment;
  const [check, flight, next] = line.moves;
  if (!check || !next || !(flight?.from instanceof Square) || check.capturedPieceType) return undefined;
  if (!drivesKing(line, 0) || line.after(3).checked || drivesKing(other, 0) || comesIn(other, loser, check))
    return undefined;
  return { reason: { kind: 'idle-check', piece: check.pieceType }, proof: proofOf(punishment, 3, 0, [flight.from]) };
}

/** The move starts an exchange of pieces that gains nothing, and that the better line leaves alone. */
export function findExchange({ line, other, loser, winner, shows }: Comparison): Finding | undefined {
  const [capture, recapture] = line.moves;
  const target = capture?.capturedPieceType;
  if (!target || !recapture?.to.equals(capture.to) || !(recapture.from instanceof Square)) return undefined;
  const piece = capture.pieceType;
  const elsewhere = line.moves.findIndex(({ to }) => !to.equals(capture.to));
  if (elsewhere < 0 || pieceValue(piece) === 1 || pieceValue(target) === 1 || line.lead(winner, elsewhere) < 0)
    return undefined;
  if (line.after(0).checked || other.movesOf(loser, 3).some(([, { to }]) => to.equals(capture.to))) return undefined;
  const marks = { after: 1, attacker: recapture.from.usi, targets: [capture.to.usi] };
  return { reason: { kind: 'hasty-exchange', piece, target }, proof: { line: line.usis(elsewhere), shows, marks } };
}
