import type { Report } from '../analysis/report.ts';
import { type Game, type Side, START_SFEN } from '../kifu/game.ts';
import type { Language } from '../language.ts';
import { TEXT } from '../language.ts';
import { printable, shorten } from './text.ts';

const MAX_NAME_LENGTH = 48;

/** White starts, with pieces missing, against Black's whole army. */
function isHandicap({ initialSfen }: Game): boolean {
  const [board = '', turn] = initialSfen.split(' ');
  return turn === 'w' && board.endsWith('/9/9/9/PPPPPPPPP/1B5R1/LNSGKGSNL') && !START_SFEN.startsWith(board);
}

/** Black or White; in Japanese 先手 or 後手, or 下手 or 上手 in a handicap game. */
export function sideName(game: Game, side: Side, language: Language): string {
  return (isHandicap(game) ? TEXT.handicapSides : TEXT.sides)[side][language];
}

/** A player's name on one short line, or null if it shows nothing. */
export const tidyName = (name: string | null | undefined): string | null =>
  shorten(printable(name ?? ''), MAX_NAME_LENGTH) || null;

/** The player's name, or the side's for a record that gives none. */
export function playerName(game: Game, side: Side, language: Language): string {
  return tidyName(game[side].name) ?? sideName(game, side, language);
}

export function describeEngine({ engine }: Report, language: Language): string {
  if (engine === 'Kiryoku') return TEXT.report.analysedByBuiltIn[language];
  return TEXT.report.analysedWith(engine)[language];
}
