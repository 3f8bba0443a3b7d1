import type { MoveReport, Reason, Report, SideReport } from '../../analysis/game/report.ts';
import { positionsOf } from '../../kifu/replay.ts';
import { writeKif } from '../../kifu/write-kif.ts';
import { type Language, type Localized, TEXT } from '../../locales/index.ts';
import { SIDES } from '../../shogi/game.ts';
import { formatLine, formatMove, type Reader, USUAL_NOTATION } from '../../shogi/notation.ts';
import { DECLARATION } from '../../shogi/rules.ts';
import { describeEstimate, type Rated } from './estimate.ts';
import { describeEngine, sideName } from './game.ts';

export const NO_FIGURE = '—';

type PaperFigures = Pick<SideReport, 'meanLoss' | 'positions'>;

function signed(value: number): string {
  const rounded = Math.round(value);
  return rounded < 0 ? `−${-rounded}` : `${rounded > 0 ? '+' : ''}${Math.abs(rounded)}`;
}

function formatPaperFigures({ meanLoss, positions }: PaperFigures, language: Language) {
  return {
    meanLoss: meanLoss === null ? NO_FIGURE : signed(meanLoss),
    counted: TEXT.report.countedMoves(positions)[language],
  };
}

/** A side's figures as they are printed, so that words and pictures round them alike. */
export function formatFigures(side: SideReport, language: Language) {
  const { meanWinRateLoss, matchRate } = side;
  return {
    ...formatPaperFigures(side, language),
    winRateLoss: meanWinRateLoss === null ? NO_FIGURE : `${meanWinRateLoss.toFixed(1)}%`,
    matchRate: matchRate === null ? NO_FIGURE : `${Math.round(matchRate * 100)}%`,
  };
}

const figureLine = (figure: keyof typeof TEXT.report.figures, value: string, language: Language, note?: string) =>
  TEXT.report.figure(TEXT.report.figures[figure], value, note)[language];

/** The mean loss and the estimate, which may be pooled over several games. */
export function describeStrength(side: PaperFigures & Rated, language: Language): string[] {
  const { meanLoss, counted } = formatPaperFigures(side, language);
  return [figureLine('meanLoss', meanLoss, language, counted), ...describeEstimate(side, language)];
}

/** How well a side played, a line for each figure. It leaves out the player's name. */
export function describeSide(side: SideReport, language: Language): string[] {
  const { matchRate, winRateLoss } = formatFigures(side, language);
  return [
    TEXT.report.counts(side.counts.blunder, side.counts.mistake, side.counts.inaccuracy)[language],
    figureLine('matchRate', matchRate, language),
    figureLine('winRateLoss', winRateLoss, language),
    ...describeStrength(side, language),
  ];
}

/** How many mistakes a report shows without being asked for more. */
export const MISTAKES_SHOWN = 3;

export function describeReason(reason: Reason): Localized {
  switch (reason.kind) {
    case 'missed-mate':
      return TEXT.mistake[reason.mayBeShorter ? 'missedMateWithin' : 'missedMate'](reason.plies);
    case 'allows-mate':
      return TEXT.mistake[reason.mayBeShorter ? 'allowsMateWithin' : 'allowsMate'](reason.plies);
    case 'loses-piece':
      return TEXT.mistake.losesPiece(TEXT.pieces[reason.piece]);
    case 'missed-capture':
      return TEXT.mistake.missedCapture(TEXT.pieces[reason.piece]);
  }
}

function describeFall({ game, winRates }: Report, { ply, side }: MoveReport, language: Language): string {
  const fall = winRates
    .slice(ply - 1, ply + 1)
    .map((black) => `${Math.round(side === 'black' ? black : 100 - black)}%`)
    .join(' → ');
  return TEXT.mistake.fall(sideName(game, side, language), fall)[language];
}

/** The positions before and after a move, and the move before it. */
export function surroundingsOf({ game }: Report, { ply }: MoveReport) {
  const [before, after] = positionsOf(game).slice(ply - 1, ply + 1);
  if (!before || !after) throw new RangeError(`The game has no move ${ply}`);
  return { before, after, previous: game.moves[ply - 2]?.usi };
}

/** What was wrong with a labelled move. `played` and `better` are the two moves alone, for a board's arrows. */
export function describeMistake(report: Report, move: MoveReport, { language, notation }: Omit<Reader, 'pieces'>) {
  const { ply, usi, best, label, explanation } = move;
  if (!label) throw new RangeError(`Move ${ply} is not a mistake`);
  const { before, after, previous } = surroundingsOf(report, move);
  const { reason = null, betterLine = [best], refutation = [] } = explanation ?? {};

  const played = formatMove(before, usi, notation, previous);
  const declaration = best === DECLARATION ? TEXT.mistake.declaration[language] : undefined;
  const line = declaration ?? formatLine(before, betterLine, notation, previous);
  const answer = formatLine(after, refutation, notation, usi);
  return {
    title: TEXT.mistake.title(ply, played, TEXT.labels[label])[language],
    reason: `${reason ? describeReason(reason)[language] : ''}${describeFall(report, move, language)}`,
    betterLine: TEXT.mistake.better(line)[language],
    refutation: answer ? TEXT.mistake.refutation(played, answer)[language] : null,
    played,
    better: declaration ?? formatMove(before, best, notation, previous),
  };
}

/** ShogiHome's usual scale from a score to a win rate. With it, its graph is the report's whatever the engine. */
const SHOGIHOME_SCALE = 600;

/** The comment that ShogiHome graphs: a score for Black. A certain win has no score, so it is taken as 99.99%. */
function scoreComment(blackWinRate: number): string {
  const rate = Math.max(0.01, Math.min(99.99, blackWinRate));
  return `#評価値=${Math.round(SHOGIHOME_SCALE * Math.log(rate / (100 - rate)))}`;
}

/** The game with each side's figures at its start, a score at every move, and a comment and a better line at each mistake. */
export function annotatedKif(report: Report, language: Language, notation = USUAL_NOTATION[language]): Buffer {
  const summary = SIDES.flatMap((side) => [
    `[${sideName(report.game, side, language)}]`,
    ...describeSide(report[side], language),
  ]);
  const notes = new Map<number, { comment: string; variation?: string[] }>();
  notes.set(0, { comment: [describeEngine(report, language), ...summary].join('\n') });

  for (const move of report.moves.filter(({ label }) => label !== null)) {
    const words = describeMistake(report, move, { language, notation });
    const comment = [words.title, words.reason, words.refutation, words.betterLine].filter(Boolean).join('\n');
    notes.set(move.ply, { comment, variation: move.explanation?.betterLine });
  }
  for (const [ply, winRate] of report.winRates.entries()) {
    const note = notes.get(ply);
    notes.set(ply, { ...note, comment: [note?.comment, scoreComment(winRate)].filter(Boolean).join('\n') });
  }
  return writeKif(report.game, notes);
}
