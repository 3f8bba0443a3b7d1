// What a profile keeps of a game: the member's own side, and of their opponent only the name.
import { type ImmutablePosition, PieceType, parseUSIMove, reverseColor } from 'tsshogi';
import { positionsOf } from '../../kifu/replay.ts';
import type { Localized } from '../../locales/index.ts';
import { itemAt } from '../../shared/arrays.ts';
import { printable, shorten } from '../../shared/text.ts';
import { type Game, gameIdOf, opponentOf, type Side, signatureOf } from '../../shogi/game.ts';
import { openingsOf } from '../../shogi/openings.ts';
import { DECLARATION } from '../../shogi/rules.ts';
import type { Evidence, Reason, Report, Unrated } from './report.ts';
import { concreteReason, isSerious, linesOf, missesMate, momentsOf } from './story.ts';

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
const OPPONENT_NAME_LENGTH = 24;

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
  // Games stored by older releases have none of the rest.
  /** The concrete reasons of their mistakes and blunders. A chance that was missed again and again is here once. */
  mistakes?: Reason[];
  opening?: Localized;
  /** Untrusted text. */
  opponent?: string;
  /** The report may have expired since. */
  reportId?: string;
}

/** The positions of a game that are worth trying again, the costliest first. With no `side`, those of both. */
export function puzzlesOf(report: Report, side: Side | null): Puzzle[] {
  const positions = positionsOf(report.game);
  return momentsOf(report)
    .map(({ move }) => move)
    .filter(
      (move) => move.side === (side ?? move.side) && isSerious(move) && ![move.usi, DECLARATION].includes(move.best),
    )
    .sort((a, b) => b.loss - a.loss)
    .map((move) => {
      const { ply, usi, best, loss, explanation } = move;
      const [first, ...rest] = linesOf(move).better;
      const [{ sfen }, previous] = [itemAt(positions, ply - 1), report.game.moves[ply - 2]?.usi];
      const line: Puzzle['line'] = first === best ? [best, ...rest] : [best];
      return { ply, sfen, previous, played: usi, line, loss, reason: explanation?.reason ?? null, isSolved: false };
    });
}

export function playedGameOf(
  report: Report,
  side: Side,
  how: Pick<PlayedGame, 'origin' | 'playedAt' | 'reportId'>,
): PlayedGame {
  const { game } = report;
  const positions = positionsOf(game);
  const phases = phasesOf(game, positions);
  const losses = { opening: 0, middle: 0, endgame: 0, 'missed-mate': 0 };
  let missedMates = 0;
  for (const move of report.moves.filter((each) => each.side === side)) {
    const { ply, loss } = move;
    const isMissedMate = missesMate(move);
    const source = isMissedMate ? 'missed-mate' : itemAt(phases, ply - 1);
    losses[source] = Math.round(100 * (losses[source] + loss)) / 100;
    missedMates += Number(isMissedMate);
  }
  const review = {
    puzzles: puzzlesOf(report, side).slice(0, POSITIONS_PER_GAME),
    mistakes: momentsOf(report).flatMap(
      ({ move }) => (move.side === side && isSerious(move) && concreteReason(move)) || [],
    ),
    opening: openingsOf(game)[side].openings.at(-1),
    opponent: shorten(printable(game[opponentOf(side)].name ?? ''), OPPONENT_NAME_LENGTH) || undefined,
  };
  const { moves, evidence, unrated } = report[side];
  const signature = signatureOf(game);
  const result = { hasWon: game.winner && game.winner === side, moves, evidence, unrated };
  return { id: gameIdOf(signature), signature, side, ...how, ...result, losses, missedMates, ...review };
}
