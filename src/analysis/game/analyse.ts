// Searches a game, more deeply where that could change a label, and builds its report.
import { isDeepStrictEqual } from 'node:util';
import { sumSimple } from 'simple-statistics';
import { itemAt } from '../../shared/arrays.ts';
import type { Game, Side } from '../../shogi/game.ts';
import type { EngineTraits, Searcher, Ticket } from '../../usi/search.ts';
import { type Explanation, explain, type Moment, momentsOf } from '../reasons/reasons.ts';
import { reviewedExplanations } from '../reasons/review.ts';
import { estimateFrom } from '../strength/estimate.ts';
import { evidenceOfSide } from '../strength/evidence.ts';
import {
  dropFor,
  type Evaluation,
  LABEL_LOSS,
  type Series,
  seriesOf,
  winRate,
  winRatesOf,
  withHindsight,
} from './evaluation.ts';
import { countedChanges } from './mean-loss.ts';
import type { Label, MoveReport, Report, SideReport } from './report.ts';
import { GameSearch, type OnProgress } from './search.ts';
import { shownMoves, type Verdicts } from './story.ts';

// In points of win rate. Lower thresholds find more mistakes, and cost more searches.
const SUSPECT = 4;
const DISAPPOINTING = 8;
const BARELY_A_BLUNDER = 30;
/** Before this ply, a deeper search seldom sees anything new. */
const FIRST_SHARP_PLY = 30;

/** The positions that determine the loss of each of `moves`. */
const positionsBehind = ({ corrected }: Series, moves: readonly MoveReport[]): number[] =>
  moves.flatMap(({ ply }) => [ply - 1, itemAt(corrected, ply).source]);

/** Those of each possible mistake. */
function suspectPositions(game: Game, evaluations: readonly Evaluation[], scale: number): number[] {
  const searched = winRatesOf(game, evaluations, scale);
  const series = seriesOf(game, evaluations, scale);
  const suspects = series.moves.filter(({ ply, side, loss }) => {
    // The engine may have chosen the mistake too, which shows only as a fall in its own scores.
    const fall = dropFor(side, itemAt(searched, ply - 1), itemAt(searched, ply));
    return Math.max(loss, fall) >= SUSPECT;
  });
  return positionsBehind(series, suspects);
}

