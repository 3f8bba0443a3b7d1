import fc from 'fast-check';
import { Position, Square } from 'tsshogi';
import { describe, expect, test } from 'vitest';
import { START_SFEN } from '../../../src/shogi/game.ts';
import { intoLanes } from '../../../src/views/images/arrows.ts';
import { describeBoard, drawBoard } from '../../../src/views/images/board.ts';
import { layOutBoard, squareBox } from '../../../src/views/images/board-layout.ts';
import { drawLayer, drawText, PALETTE } from '../../../src/views/images/canvas.ts';
import { look } from '../../support/pixels.ts';

const SFEN = '4k4/9/6+B2/9/9/9/4P4/9/4K4 b S17P2g 1';
const BASE = { sfen: SFEN, viewpoint: 'black', pieces: 'kanji', language: 'en' };
const layout = layOutBoard(Position.newBySFEN(SFEN), 'black', 8);
/** A place in the picture, named as Black sees it. */
const at = (usi) => squareBox(layout.centre(Square.newByUSI(usi)), 4);
const draw = (change = {}) => look(drawBoard({ ...BASE, ...change }));

describe('a board', () => {
  test.each(['kanji', 'letters', 'marks'])('has %s in ink, and in red when promoted', async (pieces) => {
    const { count } = await draw({ pieces, sfen: '4k4/9/6+b2/9/9/9/4p4/9/4K4 b - 1' });
    expect(count(PALETTE.red, at('3c'))).toBeGreaterThan(200);
    expect(count(PALETTE.ink, at('5g'))).toBeGreaterThan(200);
    expect([count(PALETTE.red, at('5g')), count(PALETTE.ink, at('5e'))]).toEqual([0, 0]);
  });

  test("turns round for White, with White's hand at the bottom", async () => {
    const { count } = await draw({ viewpoint: 'white', sfen: SFEN.replace('2g', '') });
    expect(count(PALETTE.red, at('7g'))).toBeGreaterThan(200);
    expect(count(PALETTE.red, at('3c'))).toBe(0);
    const [near, far] = ['black', 'white'].map((side) =>
      count(PALETTE.ink, { ...layout.tray(side), x: 400, width: 300 }),
    );
    expect(near).toBe(0);
    expect(far).toBeGreaterThan(200);
  });

  test.each(['letters', 'marks'])("has Black's %s on the darker wood, from either side", async (pieces) => {
    for (const [viewpoint, black, white] of [
      ['black', '5i', '5a'],
      ['white', '5a', '5i'],
    ]) {
      const { count } = await draw({ pieces, viewpoint });
      expect(count('#fff2d0', at(white))).toBeGreaterThan(2 * count('#fff2d0', at(black)));
    }
  });

  test('marks where a piece can go, and the piece itself', async () => {
    const { count } = await draw({ targets: ['5f', '5a'], origin: '5g' });
    expect(['5f', '5a', '5e'].map((square) => count(PALETTE.blue, at(square)) > 200)).toEqual([true, true, false]);
    expect(count('#1fa85a', at('5g'))).toBeGreaterThan(200);
    expect((await draw({ targets: [], origin: 'S*' })).count('#1fa85a', layout.tray('black'))).toBeGreaterThan(200);
  });

  test('marks the last move', async () => {
    const [plain, marked] = [await draw(), await draw({ lastMove: '5h5g' })];
    expect(marked.count(PALETTE.lastMove, at('5g'))).toBeGreaterThan(plain.count(PALETTE.lastMove, at('5g')) + 1000);
  });

  test('labels its ranks by the notation, not the language', async () => {
    const rim = { ...layout.grid, x: layout.grid.x + layout.grid.width, width: 30 };
    const ranks = async (change) => (await draw(change)).bytes(rim);
    const japanese = await ranks({ language: 'ja' });
    expect(japanese.equals(await ranks({ notation: 'japanese' }))).toBe(true);
    expect(japanese.equals(await ranks({}))).toBe(false);
  });

  test("starts a drop's arrow in the hand, and shows both arrows to one square", async () => {
    const arrows = [
      { kind: 'played', usi: '5g5f' },
      { kind: 'better', usi: 'S*5f' },
    ];
    const { count } = await draw({ arrows });
    expect(count(PALETTE.blue, layout.tray('black'))).toBeGreaterThan(20);
    expect(count(PALETTE.blue, at('5f'))).toBeGreaterThan(100);
    expect(count(PALETTE.red, at('5f'))).toBeGreaterThan(100);
  });

  test('keeps a huge name off the hand', async () => {
    const hand = { ...layout.tray('black'), x: layout.hand('black')[0].x - 30, width: 130 };
    const [plain, named] = [await draw(), await draw({ names: { black: '\u202e\0W\n'.repeat(10_000) } })];
    expect(named.bytes(hand).equals(plain.bytes(hand))).toBe(true);
    expect(named.bytes(layout.tray('black')).equals(plain.bytes(layout.tray('black')))).toBe(false);
  });

  test('is the same every time, even when several are drawn at once', async () => {
    const [first, , again] = await Promise.all([BASE, { ...BASE, sfen: START_SFEN }, BASE].map(drawBoard));
    expect(first.equals(again)).toBe(true);
  });

  test.each([{ sfen: 'nonsense' }, { lastMove: 'resign' }, { arrows: [{ kind: 'better', usi: 'R*5e' }] }])(
    'rejects %j',
    (change) => expect(drawBoard({ ...BASE, ...change })).rejects.toThrow(/Not a|not in hand/),
  );
});

