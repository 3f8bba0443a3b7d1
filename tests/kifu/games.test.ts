import iconv from 'iconv-lite';
import { exportJKFString, importKIF } from 'tsshogi';
import { describe, expect, test } from 'vitest';
import { listOf, readGames, readRecords } from '../../src/kifu/games.ts';
import { readRecord } from '../../src/kifu/read.ts';
import { randomGame } from '../support/random-games.ts';
import { CSA, KI2, KI2_MOVES, KIF, KIF_MOVES, MOVES, usisOf } from '../support/records.ts';
import { refusalOf } from '../support/sites.ts';
import { zipOf } from '../support/zip.ts';

const USI = MOVES.join(' ');
const JKF = exportJKFString(importKIF(KIF));
const other = (record) => record.replace('葵', 'mio');
const long = (seed) => usisOf(randomGame(seed, { plies: 20 })).join(' ');
const outline = (games) => listOf(games).map(({ file, game, refusal }) => [file, game?.black.name ?? refusal?.code]);

describe('one text of several games', () => {
  test.each([
    ['KIF', [KIF, other(KIF), KIF]],
    [
      'KIF with variations',
      [`${KIF}\n変化：5手\n5 ２六歩(27)\n6 投了\n`, `#KIF version=2.0\n棋戦：例会\n${other(KIF)}`],
    ],
    ['KIF with no ending', [`先手：葵\n${KIF_MOVES}`, other(KIF)]],
    ['KIF moves alone', [KIF_MOVES, KIF_MOVES]],
    ['KIF with the result under the moves', [`${KIF}勝者：▲\n`, other(KIF)]],
    ['KI2', [KI2, other(KI2)]],
    ['KI2 moves alone', [`${KI2_MOVES}まで6手で後手の勝ち\n`, KI2_MOVES]],
    ['a handicap', [KI2, '手合割：二枚落ち\n△６二銀 ▲７六歩\n']],
    ['CSA', [`${CSA}'summary:toryo:葵 lose:ren win\n`, `/\n${other(CSA)}`]],
    ['mixed formats', [CSA, other(KIF), KI2, other(CSA)]],
    ['USI', [`position startpos moves ${USI}\n`, 'position startpos moves 2g2f\n']],
    ['bare lists', [`${long(1)}\n`, `${long(2)}\n`]],
    ['titled lists', [`Game 1\n${USI} resigns\n`, 'Game 2\n2g2f 8c8d 1-0\n']],
    ['titles and rules', [`第1局\n${KI2}`, `-----\n第2局\n${other(KI2)}`]],
    ['PSN', ['[Sente "a"]\n1.P7g-7f\n2.P3c-3d\n(\n2.P8c-8d\n)\n', '[Event "b"]\n[Sente "c"]\n1.P2g-2f\n']],
    ['JKF', [`${JKF}\n`, other(JKF)]],
  ])('%s', (_, records) => {
    for (const gap of ['', '\n']) {
      expect(readRecords(records.join(gap))).toEqual(records.map((record) => ({ game: readRecord(record) })));
    }
  });

  test('an array of JKF', () =>
    expect(
      outline(readRecords(`[${JKF},${other(JKF)}]`))
        .flat()
        .join(''),
    ).toBe('葵mio'));

  test('a broken game costs only itself, and is named by its line in the whole text', () => {
    const [first, broken, last] = readRecords(KIF + KIF.replace('同　銀', '同　象') + other(KIF));
    expect([first.game.black.name, last.game.black.name]).toEqual(['葵', 'mio']);
    expect(broken.refusal.text.en).toContain('line 20');
  });

  test.each([
    KIF.replace('   4', '手数----指手--\n   4'),
    '76歩 34歩\n\n26歩 84歩\n\n25歩 85球\n\n78金 32金',
    '7g7f resign\n3c3d',
  ])('one damaged game is not taken for two: %j', (text) => expect(() => readRecords(text)).toThrow());

  test('has a limit', () => {
    const games = (count) => 'position startpos moves 7g7f\n'.repeat(count);
    expect(readRecords(games(200))).toHaveLength(200);
    expect(() => readRecords(games(201))).toThrow('more than 200 games');
  });
});

describe('a zip', () => {
  test('of one game is that game, whatever a system or a person has packed with it', async () => {
    const clutter = [
      ['例会/', ''],
      ['__MACOSX/._a.kif', '\0\x05'],
      ['.DS_Store', '\0'],
      ['a.jpg', 'x'],
      ['README.txt', 'See you!'],
    ];
    expect(await readGames(zipOf(...clutter, ['例会/a.kif', KIF]))).toEqual(readRecord(KIF));
  });

  test('lists each game under its name, and what is wrong with the others', async () => {
    const zip = zipOf(
      [iconv.encode('例会\\決勝表.kif', 'shift_jis'), iconv.encode(KIF, 'shift_jis')],
      ['ブロック.csa'.normalize('NFD'), other(CSA)],
      ['two.txt', KI2 + other(KI2)],
      ['empty.kif', ''],
      ['locked.kif', KIF, { flags: 1 }],
      ['changed.kif', KIF, { crc: 1 }],
      ['understated.kif', KIF.padEnd(2 ** 23), { size: 500 }],
      ['large.kif', KIF.padEnd(2 ** 21 + 1)],
      ['inner.zip', zipOf(['a.kif', KIF])],
    );
    expect(outline(await readGames(zip))).toEqual([
      ['例会/決勝表.kif', '葵'],
      ['ブロック.csa', 'mio'],
      ['two.txt', '葵'],
      ['two.txt', 'mio'],
      ['empty.kif', 'empty'],
      ['locked.kif', 'locked-zip'],
      ['changed.kif', 'bad-zip'],
      ['understated.kif', 'bad-zip'],
      ['large.kif', 'too-large'],
      ['inner.zip', 'binary'],
    ]);
  });

  const many = (count, data) => zipOf(...Array.from({ length: count }, (_, nth) => [`${nth}.kif`, data]));
  test.each([
    ['empty-zip', () => zipOf()],
    ['empty-zip', () => zipOf(['notes.txt', 'hello'])],
    ['bad-zip', () => zipOf(['a.kif', KIF]).subarray(0, 100)],
    ['zip-too-large', () => many(5, '7g7f'.padEnd(2 ** 21))],
    ['zip-too-large', () => many(1001, '')],
    ['too-many-games', () => many(201, '7g7f')],
  ])('is refused: %s (%#)', async (code, make) => expect((await refusalOf(readGames(make()))).code).toBe(code));
});
