// A member's games, pooled. Every list of games here is in the order of play.
import { sum } from 'simple-statistics';
import { analyseMove } from '../../analysis/game/analyse.ts';
import { LOSS_SOURCES, type LossSource, type PlayedGame, type Puzzle } from '../../analysis/game/played-game.ts';
import type { Estimate, Reason, Unrated } from '../../analysis/game/report.ts';
import { isPunished, linesOf, missesMate } from '../../analysis/game/story.ts';
import { estimateFrom } from '../../analysis/strength/estimate.ts';
import type { Localized } from '../../locales/index.ts';
import { groupBy, itemAt } from '../../shared/arrays.ts';
import { DAY_MS } from '../../shared/time.ts';
import type { Searcher, Ticket } from '../../usi/search.ts';

/** A game's weight halves with this many later games, and again with this much time before the latest. */
const HALF_LIFE = { games: 20, ms: 180 * DAY_MS };
const HISTORY_POINTS = 50;
const SHOWN = { mistakes: 3, openings: 4 };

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
  /** The commonest kinds first, each with its latest reason. */
  mistakes: { reason: Reason; times: number }[];
  /** The most played first. */
  openings: { name: Localized; games: number; won: number; lost: number }[];
}

/** Groups by a key, the largest group first, and of equal ones the latest. Each group has its latest item first. */
function commonest<T>(items: readonly T[], keyOf: (item: T) => unknown, limit: number): T[][] {
  return [...groupBy(items.toReversed(), keyOf).values()].sort((a, b) => b.length - a.length).slice(0, limit);
}

function mistakesOf(games: readonly PlayedGame[]): Profile['mistakes'] {
  const reasons = games.flatMap(({ mistakes, puzzles }) => mistakes ?? puzzles.flatMap(({ reason }) => reason ?? []));
  const kinds = commonest(reasons, ({ kind }) => kind, SHOWN.mistakes);
  return kinds.map((same) => ({ reason: itemAt(same, 0), times: same.length }));
}

function openingResults(games: readonly PlayedGame[]): Profile['openings'] {
  const named = games.flatMap(({ opening, hasWon }) => (opening ? { name: opening, hasWon } : []));
  return commonest(named, ({ name }) => name.ja, SHOWN.openings).map((same) => {
    const count = (result: boolean) => same.filter(({ hasWon }) => hasWon === result).length;
    return { name: itemAt(same, 0).name, games: same.length, won: count(true), lost: count(false) };
  });
}

function withWeights(games: readonly PlayedGame[]) {
  const latest = games.at(-1)?.playedAt ?? 0;
  return games.map((game, index) => {
    const halvings = (games.length - 1 - index) / HALF_LIFE.games + (latest - game.playedAt) / HALF_LIFE.ms;
    return { game, weight: 0.5 ** halvings };
  });
}

export const pooledEstimate = (games: readonly PlayedGame[]): Estimate | null =>
  estimateFrom(
    withWeights(games).flatMap(({ game: { evidence }, weight }) => (evidence ? { ...evidence, weight } : [])),
  );

export function profileOf(games: readonly PlayedGame[]): Profile {
  const rated = games.filter(({ evidence }) => evidence);
  const history = [...rated.entries()].slice(-HISTORY_POINTS).flatMap(([index, { playedAt }]) => {
    const estimate = pooledEstimate(rated.slice(0, index + 1));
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
    mistakes: mistakesOf(games),
    openings: openingResults(games),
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

/** How a move did in a position that the member had got wrong. */
export type Verdict =
  | { kind: 'best' }
  /** Another move, which loses less than an inaccuracy does and misses no short mate. */
  | { kind: 'good' }
  /** The move of the game. */
  | { kind: 'repeated' }
  | { kind: 'poor'; loss: number; reason: Reason | null; refutation: string[] };

export const solves = ({ kind }: Verdict): boolean => kind === 'best' || kind === 'good';

/** Judges a legal move as a report would. */
export async function judgeRetry(puzzle: Puzzle, usi: string, searcher: Searcher, ticket: Ticket): Promise<Verdict> {
  if (usi === puzzle.line[0]) return { kind: 'best' };
  if (usi === puzzle.played) return { kind: 'repeated' };
  const { move } = await analyseMove(puzzle.sfen, usi, searcher, ticket);
  if (!move.label && !missesMate(move)) return { kind: 'good' };
  // A reason about the better move would give the answer away.
  const reason = (isPunished(move) || missesMate(move) ? move.explanation?.reason : null) ?? null;
  return { kind: 'poor', loss: move.loss, reason, refutation: linesOf(move).played.slice(1) };
}
