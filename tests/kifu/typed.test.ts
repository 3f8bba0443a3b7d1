import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { readRecord } from '../../src/kifu/read.ts';
import { CSA, CSA_MOVES, KI2, KI2_MOVES, KIF, KIF_MOVES, MOVES, refusalOf, usisOf } from '../support/records.ts';

const JAPANESE = ['76歩', '34歩', '22角成', '同銀', '45角', '52金右'];
const WESTERN = ['P-7f', 'P-3d', 'Bx2b+', 'Sx2b', 'B*4e', 'G6a-5b'];
const DIGITS = '7776 3334 8822+ 3122 B*45 6152';
const codesOf = (game) => game.warnings?.map(({ code }) => code) ?? [];
const labelled = (moves, black, white, between = '\n') =>
  moves.map((move, ply) => (ply % 2 ? white : black) + move).join(between);

describe('a mistyped last move is refused and quoted', () => {
  const typos = (moves, words) => words.map((word) => [moves, word]);
  test.each([
    ...typos(JAPANESE.join(' '), [
      '34各',
      '3四格',
      '三四かっく',
      '34 核',
      '34kaku',
      '3よん角',
      '角34',
      'さんよん角',
      '同各',
      '▲34各',
      '3.4角',
      '34',
      '30角',
      '34カク',
    ]),
    ...typos(WESTERN.join(' '), ['Bxd3', 'B-d3', 'Bd3', 'B 3d', 'bishop 3d', 'Bx3j', 'Bx', 'V-3d', 'Bx3dd', 'B->3d']),
    ...typos(MOVES.join(' '), ['4e3j', 'e43d', '4ed3', '4e3', '4e33d', '4e3dd']),
    ...typos(DIGITS, ['453', '4530', '45344']),
  ])('%s then %s', (moves, typo) => {
    for (const text of [`${moves} ${typo}`, `${moves} ${typo}\n投了`, `${moves}\n${typo}\nresigns`]) {
      expect(refusalOf(text).text.en, text).toContain(typo);
    }
  });

  test.each([
    [`${JAPANESE.join(' ')} 34各で投了しました`, '34各'],
    [`${WESTERN.join(' ')} B-d3 resign`, 'B-d3'],
    [`${JAPANESE.join(' ')} ほげ\n投了`, 'ほげ'],
    ['76歩 34歩 22角城 投了', '城'],
    [`${labelled(JAPANESE, '先手：', '後手：')}\n先手：３四各\n後手：投了`, '3四各'],
    [`${WESTERN.join('\n')}\nB:d3\nresigns`, 'B:d3'],
  ])('%j', (text, typo) => expect(refusalOf(text).text.en).toContain(typo));
});

describe('chat after the game is not a move', () => {
  const QUESTIONS = [
    '３四角 と出られたらどうしますか？',
    '▲３四角はどうでしたか',
    '▲３四角に△３三銀と受けるしかないのでしょうか',
    '▲３四角△３三銀なら互角ですか',
    '34角で良かった？',
    'ここで▲６三角成とされたら困りますか',
    '５手目の▲４五角が悪手だった気がします',
    '７手目はどう指すべきでしたか',
    '３三の地点が弱いですか',
    'Bx3d would be better?',
    '34角しかないですか',
    '34角 いいですか？',
    'Bx3d any good?',
    'Bx3d or Bx6c+?',
    'What about Bx3d S-3c B-5f?',
    'Was B*4e a mistake',
    'I think 4e3d is next',
  ];
  const RECORDS = {
    KIF_MOVES,
    KI2_MOVES,
    CSA_MOVES,
    western: `${WESTERN.join(' ')}\n`,
    column: `${JAPANESE.join('\n')}\n`,
  };

  test.each(QUESTIONS)('%s', (question) => {
    for (const [name, record] of Object.entries(RECORDS)) {
      for (const gap of ['', '\n']) {
        const game = readRecord(record + gap + question);
        expect(usisOf(game), name).toEqual(MOVES);
        expect(game.warnings[0].text.en, name).toMatch(/up to move 6, .*5b.* remark/);
      }
    }
    for (const record of [KIF, KI2, CSA]) expect(readRecord(record + question)).toEqual(readRecord(record));
  });

  test.each([
    `${JAPANESE.join(' ')} 34角と出られたらどうしますか？`,
    `${JAPANESE.join(' ')} ここで34角はどうですか`,
    `${JAPANESE.join(' ')}が悪手でしたか？`,
    `${JAPANESE.join('\n')} どこが悪かったですか？`,
    `${JAPANESE.join('\n')}と進みました。どうでしょうか`,
    ...[
      'と指されて負けました。どうすれば？',
      ' はじめての対局です',
      ' もう一局お願いします',
      'だった',
      ' here is my game',
    ].map((words) => JAPANESE.join('\n') + words),
    `${WESTERN.join(' ')} what if Bx3d?`,
    `${WESTERN.join('\n')} was this a good game?`,
    `${KIF_MOVES.replaceAll('\n', ' ')}▲３四角に△３三銀でどうですか`,
    `▲４五角に△５二金右と受けるしかないのでしょうか\n${KI2_MOVES}`,
    ...['四間飛車', '15分切れ負けです', '10級です', '2回戦', '角換わり'].map(
      (words) => `${JAPANESE.join(' ')}\n${words}`,
    ),
    ...['2nd round', '10min game', 'aoi123', 'R1500', '30 seconds a move'].map(
      (words) => `${WESTERN.join(' ')}\n${words}`,
    ),
  ])('%j', (text) => expect(usisOf(readRecord(text))).toEqual(MOVES));

  test.each(['thanks!', 'お願いします', 'まで'])('%s needs no warning', (words) => {
    expect(codesOf(readRecord(`${JAPANESE.join(' ')} ${words}`))).toEqual([]);
  });
});

