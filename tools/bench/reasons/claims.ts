// Whether a line shows what a reason claims. It shares no code with src/analysis/reasons, and has piece values of its own.
import {
  type Color,
  handPieceTypes,
  type ImmutablePosition,
  type Move,
  type PieceType,
  reverseColor,
  Square,
  unpromotedPieceType,
} from 'tsshogi';
import type { Proof, Reason } from '../../../src/analysis/game/report.ts';
import { MateSolver } from '../../../src/engine/mate.ts';
import { canDeclare, isCheckmate, legalMoves, playUsi } from '../../../src/shogi/rules.ts';

// biome-ignore format: a table
const VALUES: Record<PieceType, number> = {
  pawn: 90, lance: 315, knight: 405, silver: 495, gold: 540, bishop: 855, rook: 990, king: 0,
  promPawn: 540, promLance: 540, promKnight: 540, promSilver: 540, horse: 945, dragon: 1395,
};
const MATE_NODES = 100_000;
/** A deeper line may reach the same point by a longer way. */
const DEEP_PLIES = 10;

export const solver = new MateSolver();

interface Step {
  move: Move;
  before: ImmutablePosition;
  after: ImmutablePosition;
}

function replay(start: ImmutablePosition, line: readonly string[]): Step[] | undefined {
  const steps: Step[] = [];
  for (const usi of line) {
    const before = steps.at(-1)?.after ?? start;
    const after = before.clone();
    const move = playUsi(after, usi);
    if (!move) return undefined;
    steps.push({ move, before, after });
  }
  return steps;
}

function balance(position: ImmutablePosition, color: Color): number {
  const onBoard = Square.all.reduce((sum, square) => {
    const piece = position.board.at(square);
    return piece ? sum + (piece.color === color ? 1 : -1) * VALUES[piece.type] : sum;
  }, 0);
  const surplus = (type: PieceType) =>
    position.hand(color).count(type) - position.hand(reverseColor(color)).count(type);
  return handPieceTypes.reduce((sum, type) => sum + surplus(type) * VALUES[type], onBoard);
}

/** `color`'s balance once the side to move has made any capture that it likes, and both have fought on for that square. */
function settledBalance(position: ImmutablePosition, color: Color, square?: Square): number {
  const captures = (square ? [square] : position.board.listNonEmptySquares()).flatMap((to) =>
    position.board.at(to)?.color === position.color
      ? []
      : position.listAttackers(to).flatMap((from) => position.createMove(from, to) ?? []),
  );
  const results = captures.flatMap((move) => {
    const next = position.clone();
    return next.doMove(move) || next.doMove(move.withPromote()) ? settledBalance(next, color, move.to) : [];
  });
  return Math[position.color === color ? 'max' : 'min'](balance(position, color), ...results);
}

const isNearKing = ({ board }: ImmutablePosition, owner: Color, { file, rank }: Square) => {
  const king = board.findKing(owner);
  return king !== undefined && Math.abs(king.file - file) <= 2 && Math.abs(king.rank - rank) <= 2;
};

const canMate = ({ sfen }: ImmutablePosition, method: 'solve' | 'threat', moves: string[] = []) =>
  typeof solver[method]({ initialSfen: sfen, moves, nodes: MATE_NODES }) !== 'string';

