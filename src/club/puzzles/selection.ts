// Decides whether a position is a puzzle: a short mate or a won piece, with one clearly right answer.
import { sum } from 'simple-statistics';
import { PieceType, reverseColor } from 'tsshogi';
import { winRate } from '../../analysis/game/evaluation.ts';
import type { Reason } from '../../analysis/game/report.ts';
import { Line } from '../../analysis/reasons/line.ts';
import { findMaterial } from '../../analysis/reasons/material.ts';
import { ratingOf } from '../../analysis/strength/scales.ts';
import { type Mate, sharedSolver } from '../../engine/mate.ts';
import { sharedPolicy } from '../../engine/policy.ts';
import { itemAt } from '../../shared/arrays.ts';
import { yieldToEventLoop } from '../../shared/time.ts';
import { gameIdOf } from '../../shogi/game.ts';
import { positionAfter } from '../../shogi/rules.ts';
import type { Puzzle } from '../../store/collections/puzzle.ts';
import type { Searcher, SearchLimit, Ticket } from '../../usi/search.ts';
import { checksAfter, defenceTo } from './checks.ts';

export const LONGEST_MATE = 9;
/** For each question to the mate solver, which holds the bot's thread for about a millisecond a thousand. */
const SELECTION_MATE_NODES = 30_000;
/** The solver's win rate after the answer. */
const LEAST_WIN_RATE = 60;
/** The points of win rate by which the answer must beat every other move. */
const GAP = { first: 25, later: 20 };
/** A gain that takes longer to show after the solver's last move is not plain. */
const LONGEST_SEQUEL = 4;
/** The best move, the same move with or without promotion, and the best other. */
const LINES = 3;
/** A puzzle has the rating `even` if a player of this Shogi Wars rank finds its one move half of the time. */
const SEED = { rank: -2, even: 1000, tenfold: 200, aPly: 75, least: 500, most: 2500 };

export type Start = Pick<Puzzle, 'sfen' | 'previous'>;
type Solution = Pick<Puzzle, 'line' | 'sequel' | 'reason'>;

export const puzzleIdOf = (sfen: string): string => gameIdOf(sfen.split(' ').slice(0, 3).join(' '));

const isSameButForPromotion = (one: string, other: string) => one.slice(0, 4) === other.slice(0, 4);

/** From the length of the line, and the chance that the natural-move network gives a kyu player of playing all of it. */
function seedRating(sfen: string, { line, reason }: Solution): number {
  const policy = sharedPolicy();
  let chance = 1;
  for (let plies = 0; plies < line.length; plies += 2) {
    const played = line.slice(0, plies);
    // Whoever is told of a mate looks only at checks.
    const checks = reason.kind === 'missed-mate' ? checksAfter(sfen, played) : undefined;
    policy.board.set(sfen, played);
    const moves = policy.describe();
    const chances = policy.logChances({ rating: ratingOf(SEED.rank) }).map(Math.exp);
    const chanceOf = (usi: string) => itemAt(chances, moves.indexOf(usi));
    chance *= Math.min(0.99, chanceOf(itemAt(line, plies)) / sum((checks ?? moves).map(chanceOf)));
  }
  const rating = SEED.even + SEED.tenfold * Math.log10(1 / chance - 1) + SEED.aPly * (line.length - 1);
  return Math.round(Math.max(SEED.least, Math.min(SEED.most, rating)));
}

/** No other first move may mate, unless at once. A later check may, but the solver must know whether it does. */
async function mateSolution(
  sfen: string,
  { line, plies, isShortest }: Mate,
  { signal }: Ticket,
): Promise<Solution | undefined> {
  // A line that is longer than its count has useless blocks, which make the stated length look wrong.
  if (!isShortest || plies > LONGEST_MATE || line.length !== plies) return undefined;
  for (let played = 0; played < plies; played += 2) {
    const moves = line.slice(0, played);
    for (const usi of checksAfter(sfen, moves).filter((check) => check !== line[played])) {
      const answer = await defenceTo(sfen, [...moves, usi], SELECTION_MATE_NODES, signal);
      if (answer === 'unknown') return undefined;
      const isSecondAnswer = 'mate' in answer && answer.mate.length > 0 && !isSameButForPromotion(usi, line[0] ?? '');
      if (played === 0 && isSecondAnswer) return undefined;
    }
  }
  return { line, sequel: [], reason: { kind: 'missed-mate', plies } };
}

