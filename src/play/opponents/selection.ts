// Scores moves, and picks the most natural one whose score is in a target range. A pawn is 100 points for the opponent.
import { evaluationOf } from '../../analysis/game/evaluation.ts';
import { ratingOf } from '../../analysis/strength/scales.ts';
import { type Person, sharedPolicy } from '../../engine/policy.ts';
import { playUsi, positionAfter } from '../../shogi/rules.ts';
import type { Score, Searcher, SearchLimit, Ticket } from '../../usi/search.ts';
import { gumbel, type Turn } from './opponent.ts';

/** A mate counts as this, less a little for each ply, and no other score comes near it. */
const MATE_POINTS = 10_000;
const POINTS_A_PLY = 20;
const MAX_POINTS = 8000;

function pointsOf(score: Score): number {
  if (score.kind === 'cp') return Math.max(-MAX_POINTS, Math.min(MAX_POINTS, score.cp));
  return (score.plies > 0 ? MATE_POINTS : -MATE_POINTS) - POINTS_A_PLY * score.plies;
}

/** Infinity unless the score is a winning mate. */
export const pliesToMate = (points: number): number =>
  points > MAX_POINTS ? (MATE_POINTS - points) / POINTS_A_PLY : Infinity;

/** `effort` times as much. A ply of depth is taken to cost four times the last. */
export function scaled({ nodes, depth, milliseconds }: SearchLimit, effort: number): SearchLimit {
  return {
    ...(nodes && { nodes: Math.ceil(nodes * effort) }),
    ...(depth && { depth: Math.max(1, depth + Math.trunc(Math.log2(effort) / 2)) }),
    ...(milliseconds && { milliseconds: Math.ceil(milliseconds * effort) }),
  };
}

export interface Scored {
  usi: string;
  points: number;
}

/** An effort of 1 is the engine's quick search. */
export function scorerFor(turn: Turn, searcher: Searcher, ticket: Ticket) {
  const { initialSfen, moves } = turn;
  const limitOf = (effort: number) => scaled(searcher.engine.quick, effort);

  /** Asked just as a report will ask it, so the two agree and the cache serves both. */
  async function pointsForMover(sfen: string, effort: number): Promise<number> {
    const result = await searcher.search({ initialSfen: sfen, moves: [], limit: limitOf(effort) }, ticket);
    return pointsOf(evaluationOf(result).score);
  }

  return {
    /** The best `count` moves, best first. */
    async top(count: number, effort: number): Promise<Scored[]> {
      const { lines } = await searcher.search({ initialSfen, moves, limit: limitOf(effort), multiPv: count }, ticket);
      return lines.flatMap(({ pv: [usi], score }) => (usi ? { usi, points: pointsOf(score) } : []));
    },

    async after(usi: string, effort = 1): Promise<number> {
      const position = positionAfter(turn);
      playUsi(position, usi);
      return -(await pointsForMover(position.sfen, effort));
    },

    /** How things stood before the other side's last move. */
    async earlier(): Promise<number> {
      return -(await pointsForMover(positionAfter({ initialSfen, moves: moves.slice(0, -1) }).sfen, 1));
    },
  };
}

export type Scorer = ReturnType<typeof scorerFor>;

/** A legal move as a person sees it before any reading. */
export interface Candidate {
  usi: string;
  /** The logarithm of the probability that a person plays it. */
  logChance: number;
  /** Pawns' worth of material that it gives up on its square. */
  sacrifice: number;
  /** It would end the game by repetition, in a draw or a loss. */
  repeats: boolean;
}

/** Every legal move. */
export function candidatesFor(
  { initialSfen, moves }: Pick<Turn, 'initialSfen' | 'moves'>,
  person: Person,
): Candidate[] {
  const policy = sharedPolicy();
  const board = policy.board.set(initialSfen, moves);
  const legal = policy.describe();
  const chances = policy.logChances(person);
  return legal.map((usi, index) => {
    const sacrifice = Math.max(0, -board.gainOf(usi));
    board.play(usi);
    const repeats = board.repetition === 'draw' || board.repetition === 'win';
    board.undo();
    return { usi, logChance: chances[index] ?? -Infinity, sacrifice, repeats };
  });
}

export function withoutRepeats(choices: Candidate[]): Candidate[] {
  const fresh = choices.filter(({ repeats }) => !repeats);
  return fresh.length > 0 ? fresh : choices;
}

export interface Target {
  /** The scores that are wanted. */
  low: number;
  high: number;
  /** The Shogi Wars rank of the players to imitate. */
  rank: number;
  /** 0 always takes the most natural move, and 1 varies as much as people do. */
  randomness: number;
  /** How deeply a move is checked, in quick searches. */
  care: number;
  /** Other than the engine's own choice, it plays no move that such a person plays less often than this. */
  leastChance: number;
}

/** When this many natural moves have all missed, every move is scored roughly to find ones that fit. */
const CHECKS_BEFORE_SURVEY = 3;
const MAX_CHECKS = 9;
const SURVEY_EFFORT = 3;

// Costs are in the unit of log-probability: a cost of 2.3 makes a move a tenth as attractive.
const COST_A_POINT_SHORT = 1 / 25;
const COST_A_PAWN_GIVEN = 0.5;

/** The cost of being too far ahead levels off. A lead is then returned a little at a time, not with a rook at once. */
function costOfMissing({ low, high }: Target, points: number): number {
  if (points < low) return (low - points) * COST_A_POINT_SHORT;
  return points > high ? 4 * Math.log1p((points - high) / 80) : 0;
}

/** Searches only the moves that could still be the choice. `best` is the engine's move, whose score is known. */
export async function chooseMove(turn: Turn, scorer: Scorer, best: Scored, target: Target): Promise<string> {
  const choices = candidatesFor(turn, { rating: ratingOf(target.rank) });
  const isPlausible = ({ usi, logChance }: Candidate) => usi === best.usi || Math.exp(logChance) >= target.leastChance;
  const candidates = withoutRepeats(choices)
    .filter(isPlausible)
    .map(({ usi, logChance, sacrifice }) => ({
      usi,
      appeal:
        logChance + target.randomness * gumbel(turn, usi) - (usi === best.usi ? 0 : COST_A_PAWN_GIVEN * sacrifice),
      cost: usi === best.usi ? costOfMissing(target, best.points) : 0,
      isChecked: usi === best.usi,
    }));

  for (let checks = 0; ; checks++) {
    const [first] = candidates
      .filter(({ isChecked }) => isChecked || checks < MAX_CHECKS)
      .sort((a, b) => b.appeal - b.cost - (a.appeal - a.cost));
    if (!first || first.isChecked) return first?.usi ?? best.usi;
    // A shallow search can flatter a move, but no move is better than the best.
    first.cost = costOfMissing(target, Math.min(best.points, await scorer.after(first.usi, target.care)));
    first.isChecked = true;
    if (checks + 1 !== CHECKS_BEFORE_SURVEY) continue;
    const survey = new Map(
      (await scorer.top(choices.length, SURVEY_EFFORT * target.care)).map(({ usi, points }) => [usi, points]),
    );
    for (const candidate of candidates.filter(({ isChecked }) => !isChecked)) {
      candidate.cost = costOfMissing(target, Math.min(best.points, survey.get(candidate.usi) ?? best.points));
    }
  }
}
