import type { PieceType } from 'tsshogi';
import type { Label, Report } from '../analysis/report.ts';
import { type Game, type Side, START_SFEN } from '../kifu/game.ts';
import type { Language, Localized } from '../language.ts';
import { printable, shorten } from './text.ts';

const MAX_NAME_LENGTH = 48;

export const SIDE_NAMES: Record<Side, Localized> = {
  black: { en: 'Black', ja: '先手' },
  white: { en: 'White', ja: '後手' },
};

const HANDICAP_SIDE_NAMES: Record<Side, Localized> = {
  black: { en: 'Black', ja: '下手' },
  white: { en: 'White', ja: '上手' },
};

export const LABEL_NAMES: Record<Label, Localized> = {
  inaccuracy: { en: 'Inaccuracy', ja: '疑問手' },
  mistake: { en: 'Mistake', ja: '悪手' },
  blunder: { en: 'Blunder', ja: '大悪手' },
};

export const PIECE_NAMES: Record<PieceType, Localized> = {
  pawn: { en: 'pawn', ja: '歩' },
  lance: { en: 'lance', ja: '香' },
  knight: { en: 'knight', ja: '桂' },
  silver: { en: 'silver', ja: '銀' },
  gold: { en: 'gold', ja: '金' },
  bishop: { en: 'bishop', ja: '角' },
  rook: { en: 'rook', ja: '飛車' },
  king: { en: 'king', ja: '玉' },
  promPawn: { en: 'tokin', ja: 'と金' },
  promLance: { en: 'promoted lance', ja: '成香' },
  promKnight: { en: 'promoted knight', ja: '成桂' },
  promSilver: { en: 'promoted silver', ja: '成銀' },
  horse: { en: 'horse', ja: '馬' },
  dragon: { en: 'dragon', ja: '龍' },
};

/** White starts, with pieces missing, against Black's whole army. */
function isHandicap({ initialSfen }: Game): boolean {
  const [board = '', turn] = initialSfen.split(' ');
  return turn === 'w' && board.endsWith('/9/9/9/PPPPPPPPP/1B5R1/LNSGKGSNL') && !START_SFEN.startsWith(board);
}

/** Black or White; in Japanese 先手 or 後手, or 下手 or 上手 in a handicap game. */
export function sideName(game: Game, side: Side, language: Language): string {
  return (isHandicap(game) ? HANDICAP_SIDE_NAMES : SIDE_NAMES)[side][language];
}

/** A player's name on one short line, or null if it shows nothing. */
export const tidyName = (name: string | null | undefined): string | null =>
  shorten(printable(name ?? ''), MAX_NAME_LENGTH) || null;

/** The player's name, or the side's for a record that gives none. */
export function playerName(game: Game, side: Side, language: Language): string {
  return tidyName(game[side].name) ?? sideName(game, side, language);
}

export function describeEngine({ engine }: Report, language: Language): string {
  if (engine === 'Kiryoku') return { en: 'Analysed by Kiryoku', ja: 'Kiryoku による解析' }[language];
  return { en: `Analysed by Kiryoku with ${engine}`, ja: `Kiryoku による解析（${engine}）` }[language];
}
