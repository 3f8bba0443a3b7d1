import { describe, expect, test } from 'vitest';
import { readRecord } from '../../src/kifu/read.ts';
import { CSA_MOVES, KI2_MOVES, KIF_MOVES, MOVES, usisOf } from '../support/records.ts';

const outcome = (text) => {
  const { winner, ending } = readRecord(text);
  return [winner, ending];
};

describe.each([
  [
    'KIF',
    `先手：aoi 二段\n後手：ren\n${KIF_MOVES}`,
    [
      ['7 投了 ( 0:03/00:01:18)', 'white', 'resignation'],
      ['7 投了\nまで6手で先手の勝ち', 'black', 'resignation'],
      ['7 詰み', 'white', 'mate'],
      ['7 切れ負け', 'white', 'time'],
      ['7 時間切れ', 'white', 'time'],
      ['7 切れ勝ち', 'black', 'time'],
      ['7 Time-up', 'white', 'time'],
      ['7 反則勝ち', 'black', 'illegal-move'],
      ['7 反則負け', 'white', 'illegal-move'],
      ['7 入玉勝ち', 'black', 'declaration'],
      ['7 宣言勝ち', 'black', 'declaration'],
      ['7 不戦勝', 'black', 'forfeit'],
      ['7 不戦敗', 'white', 'forfeit'],
      ['7 千日手', null, 'repetition'],
      ['7 持将棋', null, 'impasse'],
      ['7 封じ手', null, 'interrupted'],
      ['7 中断\nまで6手で中断', null, 'interrupted'],
      ['7 中断\n勝者：▲', 'black', 'disconnection'],
      ['7 中断\n結末：切断\n勝者：ren', 'white', 'disconnection'],
      ['*時間切れにて終局', 'white', 'time'],
      ['*接続切れにて終局', 'white', 'disconnection'],
      ['*反則手にて終局', 'black', 'illegal-move'],
      ['*Gote resigned', 'black', 'resignation'],
      ['*詰み', null, null],
      ['*Black is better', null, null],
      ['7 投了\n*▲６六歩なら\n*先手の勝ち。', 'white', 'resignation'],
    ],
  ],
  [
    'KI2',
    `先手：青井 葵 二段\n後手：ren\n${KI2_MOVES}`,
    [
      ['▲投了', 'white', 'resignation'],
      ['ここで投了', 'white', 'resignation'],
      ['△投了', 'black', 'resignation'],
      ['投了しました。お願いします', 'white', 'resignation'],
      ['まで、６手で後手の勝ち', 'white', 'resignation'],
      ['まで6手で下手の勝ち', 'black', 'resignation'],
      ['まで6手で青井二段の勝ち', 'black', 'resignation'],
      ['まで6手で時間切れにより後手の勝ち', 'white', 'time'],
      ['まで6手で先手の時間切れ負け', 'white', 'time'],
      ['まで6手で後手の反則により先手の勝ち', 'black', 'illegal-move'],
      ['まで6手で後手の反則負け', 'black', 'illegal-move'],
      ['まで6手で先手の入玉勝ち', 'black', 'declaration'],
      ['まで6手で千日手', null, 'repetition'],
      ['結果：先手勝ち', 'black', null],
      ['詰みを逃した気がします', null, null],
    ],
  ],
  [
    'CSA',
    `N+aoi\nN-ren\nPI\n+\n${CSA_MOVES}`,
    [
      ['%TORYO,T3', 'white', 'resignation'],
      ['%TIME_UP', 'white', 'time'],
      ['%TSUMI', 'white', 'mate'],
      ['%KACHI', 'black', 'declaration'],
      ['%ILLEGAL_MOVE', 'white', 'illegal-move'],
      ['%+ILLEGAL_ACTION', 'white', 'illegal-move'],
      ['%-ILLEGAL_ACTION', 'black', 'illegal-move'],
      ['%SENNICHITE', null, 'repetition'],
      ['%JISHOGI', null, 'impasse'],
      ['%HIKIWAKE', null, 'draw'],
      ['%MAX_MOVES', null, 'move-limit'],
      ['%CHUDAN', null, 'interrupted'],
      ['#RESIGN\n#SENTE_WIN', 'black', 'resignation'],
      ["%KACHI\n'summary:illegal kachi:aoi lose:ren win", 'white', 'illegal-move'],
      ["'summary:abnormal:ren lose:aoi win", 'black', 'disconnection'],
    ],
  ],
  [
    'a list of moves',
    `${MOVES.join(' ')} `,
    [
      ['resign', 'white', 'resignation'],
      ['resign thanks for looking', 'white', 'resignation'],
      ['win', 'black', 'declaration'],
      ['timeout', 'white', 'time'],
      ['rep_draw', null, 'repetition'],
      ['1-0', 'black', null],
      ['0-1', 'white', null],
      ['1/2-1/2', null, 'draw'],
      ['(White resigns)', 'black', 'resignation'],
      ['Gote wins on time.', 'white', 'time'],
      ['did I win', null, null],
    ],
  ],
])('%s', (_, record, endings) => {
  test.each(endings)('ending in %j', (closing, winner, ending) => {
    expect(outcome(record + closing)).toEqual([winner, ending]);
  });
});

