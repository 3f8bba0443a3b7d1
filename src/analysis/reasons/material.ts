// A piece lost, or one that could have been won.
import { type Move, PieceType, reverseColor, Square, unpromotedPieceType } from 'tsshogi';
import { itemAt } from '../../shared/arrays.ts';
import type { Motif, Reason } from '../game/report.ts';
import {
  accountsFor,
  attackersOf,
  type Comparison,
  exchangesOf,
  type Finding,
  isQuiet,
  LATER_PLIES,
  type Line,
  pieceValue,
  SURE_PLIES,
} from './line.ts';
import { isThreatened, tacticOf, traceBack } from './motifs.ts';

/** In pawns. A smaller lead is a trade, not the win of a piece. */
const MARGIN = 2;
/** The winner's third move must have taken the piece. Later than that, a line is the engine's guess. */
const CAPTURE_PLIES = 6;
const LONGEST_PROOF = 10;
/** A reader cannot follow an exchange in which more pieces than this change hands unevenly. */
const MOST_PIECES = 3;
/** The lead must last for this long after the proof ends. */
const HOLD_PLIES = 3;

const kindTaken = ({ capturedPieceType }: Move) => unpromotedPieceType(capturedPieceType ?? PieceType.PAWN);

/** The captures in the first `plies` of a line, less pawns and those of like for like. The dearest is first. */
function unevenCaptures(line: Line, plies: number): Move[] {
  const uneven: Move[] = [];
  for (const move of line.moves.slice(0, plies).filter((each) => kindTaken(each) !== PieceType.PAWN)) {
    const match = uneven.findLastIndex((other) => other.color !== move.color && kindTaken(other) === kindTaken(move));
    if (match < 0) uneven.push(move);
    else uneven.splice(match, 1);
  }
  return uneven.sort((a, b) => pieceValue(kindTaken(b)) - pieceValue(kindTaken(a)));
}

/**
 * Whether the piece that `line.moves[index]` takes was given up by choice, later in the line than the move in question.
 * Engines throw pieces away in bad positions, and that is no reason why the position is bad.
 */
function isSacrifice(line: Line, index: number): boolean {
  const { to } = itemAt(line.moves, index);
  const arrival = line.moves.slice(0, index).findLastIndex((move) => move.to.equals(to));
  if (arrival < 1) return false;
  const { from } = itemAt(line.moves, arrival);
  const before = line.after(arrival);
  return !before.checked && !(from instanceof Square && isThreatened(before, from));
}

/** How a piece came to be there for the taking, where the winner's first move takes it. */
function captureMotif(
  { line, shows, loser }: Comparison,
  index: number,
  isFree: boolean,
  previous?: Move,
): Motif | undefined {
  const { from, to } = itemAt(line.moves, index);
  if (shows === 'chance') {
    if (previous?.capturedPieceType && previous.to.equals(to)) return 'recapture';
    return isFree ? 'hanging' : 'exchange';
  }
  if (itemAt(line.moves, 0).to.equals(to)) return isFree ? 'hanging' : 'exchange';
  const [before, after] = [line.after(0), line.after(1)];
  if (!before.listAttackers(to).some((square) => from instanceof Square && square.equals(from))) return 'opened-line';
  if (before.checked) return undefined;
  const passed = before.clone();
  passed.setColor(after.color);
  if (exchangesOf(passed, (usi) => usi.slice(2, 4) === to.usi).some(({ gain }) => gain > 0)) return 'left-attacked';
  return attackersOf(after, to, loser).length < attackersOf(before, to, loser).length ? 'unguarded' : undefined;
}

/** Whether the other line makes the same capture on the same square. */
const isTakenAnyway = ({ other, winner }: Comparison, capture: Move): boolean =>
  other
    .movesOf(winner, CAPTURE_PLIES)
    .some(([, move]) => move.to.equals(capture.to) && move.capturedPieceType === capture.capturedPieceType);

