import type { Canvas } from '@napi-rs/canvas';
import { Color, type Piece, type PieceType, unpromotedPieceType } from 'tsshogi';
import type { Side } from '../../shogi/game.ts';
import type { PieceStyle } from '../../shogi/notation.ts';
import {
  type Context,
  drawLayer,
  drawText,
  fillPath,
  PALETTE,
  type Point,
  paintShape,
  strokePath,
  tracePath,
} from './canvas.ts';

/** As in a real set, the stronger the piece, the larger it is. */
const FACES: Record<PieceType, Record<PieceStyle, string> & { height: number }> = {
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

/** The five-sided outline about a centre. A negative height points it down. */
function traceOutline(context: Context, { x, y }: Point, height: number): void {
  const corners = [
    [0, -0.5],
    [0.345, -0.35],
    [0.46, 0.5],
    [-0.46, 0.5],
    [-0.345, -0.35],
  ] as const;
  const points = corners.map(([across, down]) => ({ x: x + across * height, y: y + down * height }));
  tracePath(context, points);
  context.closePath();
}

function drawSprite(context: Context, piece: Piece, style: PieceStyle, facesUp: boolean): void {
  const { height, [style]: face } = FACES[piece.type];
  const promoted = unpromotedPieceType(piece.type) !== piece.type;
  const direction = facesUp ? 1 : -1;
  context.translate(SPRITE_SIZE / 2, SPRITE_SIZE / 2 - 1);

  traceOutline(context, { x: 1, y: 2.5 }, height * direction);
  paintShape(context, '#8a602466', '#8a602433', 4);

  // Letters stay upright to be read, so a darker wood shows whose piece it is.
  const [light, dark] = style === 'letters' && !facesUp ? ['#dcd2c0', '#c4b59a'] : ['#fffaea', '#f8e4b4'];
  const wood = context.createLinearGradient(0, -height / 2, 0, height / 2);
  wood.addColorStop(0, light);
  wood.addColorStop(1, dark);
  traceOutline(context, { x: 0, y: 0 }, height * direction);
  fillPath(context, wood);
  strokePath(context, '#6e4b1a', 1.5);

  const text = { bold: true, align: 'center', colour: promoted ? PALETTE.red : PALETTE.ink } as const;
  if (style === 'letters') {
    const size = height * (promoted ? 0.5 : 0.62);
    drawText(context, face, { x: 0, y: height * 0.06 * direction }, { ...text, size });
    return;
  }
  if (!facesUp) context.rotate(Math.PI);
  const kanji = piece.type === 'king' && piece.color === Color.WHITE ? '王' : face;
  drawText(context, kanji, { x: 0, y: height * 0.075 }, { ...text, size: height * 0.62 });
}

/** Never more than 28 pieces × 2 styles × 2 directions. */
const sprites = new Map<string, Canvas>();

export interface PieceLook {
  pieces: PieceStyle;
  viewpoint: Side;
}

export function drawPiece(context: Context, piece: Piece, { x, y }: Point, look: PieceLook, scale = 1): void {
  const facesUp = piece.color === look.viewpoint;
  const key = `${piece.id} ${look.pieces} ${facesUp}`;
  const sprite =
    sprites.get(key) ?? drawLayer(SPRITE_SIZE, SPRITE_SIZE, (layer) => drawSprite(layer, piece, look.pieces, facesUp));
  sprites.set(key, sprite);
  const size = SPRITE_SIZE * scale;
  context.drawImage(sprite, x - size / 2, y - size / 2, size, size);
}

/** ☗ or ☖, the mark that stands before a player's name. */
export function drawSideMark(context: Context, side: Side, centre: Point, height: number): void {
  traceOutline(context, centre, height);
  paintShape(context, side === 'black' ? PALETTE.ink : PALETTE.card, PALETTE.ink, 4);
}
