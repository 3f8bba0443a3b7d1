// What the pictures with figures share: charts, titles, footnotes, and the page that compares a game's two sides.

import type { Language } from '../../locales/index.ts';
import { itemAt } from '../../shared/arrays.ts';
import { type Game, SIDES } from '../../shogi/game.ts';
import { describeResult, sideName } from '../text/game.ts';
import {
  type Box,
  type Context,
  drawPicture,
  drawText,
  fillBox,
  PALETTE,
  type Point,
  strokeLine,
  WIDTH,
} from './canvas.ts';
import { drawSideMark } from './pieces.ts';

/** A box on the picture, and the values at its edges. */
export interface Plot {
  box: Box;
  x: readonly [left: number, right: number];
  y: readonly [bottom: number, top: number];
}

interface Tick {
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

export const MARGIN = 20;
export const INNER_WIDTH = WIDTH - 2 * MARGIN;
export const CENTRED = { align: 'center', maxWidth: INNER_WIDTH } as const;
export const TITLE_HEIGHT = 116;
const FOOTNOTE_LINE = 30;

export function drawTitle(context: Context, title: string, subtitle: string): void {
  drawText(context, title, { x: MARGIN, y: 42 }, { size: 38, bold: true, maxWidth: INNER_WIDTH });
  drawText(context, subtitle, { x: MARGIN, y: 86 }, { size: 23, colour: PALETTE.muted, maxWidth: INNER_WIDTH });
}

/** With a remark at the right. */
export function drawHeading(context: Context, heading: string, y: number, remark = ''): void {
  const style = { size: 20, colour: PALETTE.muted, align: 'right' } as const;
  const taken = drawText(context, remark, { x: WIDTH - MARGIN, y }, style);
  drawText(context, heading, { x: MARGIN, y }, { size: 26, bold: true, maxWidth: INNER_WIDTH - taken - 12 });
}

type Draw = (context: Context) => void;

/** A PNG with `height` for `draw`, and then the footnotes. */
export function drawPage(height: number, footnotes: readonly string[], draw: Draw): Promise<Buffer> {
  return drawPicture(height + footnotes.length * FOOTNOTE_LINE + MARGIN, (context) => {
    draw(context);
    const style = { size: 20, colour: PALETTE.muted, ...CENTRED };
    for (const [index, line] of footnotes.entries()) {
      drawText(context, line, { x: WIDTH / 2, y: height + (index + 0.7) * FOOTNOTE_LINE }, style);
    }
  });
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
/** The figure's name, then Black's value and White's. */
const COLUMNS = [
  { left: MARGIN, width: 280, align: 'left' },
  { left: MARGIN + 280, width: 200, align: 'center' },
  { left: MARGIN + 480, width: 200, align: 'center' },
] as const;

const rowHeight = (row: readonly Cell[]): number => (row.some(({ note }) => note) ? 68 : 44);

function drawCell(context: Context, cell: Cell, { left, width, align }: (typeof COLUMNS)[number], y: number): void {
  const { text, note, bold, colour, mark } = cell;
  const indent = mark ? MARK_WIDTH : 0;
  const x = left + (align === 'left' ? PADDING + indent : (width + indent) / 2);
  // Centred cells stand side by side, and need a gap between them.
  const maxWidth = width - (align === 'center' ? 6 : 2) * PADDING - indent;
  const style = { size: bold ? 28 : 24, bold, colour, align, maxWidth };
  const drawn = drawText(context, text, { x, y: note ? y - 12 : y }, style);
  mark?.(context, { x: x - (align === 'left' ? 0 : drawn / 2) - 22, y });
  if (note) drawText(context, note, { x, y: y + 18 }, { size: 20, colour: PALETTE.muted, align, maxWidth });
}

interface GamePage {
  game: Game;
  language: Language;
  tableTop: number;
  rows: Cell[][];
  footnotes: readonly string[];
}

/** A PNG with the game's result and a table of the two sides. `draw` adds the players and a graph above the table. */
export function drawGamePage({ game, language, tableTop, rows, footnotes }: GamePage, draw: Draw): Promise<Buffer> {
  const headings: Cell[] = SIDES.map((side) => ({
    text: sideName(game, side, language),
    mark: (context, centre) => drawSideMark(context, side, centre, 20),
  }));
  const table = [[{ text: '' }, ...headings], ...rows];
  const bottom = table.reduce((y, row) => y + rowHeight(row), tableTop);
  return drawPage(bottom + 4, footnotes, (context) => {
    drawText(context, describeResult(game, language), { x: WIDTH / 2, y: 142 }, { ...CENTRED, size: 26, bold: true });
    draw(context);
    let y = tableTop;
    for (const row of table) {
      fillBox(context, { x: MARGIN, y: y + rowHeight(row), width: INNER_WIDTH, height: 4 / 3 }, PALETTE.rule);
      for (const [index, cell] of row.entries())
        drawCell(context, cell, itemAt(COLUMNS, index), y + rowHeight(row) / 2);
      y += rowHeight(row);
    }
  });
}
