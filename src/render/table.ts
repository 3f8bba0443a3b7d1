import { type Context, drawText, fillBox, type Point } from './canvas.ts';
import { PALETTE } from './palette.ts';

export interface Column {
  width: number;
  align: 'left' | 'center' | 'right';
}

export interface Cell {
  text: string;
  /** Small print under the text. */
  note?: string;
  bold?: boolean;
  colour?: string;
  /** Draws a mark before the text. */
  mark?: (context: Context, centre: Point) => void;
}

const MARK_WIDTH = 34;
const PADDING = 6;

const rowHeight = (row: readonly Cell[]): number => (row.some(({ note }) => note) ? 68 : 44);

export const tableHeight = (rows: readonly Cell[][]): number => rows.reduce((sum, row) => sum + rowHeight(row), 0);

function drawCell(context: Context, cell: Cell, { width, align }: Column, { x: left, y }: Point): void {
  const { text, note, bold, colour, mark } = cell;
  const indent = mark ? MARK_WIDTH : 0;
  const x = left + { left: PADDING + indent, center: (width + indent) / 2, right: width - PADDING }[align];
  const maxWidth = width - 2 * PADDING - indent;
  const style = { size: bold ? 28 : 24, bold, colour, align, maxWidth };
  const drawn = drawText(context, text, { x, y: note ? y - 12 : y }, style);
  mark?.(context, { x: x - drawn * { left: 0, center: 0.5, right: 1 }[align] - 22, y });
  if (note) drawText(context, note, { x, y: y + 18 }, { size: 20, colour: PALETTE.muted, align, maxWidth });
}

/** Rows with a rule under each, from a top left corner down. */
export function drawTable(context: Context, corner: Point, columns: readonly Column[], rows: readonly Cell[][]): void {
  const width = columns.reduce((sum, column) => sum + column.width, 0);
  let y = corner.y;
  for (const row of rows) {
    fillBox(context, { x: corner.x, y: y + rowHeight(row), width, height: 4 / 3 }, PALETTE.rule);
    let x = corner.x;
    columns.forEach((column, index) => {
      const cell = row[index];
      if (cell) drawCell(context, cell, column, { x, y: y + rowHeight(row) / 2 });
      x += column.width;
    });
    y += rowHeight(row);
  }
}
