import type { PositionReport } from '../../analysis/position/analyse.ts';
import type { View } from '../../shogi/notation.ts';
import { describeBoard } from '../../views/images/board.ts';
import { PALETTE } from '../../views/images/canvas.ts';
import { drawPosition } from '../../views/images/position.ts';
import { describePosition } from '../../views/text/position.ts';
import { card, embedColour, together } from '../components.ts';
import { plainTextWithin } from '../plain-text.ts';
import type { Draft } from '../reply.ts';

/** Two mates and three other lines stay inside an embed's 4,096 characters. */
const MAX_LINE_LENGTH = 700;

/** The answer to a position. It is not stored, so it has no buttons. */
export async function positionMessage(report: PositionReport, view: View): Promise<Draft> {
  const { title, paragraphs } = describePosition(report, view);
  const description = paragraphs
    .map((lines) => lines.map((line) => plainTextWithin(line, MAX_LINE_LENGTH)).join('\n'))
    .join('\n\n');
  const embed = { title, description, color: embedColour(PALETTE.wood) };
  const altText = describeBoard(report.sfen, view.language, view.notation);
  return together([card(embed, 'position.png', await drawPosition(report, view), altText)]);
}
