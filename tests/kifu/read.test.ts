import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { readRecord } from '../../src/kifu/read.ts';
import { START_SFEN } from '../../src/shogi/game.ts';
import { CSA, CSA_MOVES, KI2, KI2_MOVES, KIF, KIF_MOVES, MOVES, usisOf } from '../support/records.ts';

const USI = MOVES.join(' ');
const WHOLE = { moves: MOVES, black: { name: '葵' }, white: { name: 'ren' }, winner: 'white' };
const summary = (input) => {
  const game = readRecord(input);
  return { moves: usisOf(game), black: game.black, white: game.white, winner: game.winner };
};
const fullWidth = (text) => text.replace(/[!-~]/g, (c) => String.fromCharCode(c.charCodeAt(0) + 0xfee0));

/** ISO-2022-JP is EUC-JP without the high bits, between escapes. */
const jis = (text) =>
  Buffer.from(
    iconv
      .encode(text, 'euc-jp')
      .toString('latin1')
      .replace(/[¡-þ]+/g, (run) => `\x1b$B${Buffer.from(run, 'latin1').toString('ascii')}\x1b(B`),
    'latin1',
  );

describe.each([
  ['KIF', KIF],
  ['KI2', KI2],
  ['CSA', CSA],
])('%s', (_, record) => {
  test.each([
    ...['utf-8', 'shift_jis', 'euc-jp', 'utf-16le', 'utf-16be'].map((name) => [name, (t) => iconv.encode(t, name)]),
    ...['utf-8', 'utf-16le', 'utf-16be', 'utf-32le'].map((name) => [
      `${name} with a BOM`,
      (t) => iconv.encode(t, name, { addBOM: true }),
    ]),
    ['ISO-2022-JP', jis],
    ['an end-of-file mark and padding', (t) => iconv.encode(`${t}\x1a${'\0'.repeat(300)}`, 'shift_jis')],
    ['CRLF', (t) => t.replaceAll('\n', '\r\n')],
    ['CR', (t) => t.replaceAll('\n', '\r')],
    ['doubled line ends', (t) => t.replaceAll('\n', '\r\r\n')],
    ['Unicode line separators', (t) => t.replaceAll('\n', '\u2028')],
    ['spelt-out line ends', (t) => JSON.stringify(t)],
    ['spaces for line ends', (t) => t.replaceAll('\n', ' ')],
    ['one line among words', (t) => `お願いします ${t.replaceAll('\n', ' ')} thanks`],
    ['one line in a fence', (t) => `Look: \`\`\`${t.replaceAll('\n', ' ')}\`\`\``],
    ['no-break spaces', (t) => t.replace(/[ 　]/g, '\u00a0')],
    ['tabs', (t) => t.replace(/ +/g, '\t')],
    ['no spaces', (t) => t.replace(/[ 　]/g, '')],
    ['indents and trailing spaces', (t) => t.replace(/^|$/gm, '　 ')],
    ['zero-width characters', (t) => [...t].join('\u200b')],
    ['half width', (t) => t.normalize('NFKC')],
    ['full width', (t) => fullWidth(t).replace('ｒｅｎ', 'ren')],
    ['a fence among words', (t) => `Was 8h2b+ bad?\n\`\`\`kif\n${t}\`\`\`\n▲４五角はどうですか`],
    ['a fence that touches it', (t) => `\`\`\`${t.trim()}\`\`\``],
    ['two fences', (t) => `\`\`\`\n${t.replace(/\n(?=.*(?:４五|0045))/, '\n```\naoi — Today at 9:15\n```\n')}\`\`\``],
    ['a block quote', (t) => t.replace(/^/gm, '> ')],
    ['quotation marks', (t) => `“${t}”`],
    ['a spoiler', (t) => `||${t}||`],
    ['a greeting on its first line', (t) => `<@1234567> 見てください ${t}`],
    ['a question on either side', (t) => `３手目の▲２二角成は？\n${t}▲４五角が悪手でした。\n`],
  ])('with %s', (_name, change) => {
    expect(summary(change(record))).toEqual(WHOLE);
  });
});

test.each([
  ['latin1', 'José Müller'],
  ['shift_jis', 'ｱｵｲ'],
  ['shift_jis', '髙橋'],
  ['euc-jp', '佐藤'],
  ['euc-jp', 'あおい'],
])('a name is the only moveStats to %s: %s', (encoding, name) => {
  expect(readRecord(iconv.encode(CSA.replace('葵', name), encoding)).black.name).toBe(name);
});

