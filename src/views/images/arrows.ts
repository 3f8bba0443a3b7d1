import { type ImmutablePosition, Piece, parseUSIMove, pieceTypeToSFEN, reverseColor, Square } from 'tsshogi';
import { type Language, type Localized, TEXT } from '../../locales/index.ts';
import { scriptOf } from '../../shogi/notation.ts';
import { type BoardLayout, MARGIN, SQUARE, squareBox } from './board-layout.ts';
import {
  type Context,
  drawText,
  fillBox,
  fillPath,
  PALETTE,
  type Point,
  paintShape,
  strokeLine,
  strokePath,
  traceCircle,
  tracePath,
  WIDTH,
} from './canvas.ts';
import { drawPiece, type PieceLook } from './pieces.ts';

/** A `reply` is the opponent's answer to the move played. */
type ArrowKind = 'played' | 'reply' | 'better';

const ARROW_COLOURS: Record<ArrowKind, string> = { played: PALETTE.red, reply: PALETTE.purple, better: PALETTE.blue };

interface Span {
  from: Point;
  to: Point;
}

/** Half widths. A drop's arrow is long, so it is thin. */
const SHAFTS = { move: 5.5, drop: 3.5 };
const HEAD = { length: 24, halfWidth: 16 };
const LANE = 16;
const RING_RADIUS = 37;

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
function trim(span: Span, start: number, end: number): Span {
  const share = Math.min(1, (lengthOf(span) - HEAD.length - 14) / (start + end));
  return { from: pointOn(span, start * share), to: pointOn(span, lengthOf(span) - end * share) };
}

/** The move played is hollow and the others solid, so that they differ by more than colour. */
function drawArrow(context: Context, span: Span, kind: ArrowKind, shaft: keyof typeof SHAFTS = 'move'): void {
  const neck = lengthOf(span) - HEAD.length;
  const edge = (side: number) => [
    pointOn(span, 0, side * SHAFTS[shaft]),
    pointOn(span, neck, side * SHAFTS[shaft]),
    pointOn(span, neck, side * HEAD.halfWidth),
  ];
  tracePath(context, [...edge(1), span.to, ...edge(-1).reverse()]);
  if (kind !== 'played') {
    paintShape(context, ARROW_COLOURS[kind], '#ffffffb3', 3);
    return;
  }
  context.closePath();
  fillPath(context, '#ffffffe6');
  strokePath(context, ARROW_COLOURS.played, shaft === 'move' ? 4 : 3);
}

/** A move of the side to move, unless it is a reply. */
export interface Arrow {
  usi: string;
  kind: ArrowKind;
  /** The move as the reader writes it, for the key under the board. */
  label?: string;
  /** What the key calls it, in place of its kind's name. */
  name?: Localized;
}

export interface Scene extends PieceLook {
  position: ImmutablePosition;
  layout: BoardLayout;
}

const TARGET_FILLS: Record<ArrowKind, string> = { played: '#ffd3cdb3', reply: '#e6d5fab3', better: '#c4e0ffcc' };

const CHOSEN_COLOUR = '#1fa85a';

function parseMove(usi: string) {
  const move = parseUSIMove(usi);
  if (!move) throw new Error(`Not a USI move: ${usi}`);
  return move;
}

function parseSquare(usi: string): Square {
  const square = Square.newByUSI(usi);
  if (!square) throw new Error(`Not a USI square: ${usi}`);
  return square;
}

/** Goes over the pieces: the chosen piece, on the board or in hand, and the squares that it can go to. */
export function markReach(
  context: Context,
  { position, layout }: Scene,
  targets: readonly string[],
  origin?: string,
): void {
  function frame(centre: Point, colour: string): void {
    const { x, y, width, height } = squareBox(centre, 2);
    context.beginPath();
    context.roundRect(x, y, width, height, 6);
    strokePath(context, colour, 7);
  }
  for (const square of targets.map(parseSquare)) {
    const centre = layout.centre(square);
    if (position.board.at(square)) {
      frame(centre, PALETTE.blue);
      continue;
    }
    fillBox(context, squareBox(centre, 1), TARGET_FILLS.better);
    traceCircle(context, centre, 11);
    fillPath(context, PALETTE.blue);
  }
  if (!origin) return;
  const held = layout.hand(position.color).find(({ type }) => origin === `${pieceTypeToSFEN(type)}*`);
  frame(held ?? layout.centre(parseSquare(origin)), CHOSEN_COLOUR);
}

export function markLastMove(context: Context, { layout }: Scene, usi: string): void {
  const { from, to } = parseMove(usi);
  if (from instanceof Square) fillBox(context, squareBox(layout.centre(from)), `${PALETTE.lastMove}4d`);
  fillBox(context, squareBox(layout.centre(to)), `${PALETTE.lastMove}d9`);
}

