import { type Box, type Context, drawText, type Point, strokeLine, tracePath } from './canvas.ts';
import { PALETTE } from './palette.ts';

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
