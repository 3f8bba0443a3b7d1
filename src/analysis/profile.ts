// A member's games, pooled. Every list of games here is in the order of play.
import { sum } from 'simple-statistics';
import { LOSS_SOURCES, type LossSource, type PlayedGame, type Puzzle } from './played-game.ts';
import type { Estimate, Unrated } from './report.ts';
import { estimateFrom } from './strength/estimate.ts';
import { DAY_MS } from './weeks.ts';

/** A game's weight halves with this many later games, and again with this much time before the latest. */
const HALF_LIFE = { games: 20, ms: 180 * DAY_MS };
const HISTORY_POINTS = 50;

export interface Profile {
  games: number;
  matches: number;
  rated: number;
  estimate: Estimate | null;
  /** Why there is no estimate. */
  unrated: Unrated | null;
  /** The estimate as it stood after each of the latest rated games, which are numbered from 1. */
  history: { game: number; playedAt: number; estimate: Estimate }[];
  /** Points of win rate lost in a game. */
  losses: Record<LossSource, number>;
  missedMates: number;
}

function withWeights(games: readonly PlayedGame[]) {
  const latest = games.at(-1)?.playedAt ?? 0;
  return games.map((game, index) => {
    const halvings = (games.length - 1 - index) / HALF_LIFE.games + (latest - game.playedAt) / HALF_LIFE.ms;
    return { game, weight: 0.5 ** halvings };
  });
}

const pool = (games: readonly PlayedGame[]): Estimate | null =>
  estimateFrom(
    withWeights(games).flatMap(({ game: { evidence }, weight }) => (evidence ? { ...evidence, weight } : [])),
  );

export function profileOf(games: readonly PlayedGame[]): Profile {
  const rated = games.filter(({ evidence }) => evidence);
  const history = [...rated.entries()].slice(-HISTORY_POINTS).flatMap(([index, { playedAt }]) => {
    const estimate = pool(rated.slice(0, index + 1));
    return estimate ? { game: index + 1, playedAt, estimate } : [];
  });
  const weighted = withWeights(games);
  const total = sum(weighted.map(({ weight }) => weight)) || 1;
  const meanLoss = (source: LossSource) =>
    sum(weighted.map(({ game, weight }) => weight * game.losses[source])) / total;
  return {
    games: games.length,
    matches: games.filter(({ origin }) => origin === 'match').length,
    rated: rated.length,
    estimate: history.at(-1)?.estimate ?? null,
    unrated: rated.length > 0 ? null : (games.at(-1)?.unrated ?? null),
    history,
    losses: Object.fromEntries(LOSS_SOURCES.map((source) => [source, meanLoss(source)])) as Profile['losses'],
    missedMates: sum(games.map(({ missedMates }) => missedMates)),
  };
}

export interface Exercise {
  game: PlayedGame;
  puzzle: Puzzle;
}

/** Every position to try again, the costly and recent ones first. Solving one does not change the order. */
export function exercisesOf(games: readonly PlayedGame[]): Exercise[] {
  return withWeights(games)
    .flatMap(({ game, weight }) => game.puzzles.map((puzzle) => ({ game, puzzle, cost: weight * puzzle.loss })))
    .sort((a, b) => b.cost - a.cost)
    .map(({ game, puzzle }) => ({ game, puzzle }));
}
