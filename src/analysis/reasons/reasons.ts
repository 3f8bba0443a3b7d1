import {
  type Color,
  type ImmutablePosition,
  type Move,
  Piece,
  PieceType,
  type Position,
  reverseColor,
  Square,
  unpromotedPieceType,
} from 'tsshogi';
import type { Side } from '../../shogi/game.ts';
import { isCheckmate, isUsiMove, playUsi } from '../../shogi/rules.ts';
import type { Evaluation } from '../game/evaluation.ts';
import type { MoveReport, Proof, Reason } from '../game/report.ts';

/** In pawns. A promoted piece counts as what its captor gets. */
const VALUES: Partial<Record<PieceType, number>> = {
  [PieceType.PAWN]: 1,
  [PieceType.LANCE]: 3,
  [PieceType.KNIGHT]: 4,
  [PieceType.SILVER]: 5,
  [PieceType.GOLD]: 6,
  [PieceType.BISHOP]: 8,
  [PieceType.ROOK]: 10,
};

/** A smaller lead is a trade, not the win of a piece. */
const MARGIN = 3;

const pieceValue = (type: PieceType): number => VALUES[unpromotedPieceType(type)] ?? 0;

/** A line as it was replayed. */
interface Exchange {
  moves: Move[];
  /** The numbers of moves after which no check or capture is pending. */
  settled: number[];
}

function canRecapture(position: Position, { to }: Move): boolean {
  return position.listAttackers(to).some((from) => {
    const move = position.createMove(from, to);
    return move !== null && (position.isValidMove(move) || position.isValidMove(move.withPromote()));
  });
}

function replayExchange(start: ImmutablePosition, line: readonly string[]): Exchange {
  const position = start.clone();
  const moves: Move[] = [];
  const settled: number[] = [];
  for (const usi of line) {
    const wasInCheck = position.checked;
    const move = playUsi(position, usi);
    if (!move) break;
    if (moves.length > 0 && !wasInCheck && !move.capturedPieceType) settled.push(moves.length);
    moves.push(move);
  }
  const last = moves.at(-1);
  if (last && !position.checked && !canRecapture(position, last)) settled.push(moves.length);
  return { moves, settled };
}

/** What `taker` has gained by these moves, less what it has lost, with each piece weighed by `weigh`. */
function net(moves: readonly Move[], taker: Side, weigh: (type: PieceType) => number): number {
  return moves.reduce(
    (sum, { color, capturedPieceType: type }) => (type ? sum + (color === taker ? 1 : -1) * weigh(type) : sum),
    0,
  );
}

/**
 * The best piece that `taker` captures in the first `plies` of `line` and keeps, with a clear lead, wherever the line
 * settles afterwards, but does not win in `otherLine`.
 */
function pieceWon(taker: Side, plies: number, line: Exchange, otherLine: Exchange): PieceType | undefined {
  const otherEnd = otherLine.settled.at(-1);
  if (otherEnd === undefined) return undefined;
  const other = otherLine.moves.slice(0, otherEnd);
  const needed = MARGIN + Math.max(0, net(other, taker, pieceValue));

  const won = line.moves.slice(0, plies).flatMap(({ color, capturedPieceType: piece }, index) => {
    if (!piece || color !== taker || pieceValue(piece) < MARGIN) return [];
    const isSame = (type: PieceType) => Number(unpromotedPieceType(type) === unpromotedPieceType(piece));
    const isUp = (moves: readonly Move[]) => net(moves, taker, isSame) > 0;
    const stops = line.settled.filter((count) => count > index).map((count) => line.moves.slice(0, count));
    const isKept = stops.length > 0 && stops.every((moves) => isUp(moves) && net(moves, taker, pieceValue) >= needed);
    return isKept && isUp(line.moves) && !isUp(other) && !isUp(otherLine.moves) ? [piece] : [];
  });
  return won.sort((a, b) => pieceValue(b) - pieceValue(a))[0];
}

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

interface EvaluatedPosition {
  position: ImmutablePosition;
  evaluation: Evaluation;
}

/** The length of the mate that the solver has found, or else that the engine's line shows. */
function mateIn({ position, evaluation }: EvaluatedPosition): { plies: number; mayBeShorter?: boolean } | undefined {
  const { mate, line } = evaluation;
  if (mate) return { plies: mate.plies, ...(mate.isShortest ? {} : { mayBeShorter: true }) };
  return provesMate(position, evaluation) ? { plies: line.length } : undefined;
}

/** Why the move `usi` from `before` to `after` was bad. The lines that come with a reason are its proof. */
export function explain(
  usi: string,
  before: EvaluatedPosition,
  after: EvaluatedPosition,
): NonNullable<MoveReport['explanation']> {
  const missedMate = mateIn(before);
  const allowedMate = mateIn(after);
  const movesOf = ({ evaluation }: EvaluatedPosition) => evaluation.line.filter(isUsiMove);
  const betterLine = movesOf(before).slice(0, missedMate ? undefined : SHOWN_PLIES);
  const refutation = movesOf(after).slice(0, allowedMate ? undefined : SHOWN_PLIES - 1);
  const lines = { betterLine, refutation };
  const reason: Reason | null = missedMate
    ? { kind: 'missed-mate', ...missedMate }
    : allowedMate
      ? { kind: 'allows-mate', ...allowedMate }
      : materialReason(before.position, [usi, ...refutation], betterLine);
  const isPunished = reason?.kind === 'allows-mate' || reason?.kind === 'loses-piece';
  const proof: Proof = isPunished
    ? { line: [usi, ...refutation], shows: 'punishment' }
    : { line: betterLine, shows: 'chance' };
  return { reason, proof, ...lines };
}