/** The best line and the best other, with their win rates. Undefined where the engine shows no second line. */
async function bestTwo(sfen: string, moves: string[], limit: SearchLimit, searcher: Searcher, ticket: Ticket) {
  const { lines } = await searcher.search({ initialSfen: sfen, moves, limit, multiPv: LINES }, ticket);
  const [best, ...rest] = lines.map(({ pv, score }) => ({ pv, score, rate: winRate(score, searcher.engine.scale) }));
  const other = rest.find(({ pv }) => !isSameButForPromotion(pv[0] ?? '', best?.pv[0] ?? ''));
  return best?.score.kind === 'cp' && other ? { best, other, gap: best.rate - other.rate } : undefined;
}

/** The piece that the best line wins and the other does not, if its first move is clearly the only right one. */
async function wonPiece({ sfen, previous }: Start, limit: SearchLimit, searcher: Searcher, ticket: Ticket) {
  const found = await bestTwo(sfen, [], limit, searcher, ticket);
  if (!found || found.best.rate < LEAST_WIN_RATE || found.gap < GAP.first) return undefined;
  const { best, other } = found;
  const position = positionAfter({ initialSfen: sfen, moves: [] });
  const finding = findMaterial({
    shows: 'chance',
    winner: position.color,
    loser: reverseColor(position.color),
    line: new Line(position, best.pv),
    other: new Line(position, other.pv),
    rate: best.rate,
    otherRate: other.rate,
  });
  // Taking the piece that has just moved is a reflex, and no puzzle.
  const isReflex = best.pv[0]?.slice(2, 4) === previous?.slice(2, 4);
  return finding && !isReflex && !isPawn(finding.reason) ? finding : undefined;
}

const isPawn = (reason: Reason) => 'piece' in reason && reason.piece === PieceType.PAWN;

/** The line stops before the first move that is not the only right one. */
async function materialSolution(start: Start, searcher: Searcher, ticket: Ticket): Promise<Solution | undefined> {
  const { quick, middle, deep } = searcher.engine;
  const early = await bestTwo(start.sfen, [], middle ?? quick, searcher, ticket);
  if (!early || early.gap < GAP.later) return undefined;
  const finding = await wonPiece(start, deep, searcher, ticket);
  if (!finding || finding.proof.line[0] !== early.best.pv[0]) return undefined;
  const proof = finding.proof.line;
  let plies = 1;
  for (; plies + 1 < proof.length; plies += 2) {
    const next = await bestTwo(start.sfen, proof.slice(0, plies + 1), deep, searcher, ticket);
    if (!next || next.best.rate < LEAST_WIN_RATE) return undefined;
    if (next.gap < GAP.later) break;
    // The proof is wrong if another move is the only right one.
    if (next.best.pv[0] !== proof[plies + 1]) return undefined;
  }
  if (proof.length - plies > LONGEST_SEQUEL) return undefined;
  return { line: proof.slice(0, plies), sequel: proof.slice(plies), reason: finding.reason };
}

/** The puzzle in a position, if it has one. */
export async function findPuzzle(start: Start, searcher: Searcher, ticket: Ticket): Promise<Puzzle | undefined> {
  const { sfen, previous } = start;
  await yieldToEventLoop();
  if (sharedPolicy().board.set(sfen).inCheck) return undefined;
  const mate = sharedSolver().solve({ initialSfen: sfen, moves: [], nodes: SELECTION_MATE_NODES });
  const solution = await (typeof mate === 'string'
    ? materialSolution(start, searcher, ticket)
    : mateSolution(sfen, mate, ticket));
  return solution && { id: puzzleIdOf(sfen), sfen, previous, ...solution, rating: seedRating(sfen, solution) };
}
