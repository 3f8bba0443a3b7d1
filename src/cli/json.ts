// Scripts rely on these shapes, which docs/cli.md describes. A field may be added, but never changed or taken away.

import type { PooledSide } from '../analysis/pooled.ts';
import type { MoveReport, Report, SideReport } from '../analysis/report.ts';
import type { Game, Player } from '../kifu/game.ts';
import { finalSfen } from '../kifu/replay.ts';
import type { Language } from '../language.ts';
import type { Refusal } from '../refusal.ts';
import { floodgateJson } from './floodgate-json.ts';

const playerJson = ({ name, rank, rating }: Player) => ({ name, rank: rank ?? null, rating: rating ?? null });

export const gameJson = (game: Game) => ({
  initialSfen: game.initialSfen,
  finalSfen: finalSfen(game),
  moves: game.moves.map(({ usi }) => usi),
  black: playerJson(game.black),
  white: playerJson(game.white),
  winner: game.winner,
  ending: game.ending,
});

const hundredths = (value: number): number => Math.round(value * 100) / 100;

const moveJson = ({ ply, usi, best, label, loss }: MoveReport) => ({ ply, usi, best, label, loss: hundredths(loss) });

function sideJson({ name, meanLoss, positions, estimate, unrated, meanWinRateLoss, matchRate, counts }: SideReport) {
  const { inaccuracy, mistake, blunder } = counts;
  return {
    name,
    meanLoss,
    positions,
    estimate,
    unrated,
    meanWinRateLoss,
    matchRate,
    counts: { inaccuracy, mistake, blunder },
  };
}

export const reportJson = (input: string, report: Report, folder: string | null) => ({
  input,
  engine: report.engine,
  winner: report.game.winner,
  moves: report.moves.map(moveJson),
  winRates: report.winRates.map(hundredths),
  black: sideJson(report.black),
  white: sideJson(report.white),
  floodgate: floodgateJson(report.game),
  folder,
});

export const refusalJson = (input: string, { code, text }: Refusal, language: Language) => ({
  input,
  error: { code, message: text[language] },
});

export function pooledJson({ name, meanLoss, positions, estimate, unrated, games }: PooledSide) {
  return { name, meanLoss, positions, estimate, unrated, games };
}
