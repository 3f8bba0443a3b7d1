// Where more nodes could change a verdict. Thresholds are in points of win rate: lower ones find more, and cost more.

import { positionsOf } from '../../kifu/replay.ts';
import { itemAt } from '../../shared/arrays.ts';
import type { Game, Side } from '../../shogi/game.ts';
import type { EngineTraits, Searcher, Ticket } from '../../usi/search.ts';
import { explain } from '../reasons/reasons.ts';
import { estimateFrom, evidenceOfSide } from '../strength/estimate.ts';
import { type MoveStats, moveStatsOf } from '../strength/features.ts';
import { dropFor, type Evaluation, LABEL_LOSS, seriesOf, winRate, winRatesOf, withHindsight } from './evaluation.ts';
import { countedChanges } from './mean-loss.ts';
import type { Label, MoveReport, Report, SideReport } from './report.ts';
import { GameSearch, type OnProgress } from './search.ts';

const SUSPECT = 4;
const DISAPPOINTING = 8;
const BARELY_A_BLUNDER = 25;
/** Before this ply, a deeper search seldom sees anything new. */
const FIRST_SHARP_PLY = 30;

/** The positions on which the loss of a suspect move rests. Every labelled move is a suspect. */
function suspectPositions(game: Game, evaluations: readonly Evaluation[], scale: number): number[] {
  const searched = winRatesOf(game, evaluations, scale);
  const { corrected, moves } = seriesOf(game, evaluations, scale);
  return moves.flatMap(({ ply, side, loss }) => {
    // The engine may have chosen the mistake too, which shows only as a fall in its own scores.
    const fall = dropFor(side, itemAt(searched, ply - 1), itemAt(searched, ply));
    return Math.max(loss, fall) >= SUSPECT ? [ply - 1, itemAt(corrected, ply).source] : [];
  });
}

/** The same for the verdicts most often wrong: an inaccuracy may be a blunder half seen, and a slight blunder none. */
function doubtfulPositions(game: Game, evaluations: readonly Evaluation[], scale: number): number[] {
  const { corrected, moves } = seriesOf(game, evaluations, scale);
  return moves.flatMap(({ ply, label, loss }) => {
    const isDoubtful = label === 'inaccuracy' || (loss >= LABEL_LOSS.blunder && loss < BARELY_A_BLUNDER);
    return ply >= FIRST_SHARP_PLY && isDoubtful ? [ply - 1, itemAt(corrected, ply).source] : [];
  });
}

/** Where the move played was the engine's own choice, and it came to much less than the engine expected. */
function refutedChoices(game: Game, evaluations: readonly Evaluation[], scale: number): number[] {
  return withHindsight(game, evaluations, scale).flatMap(({ score }, plies) =>
    winRate(itemAt(evaluations, plies).score, scale) - winRate(score, scale) >= DISAPPOINTING ? plies : [],
  );
}

const mean = (values: readonly number[]) =>
  values.length > 0 ? values.reduce((sum, value) => sum + value, 0) / values.length : null;

function figuresOf(game: Game, quickSearches: readonly Evaluation[], all: MoveReport[], side: Side) {
  const moves = all.filter((move) => move.side === side);
  const scores = quickSearches.map(({ score }) => score);
  const changes = countedChanges(game, scores, side);
  const meanLoss = mean(changes);
  const count = (label: Label) => moves.filter((move) => move.label === label).length;
  return {
    name: game[side].name,
    meanLoss,
    positions: changes.length,
    moves: moves.length,
    meanWinRateLoss: mean(moves.map(({ loss }) => loss)),
    matchRate: mean(moves.map(({ usi, best }) => Number(usi === best))),
    counts: { inaccuracy: count('inaccuracy'), mistake: count('mistake'), blunder: count('blunder') },
  };
}

/**
 * `quickSearches` has the quick search of each position, and `evaluations` the deepest. Strength is read from the first alone:
 * which positions got more depends on the moves, and a fitted model needs all its numbers made in one way.
 */
export function buildReport(
  game: Game,
  quickSearches: readonly Evaluation[],
  evaluations: readonly Evaluation[],
  engine: EngineTraits,
): Report {
  const positions = positionsOf(game);
  const series = seriesOf(game, evaluations, engine.scale);
  const moment = (plies: number) => ({
    position: itemAt(positions, plies),
    evaluation: itemAt(series.corrected, plies),
  });
  const moves = series.moves.map((move) =>
    move.label ? { ...move, explanation: explain(move.usi, moment(move.ply - 1), moment(move.ply)) } : move,
  );
  let stats: MoveStats[] | undefined;
  const readStats = () => (stats ??= moveStatsOf(game, quickSearches, engine.scale));
  function sideReport(side: Side): SideReport {
    const figures = figuresOf(game, quickSearches, moves, side);
    const found = evidenceOfSide(game, side, engine, readStats);
    if (typeof found === 'string') return { ...figures, evidence: null, unrated: found, estimate: null };
    return { ...figures, evidence: found, unrated: null, estimate: estimateFrom([found]) };
  }
  return {
    game,
    engine: engine.name,
    winRates: series.winRates,
    moves,
    black: sideReport('black'),
    white: sideReport('white'),
  };
}

/** Each round is chosen from the whole of the last, so the report does not depend on which engine answers first. */
export async function analyseGame(
  game: Game,
  searcher: Searcher,
  ticket: Ticket,
  onProgress?: OnProgress,
): Promise<Report> {
  const { scale, searchMoves } = searcher.engine;
  const search = new GameSearch(game, searcher, ticket, onProgress);
  const { evaluations } = search;
  await search.search('quick');
  const quickSearches = [...evaluations];
  // A new score also changes the loss of the next move or the one before, which may become a suspect in turn.
  while (
    (await search.search('middle', suspectPositions(game, evaluations, scale))) ||
    (await search.search('deep', doubtfulPositions(game, evaluations, scale))) ||
    (searchMoves && (await search.reconsider(refutedChoices(game, evaluations, scale))))
  );
  const { moves, corrected } = seriesOf(game, evaluations, scale);
  const shown = moves.flatMap(({ label, ply }) => (label ? [ply - 1, itemAt(corrected, ply).source] : []));
  await search.extendLines([...new Set(shown)]);
  return buildReport(game, quickSearches, evaluations, searcher.engine);
}

/** The quick search of each position, from the first to the last. */
export async function quickSearchGame(game: Game, searcher: Searcher, ticket: Ticket): Promise<Evaluation[]> {
  const search = new GameSearch(game, searcher, ticket);
  await search.search('quick');
  return search.evaluations;
}
