// Stand-ins for members. They are programs, and no person's strength should be read from their names.

import { sharedPolicy } from '../../src/engine/policy.ts';
import { withDeclarationAndBook } from '../../src/play/opponents/index.ts';
import { draw, type Opponent, type Turn } from '../../src/play/opponents/opponent.ts';
import { itemAt } from '../../src/shared/arrays.ts';
import { type Game, type Side, START_SFEN } from '../../src/shogi/game.ts';
import type { Searcher } from '../../src/usi/search.ts';
import { TICKET } from './local-engine.ts';
import { type Player, playGame } from './play-game.ts';
import { gameOf } from './records.ts';

/** A move gives a piece if it loses this many pawns' worth on its square: about a knight for nothing. */
export const GIFT = 4;

export const randomMover: Opponent = async (turn) => {
  const moves = sharedPolicy().board.set(turn.initialSfen, turn.moves).legalMoves();
  return { move: itemAt(moves, Math.floor(draw(turn, 'random') * moves.length)) };
};

export function engineAt(nodes: number): Opponent {
  return async ({ initialSfen, moves }, searcher, ticket) => ({
    move: (await searcher.search({ initialSfen, moves, limit: { nodes } }, ticket)).bestMove,
  });
}

/** Knows the rules and little else: it sees a mate in one, looks one move ahead 40% of the time, and otherwise moves at random. */
export const firstDayPlayer: Opponent = async (turn, searcher, ticket) => {
  const { bestMove, lines } = await searcher.search({ ...turn, limit: { nodes: 1 } }, ticket);
  const { score } = itemAt(lines, 0);
  const seesIt = (score.kind === 'mate' && score.plies === 1) || draw(turn, 'looks') < 0.4;
  return seesIt ? { move: bestMove } : randomMover(turn, searcher, ticket);
};

function playerOf(opponent: Opponent, searcher: Searcher, given: Omit<Turn, 'initialSfen' | 'moves'>): Player {
  return (game) => withDeclarationAndBook(opponent)({ ...game, ...given }, searcher, TICKET);
}

export interface Pairing {
  member: Opponent;
  bot: Opponent;
  /** From 0. Each run of four is the paper's test: Black and White without the book, then both with it. */
  number: number;
  maxPlies?: number;
  /** False keeps both sides from the book. */
  book?: boolean;
  /** What the bot is told of the member. */
  memberRank?: number;
}

export async function simulate(
  searcher: Searcher,
  { member, bot, number, maxPlies, book = true, memberRank }: Pairing,
): Promise<{ game: Game; side: Side }> {
  const side = number % 2 === 0 ? 'black' : 'white';
  // The member opens from the book too, or an engine would play the same game every time.
  const own = playerOf(member, searcher, {
    seed: 2 * number + 1,
    book: book && member !== randomMover && member !== firstDayPlayer,
  });
  const other = playerOf(bot, searcher, { seed: 2 * number, book: book && number % 4 >= 2, memberRank });
  const players = side === 'black' ? { black: own, white: other } : { black: other, white: own };
  const { moves, winner, ending } = await playGame(players, { initialSfen: START_SFEN, maxPlies });
  return { game: { ...gameOf(moves), winner, ending: ending === 'adjudication' ? null : ending }, side };
}
