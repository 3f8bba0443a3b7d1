// A piece let into the camp, by promotion or by a drop, and a threat that the move did nothing about.
import { type Color, isPromotableRank, type Move, Piece, PieceType, Square } from 'tsshogi';
import { itemAt } from '../../shared/arrays.ts';
import {
  accountsFor,
  attackersOf,
  type Comparison,
  type Finding,
  isNearKing,
  LATER_PLIES,
  type Line,
  pieceValue,
  proofOf,
  SURE_PLIES,
  swingAt,
  takesPiece,
} from './line.ts';
import { attacks, targetsOf, traceBack } from './motifs.ts';

/** What a promotion in the enemy camp is worth, in pawns captured. */
const PROMOTIONS: Partial<Record<PieceType, number>> = {
  [PieceType.ROOK]: 4,
  [PieceType.BISHOP]: 3,
  [PieceType.PAWN]: 3,
};

/** The promotions of `color` that the line does not answer by taking the piece where it stands, in its next two moves. */
function promotionsOf(line: Line, color: Color, plies: number): [index: number, move: Move][] {
  return line.movesOf(color, plies).filter(([index, { promote, to }]) => {
    const replies = line.moves.slice(index + 1, index + 4).filter((move) => move.color !== color);
    return promote && replies.length > 0 && !replies.some((reply) => reply.capturedPieceType && reply.to.equals(to));
  });
}

/** Whether a promotion comes up a file that a rook stands on, after a fight there. */
function isBreakthrough(line: Line, index: number): boolean {
  const { from, to, color, pieceType } = itemAt(line.moves, index);
  const position = line.after(index + 1);
  const isRookBehind = attackersOf(position, to, color).some(
    (square) => square.file === to.file && position.board.at(square)?.type === PieceType.ROOK,
  );
  const isRook = pieceType === PieceType.ROOK && from instanceof Square && from.file === to.file;
  const isFought = line.moves.slice(0, index + 1).some((move) => move.capturedPieceType && move.to.file === to.file);
  return isRookBehind || (isRook && isFought);
}

/** Whether the promotion `line.moves[index]` is incidental: to a capture, or to a piece that was in the camp already. */
function isIncidental({ line, shows }: Comparison, index: number): boolean {
  const { from, color, pieceType, capturedPieceType: taken } = itemAt(line.moves, index);
  if (taken && pieceValue(taken) >= pieceValue(PieceType.BISHOP)) return true;
  if (shows === 'chance') return index > 0 && takesPiece(line.moves[0]);
  const wasThere = from instanceof Square && traceBack(line, from, index, 0)?.equals(from) === true;
  return pieceType !== PieceType.PAWN && wasThere && isPromotableRank(color, from.rank);
}

/** A rook, bishop or pawn that promotes, or any piece that does so in a breakthrough or close to the king. */
export function findPromotion(comparison: Comparison): Finding | undefined {
  const { line, other, winner, loser, shows } = comparison;
  for (const [index, { pieceType: piece, to }] of promotionsOf(line, winner, SURE_PLIES)) {
    if (isIncidental(comparison, index)) continue;
    const anyway = promotionsOf(other, winner, index + LATER_PLIES).map(([, move]) => move);
    const isThrough = isBreakthrough(line, index);
    const worth =
      isThrough || isNearKing(line.after(index), loser, to) ? PROMOTIONS[PieceType.ROOK] : PROMOTIONS[piece];
    const isSame = (move: Move) => move.pieceType === piece && (piece !== PieceType.PAWN || move.to.file === to.file);
    if (!worth || anyway.some(isSame) || !accountsFor(comparison, worth + swingAt(comparison, index + 1))) continue;
    const kind = shows === 'punishment' ? 'allows-promotion' : 'missed-promotion';
    const reason = { kind, piece, ...(isThrough && ({ motif: 'breakthrough', file: to.file } as const)) } as const;
    return { reason, proof: proofOf(comparison, index + 1, index, targetsOf(line.after(index + 1), to)) };
  }
  return undefined;
}

/** What a rook or bishop in the enemy camp is worth, in pawns captured. */
const INVASION = 4;

/** The rooks and bishops that `color` drops in the enemy camp, and that the line does not take at once. */
function invasionsOf(line: Line, color: Color, plies: number): [index: number, move: Move][] {
  return line.movesOf(color, plies).filter(([index, { from, to }]) => {
    const isMajor = from === PieceType.ROOK || from === PieceType.BISHOP;
    return isMajor && isPromotableRank(color, to.rank) && line.moves[index + 1]?.to.equals(to) === false;
  });
}

/** Only as a punishment: where a better move is such a drop, a deeper search seldom agrees that it was the point. */
export function findInvasion(comparison: Comparison): Finding | undefined {
  const { line, other, winner, shows } = comparison;
  if (shows === 'chance') return undefined;
  for (const [index, { pieceType: piece, to }] of invasionsOf(line, winner, SURE_PLIES)) {
    // A drop with check is part of an attack on the king, and no hole in the camp.
    if (line.after(index + 1).checked) continue;
    const anyway = invasionsOf(other, winner, index + LATER_PLIES).map(([, { pieceType }]) => pieceType);
    if (anyway.includes(piece) || !accountsFor(comparison, INVASION + swingAt(comparison, index + 1))) continue;
    const reason = { kind: 'allows-drop', piece } as const;
    return { reason, proof: proofOf(comparison, index + 1, index, targetsOf(line.after(index + 1), to)) };
  }
  return undefined;
}

/** What the opponent would play if the mover passed, and the opponent's win rate after it. */
export interface Threat {
  usi: string;
  rate: number;
}

/** Whether the punishment is the move that was threatened, already gained something, and is gone after the better move. */
export function isIgnored({ line, other, winner, rate, otherRate }: Comparison, threat: Threat | undefined): boolean {
  const reply = line.moves[1];
  if (!threat || !reply || reply.usi !== threat.usi) return false;
  const comesAnyway = other
    .movesOf(winner, 1 + LATER_PLIES)
    .some(([, { to, pieceType }]) => to.equals(reply.to) && pieceType === reply.pieceType);
  return !comesAnyway && threat.rate >= otherRate + (rate - otherRate) / 4;
}

/** An ignored threat that takes or attacks something that can be named. */
export function findIgnoredThreat(comparison: Comparison): Finding | undefined {
  const { line, shows, loser } = comparison;
  const { from, to, pieceType: by, capturedPieceType: taken } = itemAt(line.moves, 1);
  if (taken === PieceType.PAWN && !accountsFor(comparison, 1)) return undefined;
  if (taken && from instanceof Square) {
    const marks = { after: 1, attacker: from.usi, targets: [to.usi] };
    return {
      reason: { kind: 'ignores-threat', motif: 'capture', by, piece: taken },
      proof: { line: line.usis(2), shows, marks },
    };
  }
  const position = line.after(2);
  const isPawnMet = (square: Square) =>
    position.board.at(square)?.equals(new Piece(loser, PieceType.PAWN)) && attacks(position, to, square);
  const pawnsMet = by === PieceType.PAWN ? Square.all.filter(isPawnMet) : [];
  const targets = [...targetsOf(position, to), ...pawnsMet];
  const piece = targets[0] && position.board.at(targets[0])?.type;
  if (!piece) return undefined;
  const motif = from instanceof Square ? (piece === PieceType.PAWN ? 'pawn-push' : 'attack') : 'drop';
  return { reason: { kind: 'ignores-threat', motif, by, piece }, proof: proofOf(comparison, 2, 1, targets) };
}
