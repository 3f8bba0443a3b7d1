import { Piece, Position, pieceTypes, Square } from 'tsshogi';
import { type Language, TEXT } from '../../locales/index.ts';
import { SIDES, type Side } from '../../shogi/game.ts';
import { type Notation, type PieceStyle, rankLabel, USUAL_NOTATION } from '../../shogi/notation.ts';
import { tidyName } from '../text/game.ts';
import {
  type Arrow,
  type Attack,
  drawArrows,
  drawAttack,
  drawKey,
  keyHeight,
  markLastMove,
  markReach,
  markTargets,
  placeArrows,
  type Scene,
} from './arrows.ts';
import { colorOf, layOutBoard, MARGIN, piecesInHand, SQUARE } from './board-layout.ts';
import {
  type Context,
  drawPicture,
  drawText,
  fillBox,
  PALETTE,
  paintShape,
  traceCircle,
  WIDTH,
  wrapText,
} from './canvas.ts';
import { drawPiece, drawSideMark } from './pieces.ts';

export interface BoardPicture {
  sfen: string;
  /** The USI move that led to this position. */
  lastMove?: string;
  arrows?: readonly Arrow[];
  attack?: Attack;
  /** The USI squares that a chosen piece can go to. */
  targets?: readonly string[];
  /** That piece: its USI square, or a drop such as `P*`. */
  origin?: string;
  /** The side at the bottom. */
  viewpoint: Side;
  pieces: PieceStyle;
  language: Language;
  /** Decides how the ranks are labelled; by default, as the language usually does. */
  notation?: Notation;
  names?: Partial<Record<Side, string | null>>;
  /** Nobody is marked as being to move. */
  isOver?: boolean;
  caption?: string;
  /** Smaller print under the caption. */
  note?: string;
}

const HEIGHTS = { caption: 48, note: 34, edge: 8 };
const NOTE = { size: 25, colour: PALETTE.muted, maxWidth: WIDTH - 2 * (MARGIN + 4) };
const MAX_NOTE_LINES = 4;
const MAX_ALT_TEXT = 1024;

function parsePosition(sfen: string): Position {
  const position = Position.newBySFEN(sfen);
  if (!position) throw new Error(`Not a position: ${sfen}`);
  return position;
}

function drawWood(context: Context, { layout: { wood, grid } }: Scene): void {
  fillBox(context, wood, PALETTE.wood, 6);
  // Straight grain, unevenly spaced. Every row of it is alike, which also keeps the PNG small.
  for (let x = 8; x < wood.width - 8; x += 7 + 4 * Math.sin(x)) {
    context.globalAlpha = 0.06 + 0.045 * Math.sin(x * x);
    fillBox(context, { ...wood, x: wood.x + x, width: 2 + Math.cos(x * 3) }, PALETTE.woodGrain);
  }
  context.globalAlpha = 1;
  context.strokeStyle = PALETTE.woodLine;
  context.lineWidth = 3;
  context.strokeRect(grid.x, grid.y, grid.width, grid.height);
}

function drawGrid(context: Context, { layout: { grid, centre } }: Scene, notation: Notation): void {
  const label = { size: 21, bold: true, colour: PALETTE.woodLine, align: 'center' } as const;
  for (let line = 1; line <= 9; line++) {
    const { x, y } = centre(new Square(line, line));
    drawText(context, String(line), { x, y: grid.y - 16 }, label);
    drawText(context, rankLabel(line, notation), { x: grid.x + grid.width + 16, y }, label);
    fillBox(context, { ...grid, x: grid.x + line * SQUARE.width - 2 / 3, width: 4 / 3 }, PALETTE.woodLine);
    fillBox(context, { ...grid, y: grid.y + line * SQUARE.height - 2 / 3, height: 4 / 3 }, PALETTE.woodLine);
  }
  for (const across of [3, 6]) {
    for (const down of [3, 6]) {
      traceCircle(context, { x: grid.x + across * SQUARE.width, y: grid.y + down * SQUARE.height }, 4.5);
      context.fill();
    }
  }
}

