// What a clubmate would pick out of a game. It is read from a report alone, so stored reports have it too.
import { sum } from 'simple-statistics';
import { parseUSIMove } from 'tsshogi';
import { positionsOf } from '../../kifu/replay.ts';
import { groupBy, itemAt } from '../../shared/arrays.ts';
import { opponentOf, SIDES, type Side } from '../../shogi/game.ts';
import { LABEL_LOSS } from './evaluation.ts';
import type { MoveReport, Reason, Report } from './report.ts';

/** How many boards a report shows without being asked for more. */
const BOARDS = 3;
/** A chance that comes back within this many plies is the same one. */
const REPEAT_PLIES = 6;
/** A shorter mate is too easy to praise. */
const PRAISED_MATE_PLIES = 5;
/** Win rates. Under `lost` a game is as good as over, and from `alive` either side can still win it. */
const RATES = { lost: 25, alive: 40, level: 50, winning: 75 };
/** The kinds that older reports, which have no proofs, used for a move that is punished. */
const PUNISHED_KINDS: readonly string[] = ['loses-piece', 'allows-mate'];

/** A mistake for one board, with the other turns at which the same move was missed. */
export interface Moment {
  move: MoveReport;
  /** In game order, with `move` among them. */
  turns: MoveReport[];
}

type Praise =
  | { kind: 'mate'; move: MoveReport; plies: number }
  /** The best answer to the opponent's mistake. */
  | { kind: 'answer'; move: MoveReport };

export interface Story {
  /** In game order. */
  moments: Moment[];
  /** The few that matter most, in game order. */
  boards: Moment[];
  /** The mistake from which the loser never recovered (敗着). */
  deciding?: MoveReport;
  /** The loser resigned or ran out of time at this win rate. */
  lostWhileWinning?: { side: Side; ending: 'resignation' | 'time'; winRate: number };
  missedMates: Moment[];
  praise?: Praise;
  lesson?: { side: Side; reason: Reason };
}

/** The part of a report from which its boards are chosen. */
export type Verdicts = Pick<Report, 'game' | 'winRates' | 'moves'>;

export const winRateOf = ({ winRates }: Verdicts, side: Side, plies: number): number =>
  side === 'black' ? itemAt(winRates, plies) : 100 - itemAt(winRates, plies);

export const missesMate = ({ explanation }: MoveReport): boolean => explanation?.reason?.kind === 'missed-mate';

/** Worse than an inaccuracy. A missed mate is, however far ahead the player stays. */
export const isSerious = (move: MoveReport): boolean =>
  move.label === 'mistake' || move.label === 'blunder' || missesMate(move);

/** Null unless something concrete is proved. */
export function concreteReason({ explanation }: MoveReport): Reason | null {
  const reason = explanation?.reason;
  return reason && (reason.kind as string) !== 'positional' ? reason : null;
}

/** Whether the fault is in what the opponent can now do, rather than in a chance passed over. */
export function isPunished({ explanation }: MoveReport): boolean {
  const { proof, reason } = explanation ?? {};
  return proof ? proof.shows === 'punishment' : PUNISHED_KINDS.includes(reason?.kind ?? '');
}

/** How much a mistake has to teach. One with no concrete reason counts half, and a missed mate as a blunder at least. */
function weightOf(move: MoveReport): number {
  if (missesMate(move)) return Math.max(move.loss, LABEL_LOSS.blunder);
  return concreteReason(move) ? move.loss : move.loss / 2;
}

function heaviest<T>(items: readonly T[], weigh: (item: T) => number): T | undefined {
  return items.toSorted((a, b) => weigh(b) - weigh(a))[0];
}

function isRepeat(earlier: MoveReport, later: MoveReport): boolean {
  const fault = (move: MoveReport) => (isPunished(move) || missesMate(move)) && move.explanation?.reason?.kind;
  const isSameChance = earlier.side === later.side && earlier.best === later.best;
  return isSameChance && later.ply - earlier.ply <= REPEAT_PLIES && fault(earlier) === fault(later);
}

/** Every labelled move and missed mate, in game order, with a chance that was missed again and again as one. */
export function momentsOf(report: Verdicts): Moment[] {
  const deciding = decidingMove(report);
  const runs: MoveReport[][] = [];
  for (const move of report.moves.filter((each) => each.label || missesMate(each))) {
    const run = runs.findLast((turns) => isRepeat(itemAt(turns, turns.length - 1), move));
    if (!run?.push(move)) runs.push([move]);
  }
  const rank = (move: MoveReport) => (move === deciding ? Infinity : weightOf(move));
  return runs
    .map((turns) => ({ move: turns.reduce((shown, move) => (rank(move) > rank(shown) ? move : shown)), turns }))
    .sort((a, b) => a.move.ply - b.move.ply);
}

/** In a record with no result, the side that ends as good as lost. */
function loserOf(report: Verdicts): Side | undefined {
  const { winner, ending } = report.game;
  if (winner) return opponentOf(winner);
  if (ending !== null && ending !== 'interrupted') return undefined;
  return SIDES.find((side) => winRateOf(report, side, report.winRates.length - 1) < RATES.lost);
}

function decidingMove(report: Verdicts): MoveReport | undefined {
  const loser = loserOf(report);
  if (!loser) return undefined;
  const rates = report.winRates.map((_, plies) => winRateOf(report, loser, plies));
  const fatal = report.moves.filter((move) => {
    if (move.side !== loser || !move.label || !isSerious(move)) return false;
    const before = itemAt(rates, move.ply - 1);
    return before >= RATES.lost && Math.max(...rates.slice(move.ply)) < Math.min(before, RATES.alive);
  });
  return heaviest(fatal, ({ loss }) => loss);
}