describe('two arrows', () => {
  const span = (x1, y1, x2, y2) => ({ from: { x: x1, y: y1 }, to: { x: x2, y: y2 } });

  test.each([
    ['the same way', span(0, 0, 0, 300), span(0, 0, 0, 76)],
    ['between the same squares', span(0, 0, 0, 76), span(0, 0, 0, 76)],
    ['opposite ways', span(0, 0, 0, 300), span(0, 228, 0, 76)],
  ])('going %s get lanes a whole arrowhead apart', (_, a, b) => {
    const [first, second] = intoLanes([a, b]);
    expect(Math.abs(first.to.x - second.to.x)).toBe(32);
  });

  test.each([
    ['cross', span(0, 0, 148, 152), span(148, 0, 0, 152)],
    ['meet head on', span(0, 0, 0, 76), span(0, 152, 0, 76)],
  ])('that %s stay where they are', (_, a, b) => expect(intoLanes([a, b])).toEqual([a, b]));
});

test('any text fits the width that it is given', () => {
  drawLayer(10, 10, (context) => {
    const texts = fc.string({ unit: 'binary', maxLength: 60, size: 'max' });
    const fits = (text, maxWidth) => drawText(context, text, { x: 0, y: 0 }, { size: 26, maxWidth }) <= maxWidth;
    fc.assert(fc.property(texts, fc.integer({ min: 40, max: 700 }), fits), { seed: 1, numRuns: 50 });
  });
});

describe('alt text', () => {
  test('gives the whole position', () => {
    expect(describeBoard(SFEN, 'en')).toMatchInlineSnapshot(
      `"Shogi board, Black to move. Black: horse 3c, king 5i, pawn 5g. In hand: silver, 17 pawns. White: king 5a. In hand: 2 golds."`,
    );
    expect(describeBoard(SFEN, 'ja')).toMatchInlineSnapshot(
      `"将棋の盤面、先手番。 先手：馬 3三、玉 5九、歩 5七。持ち駒：銀、歩17枚。 後手：玉 5一。持ち駒：金2枚。"`,
    );
  });

  test('is whole within 1024 characters on a full board', () => {
    const row = ['+l+n+s+p+r+bgkp', '+L+N+S+P+R+BGKP', 'lnsrbLNSR'].join('/');
    const text = describeBoard(`${row}/${row}/${row} b 2R2B4G4S4N4L18P2r2b4g4s4n4l18p 1`, 'en');
    expect(text.length).toBeLessThanOrEqual(1024);
    expect(text).toMatch(/White: .*18 pawns\.$/);
  });
});