function drawTray(context: Context, scene: Scene, side: Side, { names, language, isOver }: BoardPicture): void {
  const name = tidyName(names?.[side]) ?? TEXT.sides[side][language];
  const tray = scene.layout.tray(side);
  const hand = scene.layout.hand(side);
  const y = tray.y + tray.height / 2;
  const toMove = !isOver && scene.position.color === side;
  fillBox(context, tray, PALETTE.tray, 6);
  drawSideMark(context, side, { x: tray.x + 28, y }, 26);

  const x = tray.x + 54;
  const maxWidth = (hand[0]?.x ?? tray.x + tray.width + 24) - 36 - x;
  drawText(context, name, { x, y: toMove ? y - 13 : y }, { size: 26, bold: true, maxWidth });
  if (toMove) {
    const turn = TEXT.board.toMove[language];
    drawText(context, turn, { x, y: y + 17 }, { size: 20, colour: PALETTE.muted, bold: true });
  }

  for (const held of hand) drawPiece(context, new Piece(colorOf(side), held.type), held, scene, 0.82);
  for (const held of hand.filter(({ count }) => count > 1)) {
    const badge = { x: held.x + 23, y: y + 17 };
    traceCircle(context, badge, 14);
    paintShape(context, PALETTE.ink, PALETTE.tray, 3);
    const style = { bold: true, colour: PALETTE.card, align: 'center' } as const;
    drawText(context, String(held.count), badge, { ...style, size: held.count > 9 ? 17 : 21 });
  }
}

/** A position as a PNG. */
export async function drawBoard(picture: BoardPicture): Promise<Buffer> {
  const { lastMove, arrows = [], attack, viewpoint, pieces, language, caption, note } = picture;
  const position = parsePosition(picture.sfen);
  const noteTop = HEIGHTS.edge + (caption ? HEIGHTS.caption : 0);
  const notes = note ? wrapText(note, NOTE).slice(0, MAX_NOTE_LINES) : [];
  const layout = layOutBoard(position, viewpoint, noteTop + notes.length * HEIGHTS.note + (note ? 4 : 0));
  const scene: Scene = { position, layout, viewpoint, pieces, language };
  const placed = placeArrows(scene, arrows);

  return drawPicture(layout.bottom + keyHeight(arrows, attack) + HEIGHTS.edge, (context) => {
    const x = MARGIN + 4;
    const maxWidth = WIDTH - 2 * x;
    if (caption) drawText(context, caption, { x, y: noteTop - 26 }, { size: 32, bold: true, maxWidth });
    for (const [index, line] of notes.entries())
      drawText(context, line, { x, y: noteTop + 13 + index * HEIGHTS.note }, NOTE);

    drawWood(context, scene);
    if (lastMove) markLastMove(context, scene, lastMove);
    drawGrid(context, scene, picture.notation ?? USUAL_NOTATION[language]);
    for (const side of SIDES) drawTray(context, scene, side, picture);
    markTargets(context, scene, placed);
    for (const square of Square.all) {
      const piece = position.board.at(square);
      if (piece) drawPiece(context, piece, layout.centre(square), scene);
    }
    markReach(context, scene, picture.targets ?? [], picture.origin);
    if (attack) drawAttack(context, scene, attack);
    drawArrows(context, scene, placed);
    drawKey(context, arrows, attack, layout.bottom + 5, language);
  });
}

function describePieces(position: Position, side: Side, language: Language, notation: Notation): string {
  const squares = position.board.listSquaresByColor(colorOf(side));
  const onBoard = pieceTypes.toReversed().flatMap((type) => {
    const places = squares
      .filter((square) => position.board.at(square)?.type === type)
      .map(({ file, rank }) => `${file}${rankLabel(rank, notation)}`);
    return places.length > 0 ? [[TEXT.pieces[type][language], ...places].join(' ')] : [];
  });
  const inHand = piecesInHand(position, side).map(({ type, count }) => {
    const name = TEXT.pieces[type][language];
    return count === 1 ? name : TEXT.board.heldPieces(count, name)[language];
  });
  return TEXT.board.army(TEXT.sides[side], onBoard, inHand)[language];
}

/** The whole position in words, within Discord's limit for alt text. */
export function describeBoard(sfen: string, language: Language, notation = USUAL_NOTATION[language]): string {
  const position = parsePosition(sfen);
  const mover = TEXT.sides[position.color][language];
  const turn = TEXT.board.altText(mover)[language];
  return [turn, ...SIDES.map((side) => describePieces(position, side, language, notation))]
    .join(' ')
    .slice(0, MAX_ALT_TEXT);
}
