// The moves that a kyu player would think of first. Nothing is searched, and their order says nothing of their worth.
import { ratingOf } from '../../analysis/strength/scales.ts';
import { candidatesFor } from '../opponents/selection.ts';
import { isRecapture, pathOf } from './choices.ts';

/** 5 kyu on Shogi Wars. */
const RANK = -4;

export interface GameSoFar {
  initialSfen: string;
  moves: string[];
}

/** By the square that it goes to, and then by the move. */
const boardOrder = (usi: string): string => usi.slice(2, 4) + usi;

/** Up to `count` legal moves that begin with `start`: the recaptures and then the likeliest others, each in board order. */
export function likelyMoves(game: GameSoFar, count: number, start = ''): string[] {
  const recaptures = (usi: string) => Number(isRecapture(usi, game.moves.at(-1)));
  return (
    candidatesFor(game, { rating: ratingOf(RANK) })
      .filter(({ usi }) => usi.startsWith(start))
      .sort((a, b) => recaptures(b.usi) - recaptures(a.usi) || b.logChance - a.logChance)
      .map(({ usi }) => usi)
      // Of promoting and not, only the likelier is worth a place.
      .filter((usi, index, all) => all.findIndex((other) => pathOf(other) === pathOf(usi)) === index)
      .slice(0, count)
      .sort((a, b) => recaptures(b) - recaptures(a) || (boardOrder(a) < boardOrder(b) ? -1 : 1))
  );
}
