// Stand-ins for members. They are programs, and no person's strength should be read from their names.

import { withDeclarationAndBook } from '../../src/play/opponents/index.ts';
import { draw, type Opponent } from '../../src/play/opponents/opponent.ts';
import { candidatesFor } from '../../src/play/opponents/selection.ts';
import { itemAt } from '../../src/shared/arrays.ts';
import { type Game, type Side, START_SFEN } from '../../src/shogi/game.ts';
import type { Searcher } from '../../src/usi/search.ts';
import { TICKET } from './local-engine.ts';
import { type Player, playGame } from './play-game.ts';
import { gameOf } from './records.ts';

export const randomMover: Opponent = async (turn) => {
  const choices = candidatesFor(turn, 0);
  return { move: itemAt(choices, Math.floor(draw(turn, 'random') * choices.length)).usi };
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

function playerOf(opponent: Opponent, searcher: Searcher, seed: number, book: boolean): Player {
  return (game) => withDeclarationAndBook(opponent)({ ...game, seed, book }, searcher, TICKET);
}

export interface Pairing {
  member: Opponent;
  bot: Opponent;
  /** From 0. Each run of four is the paper's test: Black and White without the book, then both with it. */
  number: number;
  maxPlies?: number;
}

export async function simulate(
  searcher: Searcher,
  { member, bot, number, maxPlies }: Pairing,
): Promise<{ game: Game; side: Side }> {
  const side = number % 2 === 0 ? 'black' : 'white';
  // The member opens from the book too, or an engine would play the same game every time.
  const own = playerOf(member, searcher, 2 * number + 1, member !== randomMover && member !== firstDayPlayer);
  const other = playerOf(bot, searcher, 2 * number, number % 4 >= 2);
  const players = side === 'black' ? { black: own, white: other } : { black: other, white: own };
  const { moves, winner, ending } = await playGame(players, { initialSfen: START_SFEN, maxPlies });
  return { game: { ...gameOf(moves), winner, ending: ending === 'adjudication' ? null : ending }, side };
}
