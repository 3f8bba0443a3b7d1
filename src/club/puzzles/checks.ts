// What follows a check, by the mate solver.
import { sharedSolver } from '../../engine/mate.ts';
import { sharedPolicy } from '../../engine/policy.ts';
import { yieldToEventLoop } from '../../shared/time.ts';

/** The legal moves that give check. */
export function checksAfter(sfen: string, moves: readonly string[]): string[] {
  const board = sharedPolicy().board.set(sfen, moves);
  return board.legalMoves().filter((usi) => {
    board.play(usi);
    const { inCheck } = board;
    board.undo();
    return inCheck;
  });
}

/** `mate` is the longest defence, which is empty after checkmate. After the reply `escape` there is provably no mate. */
export type Defence = { mate: string[] } | { escape: string } | 'unknown';

/** The solver gets this share of its nodes first, since most checks have a reply that ends the attack at once. */
const FIRST_LOOK = 1 / 30;

/** The best answer to the check that ends `moves`. `nodes` is for each reply. */
export async function defenceTo(
  sfen: string,
  moves: readonly string[],
  nodes: number,
  signal?: AbortSignal,
): Promise<Defence> {
  const board = sharedPolicy().board.set(sfen, moves);
  // Of several escapes, the one that takes most is the plainest.
  let open = board.legalMoves().sort((a, b) => board.gainOf(b) - board.gainOf(a));
  let longest = { plies: 0, line: [] as string[] };
  for (const limit of [Math.ceil(nodes * FIRST_LOOK), nodes]) {
    const unknown: string[] = [];
    for (const reply of open) {
      await yieldToEventLoop();
      signal?.throwIfAborted();
      const mate = sharedSolver().solve({ initialSfen: sfen, moves: [...moves, reply], nodes: limit });
      if (mate === 'none') return { escape: reply };
      if (mate === 'unknown') unknown.push(reply);
      else if (mate.plies > longest.plies) longest = { plies: mate.plies, line: [reply, ...mate.line] };
    }
    open = unknown;
  }
  return open.length > 0 ? 'unknown' : { mate: longest.line };
}
