import type { PositionReport } from '../../analysis/position/analyse.ts';
import { localize, TEXT } from '../../locales/index.ts';
import type { View } from '../../shogi/notation.ts';
import { describePosition } from '../text/position.ts';
import { drawBoard } from './board.ts';

const BEST = localize((language) => TEXT.position.places[language][0] ?? '');

/** The position as a PNG, with an arrow for the best move. */
export function drawPosition(report: PositionReport, view: View): Promise<Buffer> {
  const { title, headline, best } = describePosition(report, view);
  return drawBoard({
    ...view,
    sfen: report.sfen,
    arrows: best ? [{ kind: 'better', name: BEST, ...best }] : [],
    caption: title,
    note: headline,
  });
}