test.each([
  USI,
  `position startpos moves ${USI}`,
  `Position startpos moves ${USI.toUpperCase()}`,
  `startpos ${USI}`,
  `moves ${USI}`,
  `position sfen ${START_SFEN} moves ${USI}`,
  `${START_SFEN.slice(0, -2)} ${USI}`,
  `SFEN: ${START_SFEN}\nMoves: ${USI}`,
  MOVES.join(','),
  MOVES.join('\n'),
  MOVES.map((usi, index) => `${index + 1}. ${usi}  00:00:03  00:01:00`).join('\n'),
  MOVES.join(''),
  MOVES.join(' → '),
  JSON.stringify(MOVES),
  MOVES.map((usi) => `- ${usi}`).join('\n'),
  MOVES.map((usi) => `* ${usi}`).join('\n'),
  MOVES.map((usi, index) => `${index + 1}: ${usi}`).join('\n'),
  MOVES.map((usi, index) => `#${index + 1} ${usi}`).join('\n'),
  `Please rate my game 5 (I am 1523, 3k): \`${USI}\` thanks!`,
  `https://example.com/7776/2g2f ${USI}`,
  `${USI}\nmate in 3 missed?`,
  'P-7f P-3d Bx2b+ Sx2b B*4e G6a-5b',
  "1.P76 2.P34 3.Bx22+!? 4.Sx22 5.B'45?? 6.G61-52",
  '1. P-7f P-3d 2. Bx2b+ {an early exchange} Sx2b (2... Rx2b 3. B*6e) 3. B*4e G6a-5b',
  '1. P-7f 1... P-3d\n2. Bx2b+ 2... Sx2b\n3. B*4e 3... G6a-5b',
  '☗歩-76 ☖歩-34 ☗角x22+ ☖銀x22 ☗角*45 ☖金(61)-52',
  '7776 3334 8822+ 3122 B*45 6152',
  '7776FU 3334FU 8822UM 3122GI 0045KA 6152KI',
  '+7776FU-3334FU+8822UM-3122GI+0045KA-6152KI',
  '+7776FU,T3,-3334FU,T5,+8822UM,-3122GI,+0045KA,-6152KI',
  '76歩34歩22角成同銀45角52金右',
  '７六歩、３四歩、２二角成、同銀、４五角打、５二金右。',
  '76ふ 34ふ 22かくなる どうぎん 45かく 52きんみぎ',
  '☗7六歩☖3四歩☗2二角成（第1図）☖2二同銀☗4五角☖5二金右',
  '初手から▲76歩△34歩▲22角成△同銀▲45角△52金右と進みました',
  '1手目 76歩\n2手目 34歩\n3手目 22角成\n4手目 同銀\n5手目 45角\n6手目 52金右',
  '(1) ７六歩(77) (2) ３四歩(33) (3) ２二角成(88) (4) 同銀(31) (5) ４五角打 (6) ５二金(61)',
  '①76歩 ②34歩 ③22角成 ④同銀 ⑤45角 ⑥52金右',
  '先手 76歩 後手 34歩 先手 22角成 後手 同銀 先手 45角 後手 52金右',
  `2024/11/22 金曜の対局です。４五角戦法を試しました\n${KI2_MOVES}`,
  `棋譜：${KI2_MOVES}`,
  `対局ID：3115\n戦型：４五角戦法\n消費時間：▲12△15\n${KI2_MOVES}`,
  `後手：ren ${KI2_MOVES}`,
  `${KI2_MOVES}\n変化：3手\n▲２六歩 △８四歩`,
  `${KIF_MOVES}\n変化：5手\n   5 ２六歩(27)\n   6 投了`,
  KIF_MOVES.replace('\n   3', '\n&しおり\n#note\n*▲２六歩(27)もある\n   3').replaceAll(')\n', ')+\n'),
  KIF_MOVES.replace('打', '打(00)').replace('( 0:03/00:00:03)', '(0:3/)').replace('( 0:05/00:00:05)', '(0:5/0:0:5)'),
  KIF_MOVES.replace('\n   3', '\n*候補： 5 ２六歩(27) や ▲６六歩\n   3').replaceAll('\n', ' '),
  `盤面反転\n${KIF_MOVES}`,
  `Here:\n\`\`\`json\n${JSON.stringify(
    {
      header: {},
      moves: [
        {},
        ...[
          [76, 'FU'],
          [34, 'FU'],
          [22, 'KA', { promote: true }],
          [0, 'GI', { same: true }],
          [45, 'KA'],
          [52, 'KI', { relative: 'R' }],
        ].map(([to, piece, more]) => ({
          move: { piece, ...(to && { to: { x: Math.floor(to / 10), y: to % 10 } }), ...more },
        })),
      ],
    },
    null,
    1,
  )}\n\`\`\``,
])('reads the moves of %j', (text) => {
  expect(readRecord(text)).toMatchObject({
    initialSfen: START_SFEN,
    moves: MOVES.map((usi) => ({ usi })),
    winner: null,
  });
});

