import fc from 'fast-check';
import iconv from 'iconv-lite';
import { importKIF } from 'tsshogi';
import { expect, test } from 'vitest';
import { readRecord } from '../../src/kifu/read.ts';
import { writeKif } from '../../src/kifu/write-kif.ts';
import { ENDINGS, SIDES } from '../../src/shogi/game.ts';
import { KIF, MOVES, usisOf } from '../support/records.ts';

const game = readRecord(KIF);
const textOf = (bytes) => iconv.decode(bytes, 'shift_jis');

/** Each line of play, as tsshogi reads the file. */
function linesIn(bytes) {
  const lines = [];
  importKIF(textOf(bytes)).forEach((leaf) => {
    const line = [];
    for (let node = leaf; node.prev; node = node.prev) line.unshift(node.move.usi ?? node.move.type);
    if (!leaf.next) lines.push(line);
  });
  return lines;
}

test('is Shift_JIS with CRLF, and keeps what the game knows', () => {
  const full = {
    ...game,
    black: { name: '葵', rank: '二段', rating: 1650 },
    timeControl: { mainSeconds: 90, byoyomiSeconds: 30, incrementSeconds: 5 },
    startedAt: '2026-03-04T09:05:06.000Z',
    event: '春の例会',
    site: 'https://lishogi.org/abcd1234',
  };
  const text = textOf(writeKif(full));
  expect(text).toContain('\r\n   4 同　銀(31)   ( 0:01/00:00:06)\r\n');
  expect(text).not.toMatch(/(?<!\r)\n/);
  expect(readRecord(writeKif(full))).toEqual(full);
});

test('every ending reads back with its winner', () => {
  const undecided = [null, 'repetition', 'impasse', 'move-limit', 'draw', 'interrupted'];
  for (const ending of [null, ...ENDINGS]) {
    const winners = [...(ending === 'interrupted' ? [] : SIDES), ...(undecided.includes(ending) ? [null] : [])];
    for (const winner of winners) {
      expect(readRecord(writeKif({ ...game, winner, ending }))).toMatchObject({ winner, ending });
    }
  }
});

test('every ending closes with a move that lishogi knows, and never gives it the wrong winner', () => {
  // Black is to move. The words and their meanings are those of lishogi's KIF parser.
  const winners = { 投了: 'white', 切れ負け: 'white', 詰み: 'white', 反則勝ち: 'black', 入玉勝ち: 'black' };
  for (const ending of ENDINGS) {
    for (const winner of SIDES) {
      const [, closing] = /^ +7 (\S+)/m.exec(textOf(writeKif({ ...game, winner, ending })));
      expect([...Object.keys(winners), '中断', '持将棋', '千日手']).toContain(closing);
      expect(winners[closing] ?? winner).toBe(winner);
    }
  }
});

test('notes become comments and variations, and leave the game as it was', () => {
  const notes = new Map([
    [0, { comment: '平均損失 120' }],
    [3, { comment: '疑問手\n最善は☗２六歩', variation: ['2g2f', '8c8d'] }],
    [5, { variation: ['B*4e', '7a6b', '9i1a', '8c8d'] }],
  ]);
  const bytes = writeKif(game, notes);
  expect(linesIn(bytes)).toEqual([
    [...MOVES, 'resign'],
    [...MOVES.slice(0, 5), '7a6b'],
    [...MOVES.slice(0, 2), '2g2f', '8c8d'],
  ]);
  expect(textOf(bytes)).toContain('消費時間--\r\n*平均損失 120\r\n');
  expect(readRecord(bytes).moves[2].comment).toBe('疑問手\n最善は▲２六歩');
});

test('a variation never lengthens an unfinished game', () => {
  const bytes = writeKif({ ...game, winner: null, ending: null }, new Map([[6, { variation: ['6a5b', '2g2f'] }]]));
  expect(linesIn(bytes)).toEqual([MOVES]);
});

test('characters that Shift_JIS lacks become the nearest that it has', () => {
  const { black } = readRecord(writeKif({ ...game, black: { name: 'José😀髙①〜' } }));
  expect(black.name).toBe('Jose〓髙①～');
});

test('no name or comment can change the game', () => {
  const pieces = [
    '\n',
    '\r',
    '\u2028',
    '\u0085',
    ' ',
    '\\n',
    '```',
    '1 ２六歩(27)',
    '7 中断',
    '後手：x',
    '勝者：▲',
    '変化：1手',
    '手合割：角落ち',
    '{"moves":[]}',
    '+2726FU',
    '手数----指手--',
    '先手の勝ち',
    '~0.7ku.r',
  ];
  const hostile = fc.string({ unit: fc.constantFrom(...pieces), minLength: 1, maxLength: 6 });
  const property = fc.property(hostile, (text) => {
    const notes = new Map([0, 2, 6].map((ply) => [ply, { comment: text }]));
    const bytes = writeKif({ ...game, black: { name: text, rank: text }, event: text, site: text }, notes);
    const read = readRecord(bytes);
    expect([usisOf(read), read.white, read.winner, read.ending]).toEqual([MOVES, game.white, 'white', 'resignation']);
    expect(linesIn(bytes)).toEqual([[...MOVES, 'resign']]);
  });
  fc.assert(property, { seed: 8, numRuns: 150 });
});