/** Whether the steps, which may go on past the point, show the reason. */
function shows(claim: Claim, steps: Step[]): boolean {
  const { reason, position: start, best } = claim;
  const winner = winnerOf(claim);
  const own = steps.filter(({ move }) => move.color === winner);
  const end = steps.at(-1)?.after ?? start;
  const loser = reverseColor(winner);
  const takes = ({ move }: Step, piece: PieceType) =>
    move.capturedPieceType !== null && unpromotedPieceType(move.capturedPieceType) === unpromotedPieceType(piece);
  switch (reason.kind) {
    case 'missed-mate':
    case 'allows-mate':
      return own.every(({ after }) => after.checked) && end.color === loser && isCheckmate(end);
    case 'missed-threatmate':
    case 'allows-threatmate':
      return own.some(({ after }) => canMate(after, 'threat') || isCheckmate(after));
    case 'missed-brinkmate':
    case 'allows-brinkmate':
      return own.some(
        ({ after }) => !after.checked && legalMoves(after).every((usi) => canMate(after, 'solve', [usi])),
      );
    case 'loses-piece':
    case 'missed-capture':
      return (
        own.some((step) => takes(step, reason.piece)) &&
        !end.checked &&
        settledBalance(end, winner) > balance(start, winner)
      );
    case 'allows-promotion':
    case 'missed-promotion':
      return own.some(
        ({ move }) => move.promote && (reason.file ? move.to.file === reason.file : move.pieceType === reason.piece),
      );
    case 'allows-drop':
      return own.some(
        ({ move }) => move.from === reason.piece && (winner === 'black' ? move.to.rank <= 3 : move.to.rank >= 7),
      );
    case 'loses-defender':
    case 'missed-defender':
      if (reason.motif) return own.some(({ move, after }) => after.checked || isNearKing(after, loser, move.to));
      return own.some((step) => takes(step, reason.piece) && isNearKing(step.before, loser, step.move.to));
    case 'allows-attack':
    case 'missed-attack':
      return own.filter(({ after }) => after.checked).length >= 2;
    case 'ignores-threat':
      return own.some((step) => {
        const isAttacked = (square: Square) =>
          step.after.board.at(square)?.type === reason.piece &&
          step.after.listAttackers(square).some((from) => from.equals(step.move.to));
        return (
          step.move.pieceType === reason.by &&
          (reason.motif === 'capture' ? takes(step, reason.piece) : Square.all.some(isAttacked))
        );
      });
    case 'bad-sacrifice':
      return (
        steps[0]?.move.pieceType === reason.piece &&
        own.some((step) => takes(step, reason.piece) && balance(step.after, winner) > balance(start, winner))
      );
    case 'allows-tactic':
    case 'missed-tactic': {
      const [first, ...later] = own;
      const isSetUp = first !== undefined && claim.proof.line.includes(first.move.usi);
      return isSetUp && later.some((step) => takes(step, reason.piece));
    }
    case 'allows-escape': {
      const square = best.slice(2, 4);
      const flight = steps.findIndex(({ move }) => move.usi.startsWith(square));
      const [fled, next] = [steps[flight]?.move, steps[flight + 1]?.move];
      return fled?.color === winner && fled.pieceType === reason.piece && !next?.to.equals(fled.to);
    }
    case 'costs-piece':
    case 'missed-gain':
      // The other side must not simply take back as much on that square.
      return own.some((step) => {
        const next = steps[steps.indexOf(step) + 1];
        const isTakenBack = next?.move.to.equals(step.move.to);
        return (
          takes(step, reason.piece) &&
          (!isTakenBack || settledBalance(step.after, winner, step.move.to) > balance(step.before, winner))
        );
      });
    case 'allows-chase':
    case 'missed-chase':
      return own.slice(0, 2).some((step) => {
        const flight = steps[steps.indexOf(step) + 1]?.move;
        if (step.move.pieceType !== reason.by || flight?.pieceType !== reason.piece) return false;
        const attackers = flight.from instanceof Square ? step.after.listAttackers(flight.from) : [];
        return !flight.capturedPieceType && attackers.some((from) => from.equals(step.move.to));
      });
    case 'idle-check': {
      const [check, flight, next] = steps;
      const isFlight = flight?.move.pieceType === 'king' && !flight.move.capturedPieceType;
      return check?.after.checked === true && isFlight && next?.after.checked === false;
    }
    case 'hasty-exchange': {
      const [capture, recapture] = steps;
      if (!capture || !recapture?.move.to.equals(capture.move.to)) return false;
      return takes(capture, reason.target) && takes(recapture, reason.piece);
    }
    case 'missed-declaration':
    case 'allows-declaration':
      return canDeclare(end);
    case 'perpetual-check':
      return end.checked;
    case 'repetition':
    case 'positional':
      return steps.length > 0;
  }
}

export interface Claim {
  position: ImmutablePosition;
  usi: string;
  best: string;
  reason: Reason;
  proof: Proof;
}

const winnerOf = ({ position, proof }: Claim) =>
  proof.shows === 'chance' ? position.color : reverseColor(position.color);

/** Whether the reason's own line is legal, starts with the right move, and shows what it claims. */
export function replays(claim: Claim): boolean {
  const { position, usi, best, reason, proof } = claim;
  const steps = replay(position, proof.line);
  const isPunishment = !/^(missed-|positional)/.test(reason.kind);
  if (!steps || isPunishment !== (proof.shows === 'punishment')) return false;
  return (proof.line[0] ?? 'win') === (isPunishment ? usi : best) && shows(claim, steps);
}

/** Whether another search's line, from the same first move, comes to the same point. */
export function isShownBy(claim: Claim, line: readonly string[]): boolean {
  const { position, reason } = claim;
  const steps = replay(position, line.slice(0, DEEP_PLIES)) ?? [];
  if (reason.kind !== 'loses-piece' && reason.kind !== 'missed-capture') return shows(claim, steps);
  return steps.some((_, index) => shows(claim, steps.slice(0, index + 1)));
}
