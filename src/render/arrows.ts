import { type Context, type Point, paintShape, tracePath } from './canvas.ts';
import { PALETTE } from './palette.ts';

export type ArrowKind = 'played' | 'better';

export const ARROW_COLOURS: Record<ArrowKind, string> = { played: PALETTE.red, better: PALETTE.blue };

export interface Span {
  from: Point;
  to: Point;
}

/** Half widths. A drop's arrow is long, so it is thin. */
const SHAFTS = { move: 5.5, drop: 3.5 };
const HEAD = { length: 24, halfWidth: 16 };
const LANE = 16;

const lengthOf = ({ from, to }: Span): number => Math.hypot(to.x - from.x, to.y - from.y);

/** The point `along` a span from its start, and `across` to its right. */
function pointOn(span: Span, along: number, across = 0): Point {
  const dx = (span.to.x - span.from.x) / lengthOf(span);
  const dy = (span.to.y - span.from.y) / lengthOf(span);
  return { x: span.from.x + dx * along - dy * across, y: span.from.y + dy * along + dx * across };
}

/** The inverse of `pointOn`. */
function measureOn(span: Span, { x, y }: Point): { along: number; across: number } {
  const { from, to } = span;
  return {
    along: ((x - from.x) * (to.x - from.x) + (y - from.y) * (to.y - from.y)) / lengthOf(span),
    across: ((y - from.y) * (to.x - from.x) - (x - from.x) * (to.y - from.y)) / lengthOf(span),
  };
}

/** Whether the shorter span runs along the longer, so that one arrow would hide the other. */
function overlap(a: Span, b: Span): boolean {
  const [long, short] = lengthOf(a) >= lengthOf(b) ? [a, b] : [b, a];
  const middle = measureOn(long, pointOn(short, lengthOf(short) / 2));
  const ends = [short.from, short.to].map((end) => measureOn(long, end));
  return middle.along > 0 && middle.along < lengthOf(long) && ends.every(({ across }) => Math.abs(across) < 2 * LANE);
}

/** Moves spans that run along each other apart, into lanes side by side. */
export function intoLanes<T extends Span>(spans: readonly T[]): T[] {
  return spans.map((span, index) => {
    const otherIndex = spans.findIndex((other, at) => at !== index && overlap(span, other));
    const other = spans[otherIndex];
    if (!other) return span;
    // Both measure on the earlier span, so that they part whichever way each points.
    const [first, second] = index < otherIndex ? [span, other] : [other, span];
    const secondSide = measureOn(first, pointOn(second, lengthOf(second) / 2)).across < -1 ? -1 : 1;
    const shifted = pointOn(first, 0, LANE * (index < otherIndex ? -secondSide : secondSide));
    const shift = ({ x, y }: Point) => ({ x: x + shifted.x - first.from.x, y: y + shifted.y - first.from.y });
    return { ...span, from: shift(span.from), to: shift(span.to) };
  });
}

/** Takes a length off each end, to leave the faces of the pieces there uncovered. */
export function trim(span: Span, start: number, end: number): Span {
  const share = Math.min(1, (lengthOf(span) - HEAD.length - 14) / (start + end));
  return { from: pointOn(span, start * share), to: pointOn(span, lengthOf(span) - end * share) };
}

/** The move played is hollow and the better one solid, so that they differ by more than colour. */
export function drawArrow(context: Context, span: Span, kind: ArrowKind, shaft: keyof typeof SHAFTS = 'move'): void {
  const neck = lengthOf(span) - HEAD.length;
  const edge = (side: number) => [
    pointOn(span, 0, side * SHAFTS[shaft]),
    pointOn(span, neck, side * SHAFTS[shaft]),
    pointOn(span, neck, side * HEAD.halfWidth),
  ];
  tracePath(context, [...edge(1), span.to, ...edge(-1).reverse()]);
  if (kind === 'better') {
    paintShape(context, ARROW_COLOURS.better, '#ffffffb3', 3);
    return;
  }
  context.closePath();
  context.fillStyle = '#ffffffe6';
  context.fill();
  context.strokeStyle = ARROW_COLOURS.played;
  context.lineWidth = shaft === 'move' ? 4 : 3;
  context.stroke();
}