test.each([
  '76歩 34歩 22角成 22同銀 45角 52金右',
  '▲７６歩△３４歩▲２２角成△２２同銀▲４５角△５２金右',
  '76歩34歩22角成22同銀45角52金右'.replace('成', '成、'),
  '76歩 34歩 22角成 22 同銀 45角 52金右',
  '▲76歩 △34歩 ▲22角成 △22 同 銀 ▲45角 △52金右',
  '1. 76歩 2. 34歩 3. 22角成 4. 22同銀 5. 45角 6. 52金右',
  '76ふ 34ふ 22かくなる 22どうぎん 45かく 52きんみぎ',
  ...[
    ['先手：', '後手：'],
    ['先手: ', '後手: '],
    ['【先手】', '【後手】'],
    ['▲先手 ', '△後手 '],
    ['先手：▲', '後手：△'],
    ['先 ', '後 '],
    ['▲：', '△：'],
    ['Black: ', 'White: '],
    ['Sente ', 'Gote '],
    ['B: ', 'W: '],
  ].flatMap((sides) =>
    [JAPANESE, WESTERN, MOVES].flatMap((moves) => ['\n', ' '].map((gap) => labelled(moves, ...sides, gap))),
  ),
  JAPANESE.map((move, ply) => `${ply + 1}手目 ${ply % 2 ? '後手' : '先手'}：${move}`).join('\n'),
  ...['#', '#.', '#手目', '(#)', '第#手'].flatMap((form) =>
    [JAPANESE, WESTERN].map((moves) => moves.map((move, ply) => `${form.replace('#', ply + 1)}\n${move}`).join('\n')),
  ),
  labelled(JAPANESE, '先手\n', '後手\n'),
  labelled(CSA_MOVES.match(/[+-]\w+/g), '先手：', '後手：'),
  WESTERN.map((move, ply) => `${ply % 2 ? 'Gote' : 'Sente'}: ${ply + 1}. ${move}`).join('\n'),
  '1.\nP-7f\nP-3d\n2.\nBx2b+\nSx2b\n3.\nB*4e\nG6a-5b',
  JAPANESE.map((move, ply) => `${ply + 1}\n${move}\n0:0${ply}`).join('\n'),
  ...[' # 角交換', '＃角交換', ' # 66歩もあった', ' // or P-6f', ' ※角交換', ' *角交換', ' # 投了'].flatMap(
    (comment) => [
      KIF_MOVES.replace(':13)', `:13)${comment}`),
      JAPANESE.join('\n').replace('角成', `角成${comment}`),
      WESTERN.join('\n').replace('2b+', `2b+${comment}`),
      CSA_MOVES.replace('UM', `UM${comment}`),
    ],
  ),
  `${JAPANESE.join(' ')} # 34角が怖い\n`.replace(' 45', '\n45'),
  ...[
    '(Variation 1\n3.P2g-2f\n)',
    '(3.P2g-2f\n4.P8c-8d (4.P4c-4d)\n)',
    '(\n3.P2g-2f\n)',
    '(3.P2g-2f)',
    '{a long\nnote on P2g-2f}',
    '（変化 ▲２六歩\n△８四歩）',
  ].map((aside) => `[Sente "aoi"]\n1.P7g-7f\n2.P3c-3d\n3.B8hx2b+\n${aside}\n4.S3ax2b\n5.B'4e\n6.G6a-5b`),
  '1. P-7f P-3d 2. Bx2b+ (2. P-2f P-8d (2... P-4d)) (2. P-6f) Sx2b 3. B*4e G6a-5b (3... B*8e)',
])('reads the moves of %j', (text) => {
  const game = readRecord(text);
  expect([usisOf(game), game.white.name, game.winner]).toEqual([MOVES, null, null]);
});

