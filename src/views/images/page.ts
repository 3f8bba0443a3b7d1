import {
  type Box,
  type Context,
  drawText,
  fillBox,
  PALETTE,
  type Point,
  strokeLine,
  tracePath,
  WIDTH,
} from './canvas.ts';

/** A box on the picture, and the values at its edges. */
export interface Plot {
  box: Box;
  x: readonly [left: number, right: number];
  y: readonly [bottom: number, top: number];
}

export interface Tick {
  value: number;
  label: string;
}

export function plotPoint({ box, x: [left, right], y: [bottom, top] }: Plot, x: number, y: number): Point {
  return {
    x: box.x + (box.width * (x - left)) / (right - left || 1),
    y: box.y + (box.height * (top - y)) / (top - bottom || 1),
  };
}

/** At most `limit` whole, round values from `low` to `high`. */
export function roundTicks(low: number, high: number, limit: number): Tick[] {
  const least = Math.max(1, (high - low) / (limit - 1));
  const power = 10 ** Math.floor(Math.log10(least));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= least) ?? 10);
  const ticks: Tick[] = [];
  for (let value = Math.ceil(low / step) * step; value <= high; value += step) ticks.push({ value, label: `${value}` });
  return ticks;
}

/** Grid lines, labelled under the plot and to its left. */
export function drawAxes(context: Context, plot: Plot, ticks: { x: Tick[]; y: Tick[] }): void {
  const { box } = plot;
  const style = { size: 20, colour: PALETTE.muted };
  const rule = (from: Point, to: Point) => strokeLine(context, [from, to], `${PALETTE.muted}2e`, 1.5);
  for (const { value, label } of ticks.x) {
    const foot = plotPoint(plot, value, plot.y[0]);
    rule(foot, { ...foot, y: box.y });
    drawText(context, label, { ...foot, y: foot.y + 24 }, { ...style, align: 'center' });
  }
  for (const { value, label } of ticks.y) {
    const start = plotPoint(plot, plot.x[0], value);
    rule(start, { ...start, x: box.x + box.width });
    drawText(context, label, { ...start, x: start.x - 8 }, { ...style, align: 'right' });
  }
}

/** Fills between a line and a level, in one colour above the level and another below. */
export function fillAround(
  context: Context,
  plot: Plot,
  line: Point[],
  level: number,
  colours: [string, string],
): void {
  const { box } = plot;
  const left = plotPoint(plot, plot.x[0], level);
  const right = plotPoint(plot, plot.x[1], level);
  colours.forEach((colour, half) => {
    context.save();
    context.beginPath();
    context.rect(box.x, half === 0 ? left.y - box.height : left.y, box.width, box.height);
    context.clip();
    tracePath(context, [left, ...line, right]);
    context.fillStyle = colour;
    context.fill();
    context.restore();
  });
}

// The parts that pictures with figures share: a title, headings and small print.

export const MARGIN = 20;
export const INNER_WIDTH = WIDTH - 2 * MARGIN;
export const TITLE_HEIGHT = 116;
const FOOTNOTE_LINE = 30;

export function drawTitle(context: Context, title: string, subtitle: string): void {
  drawText(context, title, { x: MARGIN, y: 42 }, { size: 38, bold: true, maxWidth: INNER_WIDTH });
  drawText(context, subtitle, { x: MARGIN, y: 86 }, { size: 23, colour: PALETTE.muted, maxWidth: INNER_WIDTH });
}

/** With a remark at the right. */
export function drawHeading(context: Context, heading: string, y: number, remark = ''): void {
  const taken = drawText(
    context,
    remark,
    { x: WIDTH - MARGIN, y },
    { size: 20, colour: PALETTE.muted, align: 'right' },
  );
  drawText(context, heading, { x: MARGIN, y }, { size: 26, bold: true, maxWidth: INNER_WIDTH - taken - 12 });
}

/** To the foot of the picture. */
export const footnotesHeight = (lines: readonly string[]): number => lines.length * FOOTNOTE_LINE + MARGIN;

export function drawFootnotes(context: Context, lines: readonly string[], top: number): void {
  const style = { size: 20, colour: PALETTE.muted, align: 'center', maxWidth: INNER_WIDTH } as const;
  for (const [index, line] of lines.entries()) {
    drawText(context, line, { x: WIDTH / 2, y: top + (index + 0.7) * FOOTNOTE_LINE }, style);
  }
}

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
