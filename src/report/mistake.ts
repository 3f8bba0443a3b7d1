import type { MoveReport, Reason, Report } from '../analysis/report.ts';
import { formatLine, formatMove } from '../kifu/notation.ts';
import { positionsOf } from '../kifu/replay.ts';
import type { Localized } from '../language.ts';
import { LABEL_NAMES, PIECE_NAMES, sideName } from './names.ts';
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
      return { en: `Misses mate in ${reason.plies}. `, ja: `${reason.plies}手詰めを逃しました。` };
    case 'allows-mate':
      return { en: `Allows mate in ${reason.plies}. `, ja: `自玉に${reason.plies}手詰めが生じます。` };
    case 'loses-piece': {
      const { en, ja } = PIECE_NAMES[reason.piece];
      return { en: `Loses the ${en}. `, ja: `${ja}を取られて駒損します。` };
    }
    case 'missed-capture': {
      const { en, ja } = PIECE_NAMES[reason.piece];
      return { en: `Misses winning the ${en}. `, ja: `${ja}を取る好機を逃しました。` };
    }
  }
}

function describeFall({ game, winRates }: Report, { ply, side }: MoveReport): Localized {
  const fall = winRates
    .slice(ply - 1, ply + 1)
    .map((black) => `${Math.round(side === 'black' ? black : 100 - black)}%`)
    .join(' → ');
  return { en: `${sideName(game, side, 'en')}'s win rate: ${fall}`, ja: `${sideName(game, side, 'ja')}の勝率 ${fall}` };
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
  return {
    title: {
      en: `Move ${ply}: ${played}, ${label === 'inaccuracy' ? 'an' : 'a'} ${label}`,
      ja: `${ply}手目 ${played}は${LABEL_NAMES[label].ja}`,
    }[language],
    reason: `${reason ? describeReason(reason)[language] : ''}${describeFall(report, move)[language]}`,
    betterLine: { en: `Better: ${line}`, ja: `最善手順：${line}` }[language],
    refutation: answer ? { en: `After ${played}: ${answer}`, ja: `${played}には：${answer}` }[language] : null,
    played,
    better: formatMove(before, best, notation, previous),
  };
}
