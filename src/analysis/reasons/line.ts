// An engine's line, replayed so that its captures and quiet positions can be read.
import {
  type Color,
  type ImmutablePosition,
  type Move,
  PieceType,
  promotedPieceType,
  type Square,
  unpromotedPieceType,
} from 'tsshogi';
import { Board, moveCode } from '../../engine/board.ts';
import { itemAt } from '../../shared/arrays.ts';
import { playUsi } from '../../shogi/rules.ts';
import type { Proof, Reason } from '../game/report.ts';

/** In pawns. A promoted piece counts as what its captor gets. */
const VALUES: Partial<Record<PieceType, number>> = {
  [PieceType.PAWN]: 1,
  [PieceType.LANCE]: 3,
  [PieceType.KNIGHT]: 4,
  [PieceType.SILVER]: 5,
  [PieceType.GOLD]: 6,
  [PieceType.BISHOP]: 8,
  [PieceType.ROOK]: 10,
  [PieceType.KING]: 100,
};

export const pieceValue = (type: PieceType): number => VALUES[unpromotedPieceType(type)] ?? 0;

/** Whether a move takes something more than a pawn. */
export const takesPiece = (move?: Move): boolean =>
  Boolean(move?.capturedPieceType && pieceValue(move.capturedPieceType) > 1);

/** What promotion adds. It is half of the usual figure, since a capture counts twice: off the board, and into the hand. */
const PROMOTED: Partial<Record<PieceType, number>> = {
  [PieceType.PROM_PAWN]: 2.5,
  [PieceType.PROM_LANCE]: 1.5,
  [PieceType.PROM_KNIGHT]: 1,
  [PieceType.PROM_SILVER]: 0.5,
  [PieceType.HORSE]: 1.5,
  [PieceType.DRAGON]: 1.5,
};

/** In king moves. */
export const distance = (a: Square, b: Square): number =>
  Math.max(Math.abs(a.file - b.file), Math.abs(a.rank - b.rank));

/** The squares of `color`'s pieces that attack or guard `square`. */
export const attackersOf = (position: ImmutablePosition, square: Square, color: Color): Square[] =>
  position.listAttackers(square).filter((from) => position.board.at(from)?.color === color);

export const isNearKing = ({ board }: ImmutablePosition, owner: Color, square: Square, reach = 2): boolean => {
  const king = board.findKing(owner);
  return king !== undefined && distance(king, square) <= reach;
};

/** The engine's static exchange counts a pawn twice: off the board, and into the hand. */
const PAWN_EXCHANGE = 200;

let board: Board | undefined;

/** Each legal move that `isWanted`, with the pawns' worth that it gains if both sides then capture on its square. */
export function exchangesOf(position: ImmutablePosition, isWanted: (usi: string) => boolean) {
  board ??= new Board();
  const { wasm } = board.set(position.sfen);
  const moves = board.legalMoves().filter(isWanted);
  return moves.map((usi) => ({ usi, gain: wasm.exchangeOf(moveCode(usi) ?? 0) / PAWN_EXCHANGE }));
}

/** No check, and no capture that wins anything. Unless `isStrict`, a pawn may be there for the taking. */
export function isQuiet(position: ImmutablePosition, isStrict = false): boolean {
  if (position.checked) return false;
  const { board, color } = position;
  const prey = board
    .listNonEmptySquares()
    .filter((square) => board.at(square)?.color !== color)
    .filter((square) => isStrict || board.at(square)?.type !== PieceType.PAWN)
    .map(({ usi }) => usi);
  return exchangesOf(position, (usi) => prey.includes(usi.slice(2, 4))).every(({ gain }) => gain <= 0);
}

export class Line {
  readonly moves: Move[] = [];
  readonly #positions: ImmutablePosition[];
  readonly #quiet: boolean[] = [];

  /** It stops before any move that is not legal. */
  constructor(start: ImmutablePosition, usis: readonly string[]) {
    this.#positions = [start];
    for (const usi of usis) {
      const position = this.after(this.length).clone();
      const move = playUsi(position, usi);
      if (!move) break;
      this.moves.push(move);
      this.#positions.push(position);
    }
  }

  get length(): number {
    return this.moves.length;
  }