test.each(['76歩 34歩 22角', '７六歩(77) ３四歩(33) ２二角不成(88)', 'P-7f P-3d Bx2b'])(
  '%s does not promote',
  (text) => {
    expect(usisOf(readRecord(text)).at(-1)).toBe('8h2b');
  },
);

test('keeps times and comments, but not a clock that never ran', () => {
  for (const record of [KIF, CSA])
    expect(readRecord(record).moves.map(({ seconds }) => seconds)).toEqual([3, 5, 10, 1, 62, 20]);
  expect(readRecord(KIF.replace('\n   2', '\n*ＯＫ：一行目\n*\n*二行目\n   2')).moves[0].comment).toBe(
    'ＯＫ：一行目\n\n二行目',
  );
  expect(readRecord('1 ７六歩(77) ( 0:00/00:00:00)').moves).toEqual([{ usi: '7g7f' }]);
});

test.each(['\n', ' '])('reads a Floodgate record with %j between its lines', (separator) => {
  const lines = [
    'V2\nN+alpha\nN-beta\n$EVENT:wdoor+floodgate-300-10F+alpha+beta+20260102030000\nPI\n+',
    "'black_rate:alpha+0123abcd:3345.0\n'white_rate:beta:2900",
    CSA_MOVES.replace('T3\n', "T3\n'** 30 -3334FU +2726FU %TORYO\n"),
    "'summary:time up:alpha lose:beta win",
  ];
  const game = readRecord(lines.join('\n').replaceAll('\n', separator));
  expect(usisOf(game)).toEqual(MOVES);
  expect(game.moves[0].comment).toBe('* 30 -3334FU +2726FU %TORYO');
  expect(game).toMatchObject({
    black: { name: 'alpha', rating: 3345, isEngine: true },
    white: { name: 'beta', rating: 2900, isEngine: true },
    timeControl: { mainSeconds: 300, byoyomiSeconds: 0, incrementSeconds: 10 },
    winner: 'white',
    ending: 'time',
  });
});

describe('starting positions', () => {
  const TWO_PIECES = 'lnsgkgsnl/9/ppppppppp/9/9/9/PPPPPPPPP/1B5R1/LNSGKGSNL w - 1';
  const PROBLEM = '4k4/9/4P4/9/9/9/9/9/9 b G2r2b3g4s4n4l17p 1';
  const row = (cell, rank) => `|${' ・'.repeat(4)}${cell}${' ・'.repeat(4)}|${rank}`;
  const diagram = [...'一二三四五六七八九'].map((rank, y) => row(['v玉', ' ・', ' 歩'][y] ?? ' ・', rank)).join('\n');
  const board = `後手の持駒：残り全部\n  ９ ８ ７ ６ ５ ４ ３ ２ １\n+---------------------------+\n${diagram}\n+---------------------------+\n先手の持駒：金\n`;

  test.each([
    [TWO_PIECES, '手合割：二枚落ち\n△６二銀'],
    [TWO_PIECES, '手合割：２枚落\n1 ６二銀(71)'],
    [TWO_PIECES, '飛車角落ち △62銀'],
    [TWO_PIECES, '[Handicap "Two-Piece"]\n1... S-6b 2. P-7f'],
    [TWO_PIECES, 'PI82HI22KA\n-7162GI'],
    [TWO_PIECES, '{"initial":{"preset":"2"},"moves":[{}]}'],
    ['4k4/9/9/9/9/9/PPPPPPPPP/1B5R1/LNSGKGSNL w 3p 1', '手合割：歩三兵'],
    [PROBLEM, `手合割：平手\n${board}▲５二金`],
    [PROBLEM, `手合割：詰将棋\n${board.replaceAll(' ', '   ')}手数＝40\n41 ５二金打\n42 詰み`],
    [PROBLEM, 'P-51OU\nP+53FU00KI\nP-00AL\n+\n+0052KI'],
    [PROBLEM.replace(' b ', ' w '), `${board}△４一玉`],
    [START_SFEN, 'position startpos'],
    [START_SFEN, "'Shogi Quest\nN+aoi(1500)\nN-ren(1400)\nPI\n+\n%TORYO"],
  ])('%s from %j', (sfen, text) => {
    expect(readRecord(text).initialSfen).toBe(sfen);
  });
});
