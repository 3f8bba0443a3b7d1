import { type ImmutablePosition, type Move, PieceType, type Position, unpromotedPieceType } from 'tsshogi';
import type { Side } from '../kifu/game.ts';
import { playUsi } from '../usi/rules.ts';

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

export const pieceValue = (type: PieceType): number => VALUES[unpromotedPieceType(type)] ?? 0;

/** A line as it was replayed. */
export interface Exchange {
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

export function replayExchange(start: ImmutablePosition, line: readonly string[]): Exchange {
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
export function pieceWon(taker: Side, plies: number, line: Exchange, otherLine: Exchange): PieceType | undefined {
  const otherEnd = otherLine.settled.at(-1);
  if (otherEnd === undefined) return undefined;
  const other = otherLine.moves.slice(0, otherEnd);
  const needed = MARGIN + Math.max(0, net(other, taker, pieceValue));

  const won = line.moves.slice(0, plies).flatMap(({ color, capturedPieceType: piece }, index) => {
    if (!piece || color !== taker || pieceValue(piece) < MARGIN) return [];
    const isSame = (type: PieceType) => Number(unpromotedPieceType(type) === unpromotedPieceType(piece));
    const isUp = (moves: readonly Move[]) => net(moves, taker, isSame) > 0;
    const stages = line.settled.filter((count) => count > index).map((count) => line.moves.slice(0, count));
    const isKept = stages.length > 0 && stages.every((moves) => isUp(moves) && net(moves, taker, pieceValue) >= needed);
    return isKept && isUp(line.moves) && !isUp(other) && !isUp(otherLine.moves) ? [piece] : [];
  });
  return won.sort((a, b) => pieceValue(b) - pieceValue(a))[0];
}