test.each([
  `${KIF_MOVES}7 ５五歩打\n8 反則勝ち`,
  `${KIF_MOVES}7 ２三飛成(28)\n8 反則負け`,
  `${KIF_MOVES}7 ５五歩打\n*反則手にて終局`,
  `${KI2_MOVES}▲５五歩\nまで7手で後手の勝ち`,
  `${KI2_MOVES}▲５五歩 二歩`,
  `${CSA_MOVES}+0055FU\n%ILLEGAL_MOVE`,
  `${CSA_MOVES}+0055FU\n#ILLEGAL_MOVE\n#GOTE_WIN`,
  `${MOVES.join(' ')} P*5e illegal move`,
])('an illegal last move loses, and is left out: %j', (text) => {
  expect(usisOf(readRecord(text))).toEqual(MOVES);
  expect(outcome(text)).toEqual(['white', 'illegal-move']);
});

test('ignoring a check loses, also when the record goes on to take the king', () => {
  const game = readRecord('7g7f 3c3d 8h3c+ 8c8d 3c5a');
  expect([game.moves.length, game.winner, game.ending]).toEqual([3, 'black', 'illegal-move']);
});

describe('the board', () => {
  const repeated = (sfen, cycle) => `sfen ${sfen} moves ${`${cycle} `.repeat(3)}`;
  const PERPETUAL = repeated('8k/9/9/9/9/9/9/9/K6R1 b - 1', '2i1i 1a2a 1i2i 2a1a');

  test.each([
    ['4k4/9/4P4/9/9/9/9/9/4K4 b G 1 moves G*5b', 'black', 'mate'],
    ['4k4/9/4P4/9/9/9/9/9/4K4 b G 1 moves G*5b 中断', 'black', 'mate'],
    [repeated('8k/9/9/9/9/9/9/9/K6R1 b - 1', '2i3i 1a1b 3i2i 1b1a'), null, 'repetition'],
    [PERPETUAL, 'white', 'perpetual-check'],
    [`${PERPETUAL}千日手`, 'white', 'perpetual-check'],
    [`${PERPETUAL}反則勝ち`, 'white', 'perpetual-check'],
    [`結末：千日手\n結果：引き分け\n${PERPETUAL}`, null, 'repetition'],
    ['9/4K4/9/9/k8/9/9/9/9 b - 1 moves 5b5a トライ', 'black', 'try'],
    ['9/4K4/9/9/k8/9/9/9/9 b - 1 moves 5b5a 入玉勝ち', 'black', 'declaration'],
  ])('decides %s', (text, winner, ending) => {
    expect(outcome(text)).toEqual([winner, ending]);
  });
});
