import { missingMoves, severalGames, unreadable } from '../refusals.ts';
import type { Entry, MoveEntry } from './entry.ts';

/** The number that a way of counting gives to the move at an index. */
type Scheme = (index: number) => number;

/** Each move has a number, or each pair has one as in chess, where White's first move may stand alone. */
const SCHEMES: readonly Scheme[] = [
  (index) => index + 1,
  (index) => (index >> 1) + 1,
  (index) => ((index + 1) >> 1) + 1,
];

/**
 * Losing two moves often leaves a legal game, so only the record's own numbers can show it. `startsMidGame` lets them
 * begin anywhere. `rest` is the words and verdicts after the last move.
 */
export function checkNumbering(moves: readonly MoveEntry[], rest: readonly Entry[], startsMidGame: boolean): void {
  const skipped = startsMidGame ? (moves[0]?.number ?? 1) - 1 : 0;
  let schemes = SCHEMES;
  for (const [index, move] of moves.entries()) {
    const { number } = move;
    if (number === undefined) continue;
    schemes = schemes.filter((scheme) => scheme(index) + skipped === number);
    if (schemes.length === 0) throw number === 1 && index > 1 ? severalGames(move) : missingMoves(move, index);
  }
  const next = schemes.map((scheme) => scheme(moves.length) + skipped);
  const isNumbered = moves.some(({ number }) => number !== undefined);
  const [first] = rest;
  if (isNumbered && first?.kind === 'words' && next.includes(first.number ?? 0))
    throw unreadable(first, moves.length + 1);

  const isOpenEnded = startsMidGame && moves[0]?.number === undefined;
  const closing = rest.filter((entry) => entry.kind === 'verdict');
  for (const [nth, entry] of isOpenEnded ? [] : closing.entries()) {
    // Some programs count the ending itself as a move.
    const highest = moves.length + skipped + 1;
    if ((entry.number ?? 0) > highest + nth || (entry.verdict.plies ?? 0) > highest)
      throw missingMoves(entry, moves.length);
  }
}