/** Those of the least reliable labels: inaccuracies and slight blunders. */
function doubtfulPositions(game: Game, evaluations: readonly Evaluation[], scale: number): number[] {
  const series = seriesOf(game, evaluations, scale);
  const doubtful = series.moves.filter(({ ply, label, loss }) => {
    const isDoubtful = label === 'inaccuracy' || (loss >= LABEL_LOSS.blunder && loss < BARELY_A_BLUNDER);
    return ply >= FIRST_SHARP_PLY && isDoubtful;
  });
  return positionsBehind(series, doubtful);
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
 * Strength is read from `quickSearches` alone: which positions got more depends on the moves, and a fitted model needs
 * all its numbers made in one way.
 */
function reportOf(
  { game, winRates, moves }: Verdicts,
  quickSearches: readonly Evaluation[],
  engine: EngineTraits,
): Report {
  function sideReport(side: Side): SideReport {
    const figures = figuresOf(game, quickSearches, moves, side);
    const found = evidenceOfSide(game, side, engine, quickSearches);
    if (typeof found === 'string') return { ...figures, evidence: null, unrated: found, estimate: null };
    return { ...figures, evidence: found, unrated: null, estimate: estimateFrom([found]) };
  }
  const [black, white] = [sideReport('black'), sideReport('white')];
  return { game, engine: engine.name, winRates, moves, black, white };
}

function verdictsOf(game: Game, series: Series, explanationAt: (plies: number) => Explanation | undefined): Verdicts {
  const moves = series.moves.map((move, plies) => {
    const explanation = explanationAt(plies);
    return explanation ? { ...move, explanation } : move;
  });
  return { game, winRates: series.winRates, moves };
}

/** A report with no further searches. `quickSearches` has the quick search of each position, and `evaluations` the deepest. */
export function buildReport(
  game: Game,
  quickSearches: readonly Evaluation[],
  evaluations: readonly Evaluation[],
  engine: EngineTraits,
): Report {
  const series = seriesOf(game, evaluations, engine.scale);
  const moments = momentsOf(game, series, new Map(), engine.scale);
  const verdicts = verdictsOf(game, series, (plies) => {
    const moment = moments.get(plies);
    return moment && explain(moment);
  });
  return reportOf(verdicts, quickSearches, engine);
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

/** A new score also changes the loss of the next move or the one before, which may become a suspect in turn. */
async function settleLabels(game: Game, search: GameSearch, { scale, searchMoves }: EngineTraits): Promise<void> {
  const { evaluations } = search;
  while (
    (await search.search('middle', suspectPositions(game, evaluations, scale))) ||
    (await search.search('deep', doubtfulPositions(game, evaluations, scale))) ||
    (searchMoves && (await search.reconsider(refutedChoices(game, evaluations, scale))))
  );
}

/**
 * Labels and explains the moves. Which of them get a board depends on their reasons, and the deep search that a board
 * gets may change both, so this repeats until every board has had one.
 */
async function judge(game: Game, search: GameSearch, engine: EngineTraits): Promise<Verdicts> {
  const { scale } = engine;
  const explanations = new Map<number, Explanation>();
  let explained = new Map<number, Moment>();
  const isNew = ([plies, { before, after }]: [number, Moment]) =>
    !isDeepStrictEqual([before, after], [explained.get(plies)?.before, explained.get(plies)?.after]);
  for (;;) {
    await settleLabels(game, search, engine);
    const settled = seriesOf(game, search.evaluations, scale);
    const labelled = settled.moves.filter(({ label }) => label);
    await search.extendLines([...new Set(positionsBehind(settled, labelled))]);
    const passes = await search.searchPasses(labelled.map(({ ply }) => ply - 1));
    const series = seriesOf(game, search.evaluations, scale);
    const moments = momentsOf(game, series, passes, scale);
    const fresh = new Map([...moments].filter(isNew));
    const reviewed = await reviewedExplanations(fresh, (tier, usis) => search.searchAfter(tier, usis));
    for (const [plies, explanation] of reviewed) explanations.set(plies, explanation);
    explained = moments;
    const verdicts = verdictsOf(game, series, (plies) => (moments.has(plies) ? explanations.get(plies) : undefined));
    const shown = shownMoves(verdicts).filter(({ label }) => label);
    if (!(await search.search('deep', positionsBehind(series, shown)))) return verdicts;
  }
}

/** Each round of searches waits for the whole of the last, so the report does not depend on which engine answers first. */
export async function analyseGame(
  { beforeHelp, ...game }: AssistedGame,
  searcher: Searcher,
  ticket: Ticket,
  onProgress?: OnProgress,
): Promise<Report> {
  const search = new GameSearch(game, searcher, ticket, onProgress);
  await search.search('quick');
  const quickSearches = [...search.evaluations];
  await search.findMates();
  const report = reportOf(await judge(game, search, searcher.engine), quickSearches, searcher.engine);
  return beforeHelp ? withEstimatesOf(await analyseGame(beforeHelp, searcher, ticket), report) : report;
}

/** Judges one legal move as a report would, with the deep search on both sides of it. `answer` is the line after it. */
export async function analyseMove(initialSfen: string, usi: string, searcher: Searcher, ticket: Ticket) {
  const players = { black: { name: null }, white: { name: null } };
  const game: Game = { initialSfen, moves: [{ usi }], ...players, winner: null, ending: null };
  const search = new GameSearch(game, searcher, ticket);
  await search.search('deep');
  await search.findMates();
  await search.extendLines([0, 1]);
  const { evaluations } = search;
  const report = buildReport(game, evaluations, evaluations, searcher.engine);
  return { report, move: itemAt(report.moves, 0), answer: itemAt(evaluations, 1).line };
}

/** The quick search of each position, from the first to the last. */
export async function quickSearchGame(game: Game, searcher: Searcher, ticket: Ticket): Promise<Evaluation[]> {
  const search = new GameSearch(game, searcher, ticket);
  await search.search('quick');
  return search.evaluations;
}
