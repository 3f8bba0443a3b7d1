import {
  type Color,
  type ImmutablePosition,
  Piece,
  type PieceType,
  reverseColor,
  Square,
  unpromotedPieceType,
} from 'tsshogi';
import { isCheckmate } from '../kifu/legal-moves.ts';
import { playUsi } from '../usi/rules.ts';
import type { Evaluation } from './evaluation.ts';
import { pieceValue, pieceWon, replayExchange } from './material.ts';
import type { MoveReport, Reason } from './report.ts';

/** Counted from the position before the move. Past this, a line is the engine's guess, unless it mates. */
const SHOWN_PLIES = 10;
/** The move, a fork, an escape, a check, its answer and the capture. */
const LOSS_PLIES = 6;
/** A fork, an escape and the capture. */
const GAIN_PLIES = 3;

const claimsMate = ({ score }: Evaluation) => score.kind === 'mate' && score.plies > 0;

/** To a shogi player a mate in N is check at every move, so a forced win with a quiet move in it does not count. */
function provesMate(start: ImmutablePosition, { score, line }: Evaluation): boolean {
  // A line shorter than the engine's own count has a poor defence in it.
  if (score.kind !== 'mate' || score.plies <= 0 || line.length < score.plies || line.length % 2 === 0) return false;
  const position = start.clone();
  return (
    line.every((usi, index) => playUsi(position, usi) && (index % 2 === 1 || position.checked)) && isCheckmate(position)
  );
}

/** Whether an engine's line stops too soon to prove anything. `end` is where it stops. */
export function isCutShort(evaluation: Evaluation, end: ImmutablePosition): boolean {
  const { length } = evaluation.line;
  return length > 0 && (length < LOSS_PLIES || claimsMate(evaluation)) && !isCheckmate(end);
}

/** A piece that is promoted only on its way to being taken is named as the reader sees it on the board. */
function asItStands(position: ImmutablePosition, owner: Color, type: PieceType): PieceType {
  const piece = new Piece(owner, type);
  return Square.all.some((square) => position.board.at(square)?.equals(piece)) ? type : unpromotedPieceType(type);
}

function materialReason(position: ImmutablePosition, playedLine: string[], betterLine: string[]): Reason | null {
  const played = replayExchange(position, playedLine);
  const better = replayExchange(position, betterLine);
  const [mover, opponent] = [position.color, reverseColor(position.color)];
  const lost = pieceWon(opponent, LOSS_PLIES, played, better);
  const missed = pieceWon(mover, GAIN_PLIES, better, played);
  if (missed && (!lost || pieceValue(missed) > pieceValue(lost)))
    return { kind: 'missed-capture', piece: asItStands(position, opponent, missed) };
  return lost ? { kind: 'loses-piece', piece: asItStands(position, mover, lost) } : null;
}

export interface Moment {
  position: ImmutablePosition;
  evaluation: Evaluation;
}

/** Why the move `usi` from `before` to `after` was bad. The lines that come with a reason are its proof. */
export function explain(usi: string, before: Moment, after: Moment): NonNullable<MoveReport['explanation']> {
  const missedMate = provesMate(before.position, before.evaluation);
  const allowsMate = provesMate(after.position, after.evaluation);
  const betterLine = before.evaluation.line.slice(0, missedMate ? undefined : SHOWN_PLIES);
  const refutation = after.evaluation.line.slice(0, allowsMate ? undefined : SHOWN_PLIES - 1);
  const lines = { betterLine, refutation };
  if (missedMate) return { reason: { kind: 'missed-mate', plies: betterLine.length }, ...lines };
  if (allowsMate) return { reason: { kind: 'allows-mate', plies: refutation.length }, ...lines };
  return { reason: materialReason(before.position, [usi, ...refutation], betterLine), ...lines };
}
