// What the terminal commands print: as lines of text, and as JSON.
import { type Counts, judgeGame, PAWN_CP, rateOf, type Variant } from '../analysis/floodgate/rates.ts';
import { paperRatings } from '../analysis/floodgate/tally.ts';
import type { PooledSide } from '../analysis/game/mean-loss.ts';
import type { MoveReport, Report, SideReport } from '../analysis/game/report.ts';
import { finalSfen } from '../kifu/replay.ts';
import { type Language, TEXT } from '../locales/index.ts';
import type { Refusal } from '../shared/refusal.ts';
import { type Game, type Player, SIDES, type Side } from '../shogi/game.ts';
import { sideName, tidyName } from '../views/text/game.ts';
import { describeReason } from '../views/text/reasons.ts';
import { describeStrength } from '../views/text/report.ts';

const indent = (line: string) => `  ${line}`;

/** Such as "Black: Sample (3 dan, 1500)". */
export function playerLine(game: Game, side: Side, language: Language): string {
  const { name, rank, rating } = game[side];
  const strength = [rank, rating].filter((detail) => detail !== undefined).join(', ');
  const player = [tidyName(name), strength && `(${strength})`].filter(Boolean).join(' ');
  return [sideName(game, side, language), player].filter(Boolean).join(TEXT.punctuation.colon[language]);
}

export function pooledLines(side: PooledSide, language: Language): string[] {
  const heading = TEXT.terminal.pooledHeading(side.name, side.games);
  return [heading[language], ...describeStrength(side, language).map(indent)];
}

// Scripts rely on these shapes, which docs/cli.md describes. A field may be added, but never changed or taken away.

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

export const warningsJson = ({ warnings }: Game, language: Language) =>
  warnings && { warnings: warnings.map(({ code, text }) => ({ code, message: text[language] })) };

const hundredths = (value: number): number => Math.round(value * 100) / 100;

function reasonJson({ explanation }: MoveReport, language: Language) {
  const { reason, proof } = explanation ?? {};
  if (!reason || !proof) return null;
  const motif = 'motif' in reason && { motif: reason.motif };
  return { kind: reason.kind, text: describeReason(reason)[language], line: proof.line, ...motif };
}

function moveJson(move: MoveReport, language: Language) {
  const { ply, usi, best, label, loss } = move;
  return { ply, usi, best, label, loss: hundredths(loss), reason: reasonJson(move, language) };
}

const pick = <T>(object: T, ...keys: (keyof T)[]) => Object.fromEntries(keys.map((key) => [key, object[key]]));

const sideJson = (side: SideReport) => ({
  ...pick(side, 'name', 'meanLoss', 'positions', 'estimate', 'unrated', 'meanWinRateLoss', 'matchRate'),
  counts: pick(side.counts, 'inaccuracy', 'mistake', 'blunder'),
});

export const pooledJson = (side: PooledSide) =>
  pick(side, 'name', 'meanLoss', 'positions', 'estimate', 'unrated', 'games');

export function ratesJson(judge: string | null, counts: Counts) {
  const variantJson = (variant: Variant, unit: number) => ({
    moves: counts[variant].moves,
    bad: counts[variant].bad / unit,
    good: counts[variant].good / unit,
    badRate: rateOf(counts, variant, 'bad'),
    goodRate: rateOf(counts, variant, 'good'),
  });
  return {
    plain: variantJson('plain', 1),
    weighted: variantJson('weighted', PAWN_CP),
    paperRatings: paperRatings(judge, counts),
  };
}

/** One game's rates, or null without evaluations. A side is null if its opponent wrote none. */
export function floodgateJson(game: Game) {
  const judged = judgeGame(game);
  const [black, white] = SIDES.map((side) => {
    const own = judged.find((each) => each.side === side);
    return own ? { judge: own.judge, ...ratesJson(own.judge, own.counts) } : null;
  });
  return judged.length > 0 ? { black, white } : null;
}

export const reportJson = (input: string, report: Report, folder: string | null, language: Language) => ({
  input,
  engine: report.engine,
  winner: report.game.winner,
  moves: report.moves.map((move) => moveJson(move, language)),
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
