import type { PieceType } from 'tsshogi';
import type { Game, Side } from '../../shogi/game.ts';

export const LABELS = ['inaccuracy', 'mistake', 'blunder'] as const;
export type Label = (typeof LABELS)[number];

/** How a piece is won. docs/research/reasons.md defines each. */
export type Motif =
  | 'hanging'
  | 'exchange'
  | 'recapture'
  | 'left-attacked'
  | 'unguarded'
  | 'opened-line'
  | 'fork'
  | 'king-rook-fork'
  | 'silver-fork'
  | 'skewer'
  | 'pin'
  | 'discovered-attack'
  | 'trapped';

export interface Tactic {
  motif?: Motif;
  /** The piece that forks, skewers, pins or traps, and the pieces that it aims at. */
  by?: PieceType;
  targets?: PieceType[];
  isDrop?: boolean;
}

/** What the better move does, where nothing concrete is proved. */
export type Purpose =
  | 'answers-check'
  | 'takes-with'
  | 'takes'
  | 'checks'
  | 'saves'
  | 'offers-pawn'
  | 'attacks'
  | 'promotes'
  | 'guards-king'
  | 'nears-king'
  | 'moves'
  | 'drops';

/** `plies` leaves out useless blocks. With `mayBeShorter`, it is only a length that suffices. */
type MateLength = { plies: number; mayBeShorter?: boolean };

/** Why a move was bad. Each but `positional` has been checked by replaying the engine's lines. */
export type Reason = (
  | ({ kind: 'missed-mate' | 'allows-mate'; motif?: 'ignored-threatmate' | 'race' } & MateLength)
  | { kind: 'missed-threatmate' | 'allows-threatmate' }
  | { kind: 'missed-brinkmate' | 'allows-brinkmate' | 'missed-attack' | 'allows-attack' }
  | { kind: 'missed-declaration' | 'allows-declaration' | 'repetition' | 'perpetual-check' }
  | { kind: 'allows-drop' | 'bad-sacrifice' | 'allows-escape'; piece: PieceType }
  | { kind: 'costs-piece' | 'missed-gain' | 'idle-check'; piece: PieceType }
  | { kind: 'allows-chase' | 'missed-chase'; by: PieceType; piece: PieceType }
  /** `piece` is given for `target`. */
  | { kind: 'hasty-exchange'; piece: PieceType; target: PieceType }
  | ({ kind: 'allows-tactic' | 'missed-tactic'; piece: PieceType } & Tactic)
  /** `piece` is the dearest that is won. `also` and `inReturn` have the rest of the exchange, two pieces at most. */
  | ({ kind: 'loses-piece' | 'missed-capture'; piece: PieceType; also?: PieceType[]; inReturn?: PieceType[] } & Tactic)
  | { kind: 'allows-promotion' | 'missed-promotion'; piece: PieceType; motif?: 'breakthrough'; file?: number }
  | { kind: 'loses-defender' | 'missed-defender'; piece: PieceType; motif?: 'moved-away' | 'drawn-away' }
  | { kind: 'ignores-threat'; motif: 'capture' | 'attack' | 'drop' | 'pawn-push'; by: PieceType; piece: PieceType }
  | { kind: 'positional'; purpose?: Purpose; piece?: PieceType }
) & {
  /** The punishment is what the opponent would have played after a pass. */
  wasThreatened?: boolean;
};

/** The moves that prove a reason. */
export interface Proof {
  /** USI moves from the position before the move, and no more of them than prove the point. */
  line: string[];
  /** A punishment starts with the move played, and a chance with the better move. */
  shows: 'punishment' | 'chance';
  /** USI squares, on the board after `after` plies of the line. */
  marks?: { after: number; attacker: string; targets: string[] };
}

export interface MoveReport {
  /** From 1. */
  ply: number;
  side: Side;
  usi: string;
  /** The engine's choice in the position before the move, or `win` where the mover could declare. */
  best: string;
  label: Label | null;
  /** Points of the mover's win rate lost, 0 to 100. */
  loss: number;
  /** For a labelled move, and for a short mate missed by a move with no label. */
  explanation?: {
    /** Null only in reports stored by older releases, which also have no proofs. */
    reason: Reason | null;
    proof?: Proof;
    /** USI moves from the position before the move, starting with `best`. */
    betterLine: string[];
    /** USI moves from the position after the move. */
    refutation: string[];
  };
}

/** A value with its 80% range. */
export interface Range {
  value: number;
  low: number;
  high: number;
}

export interface Estimate {
  /** A Shogi Wars rank: 1 dan is 1, 1 kyu is 0, 2 kyu is -1. */
  wars: Range;
  quest: Range;
  /** Missing from reports that older releases stored. */
  club24?: Range;
}

/** What one game says of a player, in Shogi Wars ranks. It can be pooled with games that another model weighed. */
export interface Evidence {
  /** Right on average at every rank, and too noisy to show as it is. */
  rank: number;
  /** The part of its error that changes from game to game, and the part that stays with the player. */
  gameVariance: number;
  playerVariance: number;
  /** How slowly the side played, if the record tells: the mean of ln(1 + seconds) over its moves. */
  pace?: number;
  /** Missing from what older releases stored, which is mapped when it is used. */
  version?: 2;
}

/** Why a side has no estimate. `uneven` is a handicap or a set position. */
export type Unrated = 'engine' | 'assisted' | 'uneven' | 'uncalibrated' | 'short';

export interface SideReport {
  name: string | null;
  /** Baba and Ito's signed mean loss (pawn = 100) over the counted moves; null when there are none. */
  meanLoss: number | null;
  /** How many moves the mean loss counts. */
  positions: number;
  /** How many moves this side played. */
  moves: number;
  /** Points of win rate lost a move, over all moves. */
  meanWinRateLoss: number | null;
  /** The share of moves, 0 to 1, that were the engine's choice. */
  matchRate: number | null;
  counts: Record<Label, number>;
  evidence: Evidence | null;
  unrated: Unrated | null;
  estimate: Estimate | null;
}

/** Plain JSON, so it can be stored and drawn again. */
export interface Report {
  game: Game;
  /** The name of the engine that judged the game. */
  engine: string;
  /** Black's win rate, 0 to 100, after each number of moves from none to all. */
  winRates: number[];
  moves: MoveReport[];
  black: SideReport;
  white: SideReport;
  /** The report on the game up to its first hint or take-back, from which the estimates come. */
  beforeHelp?: Report;
}

/** The labelled moves, worst first. */
export function worstMoves(report: Report): MoveReport[] {
  return report.moves.filter(({ label }) => label !== null).sort((a, b) => b.loss - a.loss || a.ply - b.ply);
}
