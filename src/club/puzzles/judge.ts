// Judges a solver's move. Any move that mates or wins as well as the stored one is right.
import { LABEL_LOSS, scoreBefore, winRate } from '../../analysis/game/evaluation.ts';
import { itemAt } from '../../shared/arrays.ts';
import { isCheckmate, isUsiMove, positionAfter } from '../../shogi/rules.ts';
import type { Attempt, Puzzle } from '../../store/collections/puzzle.ts';
import type { Searcher, SearchLimit, Ticket } from '../../usi/search.ts';
import { checksAfter, defenceTo } from './checks.ts';
import { LONGEST_MATE } from './selection.ts';

/** For each reply to a check. */
const MATE_NODES = 100_000;
/** A solver who keeps choosing slower mates has shown enough by now. */
const LONGEST_LINE = 19;
/** A move that loses less than this many points of win rate is refused only by a search that is `times` deeper. */
const DOUBT = { loss: 25, times: 4 };
const SEQUEL_PLIES = 3;

export type Judgement =
  /** `rest` starts with the reply. When it is empty, the puzzle is solved. */
  | { kind: 'right'; rest: string[] }
  /** It solves the puzzle in another way, which `sequel` shows. */
  | { kind: 'as-good'; sequel: string[] }
  | { kind: 'wrong'; why: 'no-check' | 'escapes' | 'worse' | 'played'; refutation: string[] }
  /** It does not count as a try. `slower`: it wins, but not by checks. `unproved`: the solver could not tell. */
  | { kind: 'undecided'; why: 'slower' | 'unproved' };

export const isMatePuzzle = ({ reason }: Pick<Puzzle, 'reason'>): boolean => reason.kind === 'missed-mate';

const deeper = ({ nodes, depth, milliseconds }: SearchLimit): SearchLimit => ({
  ...(nodes && { nodes: nodes * DOUBT.times }),
  ...(depth && { depth: depth + 2 }),
  ...(milliseconds && { milliseconds: milliseconds * DOUBT.times }),
});

/** `usi` must be legal after `moves`. */
export async function judgeMove(
  puzzle: Pick<Puzzle, 'sfen' | 'reason'>,
  { moves, rest }: Pick<Attempt, 'moves' | 'rest'>,
  usi: string,
  searcher: Searcher,
  ticket: Ticket,
): Promise<Judgement> {
  const { sfen } = puzzle;
  const { deep, scale } = searcher.engine;
  const expected = itemAt(rest, 0);
  if (usi === expected) return { kind: 'right', rest: rest.slice(1) };
  if (isCheckmate(positionAfter({ initialSfen: sfen, moves: [...moves, usi] }))) return { kind: 'right', rest: [] };

  async function after(move: string, limit: SearchLimit) {
    const { lines } = await searcher.search({ initialSfen: sfen, moves: [...moves, move], limit }, ticket);
    const { score, pv } = itemAt(lines, 0);
    const own = scoreBefore(score);
    const matePlies = own.kind === 'mate' && own.plies > 0 ? own.plies : undefined;
    return { rate: winRate(own, scale), matePlies, line: pv.filter(isUsiMove) };
  }

  const isCheck = checksAfter(sfen, moves).includes(usi);
  const defence = isCheck ? await defenceTo(sfen, [...moves, usi], MATE_NODES, ticket.signal) : 'unknown';
  if (defence !== 'unknown' && 'mate' in defence) {
    const { mate } = defence;
    const goesOn = isMatePuzzle(puzzle) && mate.length < LONGEST_MATE && moves.length + mate.length < LONGEST_LINE;
    return goesOn ? { kind: 'right', rest: mate } : { kind: 'as-good', sequel: mate };
  }

  let tried = await after(usi, deep);
  if (isMatePuzzle(puzzle)) {
    const isUnproved = isCheck && defence === 'unknown';
    if (tried.matePlies && (tried.matePlies <= rest.length || isUnproved))
      return { kind: 'as-good', sequel: tried.line };
    if (tried.matePlies || isUnproved) return { kind: 'undecided', why: isUnproved ? 'unproved' : 'slower' };
    if (defence === 'unknown') return { kind: 'wrong', why: 'no-check', refutation: [] };
    return { kind: 'wrong', why: 'escapes', refutation: [defence.escape] };
  }

  let loss = (await after(expected, deep)).rate - tried.rate;
  if (loss >= LABEL_LOSS.mistake && loss < DOUBT.loss) {
    tried = await after(usi, deeper(deep));
    loss = (await after(expected, deeper(deep))).rate - tried.rate;
  }
  return loss < LABEL_LOSS.mistake
    ? { kind: 'as-good', sequel: tried.line.slice(0, SEQUEL_PLIES) }
    : { kind: 'wrong', why: 'worse', refutation: tried.line.slice(0, 1) };
}
