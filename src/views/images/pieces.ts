import type { Canvas } from '@napi-rs/canvas';
import { Color, type Piece, type PieceType, unpromotedPieceType } from 'tsshogi';
import type { Side } from '../../shogi/game.ts';
import { type Reader, scriptOf } from '../../shogi/notation.ts';
import {
  type Context,
  drawLayer,
  drawSvg,
  drawText,
  fillPath,
  PALETTE,
  type Point,
  paintShape,
  strokeLine,
  strokePath,
  traceCircle,
  tracePath,
} from './canvas.ts';

/** As in a real set, the stronger the piece, the larger it is. */
const FACES: Record<PieceType, Record<'kanji' | 'letters', string> & { height: number }> = {
  pawn: { kanji: '歩', letters: 'P', height: 59 },
  lance: { kanji: '香', letters: 'L', height: 62 },
  knight: { kanji: '桂', letters: 'N', height: 62 },
  silver: { kanji: '銀', letters: 'S', height: 65 },
  gold: { kanji: '金', letters: 'G', height: 65 },
  bishop: { kanji: '角', letters: 'B', height: 68 },
  rook: { kanji: '飛', letters: 'R', height: 68 },
  king: { kanji: '玉', letters: 'K', height: 70 },
  promPawn: { kanji: 'と', letters: '+P', height: 59 },
  promLance: { kanji: '杏', letters: '+L', height: 62 },
  promKnight: { kanji: '圭', letters: '+N', height: 62 },
  promSilver: { kanji: '全', letters: '+S', height: 65 },
  horse: { kanji: '馬', letters: '+B', height: 68 },
  dragon: { kanji: '龍', letters: '+R', height: 68 },
};

const SPRITE_SIZE = 80;

/** Across and down, for a piece that faces up. */
type Direction = readonly [number, number];

const FORWARD: Direction[] = [[0, -1]];
const STRAIGHT: Direction[] = [...FORWARD, [-1, 0], [1, 0], [0, 1]];
const DIAGONAL: Direction[] = [
  [-1, -1],
  [1, -1],
  [-1, 1],
  [1, 1],
];
const GOLD = { steps: [...STRAIGHT, ...DIAGONAL.slice(0, 2)] };

/** A step is one square, a slide any number, and a jump passes over other pieces. */
export const MOVEMENTS: Record<PieceType, Partial<Record<'steps' | 'slides' | 'jumps', Direction[]>>> = {
  pawn: { steps: FORWARD },
  lance: { slides: FORWARD },
  knight: {
    jumps: [
      [-1, -2],
      [1, -2],
    ],
  },
  silver: { steps: [...FORWARD, ...DIAGONAL] },
  gold: GOLD,
  bishop: { slides: DIAGONAL },
  rook: { slides: STRAIGHT },
  king: { steps: [...STRAIGHT, ...DIAGONAL] },
  promPawn: GOLD,
  promLance: GOLD,
  promKnight: GOLD,
  promSilver: GOLD,
  horse: { slides: DIAGONAL, steps: STRAIGHT },
  dragon: { slides: STRAIGHT, steps: DIAGONAL },
};

/** The right shoulder and the half width of the base, as shares of the height. */
const SHAPES = { usual: { x: 0.345, y: -0.35, base: 0.46 }, broad: { x: 0.44, y: -0.37, base: 0.49 } };

/** The five-sided outline about a centre. A negative height points it down. */
function traceOutline(context: Context, { x, y }: Point, height: number, shape = SHAPES.usual): void {
  const corners = [
    [0, -0.5],
    [shape.x, shape.y],
    [shape.base, 0.5],
    [-shape.base, 0.5],
    [-shape.x, shape.y],
  ] as const;
  const points = corners.map(([across, down]) => ({ x: x + across * height, y: y + down * height }));
  tracePath(context, points);
  context.closePath();
}

const WOODS = {
  light: { top: '#fffaea', bottom: '#f8e4b4', ink: PALETTE.ink, promoted: PALETTE.red, mark: PALETTE.blue },
  dark: { top: '#4a3a2c', bottom: '#2b2119', ink: '#fffaea', promoted: '#ff9488', mark: '#9fd4ff' },
};

const MARKED_HEIGHT = 70;

