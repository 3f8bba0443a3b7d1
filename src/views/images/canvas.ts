import { createRequire } from 'node:module';
import type { Canvas, SKRSContext2D } from '@napi-rs/canvas';
import type { Label } from '../../analysis/game/report.ts';
import { printable, shorten } from '../../shared/text.ts';

/** The background is opaque, so that a picture looks the same on a dark theme and a light one. */
export const PALETTE = {
  paper: '#f7f3ea',
  card: '#ffffff',
  ink: '#22201e',
  muted: '#6b645a',
  rule: '#ddd5c5',
  blackArea: '#3b4252',
  plot: '#e9e3d5',
  red: '#c8231d',
  blue: '#1160c4',
  purple: '#6d28b8',
  wood: '#e6b968',
  woodGrain: '#a8701f',
  woodLine: '#4d3413',
  tray: '#e9dfca',
  lastMove: '#e8802a',
} as const;

export const LABEL_COLOURS: Record<Label, string> = {
  inaccuracy: '#f0bd24',
  mistake: '#ee7d16',
  blunder: '#d92b25',
};

// The library reads this as it loads. With the bundled font alone, a picture is the same on every machine.
process.env.DISABLE_SYSTEM_FONTS_LOAD = '1';
const { createCanvas, GlobalFonts, PngFilter, SvgExportFlag } = await import('@napi-rs/canvas');

const FONTS = { regular: '400Regular', bold: '700Bold' } as const;
for (const font of Object.values(FONTS)) {
  const file = `@expo-google-fonts/biz-udpgothic/${font}/BIZUDPGothic_${font}.ttf`;
  GlobalFonts.registerFromPath(createRequire(import.meta.url).resolve(file), `Kiryoku ${font}`);
}

export type Context = SKRSContext2D;

export interface Point {
  x: number;
  y: number;
}

export interface Box extends Point {
  width: number;
  height: number;
}

export function boxAround({ x, y }: Point, width: number, height: number): Box {
  return { x: x - width / 2, y: y - height / 2, width, height };
}

/** Every picture is this many units wide. A phone shows two units as one point, so text needs a size of 20 or more. */
export const WIDTH = 720;
const PIXELS_PER_UNIT = 1.5;
/** More characters than fit across a picture. */
const MAX_TEXT_LENGTH = 120;

/** A transparent canvas, drawn on in units. */
export function drawLayer(width: number, height: number, draw: (context: Context) => void): Canvas {
  const canvas = createCanvas(Math.ceil(width * PIXELS_PER_UNIT), Math.ceil(height * PIXELS_PER_UNIT));
  const context = canvas.getContext('2d');
  context.scale(PIXELS_PER_UNIT, PIXELS_PER_UNIT);
  context.lineJoin = 'round';
  draw(context);
  return canvas;
}

/** The same drawing as an SVG, with its text as outlines so that it needs no font. */
export function drawSvg(width: number, height: number, draw: (context: Context) => void): string {
  const canvas = createCanvas(width, height, SvgExportFlag.ConvertTextToPaths);
  const context = canvas.getContext('2d');
  context.lineJoin = 'round';
  draw(context);
  return String(canvas.getContent()).replace('<svg ', `<svg viewBox="0 0 ${width} ${height}" `);
}

/** Draws a picture on the background, and encodes it as PNG off the main thread. */
export function drawPicture(height: number, draw: (context: Context) => void): Promise<Buffer> {
  const canvas = drawLayer(WIDTH, height, (context) => {
    fillBox(context, { x: 0, y: 0, width: WIDTH, height: height + 1 }, PALETTE.paper);
    draw(context);
  });
  return canvas.encode('png', { compressionLevel: 3, filters: PngFilter.Up }).finally(() => {
    // Frees its megabytes of pixels now. Garbage collection would let a dozen canvases pile up.
    canvas.width = 1;
  });
}

export function fillPath(context: Context, colour: Context['fillStyle']): void {
  context.fillStyle = colour;
  context.fill();
}

export function strokePath(context: Context, colour: string, width: number): void {
  context.strokeStyle = colour;
  context.lineWidth = width;
  context.stroke();
}

export function fillBox(context: Context, { x, y, width, height }: Box, colour: string, radius = 0): void {
  context.beginPath();
  context.roundRect(x, y, width, height, radius);
  fillPath(context, colour);
}

export function tracePath(context: Context, points: readonly Point[]): void {
  context.beginPath();
  for (const { x, y } of points) context.lineTo(x, y);
}

export function strokeLine(context: Context, points: readonly Point[], colour: string, width: number): void {
  tracePath(context, points);
  strokePath(context, colour, width);
}

/** Closes the current path, outlines it and fills it. Half of the outline's width shows, outside the shape. */
export function paintShape(context: Context, fill: string, outline: string, outlineWidth: number): void {
  context.closePath();
  strokePath(context, outline, outlineWidth);
  fillPath(context, fill);
}

export function traceCircle(context: Context, { x, y }: Point, radius: number): void {
  context.beginPath();
  context.arc(x, y, radius, 0, 2 * Math.PI);
}

export interface TextStyle {
  size: number;
  bold?: boolean;
  colour?: string;
  align?: 'left' | 'center' | 'right';
  /** A wider text is set up to a fifth smaller, and then cut short. */
  maxWidth?: number;
}

export function textWidth(context: Context, text: string, { size, bold }: TextStyle): number {
  context.font = `${size}px "Kiryoku ${bold ? FONTS.bold : FONTS.regular}"`;
  return context.measureText(text).width;
}

/** Draws any text, however long or odd, as one line whose middle is at `y`. Returns its width. */
export function drawText(context: Context, text: string, { x, y }: Point, style: TextStyle): number {
  const { maxWidth = WIDTH } = style;
  const whole = shorten(printable(text), MAX_TEXT_LENGTH);
  const squeeze = maxWidth / textWidth(context, whole, style);
  const size = squeeze < 1 ? Math.floor(style.size * Math.max(squeeze, 0.8)) : style.size;
  const widthOf = (line: string) => textWidth(context, line, { ...style, size });

  let line = whole;
  for (let length = Math.min(whole.length, MAX_TEXT_LENGTH); length > 0 && widthOf(line) > maxWidth; length--) {
    line = shorten(whole, length);
  }
  const width = widthOf(line);
  context.fillStyle = style.colour ?? PALETTE.ink;
  context.textAlign = style.align ?? 'left';
  // The font's kanji and capitals are both centred 0.38 em above the baseline.
  context.fillText(line, x, y + size * 0.38);
  return width;
}

/** Breaks a text into lines no wider than `maxWidth`, between words and never before a punctuation mark. */
export function wrapText(text: string, style: TextStyle & { maxWidth: number }): string[] {
  const context = createCanvas(1, 1).getContext('2d');
  const lines = [''];
  for (const word of text.match(/(?:[!-~]+|\p{sc=Han}{1,6}|.)[\s、。）]*/gu) ?? []) {
    const longer = `${lines.at(-1)}${word}`;
    if (textWidth(context, longer.trim(), style) > style.maxWidth) lines.push(word);
    else lines[lines.length - 1] = longer;
  }
  return lines.map((line) => line.trim()).filter(Boolean);
}
