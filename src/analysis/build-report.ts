import type { Game, Side } from '../kifu/game.ts';
import { positionsOf } from '../kifu/replay.ts';
import type { EngineTraits } from '../usi/search.ts';
import { type Evaluation, itemAt } from './evaluation.ts';
import { countedChanges, paperRating } from './mean-loss.ts';
import { explain } from './reasons.ts';
import type { Label, MoveReport, Report, SideReport } from './report.ts';
import { seriesOf } from './series.ts';

const mean = (values: readonly number[]) =>
  values.length > 0 ? values.reduce((sum, value) => sum + value, 0) / values.length : null;

function sideReport(game: Game, evaluations: readonly Evaluation[], all: MoveReport[], side: Side): SideReport {
  const moves = all.filter((move) => move.side === side);
  const scores = evaluations.map(({ score }) => score);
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
    paperRating: meanLoss === null ? null : paperRating(meanLoss),
    estimate: null,
  };
}

/** `evaluations` has one for each position of the game, from the first to the last. */
export function buildReport(game: Game, evaluations: readonly Evaluation[], engine: EngineTraits): Report {
  const positions = positionsOf(game);
  const series = seriesOf(game, evaluations, engine.scale);
  const moment = (plies: number) => ({ position: itemAt(positions, plies), evaluation: itemAt(series.corrected, plies) });
  const moves = series.moves.map((move) =>
    move.label ? { ...move, explanation: explain(move.usi, moment(move.ply - 1), moment(move.ply)) } : move,
  );
  return {
    game,
    engine: engine.name,
    winRates: series.winRates,
    moves,
    black: sideReport(game, evaluations, moves, 'black'),
    white: sideReport(game, evaluations, moves, 'white'),
  };
}
