import type { MoveReport, Reason, Report, SideReport } from '../../analysis/game/report.ts';
import { positionsOf } from '../../kifu/replay.ts';
import { writeKif } from '../../kifu/write-kif.ts';
import { type Language, type Localized, localize, TEXT } from '../../locales/index.ts';
import { SIDES } from '../../shogi/game.ts';
import { formatLine, formatMove, USUAL_NOTATION, type View } from '../../shogi/notation.ts';
import { describeEstimate } from './estimate.ts';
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

function describeCounts({ counts: { blunder, mistake, inaccuracy } }: SideReport, language: Language): string {
  return TEXT.report.counts(blunder, mistake, inaccuracy)[language];
}

function figureLine(
  figure: keyof typeof TEXT.report.figures,
  value: string,
  language: Language,
  note?: string,
): string {
  const name = TEXT.report.figures[figure];
  return TEXT.report.figure(name, value, note)[language];
}

/** The mean loss and the estimate, which may be pooled over several games. */
export function describeStrength(
  side: PaperFigures & Pick<SideReport, 'estimate' | 'unrated'>,
  language: Language,
): string[] {
  const { meanLoss, counted } = formatPaperFigures(side, language);
  return [figureLine('meanLoss', meanLoss, language, counted), ...describeEstimate(side, language)];
}

/** How well a side played, a line for each figure. It leaves out the player's name. */
export function describeSide(side: SideReport, language: Language): string[] {
  const { matchRate, winRateLoss } = formatFigures(side, language);
  return [
    describeCounts(side, language),
    figureLine('matchRate', matchRate, language),
    figureLine('winRateLoss', winRateLoss, language),
    ...describeStrength(side, language),
  ];
}

/** How many mistakes a report shows without being asked for more. */
export const MISTAKES_SHOWN = 3;

export interface MistakeWords {
  /** Move 45: B*5e, a blunder */
  title: string;
  /** What the engine's line proves, if anything, and then the win rate lost. */
  reason: string;
  /** Better: and the engine's line. */
  betterLine: string;
  /** How the opponent could have answered the move played. */
  refutation: string | null;
  /** The move played and the better move, alone. */
  played: string;
  better: string;
}

export function describeReason(reason: Reason): Localized {
  switch (reason.kind) {
    case 'missed-mate':
      return TEXT.mistake.missedMate(reason.plies);
    case 'allows-mate':
      return TEXT.mistake.allowsMate(reason.plies);
    case 'loses-piece': {
      const piece = TEXT.pieces[reason.piece];
      return TEXT.mistake.losesPiece(piece);
    }
    case 'missed-capture': {
      const piece = TEXT.pieces[reason.piece];
      return TEXT.mistake.missedCapture(piece);
    }
  }
}

function describeFall({ game, winRates }: Report, { ply, side }: MoveReport): Localized {
  const fall = winRates
    .slice(ply - 1, ply + 1)
    .map((black) => `${Math.round(side === 'black' ? black : 100 - black)}%`)
    .join(' → ');
  const name = localize((language) => sideName(game, side, language));
  return TEXT.mistake.fall(name, fall);
}

/** The positions before and after a move, and the move before it. */
export function surroundingsOf({ game }: Report, { ply }: MoveReport) {
  const [before, after] = positionsOf(game).slice(ply - 1, ply + 1);
  if (!before || !after) throw new RangeError(`The game has no move ${ply}`);
  return { before, after, previous: game.moves[ply - 2]?.usi };
}

/** What was wrong with a labelled move. */
export function describeMistake(
  report: Report,
  move: MoveReport,
  { language, notation }: Pick<View, 'language' | 'notation'>,
): MistakeWords {
  const { ply, usi, best, label, explanation } = move;
  if (!label) throw new RangeError(`Move ${ply} is not a mistake`);
  const { before, after, previous } = surroundingsOf(report, move);
  const { reason = null, betterLine = [best], refutation = [] } = explanation ?? {};

  const played = formatMove(before, usi, notation, previous);
  const line = formatLine(before, betterLine, notation, previous);
  const answer = formatLine(after, refutation, notation, usi);
  const name = TEXT.labels[label];
  return {
    title: TEXT.mistake.title(ply, played, name)[language],
    reason: `${reason ? describeReason(reason)[language] : ''}${describeFall(report, move)[language]}`,
    betterLine: TEXT.mistake.better(line)[language],
    refutation: answer ? TEXT.mistake.refutation(played, answer)[language] : null,
    played,
    better: formatMove(before, best, notation, previous),
  };
}

/** The game with each side's figures at its start, and a comment and the better line at every labelled move. */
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
  return writeKif(report.game, notes);
}
