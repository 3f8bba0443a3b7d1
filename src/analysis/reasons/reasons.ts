// Chooses the reason for a bad move, by comparing the line that follows it with the better line.
import { type ImmutablePosition, type Move, PieceType, reverseColor, Square } from 'tsshogi';
import { positionsOf } from '../../kifu/replay.ts';
import { itemAt } from '../../shared/arrays.ts';
import type { Game } from '../../shogi/game.ts';
import { moveOf } from '../../shogi/notation.ts';
import { DECLARATION, isCheckmate } from '../../shogi/rules.ts';
import { type Evaluation, type Series, winRate } from '../game/evaluation.ts';
import type { Proof, Purpose } from '../game/report.ts';
import { findChecks, findLostDefender, findMate, findThreatmate } from './king.ts';
import { type Comparison, DECIDED, type Finding, isNearKing, isQuiet, Line, pieceValue } from './line.ts';
import { findEscape, findExtraCapture, findMaterial, findPawn, findSacrifice, findTactic } from './material.ts';
import { isThreatened, targetsOf } from './motifs.ts';
import { findChase, findExchange, findIdleCheck } from './tempo.ts';
import { findIgnoredThreat, findInvasion, findPromotion, isIgnored } from './threats.ts';

/** Counted from the position before the move. Past this, a line is the engine's guess, unless it mates. */
const SHOWN_PLIES = 10;
const POSITIONAL_PLIES = 5;
/** A line must be this long to show a tactic, and a few moves longer if it ends in mid-exchange. */
const NEEDED_PLIES = { quiet: 7, unquiet: 10 };
/** A missed mate of this length is named even if the move loses nothing. */
const SHORT_MATE = 7;

/** Whether an engine's line stops too soon to prove anything. `end` is where it stops. */
export function isCutShort({ line, score }: Evaluation, end: ImmutablePosition): boolean {
  if (line.length === 0 || isCheckmate(end)) return false;
  if (score.kind === 'mate' && score.plies > 0) return true;
  return line.length < NEEDED_PLIES[isQuiet(end) ? 'quiet' : 'unquiet'];
}

/** A move of a game, with all that is known of it. */
export interface Moment {
  position: ImmutablePosition;
  usi: string;
  /** The move that led to `position`. */
  previous?: Move;
  before: Evaluation;
  after: Evaluation;
  /** Of `position` with the other side to move. */
  afterPass?: Evaluation;
  /** The engine's, for win rates. */
  scale: number;
}

/** Whether the move lets go of a short mate. A check that mates more slowly does not. */
function missesShortMate({ usi, before, after }: Pick<Moment, 'usi' | 'before' | 'after'>): boolean {
  const stillMates = after.isProved && after.score.kind === 'mate' && after.score.plies <= 0;
  return before.mate !== undefined && before.mate.plies <= SHORT_MATE && usi !== before.line[0] && !stillMates;
}

/** What the better move does, as far as the board shows it. */
function purposeOf({ line, other, winner, loser }: Comparison): { purpose?: Purpose; piece?: PieceType } {
  const [move] = line.moves;
  if (!move) return {};
  const { from, to, pieceType, capturedPieceType: taken } = move;
  const [before, after] = [line.after(0), line.after(1)];
  const [played] = other.moves;
  if (taken && played?.to.equals(to) && played.pieceType !== pieceType)
    return { purpose: 'takes-with', piece: pieceType };
  if (played?.to.equals(to) && played.pieceType === pieceType)
    return move.promote && !played.promote ? { purpose: 'promotes', piece: pieceType } : {};
  if (before.checked) return played?.pieceType === pieceType ? {} : { purpose: 'answers-check', piece: pieceType };
  if (taken) return { purpose: 'takes', piece: taken };
  if (after.checked) return { purpose: 'checks', piece: pieceType };
  if (pieceType === PieceType.KING) return { purpose: 'moves', piece: pieceType };
  if (from instanceof Square && isThreatened(before, from)) return { purpose: 'saves', piece: pieceType };
  if (line.moves[1]?.to.equals(to) && pieceValue(pieceType) === 1) return { purpose: 'offers-pawn', piece: pieceType };
  const [target] = targetsOf(after, to);
  if (target) return { purpose: 'attacks', piece: after.board.at(target)?.type };
  if (move.promote) return { purpose: 'promotes', piece: pieceType };
  const joins = (owner: typeof winner, reach: number) =>
    isNearKing(after, owner, to, reach) && !(from instanceof Square && isNearKing(before, owner, from, reach));
  if (joins(winner, 2) && (pieceType !== PieceType.PAWN || !(from instanceof Square)))
    return { purpose: 'guards-king', piece: pieceType };
  if (joins(loser, 3)) return { purpose: 'nears-king', piece: pieceType };
  return { purpose: from instanceof Square ? 'moves' : 'drops', piece: pieceType };
}

/** A move that the rules alone condemn. An evaluation that is proved with no mate in it is a ruling. */
function findRuling({ usi, before, after }: Moment): Finding | undefined {
  if (before.line[0] === DECLARATION)
    return { reason: { kind: 'missed-declaration' }, proof: { line: [], shows: 'chance' } };
  if (!after.isProved || after.mate || before.mate) return undefined;
  const proof: Proof = { line: [usi], shows: 'punishment' };
  if (after.line[0] === DECLARATION) return { reason: { kind: 'allows-declaration' }, proof };
  if (after.line.length > 0) return undefined;
  return { reason: { kind: after.score.kind === 'cp' ? 'repetition' : 'perpetual-check' }, proof };
}

