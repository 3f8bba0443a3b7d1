// Searches a game, more deeply where that could change a label, and builds its report.
import { sumSimple } from 'simple-statistics';
import { itemAt } from '../../shared/arrays.ts';
import type { Game, Side } from '../../shogi/game.ts';
import type { EngineTraits, Searcher, Ticket } from '../../usi/search.ts';
import { explainMoves, momentsOf } from '../reasons/reasons.ts';
import { reviewReasons } from '../reasons/review.ts';
import { estimateFrom, evidenceOfSide } from '../strength/estimate.ts';
import { type MoveStats, moveStatsOf } from '../strength/features.ts';
import { dropFor, type Evaluation, LABEL_LOSS, seriesOf, winRate, winRatesOf, withHindsight } from './evaluation.ts';
import { countedChanges } from './mean-loss.ts';
import type { Label, MoveReport, Report, SideReport } from './report.ts';
import { GameSearch, type OnProgress } from './search.ts';

// In points of win rate. Lower thresholds find more mistakes, and cost more searches.
const SUSPECT = 4;
const DISAPPOINTING = 8;
const BARELY_A_BLUNDER = 30;
/** A report shows this many of the worst moves on boards. */
const SHOWN = 3;
/** Before this ply, a deeper search seldom sees anything new. */
const FIRST_SHARP_PLY = 30;

/** The positions that determine the loss of each possible mistake. */
function suspectPositions(game: Game, evaluations: readonly Evaluation[], scale: number): number[] {
  const searched = winRatesOf(game, evaluations, scale);
  const { corrected, moves } = seriesOf(game, evaluations, scale);
  return moves.flatMap(({ ply, side, loss }) => {
    // The engine may have chosen the mistake too, which shows only as a fall in its own scores.
    const fall = dropFor(side, itemAt(searched, ply - 1), itemAt(searched, ply));
    return Math.max(loss, fall) >= SUSPECT ? [ply - 1, itemAt(corrected, ply).source] : [];
  });
}

/** The same for the moves that a member is shown, and the least reliable labels: inaccuracies and slight blunders. */
function doubtfulPositions(game: Game, evaluations: readonly Evaluation[], scale: number): number[] {
  const { corrected, moves } = seriesOf(game, evaluations, scale);
  const worst = moves.toSorted((a, b) => b.loss - a.loss).slice(0, SHOWN);
  return moves.flatMap((move) => {
    const { ply, label, loss } = move;
    const isShown = label !== null && worst.includes(move);
    const isDoubtful = label === 'inaccuracy' || (loss >= LABEL_LOSS.blunder && loss < BARELY_A_BLUNDER);
    return isShown || (ply >= FIRST_SHARP_PLY && isDoubtful) ? [ply - 1, itemAt(corrected, ply).source] : [];
  });
}

/** Positions where the engine's own choice was played, and turned out much worse than it expected. */
function refutedChoices(game: Game, evaluations: readonly Evaluation[], scale: number): number[] {
  return withHindsight(game, evaluations, scale).flatMap(({ score }, plies) =>
    winRate(itemAt(evaluations, plies).score, scale) - winRate(score, scale) >= DISAPPOINTING ? plies : [],
  );
}

const mean = (values: number[]) => (values.length > 0 ? sumSimple(values) / values.length : null);

function figuresOf(game: Game, quickSearches: readonly Evaluation[], all: MoveReport[], side: Side) {
  const moves = all.filter((move) => move.side === side);
  const scores = quickSearches.map(({ score }) => score);
  const changes = countedChanges(game, scores, side);
  const count = (label: Label) => moves.filter((move) => move.label === label).length;
  return {
    name: game[side].name,
    meanLoss: mean(changes),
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
  passes: ReadonlyMap<number, Evaluation> = new Map(),
): Report {
  const series = seriesOf(game, evaluations, engine.scale);
  const moves = explainMoves(game, series, passes, engine.scale);
  let stats: MoveStats[] | undefined;
  const readStats = () => (stats ??= moveStatsOf(game, quickSearches, engine.scale));
  function sideReport(side: Side): SideReport {
    const figures = figuresOf(game, quickSearches, moves, side);
    const found = evidenceOfSide(game, side, engine, readStats);
    if (typeof found === 'string') return { ...figures, evidence: null, unrated: found, estimate: null };
    return { ...figures, evidence: found, unrated: null, estimate: estimateFrom([found]) };
  }
  const [black, white] = [sideReport('black'), sideReport('white')];
  return { game, engine: engine.name, winRates: series.winRates, moves, black, white };
}

/** `beforeHelp` is the game as it stood at its first hint or take-back. */
export type AssistedGame = Game & { beforeHelp?: Game };

function withEstimatesOf(beforeHelp: Report, report: Report): Report {
  function sideReport(side: Side): SideReport {
    const { evidence, unrated, estimate } = beforeHelp[side];
    return { ...report[side], evidence, unrated, estimate };
  }
  return { ...report, black: sideReport('black'), white: sideReport('white'), beforeHelp };
}

/** Each round of searches waits for the whole of the last, so the report does not depend on which engine answers first. */
export async function analyseGame(
  { beforeHelp, ...game }: AssistedGame,
  searcher: Searcher,
  ticket: Ticket,
  onProgress?: OnProgress,
): Promise<Report> {
  const { scale, searchMoves } = searcher.engine;
  const search = new GameSearch(game, searcher, ticket, onProgress);
  const { evaluations } = search;
  await search.search('quick');
  const quickSearches = [...evaluations];
  await search.findMates();
  // A new score also changes the loss of the next move or the one before, which may become a suspect in turn.
  while (
    (await search.search('middle', suspectPositions(game, evaluations, scale))) ||
    (await search.search('deep', doubtfulPositions(game, evaluations, scale))) ||
    (searchMoves && (await search.reconsider(refutedChoices(game, evaluations, scale))))
  );
  const { moves, corrected } = seriesOf(game, evaluations, scale);
  const shown = moves.flatMap(({ label, ply }) => (label ? [ply - 1, itemAt(corrected, ply).source] : []));
  await search.extendLines([...new Set(shown)]);
  const passes = await search.searchPasses(moves.flatMap(({ label, ply }) => (label ? ply - 1 : [])));
  const report = buildReport(game, quickSearches, evaluations, searcher.engine, passes);
  const moments = momentsOf(game, seriesOf(game, evaluations, scale), passes, scale);
  report.moves = await reviewReasons(report.moves, moments, (tier, usis) => search.searchAfter(tier, usis));
  return beforeHelp ? withEstimatesOf(await analyseGame(beforeHelp, searcher, ticket), report) : report;
}

/** The quick search of each position, from the first to the last. */
export async function quickSearchGame(game: Game, searcher: Searcher, ticket: Ticket): Promise<Evaluation[]> {
  const search = new GameSearch(game, searcher, ticket);
  await search.search('quick');
  return search.evaluations;
}
