import type { MoveReport, Reason, Report } from '../analysis/report.ts';
import { formatLine, formatMove } from '../kifu/notation.ts';
import { positionsOf } from '../kifu/replay.ts';
import type { Localized } from '../language.ts';
import { localize, TEXT } from '../language.ts';
import { sideName } from './names.ts';
import type { View } from './view.ts';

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