/** How many of the winner's moves come before a finding's point. The sooner it comes, the surer and plainer it is. */
const pointOf = ({ proof }: Finding): number => Math.floor((proof.line.length - 1) / 2);

const weightier = <T extends { weight: number }>(lost?: T, missed?: T): T | undefined =>
  lost && missed && missed.weight > lost.weight ? missed : (lost ?? missed);

const positional = (chance: Comparison): Finding => ({
  reason: { kind: 'positional', ...purposeOf(chance) },
  proof: { line: chance.line.usis(POSITIONAL_PLIES), shows: 'chance' },
});

function findReason(moment: Moment, punishment: Comparison, chance: Comparison): Finding {
  const { before, after, afterPass, previous, scale } = moment;
  const ruled = findRuling(moment);
  if (ruled) return ruled;
  const mate = findMate(chance, before) ?? findMate(punishment, after);
  if (mate) return mate;

  const [usi] = afterPass?.line ?? [];
  const wasThreatened = isIgnored(
    punishment,
    afterPass && usi ? { usi, rate: winRate(afterPass.score, scale) } : undefined,
  );
  const threatmate = findThreatmate(punishment) ?? findThreatmate(chance);
  // Where the attack wins outright, pieces are lost only because the king is.
  const isForced = (threatmate?.proof.shows === 'punishment' ? punishment : chance).rate >= DECIDED;
  if (threatmate && (isForced || threatmate.reason.kind.endsWith('brinkmate'))) return threatmate;
  const found =
    weightier(findMaterial(punishment), findMaterial(chance, previous)) ??
    threatmate ??
    findSacrifice(punishment) ??
    [findPromotion, findLostDefender, findInvasion, findChecks]
      .flatMap((find) => [punishment, chance].flatMap((comparison) => find(comparison) ?? []))
      .sort((a, b) => pointOf(a) - pointOf(b))[0] ??
    (wasThreatened ? findIgnoredThreat(punishment) : undefined) ??
    findPawn(punishment) ??
    findPawn(chance) ??
    findTactic(punishment) ??
    findTactic(chance) ??
    findEscape(punishment) ??
    weightier(findExtraCapture(punishment), findExtraCapture(chance)) ??
    findIdleCheck(punishment) ??
    findExchange(punishment) ??
    findChase(punishment) ??
    findChase(chance);
  if (!found) return positional(chance);
  const { reason, proof } = found;
  const isRedundant = reason.kind === 'ignores-threat' || ('motif' in reason && reason.motif === 'left-attacked');
  const isNews = wasThreatened && proof.shows === 'punishment' && !isRedundant;
  return { reason: isNews ? { ...reason, wasThreatened } : reason, proof };
}

export type Explanation = Finding & Record<'betterLine' | 'refutation', string[]>;

function explainBy(find: typeof findReason, moment: Moment): Explanation {
  const { position, usi, before, after, scale } = moment;
  const [played, better] = [new Line(position, [usi, ...after.line]), new Line(position, before.line)];
  const [mover, opponent] = [position.color, reverseColor(position.color)];
  const [kept, conceded] = [winRate(before.score, scale), winRate(after.score, scale)];
  const { reason, proof } = find(
    moment,
    {
      shows: 'punishment',
      winner: opponent,
      loser: mover,
      line: played,
      other: better,
      rate: conceded,
      otherRate: 100 - kept,
    },
    {
      shows: 'chance',
      winner: mover,
      loser: opponent,
      line: better,
      other: played,
      rate: kept,
      otherRate: 100 - conceded,
    },
  );
  const shown = (line: Line, shows: typeof proof.shows) =>
    line.usis(Math.max(SHOWN_PLIES, proof.shows === shows ? proof.line.length : 0));
  return { reason, proof, betterLine: shown(better, 'chance'), refutation: shown(played, 'punishment').slice(1) };
}

/** Why a move was bad, and the lines that show it. */
export const explain = (moment: Moment) => explainBy(findReason, moment);

/** The same lines, with no claim about what they show. */
export const explainAsPositional = (moment: Moment) =>
  explainBy((_moment, _punishment, chance) => positional(chance), moment);

/** The moves that need an explanation. The result and `passes`, the searches after a pass, are keyed by position. */
export function momentsOf(
  game: Game,
  { moves, corrected }: Series,
  passes: ReadonlyMap<number, Evaluation>,
  scale: number,
): Map<number, Moment> {
  const positions = positionsOf(game);
  const moments = new Map<number, Moment>();
  for (const [plies, move] of moves.entries()) {
    const evaluated = { usi: move.usi, before: itemAt(corrected, plies), after: itemAt(corrected, plies + 1) };
    if (!move.label && !missesShortMate(evaluated)) continue;
    const last = moves[plies - 1];
    const previous = last && moveOf(itemAt(positions, plies - 1), last.usi);
    moments.set(plies, {
      ...evaluated,
      position: itemAt(positions, plies),
      previous,
      afterPass: passes.get(plies),
      scale,
    });
  }
  return moments;
}
