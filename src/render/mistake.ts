import type { MoveReport, Report } from '../analysis/report.ts';
import { describeMistake, surroundingsOf } from '../report/mistake.ts';
import { playerName } from '../report/names.ts';
import type { View } from '../report/view.ts';
import { drawBoard } from './board.ts';

/** The position before a labelled move as a PNG, with arrows for that move and the better one. It stands alone. */
export async function drawMistake(report: Report, move: MoveReport, view: View): Promise<Buffer> {
  const { before, previous } = surroundingsOf(report, move);
  const { title, reason, played, better } = describeMistake(report, move, view);
  return drawBoard({
    ...view,
    sfen: before.sfen,
    lastMove: previous,
    arrows: [
      { kind: 'played', usi: move.usi, label: played },
      { kind: 'better', usi: move.best, label: better },
    ],
    names: {
      black: playerName(report.game, 'black', view.language),
      white: playerName(report.game, 'white', view.language),
    },
    caption: title,
    note: reason,
  });
}
