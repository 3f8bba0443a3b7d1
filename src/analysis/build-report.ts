import type { Game, Side } from '../kifu/game.ts';
import { positionsOf } from '../kifu/replay.ts';
import type { EngineTraits } from '../usi/search.ts';
import { type Evaluation, itemAt } from './evaluation.ts';
import { countedChanges } from './mean-loss.ts';
import { explain } from './reasons.ts';
import type { Label, MoveReport, Report, SideReport } from './report.ts';
import { seriesOf } from './series.ts';
import { type Clue, cluesOf } from './strength/clues.ts';
import { estimateFrom } from './strength/estimate.ts';
import { weighSide } from './strength/estimator.ts';

const mean = (values: readonly number[]) =>
  values.length > 0 ? values.reduce((sum, value) => sum + value, 0) / values.length : null;

function figuresOf(game: Game, skim: readonly Evaluation[], all: MoveReport[], side: Side) {
  const moves = all.filter((move) => move.side === side);
  const scores = skim.map(({ score }) => score);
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
 * `skim` has the quick search of each position, and `evaluations` the deepest. Strength is read from the first alone:
 * which positions got more depends on the moves, and a fitted model needs all its numbers made in one way.
 */
export function buildReport(
  game: Game,
  skim: readonly Evaluation[],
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
  let clues: Clue[] | undefined;
  const readClues = () => (clues ??= cluesOf(game, skim, engine.scale));
  function sideReport(side: Side): SideReport {
    const figures = figuresOf(game, skim, moves, side);
    const found = weighSide(game, side, engine, readClues);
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
