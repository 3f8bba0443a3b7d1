import { Color, type ImmutablePosition, isPromotableRank, reverseColor, Square } from 'tsshogi';
import { type Ending, type Game, opponentOf, SIDES, type Side } from './game.ts';
import { isCheckmate } from './legal-moves.ts';
import type { Verdict } from './verdict.ts';

type Outcome = Pick<Game, 'winner' | 'ending'>;

/** The winner that a record names outright, which outranks whatever follows from whose turn it is. */
export function namedWinner(verdicts: readonly Verdict[]): Side | undefined {
  return verdicts.map(({ winner }) => SIDES.find((side) => side === winner)).find(Boolean);
}

/** Weighs what the record says, its most trusted verdict first, against what the board shows. */
export function outcomeOf(verdicts: readonly Verdict[], positions: readonly ImmutablePosition[]): Outcome {
  const final = positions.at(-1);
  if (!final) return { winner: null, ending: null };
  const named = namedWinner(verdicts);
  const shown = boardOutcome(final, positions);
  const stated = verdicts.find(({ ending }) => ending && ending !== 'interrupted')?.ending;

  // Programs write perpetual check as a plain repetition or foul. Only a draw given in so many words overrules the board.
  const isPerpetual =
    shown?.ending === 'perpetual-check' &&
    /repetition|illegal-move|perpetual/.test(stated ?? '') &&
    !verdicts.some(({ ending }) => ending === 'draw');
  if (shown && (!stated || isPerpetual) && (!named || named === shown.winner)) return shown;

  const ending = stated ?? unstatedEnding(verdicts, named);
  const relative = verdicts.find(({ winner }) => winner === 'mover' || winner === 'waiter')?.winner;
  const byTurn = relative && (relative === 'mover' ? final.color : opponentOf(final.color));
  return { winner: named ?? byTurn ?? usualWinner(ending, final), ending };
}

function unstatedEnding(verdicts: readonly Verdict[], named: Side | undefined): Ending | null {
  // Shogi Wars games that were lost by disconnection come as 中断 with a winner.
  if (verdicts.some(({ ending }) => ending === 'interrupted')) return named ? 'disconnection' : 'interrupted';
  // 「まで77手で先手の勝ち」 is how KI2 writes a resignation.
  const isSummedUp = verdicts.some(({ plies, winner, winnerName }) => plies !== undefined && (winner || winnerName));
  return isSummedUp ? 'resignation' : null;
}

function usualWinner(ending: Ending | null, final: ImmutablePosition): Side | null {
  const mover = final.color;
  const waiter = reverseColor(mover);
  switch (ending) {
    case 'resignation':
    case 'mate':
    case 'time':
    case 'disconnection':
    case 'forfeit':
      return waiter;
    case 'illegal-move':
      return mover;
    case 'perpetual-check':
      return final.checked ? mover : waiter;
    case 'try':
      return isOnThrone(final, mover) ? mover : waiter;
    case 'declaration':
      return hasEntered(final, waiter) && !hasEntered(final, mover) ? waiter : mover;
    default:
      return null;
  }
}

function hasEntered(position: ImmutablePosition, color: Color): boolean {
  const king = position.board.findKing(color);
  return king !== undefined && isPromotableRank(color, king.rank);
}

function isOnThrone(position: ImmutablePosition, color: Color): boolean {
  return new Square(5, color === Color.BLACK ? 1 : 9).equals(position.board.findKing(color));
}

const REPETITIONS = 4;

function boardOutcome(final: ImmutablePosition, positions: readonly ImmutablePosition[]): Outcome | undefined {
  if (isCheckmate(final)) return { winner: opponentOf(final.color), ending: 'mate' };
  const { sfen } = final;
  const first = positions.flatMap((position, ply) => (position.sfen === sfen ? [ply] : [])).at(-REPETITIONS);
  if (first === undefined) return undefined;
  const cycle = positions.slice(first);
  const harried = SIDES.find((side) => cycle.every((position) => position.color !== side || position.checked));
  return harried ? { winner: harried, ending: 'perpetual-check' } : { winner: null, ending: 'repetition' };
}
