import { expect, test } from 'vitest';
import { readRecord } from '../../src/kifu/read.ts';
import { MAX_PLIES, MAX_RECORD_BYTES } from '../../src/shogi/game.ts';
import { CSA, CSA_MOVES, KI2, KI2_MOVES, KIF, KIF_MOVES, refusalOf } from '../support/records.ts';

test.each([
  ['empty', ' \n\ufeff', 'empty'],
  ['web-page', '<!DOCTYPE html><p>7g7f</p>', 'web page'],
  ['binary', Buffer.from('89504e470d0a1a0a', 'hex'), 'picture'],
  ['not-a-record', 'Good game! See you at 19:30, room 1234.', 'No shogi game'],
  ['not-a-record', '先手：aoi\n後手：ren', 'No shogi game'],
  ['illegal-move', '7g7f 3c3d 2h2c+ 8c8d', 'Move 3, "2h2c+"'],
  ['illegal-move', `${KIF_MOVES}7 ５五歩打\n8 投了`, 'on line 8'],
  ['illegal-move', `${KIF_MOVES}7 ５五歩打\n8 ８四歩(83)\n9 反則勝ち`, 'Move 7'],
  ['illegal-move', '▲７六歩 ▲２六歩 △３四歩', "other player's turn"],
  ['ambiguous-move', '76歩 34歩 58金', 'G6i-5h or G4i-5h'],
  ['unreadable', '7g7f oops 3c3d', '"oops" on line 1, where move 2'],
  ['unreadable', '7g7f\noops\n3c3d', 'line 2'],
  ['unreadable', '7g7f 3c3d oops\n2g2f 8c8d', 'oops'],
  ['unreadable', 'me 7g7f\nhim 3c3d\nme 2g2f', 'him'],
  ['unreadable', '7g7z 3c3d', '7g7z'],
  ['unreadable', '7g7f 3c3d 2g2', '2g2'],
  ['unreadable', 'position startpos moves 7g7f 3c3d oops', 'oops'],
  ['unreadable', 'P-7f P-3d G6-5h', 'G6-5h'],
  ['unreadable', 'P-7f P-3d Bx2b+ Sx', 'Sx'],
  ['unreadable', '76歩 34歩 2歩', '2歩'],
  ['unreadable', 'lnsgkgsnl/9/ppppppppp/9/9/9/PPPPPPPPP/1B5R1/LNSGKGSNL moves 7g7f', 'lnsgkgsnl'],
  ['unreadable', 'position sfen oops moves 7g7f', 'sfen'],
  ['unreadable', 'P-7f P-3d Q-2f', 'Q-2f'],
  ['unreadable', '▲７六歩 △３四', '３四'.normalize('NFKC')],
  ['unreadable', KIF.replace('同　銀', '同　象'), 'line 8'],
  ['unreadable', KIF.replace('５二金(61)', '???'), 'line 10'],
  ['unreadable', KIF.replace('７六歩', '???'), 'line 5'],
  ['unreadable', KIF.slice(0, KIF.indexOf('61)') + 1), 'line 10'],
  ['unreadable', `${KIF_MOVES}7 おやつ`, 'おやつ'],
  ['unreadable', CSA.replace('-6152KI', '-6152XX'), '-6152XX'],
  ['unreadable', `${CSA_MOVES}+27`, '+27'],
  ['unreadable', '~0.7ku2jm6y.r', '6y'],
  ['unreadable', 'sfen lnsgkgsnl/1r5b1/ppppppppp/9/9/PPPPPPPPP/1B5R1/LNSGKGSNL b - 1', 'lnsgkgsnl'],
  ['missing-moves', `${KI2_MOVES}まで48手で後手の勝ち`, '6 move'],
  ['missing-moves', '1. 7g7f 2. 3c3d 5. 2g2f', '5. 2g2f'],
  ['move-after-end', '7g7f resign 3c3d', '3c3d'],
  ['several-games', KIF + KIF, 'line 13'],
  ['several-games', `${KIF}変化：5手\n5 ２六歩(27)\n${KIF}`, 'line 15'],
  ['several-games', KI2 + KI2, 'line 6'],
  ['several-games', `${CSA}/\n${CSA}`, 'line 19'],
  ['several-games', 'position startpos moves 7g7f\nposition startpos moves 2g2f', 'line 2'],
  ['lost-line-breaks', "PI + +7776FU '** 30 -3334FU -8384FU", 'as a file'],
  ['variant', '手合割：5五将棋\n1 ４四銀(35)', 'minishogi'],
  ['variant', 'position sfen rbsgk/4p/5/P4/KGSBR b - 1 moves 5d5c', 'minishogi'],
  ['variant', `手合割：安南将棋\n${KIF_MOVES}`, 'Annan'],
  ['variant', '手合割：中将棋\n1手目 7八歩兵 （←7九）\n2手目 6五歩兵 （←6四）', 'chushogi'],
  ['variant', `棋戦：Casual Checkshogi game\n${KIF_MOVES}`, 'checkshogi'],
  ['variant', '[Variant "Kyoto shogi"]\n1. P-1d', 'Kyoto'],
  ['variant', '1. e4 e5 2. Nf3 Nc6', 'chess'],
  ['unknown-handicap', `手合割：青空将棋\n${KIF_MOVES}`, '青空将棋'],
  ['bad-position', '4k4/9/9/9/9/9/9/9/4K4 b 3R 1', 'too many rooks'],
  ['bad-position', '4k4/4R4/9/9/9/9/9/9/4K4 b - 1', 'take the king'],
  ['bad-jkf', '{"header":{},"moves":[{},{"move":{"piece":"FU"', 'JSON'],
  ['bad-jkf', '{"moves":[{},{"move":{"to":{"x":0,"y":6},"piece":"FU"}}]}', 'moves[1].move.to.x'],
  ['bad-jkf', '{"error":"not found"}', 'moves'],
])('%s: %j', (code, input, mention) => {
  const refusal = refusalOf(input);
  expect(refusal.code).toBe(code);
  expect(refusal.text.en).toContain(mention);
  expect(refusal.text.ja).toMatch(/[ぁ-ん]/);
});

test('the limits are exact', () => {
  const shuffle = (plies) => Array.from({ length: plies }, (_, ply) => ['2h3h', '8b7b', '3h2h', '7b8b'][ply % 4]);
  expect(readRecord(shuffle(MAX_PLIES).join(' ')).moves).toHaveLength(MAX_PLIES);
  expect(refusalOf(shuffle(MAX_PLIES + 1).join(' ')).code).toBe('too-long');
  expect(refusalOf(shuffle(50_000).join('\n')).code).toBe('too-long');
  expect(readRecord('7g7f'.padEnd(MAX_RECORD_BYTES)).moves).toHaveLength(1);
  expect(refusalOf('a\n'.repeat(100_001)).code).toBe('too-many-parts');
  expect(refusalOf('歩'.repeat(MAX_RECORD_BYTES / 2)).code).toBe('too-large');
});

test('a refusal quotes only the start of a long line', () => {
  expect(refusalOf(`7g7f ${'x'.repeat(100_000)} 3c3d`).message.length).toBeLessThan(200);
});