function lostWhileWinning(report: Report): Story['lostWhileWinning'] {
  const { winner, ending } = report.game;
  if (!winner || (ending !== 'resignation' && ending !== 'time')) return undefined;
  const side = opponentOf(winner);
  const winRate = winRateOf(report, side, report.winRates.length - 1);
  return winRate >= RATES.winning ? { side, ending, winRate } : undefined;
}

/** The run of checks that ended the game, from where the mate was certain. */
function mateCarriedOut(report: Report): Praise[] {
  const { game, moves } = report;
  if (game.ending !== 'mate') return [];
  const positions = positionsOf(game);
  let first: MoveReport | undefined;
  for (let ply = moves.length; ply > 0; ply -= 2) {
    const move = itemAt(moves, ply - 1);
    if (!itemAt(positions, ply).checked || move.explanation || winRateOf(report, move.side, ply - 1) < 100) break;
    first = move;
  }
  const plies = first ? moves.length - first.ply + 1 : 0;
  return first && plies >= PRAISED_MATE_PLIES ? [{ kind: 'mate', move: first, plies }] : [];
}

/** The answers to the worst mistakes first. Taking the piece that just moved, or leaving check, needs no finding. */
function bestAnswers(report: Report): Praise[] {
  const positions = positionsOf(report.game);
  const squareOf = ({ usi }: MoveReport) => parseUSIMove(usi)?.to.usi;
  return report.moves
    .filter((mistake) => mistake.label && isSerious(mistake))
    .sort((a, b) => b.loss - a.loss)
    .flatMap((mistake) => {
      const move = report.moves[mistake.ply];
      if (!move || move.usi !== move.best || winRateOf(report, move.side, move.ply) < RATES.level) return [];
      const isObvious = squareOf(move) === squareOf(mistake) || itemAt(positions, mistake.ply).checked;
      return isObvious ? [] : [{ kind: 'answer', move } as const];
    });
}

function praiseOf(report: Report, own: Side | null): Praise | undefined {
  const earned = [...mateCarriedOut(report), ...bestAnswers(report)].filter(
    ({ move }) => !report.game[move.side].isEngine,
  );
  return earned.find(({ move }) => move.side === own) ?? earned[0];
}

/** From the kind of mistake that cost a side most. A concrete kind teaches more than a positional one. */
function lessonFor(side: Side, moments: readonly Moment[]): Story['lesson'] {
  const explained = moments.map(({ move }) => move).filter((move) => move.side === side && move.explanation?.reason);
  const concrete = explained.filter(concreteReason);
  const kinds = groupBy(concrete.length > 0 ? concrete : explained, (move) => move.explanation?.reason?.kind);
  const costliest = heaviest([...kinds.values()], (moves) => sum(moves.map(weightOf))) ?? [];
  const reason = heaviest(costliest, weightOf)?.explanation?.reason;
  return reason ? { side, reason } : undefined;
}

/** The few moments that matter most, the weightiest first. */
function chooseBoards(moments: readonly Moment[], deciding: MoveReport | undefined, own: Side | null): Moment[] {
  const first = (is: (move: MoveReport) => boolean) => (a: Moment, b: Moment) =>
    Number(is(b.move)) - Number(is(a.move));
  return moments
    .toSorted((a, b) => weightOf(b.move) - weightOf(a.move))
    .sort(first(({ side }) => side === own))
    .sort(first((move) => move === deciding))
    .slice(0, BOARDS);
}

/** The moves that get a board, for a reader of neither side. */
export const shownMoves = (verdicts: Verdicts): MoveReport[] =>
  chooseBoards(momentsOf(verdicts), decidingMove(verdicts), null).map(({ move }) => move);

/** `own` is the reader's side, if it is known. Their mistakes are then shown before their opponent's. */
export function storyOf(report: Report, own: Side | null): Story {
  const moments = momentsOf(report);
  const deciding = decidingMove(report);
  const chosen = chooseBoards(moments, deciding, own);
  const learner = own ?? loserOf(report) ?? chosen[0]?.move.side;
  return {
    moments,
    boards: moments.filter((moment) => chosen.includes(moment)),
    deciding,
    lostWhileWinning: lostWhileWinning(report),
    missedMates: moments.filter(({ move }) => missesMate(move)),
    praise: praiseOf(report, own),
    lesson: learner && lessonFor(learner, moments),
  };
}

export const LINES = ['played', 'better'] as const;
export type LineKind = (typeof LINES)[number];

/** Of a line that proves nothing by itself. */
const GLIMPSE_PLIES = 5;
/** Reports from before proofs checked a loss of material over this many plies, the move included. */
const OLD_PROOF_PLIES = 7;

/** What follows the move played and the better move, each from the position before. `proof` is the one that makes the point. */
export function linesOf(move: MoveReport): Record<LineKind, string[]> & { proof: LineKind } {
  const { reason, proof, betterLine = [move.best], refutation = [] } = move.explanation ?? {};
  const whole = { played: [move.usi, ...refutation], better: betterLine };
  const kind = isPunished(move) ? 'played' : 'better';
  const oldLength = reason ? ('plies' in reason ? undefined : OLD_PROOF_PLIES) : GLIMPSE_PLIES;
  return {
    played: whole.played.slice(0, GLIMPSE_PLIES),
    better: whole.better.slice(0, GLIMPSE_PLIES),
    [kind]: proof?.line ?? whole[kind].slice(0, oldLength),
    proof: kind,
  };
}