  /** The position after `plies` moves, which is the one before `moves[plies]`. */
  after(plies: number): ImmutablePosition {
    return itemAt(this.#positions, plies);
  }

  usis(plies = this.length): string[] {
    return this.moves.slice(0, plies).map(({ usi }) => usi);
  }

  /** The moves of `color` among the first `plies`, each with its index. */
  movesOf(color: Color, plies: number): [index: number, move: Move][] {
    return [...this.moves.slice(0, plies).entries()].filter(([, move]) => move.color === color);
  }

  /** The numbers of moves, from `least` to `most`, after which the position is quiet and the line takes nothing back. */
  stops(least: number, most: number): number[] {
    const counts = Array.from({ length: Math.min(most, this.length) - least + 1 }, (_, index) => least + index);
    return counts.filter((plies) => {
      const [last, next] = [this.moves[plies - 1], this.moves[plies]];
      if (last && next?.to.equals(last.to)) return false;
      this.#quiet[plies] ??= isQuiet(this.after(plies));
      return this.#quiet[plies];
    });
  }

  /** The pawns' worth that `color` has taken in the first `plies` moves, less what it has lost. */
  lead(color: Color, plies: number): number {
    return this.moves.slice(0, plies).reduce((sum, { color: taker, capturedPieceType: type }) => {
      return type ? sum + (taker === color ? 1 : -1) * pieceValue(type) : sum;
    }, 0);
  }

  /** The same, counting promotions too. */
  gain(color: Color, plies: number): number {
    return this.moves.slice(0, plies).reduce(
      (sum, { color: mover, promote, pieceType, capturedPieceType }) => {
        const made = promote ? PROMOTED[promotedPieceType(pieceType)] : 0;
        const taken = capturedPieceType && PROMOTED[capturedPieceType];
        return sum + (mover === color ? 1 : -1) * ((made ?? 0) + (taken ?? 0));
      },
      this.lead(color, plies),
    );
  }

  /** The first quiet stop from `plies` on, or else a place just after the answer to that move. */
  settle(plies: number): number {
    return this.stops(plies, plies + 4)[0] ?? Math.min(this.length, plies + 1);
  }
}

/** Two lines from one position, of which `line` may give `winner` something that `other` does not. */
export interface Comparison {
  shows: Proof['shows'];
  winner: Color;
  loser: Color;
  line: Line;
  other: Line;
  /** The winner's win rate, 0 to 100, by each line. */
  rate: number;
  otherRate: number;
}

/** The winner's first two moves. A deeper search often changes what comes later, unless a tactic forces it. */
export const SURE_PLIES = 4;
/** What the other line comes to no more than this many plies later would have happened anyway, and is no reason. */
export const LATER_PLIES = 5;

export interface Finding {
  reason: Reason;
  proof: Proof;
}

/** The first `plies` of the line, with the move at `index` marked as attacking `targets`. */
export function proofOf({ line, shows }: Comparison, plies: number, index: number, targets: Square[]): Proof {
  const attacker = itemAt(line.moves, index).to.usi;
  return {
    line: line.usis(plies),
    shows,
    marks: { after: index + 1, attacker, targets: targets.map(({ usi }) => usi) },
  };
}

/** The pawns' worth that the winner takes in the line and not in the other: soon after `plies`, or by what follows from it. */
export function swingAt({ line, other, winner }: Comparison, plies: number): number {
  const swing = (from: number) => line.lead(winner, line.settle(from)) - other.lead(winner, other.settle(from));
  return Math.max(swing(plies), swing(plies + 4));
}

/** What a pawn's worth of captures adds to the log-odds of winning. */
const PAWN_LOG_ODDS = 0.35;
/** From this win rate on, the game is as good as over, and the size of a lead no longer matters. */
export const DECIDED = 99;

function logOdds(rate: number): number {
  const capped = Math.max(100 - DECIDED, Math.min(DECIDED, rate));
  return Math.log(capped / (100 - capped));
}

/** Whether so many pawns' worth would make up at least half of the gap between the lines. */
export const accountsFor = ({ rate, otherRate }: Comparison, pawns: number): boolean =>
  pawns > 0 && pawns * PAWN_LOG_ODDS >= (logOdds(rate) - logOdds(otherRate)) / 2;
