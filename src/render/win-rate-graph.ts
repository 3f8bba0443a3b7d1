import { type Label, type Report, worstMoves } from '../analysis/report.ts';
import { SIDES } from '../kifu/game.ts';
import type { Language } from '../language.ts';
import { TEXT } from '../language.ts';
import { sideName } from '../report/names.ts';
import {
  type Box,
  type Context,
  drawText,
  fillBox,
  type Point,
  paintShape,
  strokeLine,
  textWidth,
  traceCircle,
  tracePath,
} from './canvas.ts';
import { drawAxes, fillAround, type Plot, plotPoint, roundTicks } from './chart.ts';
import { LABEL_COLOURS, PALETTE } from './palette.ts';

const NUMBERED_MOVES = 3;
const TAG_HEIGHT = 28;
const TAG = { size: 21, bold: true, align: 'center', colour: PALETTE.card } as const;

/** Each label has a shape of its own: a dot, a diamond, and a disc with a cross. */
export function drawLabelMark(context: Context, label: Label, { x, y }: Point): void {
  const around = (offsets: [number, number][]) => offsets.map(([dx, dy]) => ({ x: x + dx, y: y + dy }));
  if (label === 'mistake') {
    // biome-ignore format: four corners
    tracePath(context, around([[0, -11], [11, 0], [0, 11], [-11, 0]]));
  } else {
    traceCircle(context, { x, y }, label === 'blunder' ? 12 : 6);
  }
  paintShape(context, LABEL_COLOURS[label], label === 'inaccuracy' ? PALETTE.ink : PALETTE.card, 3.5);
  if (label !== 'blunder') return;
  // biome-ignore format: two strokes
  for (const slope of [5, -5]) strokeLine(context, around([[-5, -slope], [5, slope]]), PALETTE.card, 3);
}

function sharedArea(a: Box, b: Box): number {
  const across = Math.min(a.x + a.width, b.x + b.width) - Math.max(a.x, b.x);
  const down = Math.min(a.y + a.height, b.y + b.height) - Math.max(a.y, b.y);
  return Math.max(0, across) * Math.max(0, down);
}

const boxAbout = ({ x, y }: Point, width: number, height: number): Box => ({
  x: x - width / 2,
  y: y - height / 2,
  width,
  height,
});

/** The place beside a mark that hides least and stays in the plot, trying `outward` (up is −1) first. */
function placeTag(mark: Point, width: number, outward: number, plot: Box, taken: readonly Box[]): Box {
  const aside = width / 2 + 16;
  const places = [outward * 34, 0, -outward * 34]
    .flatMap((dy) => (dy === 0 ? [aside, -aside] : [0, aside - 12, 12 - aside]).map((dx) => ({ dx, dy })))
    .map(({ dx, dy }) => boxAbout({ x: mark.x + dx, y: mark.y + dy }, width, TAG_HEIGHT));
  // A tag may hang a little over the edge, to stay level with a mark at 0% or 100%.
  const room = { ...plot, y: plot.y - 10, height: plot.height + 20 };
  const cost = (place: Box) =>
    Math.round(taken.reduce((sum, box) => sum + sharedArea(place, box), width * TAG_HEIGHT - sharedArea(place, room)));
  return places.reduce((best, place) => (cost(place) < cost(best) ? place : best));
}

/** Black's win rate through the game. Every labelled move is marked, and the worst are numbered. */
export function drawWinRateGraph(context: Context, report: Report, box: Box, language: Language): void {
  const plies = report.winRates.length - 1;
  const plot: Plot = { box, x: [0, plies], y: [0, 100] };
  const pointAt = (ply: number) => plotPoint(plot, ply, report.winRates[ply] ?? 50);
  const line = report.winRates.map((_, ply) => pointAt(ply));

  fillBox(context, box, PALETTE.plot);
  drawAxes(context, plot, {
    x: roundTicks(0, plies, 8),
    y: [0, 25, 50, 75, 100].map((value) => ({ value, label: value % 50 === 0 ? `${value}%` : '' })),
  });
  fillAround(context, plot, line, 50, [PALETTE.blackArea, PALETTE.card]);
  strokeLine(context, [plotPoint(plot, 0, 50), plotPoint(plot, plies, 50)], PALETTE.muted, 1.5);
  strokeLine(context, line, PALETTE.ink, plies > 300 ? 1.5 : 3);

  const taken = SIDES.map((side) => {
    const name = sideName(report.game, side, language);
    const text = TEXT.report.ahead(name)[language];
    const style = { size: 20, bold: true, colour: PALETTE.muted };
    const y = side === 'black' ? box.y + 20 : box.y + box.height - 20;
    // The backing shows only where a game starts lopsided, and the filled area runs under the words.
    const backing = { x: box.x + 4, y: y - 15, width: textWidth(context, text, style) + 12, height: 30 };
    fillBox(context, backing, `${PALETTE.plot}d9`, 6);
    drawText(context, text, { x: box.x + 10, y }, style);
    return backing;
  });

  const marked = worstMoves(report).flatMap(({ label, ply, side }) => (label ? [{ label, ply, side }] : []));
  for (const { label, ply } of marked.toReversed()) {
    if (label === 'blunder') strokeLine(context, [pointAt(ply - 1), pointAt(ply)], LABEL_COLOURS[label], 4.5);
  }
  for (const { label, ply } of marked.toReversed()) {
    drawLabelMark(context, label, pointAt(ply));
    taken.push(boxAbout(pointAt(ply), 22, 22));
  }
  taken.push(...line.map((point) => boxAbout(point, 8, 8)));
  for (const { ply, side } of marked.slice(0, NUMBERED_MOVES)) {
    const width = textWidth(context, `${ply}`, TAG) + 16;
    const tag = placeTag(pointAt(ply), width, side === 'black' ? 1 : -1, box, taken);
    context.beginPath();
    context.roundRect(tag.x, tag.y, tag.width, tag.height, 7);
    // The tag takes the colour of the side that made the move.
    const [fill, ink] = side === 'black' ? [PALETTE.ink, PALETTE.card] : [PALETTE.card, PALETTE.ink];
    paintShape(context, fill, ink, 3);
    drawText(context, `${ply}`, { x: tag.x + width / 2, y: tag.y + tag.height / 2 }, { ...TAG, colour: ink });
    taken.push(tag);
  }
}
