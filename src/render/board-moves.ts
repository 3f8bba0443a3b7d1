import { type ImmutablePosition, Piece, parseUSIMove, Square } from 'tsshogi';
import type { Language, Localized } from '../language.ts';
import { TEXT } from '../language.ts';
import { ARROW_COLOURS, type ArrowKind, drawArrow, intoLanes, trim } from './arrows.ts';
import { type BoardLayout, MARGIN, SQUARE, squareBox } from './board-layout.ts';
import { type Context, drawText, fillBox, paintShape, traceCircle, WIDTH } from './canvas.ts';
import { PALETTE } from './palette.ts';
import { drawPiece, type PieceLook } from './pieces.ts';

/** A move of the side to move. */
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

const TARGET_WASHES: Record<ArrowKind, string> = { played: '#ffd3cdb3', better: '#c4e0ffcc' };

function parseMove(usi: string) {
  const move = parseUSIMove(usi);
  if (!move) throw new Error(`Not a USI move: ${usi}`);
  return move;
}

export function markLastMove(context: Context, { layout }: Scene, usi: string): void {
  const { from, to } = parseMove(usi);
  if (from instanceof Square) fillBox(context, squareBox(layout.centre(from)), `${PALETTE.lastMove}4d`);
  fillBox(context, squareBox(layout.centre(to)), `${PALETTE.lastMove}d9`);
}

function placeArrow({ position, layout }: Scene, { usi, kind }: Arrow) {
  const move = parseMove(usi);
  const from =
    move.from instanceof Square
      ? layout.centre(move.from)
      : layout.hand(position.color).find(({ type }) => type === move.from);
  if (!from) throw new Error(`${usi} drops a piece that is not in hand`);
  return { kind, move, from, to: layout.centre(move.to) };
}

/** Goes under the pieces: a frame on each move's square, with the ghost of the piece if it is dropped there. */
export function markTargets(context: Context, scene: Scene, arrows: readonly Arrow[]): void {
  const targets = arrows.map((arrow) => placeArrow(scene, arrow));
  for (const { kind, move, to } of targets) {
    const sharing = targets.filter((other) => other.move.to.equals(move.to));
    const { x, y, width, height } = squareBox(to, sharing.length > 1 && kind === 'played' ? 6 : 2);
    context.save();
    context.fillStyle = TARGET_WASHES[kind];
    context.fillRect(x, y, width, height);
    context.setLineDash(kind === 'played' ? [10, 6] : []);
    context.strokeStyle = ARROW_COLOURS[kind];
    context.lineWidth = 4;
    context.strokeRect(x, y, width, height);
    if (!(move.from instanceof Square) && sharing.length === 1) {
      context.globalAlpha = 0.7;
      drawPiece(context, new Piece(scene.position.color, move.from), to, scene, 0.86);
    }
    context.restore();
  }
}

function shapeArrows(scene: Scene, arrows: readonly Arrow[]) {
  const placed = arrows.map((arrow) => placeArrow(scene, arrow));
  return intoLanes(placed).map(({ kind, move, ...span }) => {
    const isDrop = !(move.from instanceof Square);
    const shared = placed.filter((other) => other.move.to.equals(move.to)).length > 1;
    const covered = shared || isDrop || scene.position.board.at(move.to) !== null;
    return { kind, isDrop, span: trim(span, 24, covered ? 20 : -6) };
  });
}

/** Goes under the pieces too: a drop's arrow may cross the whole board, and must not hide what stands there. */
export function drawDropTrails(context: Context, scene: Scene, arrows: readonly Arrow[]): void {
  for (const { kind, isDrop, span } of shapeArrows(scene, arrows)) if (isDrop) drawArrow(context, span, kind, 'drop');
}

/** Goes over the pieces: each move's arrow, the head of each drop's, and a badge for a promotion. */
export function drawArrows(context: Context, scene: Scene, arrows: readonly Arrow[]): void {
  for (const { kind, isDrop, span } of shapeArrows(scene, arrows)) {
    context.save();
    if (isDrop) {
      traceCircle(context, span.to, 34);
      context.clip();
    }
    drawArrow(context, span, kind, isDrop ? 'drop' : 'move');
    context.restore();
  }
  const placed = arrows.map((arrow) => placeArrow(scene, arrow));
  for (const { kind, to } of placed.filter(({ move }) => move.promote)) {
    const corner = { x: to.x + (kind === 'played' ? -0.42 : 0.42) * SQUARE.width, y: to.y - 0.42 * SQUARE.height };
    traceCircle(context, corner, 15);
    paintShape(context, ARROW_COLOURS[kind], PALETTE.card, 4);
    const sign = scene.pieces === 'kanji' ? '成' : '+';
    drawText(context, sign, corner, { size: 21, bold: true, colour: PALETTE.card, align: 'center' });
  }
}

/** One row that says which arrow is which. */
export function drawKey(context: Context, arrows: readonly Arrow[], y: number, language: Language): void {
  const width = (WIDTH - 2 * MARGIN) / arrows.length;
  arrows.forEach(({ kind, label = '', name = TEXT.board.arrows[kind] }, index) => {
    const x = MARGIN + 6 + index * width;
    drawArrow(context, { from: { x, y }, to: { x: x + 46, y } }, kind);
    const style = { size: 28, bold: true, colour: ARROW_COLOURS[kind], maxWidth: width - 72 };
    drawText(context, `${name[language]} ${label}`, { x: x + 58, y }, style);
  });
}
