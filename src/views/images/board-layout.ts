import { Color, handPieceTypes, type ImmutablePosition, type PieceType, type Square } from 'tsshogi';
import type { Side } from '../../shogi/game.ts';
import { type Box, boxAround, type Point, WIDTH } from './canvas.ts';

export const SQUARE = { width: 74, height: 76 } as const;
export const MARGIN = 12;
/** The coordinates are written on the wood, above and to the right of the grid. */
const RIM = { plain: 8, lettered: 30 };
const TRAY_HEIGHT = 68;
const HAND_PITCH = 62;
const GAP = 6;

const HAND_ORDER = handPieceTypes.toReversed();

export const colorOf = (side: Side): Color => (side === 'black' ? Color.BLACK : Color.WHITE);

/** What a side holds, strongest first. */
export function piecesInHand(position: ImmutablePosition, side: Side): { type: PieceType; count: number }[] {
  const hand = position.hand(colorOf(side));
  return HAND_ORDER.map((type) => ({ type, count: hand.count(type) })).filter(({ count }) => count > 0);
}

/** Where everything goes: from `top` down, the far side's tray, the board, and the near side's tray. */
export function layOutBoard(position: ImmutablePosition, viewpoint: Side, top: number) {
  const rim = RIM.plain + RIM.lettered;
  const width = 9 * SQUARE.width + rim;
  const wood: Box = { x: (WIDTH - width) / 2, y: top + TRAY_HEIGHT + GAP, width, height: 9 * SQUARE.height + rim };
  const grid: Box = { x: wood.x + RIM.plain, y: wood.y + RIM.lettered, width: width - rim, height: wood.height - rim };
  const nearTop = wood.y + wood.height + GAP;

  const tray = (side: Side): Box => ({ ...wood, y: side === viewpoint ? nearTop : top, height: TRAY_HEIGHT });

  function centre(square: Square): Point {
    const { x, y } = viewpoint === 'black' ? square : square.opposite;
    return { x: grid.x + (x + 0.5) * SQUARE.width, y: grid.y + (y + 0.5) * SQUARE.height };
  }

  function hand(side: Side) {
    const box = tray(side);
    const right = box.x + box.width - 14;
    return piecesInHand(position, side).map((held, index, all) => ({
      ...held,
      x: right - (all.length - index - 0.45) * HAND_PITCH,
      y: box.y + box.height / 2,
    }));
  }

  return { wood, grid, bottom: nearTop + TRAY_HEIGHT, tray, centre, hand };
}

export type BoardLayout = ReturnType<typeof layOutBoard>;

/** The square around a centre, less `inset` on every side. */
export const squareBox = (centre: Point, inset = 0): Box =>
  boxAround(centre, SQUARE.width - 2 * inset, SQUARE.height - 2 * inset);
