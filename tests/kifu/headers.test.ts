import { expect, test } from 'vitest';
import { readRecord } from '../../src/kifu/read.ts';
import { CSA_MOVES, KI2_MOVES, KIF_MOVES } from '../support/records.ts';

const withHeaders = (headers) => readRecord(`${headers}\n${headers.startsWith('$') ? CSA_MOVES : KIF_MOVES}`);

test.each([
  ['aoi 三段', { name: 'aoi', rank: '三段' }],
  ['aoi　３０級', { name: 'aoi', rank: '30級' }],
  ['aoi12級', { name: 'aoi', rank: '12級' }],
  ['初段 aoi', { name: 'aoi', rank: '初段' }],
  ['1-Dan aoi', { name: 'aoi', rank: '1-Dan' }],
  ['aoi(1651)', { name: 'aoi', rating: 1651 }],
  ['aoi (1500?)', { name: 'aoi', rating: 1500 }],
  ['aoi（二段）', { name: 'aoi', rank: '二段' }],
  ['aoi [2k, R1320]', { name: 'aoi', rank: '2k', rating: 1320 }],
  ['aoi 四段(2010)', { name: 'aoi', rank: '四段', rating: 2010 }],
  ['aoi(2010) 四段', { name: 'aoi', rank: '四段', rating: 2010 }],
  ['2級 aoi (1400)', { name: 'aoi', rank: '2級', rating: 1400 }],
  ['aoi R1500', { name: 'aoi', rating: 1500 }],
  ['青井一二三九段', { name: '青井一二三', rank: '九段' }],
  ['青井　葵女流二段', { name: '青井　葵', rank: '女流二段' }],
  ['青井竜王・名人', { name: '青井', rank: '竜王・名人' }],
  ['万年初段 3級', { name: '万年初段', rank: '3級' }],
  ['aoi\n先手段級：二段', { name: 'aoi', rank: '二段' }],
  ...[
    'aoi 三段（北高校）',
    'aoi三段(北高校)',
    'aoi　三段　北高校',
    'aoi 三段・北高校',
    'aoi（三段・北高校）',
    'aoi（北高校 三段）',
  ].map((written) => [written, { name: 'aoi', rank: '三段' }]),
  ['aoi 2 kyu [North High]', { name: 'aoi', rank: '2 kyu' }],
  ['aoi (North High, 3d)', { name: 'aoi', rank: '3d' }],
  ['aoi ２級【北高校】(1400)', { name: 'aoi', rank: '2級', rating: 1400 }],
  ['BOT aoi', { name: 'aoi', isEngine: true }],
  ['lishogi AI level 3', { name: 'lishogi AI level 3', isEngine: true }],
  ['aoi1234', { name: 'aoi1234' }],
  ['jordan', { name: 'jordan' }],
  ['名人', { name: '名人' }],
  ['7g7f', { name: '7g7f' }],
  ['ａｏｉ(仮)👩‍💻', { name: 'ａｏｉ(仮)👩‍💻' }],
  ['', { name: null }],
])('the player %j', (written, player) => {
  expect(withHeaders(`先手：${written}`).black).toEqual(player);
});

test.each([
  '下手：aoi\n上手：ren',
  '先手: aoi 後手: ren',
  'Sente: aoi\nGote: ren',
  'Black: aoi, White: ren',
  '[Sente "aoi"]\n[Gote "ren"]',
  '▲aoi △ren',
  '△ren / ▲aoi',
  '先手: aoi / 後手: ren',
  '先手：aoi／後手：ren',
  '先手：aoi、後手：ren',
  '先手：aoi(1523) 対 後手：ren 2級',
  '先手：aoi / 後手：ren / 手合割：平手',
  '後手：ren　先手：aoi',
  '先手 aoi 後手 ren',
  '【先手】aoi【後手】ren',
  '対局者：☗先手 aoi　☖後手 ren',
  'Sente: aoi | Gote: ren',
  'Black: aoi vs. White: ren',
  'aoi (sente) vs ren (gote)',
  'ren（後手）対aoi（先手）',
  '[Sente "aoi"] [Gote "ren"]',
  '☗aoi 二段 vs ☖ren',
  '▲先手：aoi\n△後手：ren',
])('the players in %j', (headers) => {
  expect(readRecord(`${headers}\n${KI2_MOVES}`)).toMatchObject({ black: { name: 'aoi' }, white: { name: 'ren' } });
});

test.each([
  ['持ち時間：各５時間', 18_000, 0, 0],
  ['持ち時間：1時間30分', 5400, 0, 0],
  ['持ち時間：3分切れ負け', 180, 0, 0],
  ['持ち時間：0分\n秒読み：10秒', 0, 10, 0],
  ['持ち時間：5分+30秒', 300, 30, 0],
  ['持ち時間：15分＋60秒＋（考慮時間10分）', 900, 60, 0],
  ['持ち時間：10分+5秒+30秒(2)', 600, 30, 5],
  ['持ち時間：5分 1手5秒加算', 300, 0, 5],
  ['持ち時間：5分+5秒追加', 300, 0, 5],
  ['持ち時間：５分（１手ごとに５秒増加）', 300, 0, 5],
  ['持ち時間：フィッシャー5分5秒', 300, 0, 5],
  ['持ち時間：5分\n加算：5秒', 300, 0, 5],
  ['持ち時間：5 min + 5 sec added', 300, 0, 5],
  ['持ち時間：5+5', 300, 0, 5],
  ['[TimeControl "300+5"]', 300, 0, 5],
  ['持ち時間：15分30秒', 900, 30, 0],
  ['持ち時間：各十五分三十秒', 900, 30, 0],
  ['持ち時間：15m30s', 900, 30, 0],
  ['持ち時間：秒読み30秒、15分', 900, 30, 0],
  ['持ち時間：1時間30分60秒', 5400, 60, 0],
  ['持ち時間：2分30秒切れ負け', 150, 0, 0],
  ['持ち時間：1手30秒', 0, 30, 0],
  ['棋戦：将棋ウォーズ(10秒)', 0, 10, 0],
  ['棋戦：将棋ウォーズ(10分切れ負け)', 600, 0, 0],
  ['$TIME_LIMIT:00:25+30', 1500, 30, 0],
  ['$TIME:900+0+5', 900, 0, 5],
])('the clock in %j', (headers, mainSeconds, byoyomiSeconds, incrementSeconds) => {
  expect(withHeaders(headers).timeControl).toEqual({ mainSeconds, byoyomiSeconds, incrementSeconds });
});

test.each([
  ['開始日時：2026/03/04 18:05:06', '2026-03-04T09:05:06.000Z'],
  ['開始日時：2026/03/04(水) 18：05', '2026-03-04T09:05:00.000Z'],
  ['対局日：２０２６年３月４日', '2026-03-03T15:00:00.000Z'],
  ['開始日時：Mar 4, 2026 6:05:06 PM', '2026-03-04T09:05:06.000Z'],
  ['開始日時：2026-03-04T18:05:06-03:30', '2026-03-04T21:35:06.000Z'],
  ['開始日時：2026/03/04 18:05:06\n場所：https://lishogi.org/abcd1234', '2026-03-04T18:05:06.000Z'],
  ['$START_TIME:2026/03/04 18:05:06', '2026-03-04T09:05:06.000Z'],
  ['開始日時：2026/02/30', undefined],
  ['開始日時：昨日', undefined],
])('the date in %j', (headers, startedAt) => {
  expect(withHeaders(headers).startedAt).toBe(startedAt);
});