/** Around the face of a piece that faces up: a dot for a step, an arrowhead for a slide, and a fork for the jump. */
function drawMarks(context: Context, type: PieceType, colour: string): void {
  const { steps = [], slides = [], jumps = [] } = MOVEMENTS[type];
  const dot = (centre: Point) => {
    traceCircle(context, centre, 4.8);
    fillPath(context, colour);
  };
  for (const [x, y] of steps) dot({ x: x * (y < 0 ? 21 : 24), y: y * (x && y < 0 ? 22 : 25) + 2 });
  for (const [x] of jumps) {
    strokeLine(
      context,
      [
        { x: 0, y: -10 },
        { x: x * 15, y: -22 },
      ],
      colour,
      3.5,
    );
    dot({ x: x * 15, y: -22 });
  }
  for (const [x, y] of slides) {
    const tip = x && y ? 37 : y ? 32 : 31;
    context.save();
    context.translate(0, 1.5);
    context.rotate(Math.atan2(y, x));
    tracePath(context, [
      { x: tip, y: 0 },
      { x: tip - 14, y: -8 },
      { x: tip - 14, y: 8 },
    ]);
    fillPath(context, colour);
    context.restore();
  }
}

export interface PieceLook extends Pick<Reader, 'pieces' | 'language'> {
  viewpoint: Side;
}

function drawSprite(context: Context, piece: Piece, look: PieceLook): void {
  const script = scriptOf(look);
  const hasMarks = look.pieces === 'marks';
  const height = hasMarks ? MARKED_HEIGHT : FACES[piece.type].height;
  const shape = hasMarks ? SHAPES.broad : SHAPES.usual;
  const promoted = unpromotedPieceType(piece.type) !== piece.type;
  const direction = piece.color === look.viewpoint ? 1 : -1;
  // Only the kanji set turns its faces round. In the others, the wood shows whose piece it is.
  const isUpright = look.pieces !== 'kanji';
  const wood = isUpright && piece.color === Color.BLACK ? WOODS.dark : WOODS.light;
  context.translate(SPRITE_SIZE / 2, SPRITE_SIZE / 2 - 1);

  traceOutline(context, { x: 1, y: 2.5 }, height * direction, shape);
  paintShape(context, '#8a602466', '#8a602433', 4);

  const gradient = context.createLinearGradient(0, -height / 2, 0, height / 2);
  gradient.addColorStop(0, wood.top);
  gradient.addColorStop(1, wood.bottom);
  traceOutline(context, { x: 0, y: 0 }, height * direction, shape);
  fillPath(context, gradient);
  strokePath(context, '#6e4b1a', 1.5);

  const isWhiteKing = script === 'kanji' && piece.type === 'king' && piece.color === Color.WHITE;
  const face = isWhiteKing ? '王' : FACES[piece.type][script];
  const size = height * (hasMarks ? 0.44 : 0.62) * (face.length > 1 ? (hasMarks ? 0.72 : 0.8) : 1);
  const drop = height * (hasMarks ? (piece.type === 'knight' ? 0.14 : 0.03) : 0.07);
  const text = { bold: true, align: 'center', size, colour: promoted ? wood.promoted : wood.ink } as const;
  if (isUpright) drawText(context, face, { x: 0, y: drop * direction }, text);
  context.scale(direction, direction);
  if (!isUpright) drawText(context, face, { x: 0, y: drop }, text);
  if (hasMarks) drawMarks(context, piece.type, wood.mark);
}

/** Never more than 28 pieces × 4 looks × 2 directions. */
const sprites = new Map<string, Canvas>();

export function drawPiece(context: Context, piece: Piece, { x, y }: Point, look: PieceLook, scale = 1): void {
  const key = `${piece.id} ${look.pieces} ${scriptOf(look)} ${look.viewpoint}`;
  const sprite = sprites.get(key) ?? drawLayer(SPRITE_SIZE, SPRITE_SIZE, (layer) => drawSprite(layer, piece, look));
  sprites.set(key, sprite);
  const size = SPRITE_SIZE * scale;
  context.drawImage(sprite, x - size / 2, y - size / 2, size, size);
}

export const pieceSvg = (piece: Piece, look: PieceLook): string =>
  drawSvg(SPRITE_SIZE, SPRITE_SIZE, (context) => drawSprite(context, piece, look));

/** ☗ or ☖, the mark that stands before a player's name. */
export function drawSideMark(context: Context, side: Side, centre: Point, height: number): void {
  traceOutline(context, centre, height);
  paintShape(context, side === 'black' ? PALETTE.ink : PALETTE.card, PALETTE.ink, 4);
}