/** The quiet positions of the other line that a proof of `plies` is compared with. */
function stopsToCompare({ other }: Comparison, plies: number): number[] {
  const late = other.stops(Math.max(2, plies), Math.max(plies + HOLD_PLIES, CAPTURE_PLIES));
  return late.length > 0 ? late : [other.settle(Math.min(other.length, plies + 1))];
}

/** A piece that is promoted only on its way to being taken is named as the reader sees it on the board. */
function nameOfVictim(line: Line, index: number): PieceType | undefined {
  const start = traceBack(line, itemAt(line.moves, index).to, index, 0);
  return start && line.after(0).board.at(start)?.type;
}

/** `weight` ranks a piece lost against one missed: the more and the sooner, the greater. `previous` led to the position. */
export function findMaterial(comparison: Comparison, previous?: Move): (Finding & { weight: number }) | undefined {
  const { line, other, winner, shows } = comparison;
  const first = shows === 'punishment' ? 1 : 0;
  for (const plies of line.stops(first + 1, LONGEST_PROOF)) {
    const [stops, otherStops] = [line.stops(plies, plies + HOLD_PLIES), stopsToCompare(comparison, plies)];
    const lead = Math.min(...stops.map((stop) => line.lead(winner, stop)));
    const gain = Math.min(...stops.map((stop) => line.gain(winner, stop)));
    const anyway = Math.max(...otherStops.map((stop) => other.gain(winner, stop)));
    const swing = gain - anyway;
    if (Math.min(lead, gain, swing) < 1) continue;

    const captures = unevenCaptures(line, plies);
    const [capture, ...more] = captures.filter(({ color }) => color === winner);
    if (!capture || captures.length > MOST_PIECES || more.length > 1) continue;
    const index = line.moves.indexOf(capture);
    const isSame = (move: Move) => move.color === winner && kindTaken(move) === kindTaken(capture);
    const isWonAnyway = otherStops.some(
      (stop) => other.lead(winner, stop) > 0 && unevenCaptures(other, stop).some(isSame),
    );
    if (index >= CAPTURE_PLIES || isWonAnyway || isTakenAnyway(comparison, capture) || isSacrifice(line, index))
      continue;

    const [also, inReturn] = [more.map(kindTaken), captures.filter(({ color }) => color !== winner).map(kindTaken)];
    const price = [line.moves[index - 1], line.moves[index + 1]].find(
      (move) => move?.capturedPieceType && move.to.equals(capture.to),
    );
    if (inReturn.length === 0 && price && kindTaken(price) === PieceType.PAWN) inReturn.push(PieceType.PAWN);
    const { after, attacker, squares, ...tactic } = tacticOf(line, index) ?? {
      after: index,
      attacker: capture.from,
      squares: [capture.to],
      motif: index === first ? captureMotif(comparison, index, inReturn.length === 0, previous) : undefined,
    };
    // A silver fork seldom wins more than a gold for the silver, but that gold is usually part of the castle.
    const credit = tactic.motif === 'silver-fork' ? MARGIN : 0;
    if (Math.min(lead, swing) + credit < MARGIN || !accountsFor(comparison, line.gain(winner, plies) - anyway + credit))
      continue;
    if (index >= SURE_PLIES && !tactic.motif) continue;
    const reason: Reason = {
      kind: shows === 'punishment' ? 'loses-piece' : 'missed-capture',
      piece: nameOfVictim(line, index) ?? kindTaken(capture),
      ...(also.length > 0 && { also }),
      ...(inReturn.length > 0 && { inReturn }),
      ...(tactic.motif && tactic),
    };
    const marks = attacker instanceof Square && {
      after,
      attacker: attacker.usi,
      targets: squares.map(({ usi }) => usi),
    };
    return { reason, proof: { line: line.usis(plies), shows, ...(marks && { marks }) }, weight: lead - index };
  }
  return undefined;
}

