// What a profile keeps of a game: the member's own side, and nothing of their opponent.
import { type ImmutablePosition, PieceType, parseUSIMove, reverseColor } from 'tsshogi';
import { positionsOf } from '../../kifu/replay.ts';
import { itemAt } from '../../shared/arrays.ts';
import { type Game, gameIdOf, type Side, signatureOf } from '../../shogi/game.ts';
import { DECLARATION } from '../../shogi/rules.ts';
import { type Evidence, type Reason, type Report, type Unrated, worstMoves } from './report.ts';

const PHASES = ['opening', 'middle', 'endgame'] as const;
export type Phase = (typeof PHASES)[number];

const LONGEST_OPENING = 40;
/** Players trade these while they are still building their castles. */
const OPENING_TRADES: readonly PieceType[] = [PieceType.PAWN, PieceType.BISHOP, PieceType.HORSE];
const KING_ZONE = 2;
/** One such move may be a pawn's probe, or a raid that is beaten off. */
const ATTACKS_FOR_ENDGAME = 3;

/** The phase of each move. `positions` has the position before each. */
export function phasesOf({ moves }: Game, positions: readonly ImmutablePosition[]): Phase[] {
  let phase: Phase = 'opening';
  const attacks = { black: 0, white: 0 };
  return moves.map(({ usi }, plies) => {
    const { board, color } = itemAt(positions, plies);
    const to = parseUSIMove(usi)?.to;
    const taken = to && board.at(to);
    const king = board.findKing(reverseColor(color));
    const isFight = plies >= LONGEST_OPENING || (taken && !OPENING_TRADES.includes(taken.type));
    const isAttack = to && king && Math.max(Math.abs(to.file - king.file), Math.abs(to.rank - king.rank)) <= KING_ZONE;
    if (phase === 'opening' && isFight) phase = 'middle';
    if (phase === 'middle' && isAttack && ++attacks[color] >= ATTACKS_FOR_ENDGAME) phase = 'endgame';
    return phase;
  });
}

export const LOSS_SOURCES = [...PHASES, 'missed-mate'] as const;
export type LossSource = (typeof LOSS_SOURCES)[number];

/** Played against the bot, or posted as a record. */
export type Origin = 'match' | 'posted';

const POSITIONS_PER_GAME = 2;
/** Unless it is a mate, which is kept whole. */
const LINE_PLIES = 5;

/** A position in which the member went wrong. */
export interface Puzzle {
  ply: number;
  sfen: string;
  /** The move that led to it, in USI like the others. */
  previous?: string;
  played: string;
  /** The better move and what follows. */
  line: [best: string, ...rest: string[]];
  /** Points of win rate that the move played lost. */
  loss: number;
  reason: Reason | null;
  isSolved: boolean;
}

export interface PlayedGame {
  id: string;
  signature: string;
  side: Side;
  origin: Origin;
  /** In milliseconds since 1970. */
  playedAt: number;
  /** Null for a draw, or a record with no result. */
  hasWon: boolean | null;
  /** The member's own. */
  moves: number;
  evidence: Evidence | null;
  unrated: Unrated | null;
  /** Points of win rate. A missed mate is not also counted in its phase. */
  losses: Record<LossSource, number>;
  missedMates: number;
  puzzles: Puzzle[];
}

export function playedGameOf(report: Report, side: Side, how: Pick<PlayedGame, 'origin' | 'playedAt'>): PlayedGame {
  const { game } = report;
  const positions = positionsOf(game);
  const phases = phasesOf(game, positions);
  const losses = { opening: 0, middle: 0, endgame: 0, 'missed-mate': 0 };
  let missedMates = 0;
  for (const { ply, loss, explanation } of report.moves.filter((move) => move.side === side)) {
    const isMissedMate = explanation?.reason?.kind === 'missed-mate';
    const source = isMissedMate ? 'missed-mate' : itemAt(phases, ply - 1);
    losses[source] = Math.round(100 * (losses[source] + loss)) / 100;
    missedMates += Number(isMissedMate);
  }
  const puzzles = worstMoves(report)
    .filter((move) => move.side === side && move.label !== 'inaccuracy' && ![move.usi, DECLARATION].includes(move.best))
    .slice(0, POSITIONS_PER_GAME)
    .map(({ ply, usi, best, loss, explanation }): Puzzle => {
      const { reason = null, betterLine = [] } = explanation ?? {};
      const rest =
        betterLine[0] === best ? betterLine.slice(1, reason?.kind === 'missed-mate' ? undefined : LINE_PLIES) : [];
      const [{ sfen }, previous] = [itemAt(positions, ply - 1), game.moves[ply - 2]?.usi];
      return { ply, sfen, previous, played: usi, line: [best, ...rest], loss, reason, isSolved: false };
    });
  const { moves, evidence, unrated } = report[side];
  const signature = signatureOf(game);
  const result = { hasWon: game.winner && game.winner === side, moves, evidence, unrated };
  return { id: gameIdOf(signature), signature, side, ...how, ...result, losses, missedMates, puzzles };
}
