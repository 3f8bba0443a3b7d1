import { type Localized, TEXT } from '../locales/index.ts';
import { fold } from '../shared/text.ts';
import { START_SFEN } from './game.ts';

const giving = (back: string, second = '9', pawns = 'ppppppppp', hand = '-') =>
  `${back}/${second}/${pawns}/9/9/9/PPPPPPPPP/1B5R1/LNSGKGSNL w ${hand} 1`;

/** Each start by its names: KIF's first, then JKF's preset and English ones, in the form that `keyOf` gives. */
const START_POSITIONS: Record<string, string> = {
  '平手 hirate even standard normal none 通常 なし 本将棋 shogi': START_SFEN,
  '香 左香 ky lance leftlance': giving('lnsgkgsn1', '1r5b1'),
  '右香 kyr rightlance': giving('1nsgkgsnl', '1r5b1'),
  両香: giving('1nsgkgsn1', '1r5b1'),
  '角 ka bishop': giving('lnsgkgsnl', '1r7'),
  '飛車 飛 hi rook': giving('lnsgkgsnl', '7b1'),
  '飛香 飛車香 一丁半 hiky rooklance': giving('lnsgkgsn1', '7b1'),
  '2 飛車角 飛角 two': giving('lnsgkgsnl'),
  '3 three': giving('lnsgkgsn1'),
  '4 four': giving('1nsgkgsn1'),
  '5 右5 five': giving('2sgkgsn1'),
  '左5 5l': giving('1nsgkgs2'),
  '6 six': giving('2sgkgs2'),
  '左7 7l': giving('2sgkg3'),
  '右7 7r': giving('3gkgs2'),
  '8 eight': giving('3gkg3'),
  '10 ten': giving('4k4'),
  'トンボ dragonfly': giving('4k4', '1r5b1'),
  'トンボ香 dragonflyl': giving('l3k3l', '1r5b1'),
  'トンボ桂香 dragonflynl': giving('ln2k2nl', '1r5b1'),
  '歩3兵 3pawns threepawns': giving('4k4', '9', '9', '3p'),
  '裸玉 19 nakedking': giving('4k4', '9', '9'),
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

/** White gives these. The keys are names that `handicapSfen` knows; they are stored and typed, so they never change. */
export const HANDICAPS = {
  none: { name: TEXT.handicaps.none },
  lance: { name: TEXT.handicaps.lance },
  bishop: { name: TEXT.handicaps.bishop },
  rook: { name: TEXT.handicaps.rook },
  'rook-lance': { name: TEXT.handicaps['rook-lance'] },
  '2-piece': { name: TEXT.handicaps['2-piece'] },
  '4-piece': { name: TEXT.handicaps['4-piece'] },
  '6-piece': { name: TEXT.handicaps['6-piece'] },
  '8-piece': { name: TEXT.handicaps['8-piece'] },
  '10-piece': { name: TEXT.handicaps['10-piece'] },
} as const satisfies Record<string, { name: Localized }>;

export type HandicapId = keyof typeof HANDICAPS;