test('a side before each move goes with names above, an ending below, and a game of one move', () => {
  const game = readRecord(`先手：aoi\n後手：ren\n${labelled([...JAPANESE, '投了'], '先手：', '後手：')}`);
  expect(game).toMatchObject({ black: { name: 'aoi' }, white: { name: 'ren' }, winner: 'white' });
  expect(usisOf(readRecord('先手：７六歩'))).toEqual(['7g7f']);
  expect(readRecord(`先手：５五角\n後手：ren\n${KI2_MOVES}`).black.name).toBe('５五角');
});

test('numbers are still checked on their own lines, and 同 beside another square is refused', () => {
  expect(refusalOf('1\n76歩\n2\n34歩\n5\n26歩').code).toBe('missing-moves');
  expect(readRecord('1\n76歩\n2\n34歩\n3\n投了').winner).toBe('white');
  expect(refusalOf('76歩 34歩 22角成 32同銀').text.en).toContain('another square');
});

test('the number of a move is not taken for the square of 同', () => {
  const moves = '76歩 34歩 26歩 84歩 25歩 85歩 78金 32金 24歩 同歩 同飛'.split(' ');
  expect(usisOf(readRecord(moves.map((move, ply) => `${ply + 1}${ply > 8 ? '' : ' '}${move}`).join('\n'))).at(-1)).toBe(
    '2h2d',
  );
});

test.each([
  ['後手番\n手数＝9  ▲５二金  まで', '△同　玉'],
  ['手数＝9 ▲５二金打 まで', '同玉'],
  ['後手番\n手数＝9 ▲５二金 まで\n手数----指手--', '10 同　玉(51)'],
  ['【図は９手目▲５二金まで】', '△同玉'],
  ['最終手：▲52金', '同玉'],
])('同 after a diagram with %j', (caption, move) => {
  const rows = [...'一二三四五六七八九'].map(
    (rank, y) => `|${' ・'.repeat(4)}${['v玉', ' 金'][y] ?? ' ・'}${' ・'.repeat(4)}|${rank}`,
  );
  const record = `後手の持駒：なし\n${rows.join('\n')}\n先手の持駒：なし\n${caption}\n${move}\n`;
  expect(usisOf(readRecord(record))).toEqual(['5a5b']);
  if (caption.includes('手数')) expect(usisOf(readRecord(record.replaceAll('\n', ' ')))).toEqual(['5a5b']);
});

describe.each([
  ['KIF', KIF],
  ['KI2', KI2],
])('garbled %s is a problem of encoding', (_, record) => {
  test.each([
    ['utf-8', 'shift_jis'],
    ['utf-8', 'windows-1252'],
    ['shift_jis', 'utf-8'],
    ['shift_jis', 'windows-1252'],
    ['shift_jis', 'macintosh'],
    ['shift_jis', 'gbk'],
    ['euc-jp', 'shift_jis'],
    ['ascii', 'ascii'],
  ])('saved as %s and opened as %s', (saved, opened) => {
    const { code, text } = refusalOf(iconv.decode(iconv.encode(record, saved), opened));
    expect([code, text.en, text.ja]).toEqual([
      'garbled',
      expect.stringContaining('encoding'),
      expect.stringContaining('文字コード'),
    ]);
  });
});
