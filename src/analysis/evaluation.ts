import type { Score, SearchResult } from '../usi/search.ts';

/** What is known of one position of a game. */
export interface Evaluation {
  /** For the side to move. */
  score: Score;
  /** The engine's choice and what follows. Empty when the game is over, or the engine would resign or declare. */
  line: string[];
}

export function evaluationOf({ bestMove, lines }: SearchResult): Evaluation {
  const [first] = lines;
  if (!first) throw new TypeError('A search result must have a score');
  if (bestMove === 'resign' || bestMove === 'win') return { score: first.score, line: [] };
  return { score: first.score, line: first.pv[0] === bestMove ? first.pv : [bestMove] };
}

/** An item that must be there, such as the evaluation on either side of a move. */
export function itemAt<T>(items: readonly T[], index: number): T {
  const item = items[index];
  if (item === undefined) throw new RangeError(`No item ${index} among ${items.length}`);
  return item;
}