/** A pawn that the winner's first move takes and keeps, where no piece changes hands unevenly. */
export function findPawn(comparison: Comparison): Finding | undefined {
  const { line, other, winner, shows } = comparison;
  const first = shows === 'punishment' ? 1 : 0;
  const capture = line.moves[first];
  if (capture?.capturedPieceType !== PieceType.PAWN || !(capture.from instanceof Square)) return undefined;
  const plies = line.stops(first + 1, CAPTURE_PLIES).find((stop) => isQuiet(line.after(stop), true));
  if (isTakenAnyway(comparison, capture) || !plies || unevenCaptures(line, plies).length > 0) return undefined;
  const stops = line.stops(plies, plies + HOLD_PLIES);
  const lead = Math.min(...stops.flatMap((stop) => [line.lead(winner, stop), line.gain(winner, stop)]));
  const anyway = Math.max(...stopsToCompare(comparison, plies).map((stop) => other.lead(winner, stop)));
  // A pawn is worth about half of its nominal share of a piece.
  if (lead < 1 || !accountsFor(comparison, (lead - anyway) / 2)) return undefined;
  const marks = { after: first, attacker: capture.from.usi, targets: [capture.to.usi] };
  const kind = shows === 'punishment' ? 'loses-piece' : 'missed-capture';
  return { reason: { kind, piece: PieceType.PAWN }, proof: { line: line.usis(plies), shows, marks } };
}

/** A move that gives up material on the spot, where the fight goes on too long to count the cost at a quiet position. */
export function findSacrifice(punishment: Comparison): Finding | undefined {
  const { line, other, winner, loser, shows } = punishment;
  const [move, capture] = line.moves;
  if (!move || !capture?.to.equals(move.to) || !(capture.from instanceof Square) || line.after(0).checked)
    return undefined;
  if (other.movesOf(loser, SURE_PLIES).some(([, { usi }]) => usi === move.usi)) return undefined;
  const elsewhere = line.moves.findIndex(({ to }) => !to.equals(move.to));
  const plies = elsewhere < 0 ? line.length : elsewhere;
  const cost = line.lead(winner, plies);
  if (cost < MARGIN || pieceValue(move.pieceType) === 1 || !accountsFor(punishment, cost)) return undefined;
  const marks = { after: 1, attacker: capture.from.usi, targets: [move.to.usi] };
  return { reason: { kind: 'bad-sacrifice', piece: move.pieceType }, proof: { line: line.usis(plies), shows, marks } };
}

/** A tactic that takes a dearer piece with a cheaper, where the fight goes on too long to count at a quiet position. */
export function findTactic(comparison: Comparison): Finding | undefined {
  const { line, other, winner, shows } = comparison;
  for (const [index, capture] of line.movesOf(winner, SURE_PLIES)) {
    if (kindTaken(capture) === PieceType.PAWN || isTakenAnyway(comparison, capture) || isSacrifice(line, index))
      continue;
    const pattern = tacticOf(line, index);
    if (!pattern || other.usis(SURE_PLIES).includes(itemAt(line.moves, pattern.after - 1).usi)) continue;
    const isTakenBack = line.moves[index + 1]?.to.equals(capture.to) ?? true;
    const profit = pieceValue(kindTaken(capture)) - (isTakenBack ? pieceValue(capture.pieceType) : 0);
    if (profit < MARGIN || !accountsFor(comparison, profit)) continue;
    const { after, attacker, squares, ...tactic } = pattern;
    const marks = { after, attacker: attacker.usi, targets: squares.map(({ usi }) => usi) };
    const kind = shows === 'punishment' ? 'allows-tactic' : 'missed-tactic';
    return {
      reason: { kind, piece: kindTaken(capture), ...tactic },
      proof: { line: line.usis(index + 1), shows, marks },
    };
  }
  return undefined;
}

