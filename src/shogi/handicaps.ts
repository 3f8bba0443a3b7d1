import { type Localized, TEXT } from '../locales/index.ts';
import { fold } from '../shared/text.ts';
import { START_SFEN } from './game.ts';

/** A handicap start, from White's first three ranks and hand. */
const sfenWith = (back: string, second = '9', pawns = 'ppppppppp', hand = '-') =>
  `${back}/${second}/${pawns}/9/9/9/PPPPPPPPP/1B5R1/LNSGKGSNL w ${hand} 1`;

/** Each start by its names: KIF's first, then JKF's preset and English ones, in the form that `keyOf` gives. */
const START_POSITIONS: Record<string, string> = {
  '平手 hirate even standard normal none 通常 なし 本将棋 shogi': START_SFEN,
  '香 左香 ky lance leftlance': sfenWith('lnsgkgsn1', '1r5b1'),
  '右香 kyr rightlance': sfenWith('1nsgkgsnl', '1r5b1'),
  両香: sfenWith('1nsgkgsn1', '1r5b1'),
  '角 ka bishop': sfenWith('lnsgkgsnl', '1r7'),
  '飛車 飛 hi rook': sfenWith('lnsgkgsnl', '7b1'),
  '飛香 飛車香 一丁半 hiky rooklance': sfenWith('lnsgkgsn1', '7b1'),
  '2 飛車角 飛角 two': sfenWith('lnsgkgsnl'),
  '3 three': sfenWith('lnsgkgsn1'),
  '4 four': sfenWith('1nsgkgsn1'),
  '5 右5 five': sfenWith('2sgkgsn1'),
  '左5 5l': sfenWith('1nsgkgs2'),
  '6 six': sfenWith('2sgkgs2'),
  '左7 7l': sfenWith('2sgkg3'),
  '右7 7r': sfenWith('3gkgs2'),
  '8 eight': sfenWith('3gkg3'),
  '10 ten': sfenWith('4k4'),
  'トンボ dragonfly': sfenWith('4k4', '1r5b1'),
  'トンボ香 dragonflyl': sfenWith('l3k3l', '1r5b1'),
  'トンボ桂香 dragonflynl': sfenWith('ln2k2nl', '1r5b1'),
  '歩3兵 3pawns threepawns': sfenWith('4k4', '9', '9', '3p'),
  '裸玉 19 nakedking': sfenWith('4k4', '9', '9'),
};

const BY_NAME = new Map(
  Object.entries(START_POSITIONS).flatMap(([names, sfen]) => names.split(' ').map((n) => [n, sfen])),
);

function keyOf(name: string): string {
  return fold(name)
    .toLowerCase()
    .replace(/[ _+-]|枚|落ち?|戦|pieces?|handicap|game/g, '')
    .replace('十九', '19')
    .replace(/[二三四五六七八十]/, (numeral) => String('〇一二三四五六七八九十'.indexOf(numeral)));
}

/** The starting position called 平手, 二枚落ち, KY_R, "Rook-Lance" and so on. */
export const handicapSfen = (name: string): string | undefined => BY_NAME.get(keyOf(name));

/** The handicaps offered in play. Each is a name that `handicapSfen` knows. They are stored, so they never change. */
export type HandicapId = keyof typeof TEXT.handicaps;

export const HANDICAPS = Object.fromEntries(
  Object.entries(TEXT.handicaps).map(([id, name]) => [id, { name }]),
) as Record<HandicapId, { name: Localized }>;
