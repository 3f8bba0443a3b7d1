import { Color, Piece, PieceType, promotedPieceType } from 'tsshogi';
import { TEXT } from '../../locales/index.ts';
import type { Reader } from '../../shogi/notation.ts';
import {
  type Box,
  boxAround,
  type Context,
  drawText,
  fillBox,
  fillPath,
  PALETTE,
  type Point,
  strokeLine,
  traceCircle,
  tracePath,
} from './canvas.ts';
import { drawPage, drawTitle, INNER_WIDTH, MARGIN, TITLE_HEIGHT } from './page.ts';
import { drawPiece, MOVEMENTS, type PieceLook } from './pieces.ts';

const { KING, ROOK, DRAGON, GOLD, BISHOP, HORSE, SILVER, KNIGHT, LANCE, PAWN, PROM_PAWN } = PieceType;
const SHOWN = [KING, ROOK, DRAGON, GOLD, BISHOP, HORSE, SILVER, KNIGHT, LANCE, PAWN, PROM_PAWN];
const PROMOTE_TO_GOLD = [PAWN, LANCE, KNIGHT, SILVER];

const COLUMNS = 3;
/** A diagram is five squares across. */
const SQUARE = 43;
const SIZE = 5 * SQUARE;
const LABEL_HEIGHT = 46;
const ROW_HEIGHT = LABEL_HEIGHT + SIZE + 6;

function drawDiagram(context: Context, type: PieceType, box: Box, look: PieceLook): void {
  const at = (x: number, y: number): Point => ({ x: box.x + (x + 2.5) * SQUARE, y: box.y + (y + 2.5) * SQUARE });
  for (const line of [-1.5, -0.5, 0.5, 1.5]) {
    strokeLine(context, [at(line, -2.5), at(line, 2.5)], PALETTE.woodGrain, 1);
    strokeLine(context, [at(-2.5, line), at(2.5, line)], PALETTE.woodGrain, 1);
  }
  const { steps = [], slides = [], jumps = [] } = MOVEMENTS[type];
  for (const [x, y] of [...steps, ...jumps]) {
    traceCircle(context, at(x, y), 10);
    fillPath(context, PALETTE.blue);
  }
  for (const [x, y] of slides) {
    const [neck, wing] = [2.35 - 0.5 / Math.hypot(x, y), 0.3 / Math.hypot(x, y)];
    strokeLine(context, [at(0, 0), at(x * (neck + 0.05), y * (neck + 0.05))], PALETTE.blue, 7);
    const corner = (side: number) => at(x * neck + side * y * wing, y * neck - side * x * wing);
    tracePath(context, [corner(1), at(x * 2.35, y * 2.35), corner(-1)]);
    fillPath(context, PALETTE.blue);
  }
  drawPiece(context, new Piece(Color.BLACK, type), at(0, 0), look, 0.72);
}

/** Each small piece beside its promoted face. */
function drawPromotions(context: Context, box: Box, look: PieceLook): void {
  for (const [index, type] of PROMOTE_TO_GOLD.entries()) {
    const [x, y] = [box.x + SIZE / 2, box.y + ((index + 0.5) * SIZE) / PROMOTE_TO_GOLD.length];
    drawPiece(context, new Piece(Color.BLACK, type), { x: x - 54, y }, look, 0.72);
    drawText(context, '→', { x, y }, { size: 28, bold: true, align: 'center' });
    drawPiece(context, new Piece(Color.BLACK, promotedPieceType(type)), { x: x + 54, y }, look, 0.72);
  }
}

/** How each piece moves, in the reader's own pieces, as a PNG. */
export function drawRules({ language, pieces }: Reader): Promise<Buffer> {
  const look: PieceLook = { language, pieces, viewpoint: 'black' };
  const top = TITLE_HEIGHT - 8;
  return drawPage(top + Math.ceil((SHOWN.length + 1) / COLUMNS) * ROW_HEIGHT, [], (context) => {
    function panel(index: number, label: string): Box {
      const x = MARGIN + SIZE / 2 + ((index % COLUMNS) * (INNER_WIDTH - SIZE)) / (COLUMNS - 1);
      const y = top + Math.floor(index / COLUMNS) * ROW_HEIGHT + LABEL_HEIGHT;
      const box = boxAround({ x, y: y + SIZE / 2 }, SIZE, SIZE);
      drawText(context, label, { x, y: y - 20 }, { size: 26, bold: true, align: 'center', maxWidth: SIZE + 16 });
      fillBox(context, box, PALETTE.wood, 6);
      return box;
    }
    drawTitle(context, TEXT.rules.pictureTitle[language], TEXT.rules.key[language]);
    for (const [index, type] of SHOWN.entries())
      drawDiagram(context, type, panel(index, TEXT.pieces[type][language]), look);
    drawPromotions(context, panel(SHOWN.length, TEXT.rules.asGold[language]), look);
  });
}