/** The better move takes a piece, which after the move played gets away. */
export function findEscape({ line, other, winner, loser, shows }: Comparison): Finding | undefined {
  const [capture] = other.moves;
  const piece = capture?.capturedPieceType;
  if (!piece || pieceValue(piece) === 1 || other.lead(loser, 2) < 0) return undefined;
  const [index, flight] =
    line.movesOf(winner, SURE_PLIES).find(([, { from }]) => from instanceof Square && from.equals(capture.to)) ?? [];
  if (index === undefined || !flight || !(capture.from instanceof Square)) return undefined;
  const isTaken = line.movesOf(loser, index + LATER_PLIES).some(([, move]) => move.capturedPieceType === piece);
  if (isTaken || !line.moves[index + 1] || line.moves[index + 1]?.to.equals(flight.to)) return undefined;
  const marks = { after: 0, attacker: capture.from.usi, targets: [capture.to.usi] };
  return { reason: { kind: 'allows-escape', piece }, proof: { line: line.usis(index + 1), shows, marks } };
}

/** The pawns' worth that the maker of `line.moves[index]` gains by the whole run of captures on that move's square. */
function profitOnSquare(line: Line, index: number): number {
  const { to, color } = itemAt(line.moves, index);
  const isElsewhere = (move: Move) => !move.to.equals(to);
  const start = line.moves.slice(0, index).findLastIndex(isElsewhere) + 1;
  const end = line.moves.findIndex((move, later) => later > index && isElsewhere(move));
  return end < 0 ? 0 : line.lead(color, end) - line.lead(color, start);
}

/** Whether each of the other side's moves before `line.moves[index]`, bar the first of the line, answers a check or takes back. */
function isForcedUpTo(line: Line, index: number): boolean {
  const { color } = itemAt(line.moves, index);
  return line
    .movesOf(reverseColor(color), index)
    .every(([ply, { to }]) => ply === 0 || line.after(ply).checked || line.moves[ply - 1]?.to.equals(to));
}

/**
 * A piece taken at a profit in one line and not in the other, which leaves the quiet end of that line the richer.
 * Both sides may take pieces in both lines, so neither need show a lead by itself.
 */
export function findExtraCapture(comparison: Comparison): (Finding & { weight: number }) | undefined {
  const { line, other, winner, shows } = comparison;
  const dearestFirst = line
    .movesOf(winner, CAPTURE_PLIES)
    .filter(([index]) => index < SURE_PLIES || isForcedUpTo(line, index))
    .sort(([, a], [, b]) => pieceValue(kindTaken(b)) - pieceValue(kindTaken(a)));
  for (const [index, capture] of dearestFirst) {
    const { from, to } = capture;
    if (kindTaken(capture) === PieceType.PAWN || !(from instanceof Square) || isSacrifice(line, index)) continue;
    const profit = profitOnSquare(line, index);
    const endOf = (of: Line) => of.stops(Math.max(index + 1, SURE_PLIES), LONGEST_PROOF)[0] ?? of.settle(index + 1);
    const gainsOf = (of: Line) =>
      [endOf(of), ...of.stops(endOf(of), endOf(of) + HOLD_PLIES)].map((stop) => of.gain(winner, stop));
    const countIn = (of: Line, plies: number) =>
      of.movesOf(winner, plies).filter(([, move]) => kindTaken(move) === kindTaken(capture)).length;
    if (profit < MARGIN || countIn(line, index + 1) <= countIn(other, Math.max(endOf(other), index + LATER_PLIES)))
      continue;
    const swing = Math.min(...gainsOf(line)) - Math.max(...gainsOf(other));
    if (swing < MARGIN || !accountsFor(comparison, swing)) continue;
    const piece = nameOfVictim(line, index) ?? kindTaken(capture);
    return {
      reason: { kind: shows === 'punishment' ? 'costs-piece' : 'missed-gain', piece },
      proof: { line: line.usis(endOf(line)), shows, marks: { after: index, attacker: from.usi, targets: [to.usi] } },
      weight: profit - index,
    };
  }
  return undefined;
}
