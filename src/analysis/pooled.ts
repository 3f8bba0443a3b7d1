import { type Game, SIDES, type Side } from '../kifu/game.ts';
import type { SideReport } from './report.ts';
import { estimateFrom } from './strength/estimate.ts';

export type PooledSide = Pick<SideReport, 'meanLoss' | 'positions' | 'unrated' | 'estimate'> & {
  name: string;
  games: number;
};

const fold = (name: string): string => name.normalize('NFKC').replace(/\s/g, '').toLowerCase();

/** The sides that a player had. Case, width and spacing are ignored, unless they tell the two players apart. */
export function sidesOf(game: Game, name: string): Side[] {
  const exact = SIDES.filter((side) => game[side].name === name);
  if (exact.length > 0) return exact;
  return SIDES.filter((side) => game[side].name && fold(game[side].name) === fold(name));
}

/** The mean over every counted move, so a game weighs as much as it has of them. `games` holds the sides played in each. */
export function poolSides(name: string, games: readonly SideReport[][]): PooledSide {
  const sides = games.flat();
  const positions = sides.reduce((sum, side) => sum + side.positions, 0);
  const total = sides.reduce((sum, side) => sum + (side.meanLoss ?? 0) * side.positions, 0);
  const meanLoss = positions > 0 ? total / positions : null;
  const estimate = estimateFrom(sides.flatMap(({ evidence }) => evidence ?? []));
  return {
    name: sides[0]?.name ?? name,
    meanLoss,
    positions,
    estimate,
    unrated: estimate ? null : (sides.at(-1)?.unrated ?? null),
    games: games.filter((played) => played.length > 0).length,
  };
}