/** Where each arrow goes: `to` is the centre of its square, and `span` the line that is drawn. */
export function placeArrows({ position, layout }: Scene, arrows: readonly Arrow[]) {
  const spans = arrows.map(({ usi, kind }) => {
    const move = parseMove(usi);
    const color = kind === 'reply' ? reverseColor(position.color) : position.color;
    const inHand = layout.hand(color).find(({ type }) => type === move.from);
    const from = move.from instanceof Square ? layout.centre(move.from) : inHand;
    if (!from) throw new Error(`${usi} drops a piece that is not in hand`);
    return { kind, move, dropped: inHand && new Piece(color, inHand.type), from, to: layout.centre(move.to) };
  });
  return intoLanes(spans).map(({ kind, move, dropped, ...span }) => {
    const sharing = spans.filter((other) => other.move.to.equals(move.to));
    // A reply that takes the piece just played leaves that move's square as it would be alone.
    const isShared = sharing.filter((other) => other.kind !== 'reply' || kind === 'reply').length > 1;
    const isCovered = sharing.length > 1 || dropped || position.board.at(move.to) !== null;
    const to = layout.centre(move.to);
    return { kind, dropped, promotes: move.promote, isShared, to, span: trim(span, 24, isCovered ? 20 : -6) };
  });
}

type PlacedArrows = ReturnType<typeof placeArrows>;

/** Goes under the pieces: a frame on each move's square, with a faint copy of the piece if it is dropped there. */
export function markTargets(context: Context, scene: Scene, arrows: PlacedArrows): void {
  for (const { kind, dropped, isShared, to } of arrows) {
    if (kind === 'reply' && isShared) continue;
    const { x, y, width, height } = squareBox(to, isShared && kind === 'played' ? 6 : 2);
    context.save();
    context.fillStyle = TARGET_FILLS[kind];
    context.fillRect(x, y, width, height);
    context.setLineDash(kind === 'played' ? [10, 6] : []);
    context.strokeStyle = ARROW_COLOURS[kind];
    context.lineWidth = 4;
    context.strokeRect(x, y, width, height);
    if (dropped && !isShared) {
      context.globalAlpha = 0.7;
      drawPiece(context, dropped, to, scene, 0.86);
    }
    context.restore();
  }
  // A drop's arrow may cross the whole board, and must not hide the pieces on its way.
  for (const { kind, dropped, span } of arrows) if (dropped) drawArrow(context, span, kind, 'drop');
}

/** Goes over the pieces: each move's arrow, the head of each drop's, and a badge for a promotion. */
export function drawArrows(context: Context, scene: Scene, arrows: PlacedArrows): void {
  for (const { kind, dropped, span } of arrows) {
    context.save();
    if (dropped) {
      traceCircle(context, span.to, 34);
      context.clip();
    }
    drawArrow(context, span, kind, dropped ? 'drop' : 'move');
    context.restore();
  }
  for (const { kind, to } of arrows.filter(({ promotes }) => promotes)) {
    const corner = { x: to.x + (kind === 'played' ? -0.42 : 0.42) * SQUARE.width, y: to.y - 0.42 * SQUARE.height };
    traceCircle(context, corner, 15);
    paintShape(context, ARROW_COLOURS[kind], PALETTE.card, 4);
    const sign = scriptOf(scene) === 'kanji' ? '成' : '+';
    drawText(context, sign, corner, { size: 21, bold: true, colour: PALETTE.card, align: 'center' });
  }
}

/** A piece and what it attacks, as USI squares. */
export interface Attack {
  attacker: string;
  targets: readonly string[];
}

function drawRing(context: Context, centre: Point, radius: number): void {
  traceCircle(context, centre, radius);
  strokePath(context, '#ffffffcc', 8);
  strokePath(context, PALETTE.purple, 4.5);
}

/** Goes over the pieces: a ring round each target, and a dotted line to it from the attacker. */
export function drawAttack(context: Context, { layout }: Scene, { attacker, targets }: Attack): void {
  const centreOf = (usi: string) => layout.centre(parseSquare(usi));
  for (const target of targets) {
    const span = { from: centreOf(attacker), to: centreOf(target) };
    drawRing(context, span.to, RING_RADIUS);
    if (target === attacker) continue;
    const ends = [pointOn(span, 24), pointOn(span, lengthOf(span) - RING_RADIUS)];
    context.save();
    context.lineCap = 'round';
    strokeLine(context, ends, '#ffffff99', 10);
    context.setLineDash([0.1, 10]);
    strokeLine(context, ends, PALETTE.purple, 7);
    context.restore();
  }
}

const KEY_ROW_HEIGHT = 46;

export const keyHeight = (arrows: readonly Arrow[], attack?: Attack): number =>
  Math.ceil((arrows.length + Number(!!attack)) / 2) * KEY_ROW_HEIGHT;

/** Says which mark is which, two to a row. */
export function drawKey(
  context: Context,
  arrows: readonly Arrow[],
  attack: Attack | undefined,
  top: number,
  language: Language,
): void {
  const width = (WIDTH - 2 * MARGIN) / Math.min(2, arrows.length + Number(!!attack));
  function entry(index: number, text: string, colour: string): Point {
    const [x, y] = [MARGIN + 6 + (index % 2) * width, top + ((index >> 1) + 0.5) * KEY_ROW_HEIGHT];
    drawText(context, text, { x: x + 58, y }, { size: 28, bold: true, colour, maxWidth: width - 72 });
    return { x, y };
  }
  for (const [index, { kind, label = '', name = TEXT.board.arrows[kind] }] of arrows.entries()) {
    const from = entry(index, `${name[language]} ${label}`, ARROW_COLOURS[kind]);
    drawArrow(context, { from, to: { ...from, x: from.x + 46 } }, kind);
  }
  if (!attack) return;
  const { x, y } = entry(arrows.length, TEXT.board.target[language], PALETTE.purple);
  drawRing(context, { x: x + 23, y }, 15);
}
