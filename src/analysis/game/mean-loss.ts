// Two mean losses: the one that reports show, and the signed one of Baba and Ito, "A Method that Estimating Shogi
// Players' Rating by Using Fewer Game Records" (2020).

import { mean } from 'simple-statistics';
import { itemAt } from '../../shared/arrays.ts';
import { type Game, SIDES, type Side, sideToMove } from '../../shogi/game.ts';
import type { Score } from '../../usi/search.ts';
import { estimateFrom } from '../strength/estimate.ts';
import type { Report, SideReport } from './report.ts';

/** ShogiHome's usual scale between a score and a win rate. With it, a score means the same whatever the engine. */
const SHOGIHOME_SCALE = 600;
/** Past this the game is decided, and a slower win would count as a huge loss. */
const DECIDED_CP = 2000;

/** The score (pawn = 100) for a win rate. A certain win has no score, so it is taken as 99.99%. */
export function scoreOf(winRate: number): number {
  const rate = Math.max(0.01, Math.min(99.99, winRate));
  return SHOGIHOME_SCALE * Math.log(rate / (100 - rate));
}

/** The score that a side gave up a move, over all its moves. As on lishogi, scores are capped and a gain counts as 0. */
export function plainMeanLoss({ moves, winRates }: Report, side: Side): number | null {
  const scoreAt = (plies: number) => Math.max(-DECIDED_CP, Math.min(DECIDED_CP, scoreOf(itemAt(winRates, plies))));
  const losses = moves
    .filter((move) => move.side === side)
    .map(({ ply }) => Math.max(0, (side === 'black' ? 1 : -1) * (scoreAt(ply - 1) - scoreAt(ply))));
  return losses.length > 0 ? mean(losses) : null;
}

export const PAPER_RULE = { firstPly: 40, levelCp: 200, heedsClock: true };
/** The paper leaves out the last minute of ten. */
const CLOCK_PARTS = 10;

/** Only a sudden-death clock can run low. */
function isShortOfTime({ timeControl }: Game, usedSeconds: number): boolean {
  if (!timeControl?.mainSeconds || timeControl.byoyomiSeconds > 0 || timeControl.incrementSeconds > 0) return false;
  return (timeControl.mainSeconds - usedSeconds) * CLOCK_PARTS < timeControl.mainSeconds;
}

/**
 * The evaluation after, less the evaluation before, for each of a side's moves that the paper counts.
 * `scores` has the engine's own score for every position, for the side to move there.
 */
export function countedChanges(game: Game, scores: readonly Score[], side: Side, rule = PAPER_RULE): number[] {
  const changes: number[] = [];
  let usedSeconds = 0;
  for (const [index, { seconds = 0 }] of game.moves.entries()) {
    if (sideToMove(game.initialSfen, index) !== side) continue;
    const before = itemAt(scores, index);
    const after = itemAt(scores, index + 1);
    const isCounted = index + 1 >= rule.firstPly && !(rule.heedsClock && isShortOfTime(game, usedSeconds));
    if (isCounted && before.kind === 'cp' && Math.abs(before.cp) <= rule.levelCp && after.kind === 'cp') {
      changes.push(0 - after.cp - before.cp);
    }
    usedSeconds += seconds;
  }
  return changes;
}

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
