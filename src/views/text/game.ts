import type { Report } from '../../analysis/game/report.ts';
import { type Language, type Localized, TEXT } from '../../locales/index.ts';
import { printable, shorten } from '../../shared/text.ts';
import { type Ending, type Game, type Side, START_SFEN } from '../../shogi/game.ts';

const MAX_NAME_LENGTH = 48;

/** White starts, with pieces missing, against all of Black's pieces. */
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
  return (engine === 'Kiryoku' ? TEXT.report.analysedByBuiltIn : TEXT.report.analysedWith(engine))[language];
}

const DRAWS: readonly Ending[] = ['repetition', 'impasse', 'move-limit', 'draw'];

/** Such as "Black won by resignation after 87 moves". It names sides, never players. */
export function describeResult(game: Game, language: Language): string {
  const { winner, ending, moves } = game;
  const how =
    ending === null || ending === 'draw' || ending === 'interrupted' ? '' : TEXT.result.endings[ending][language];
  if (ending === null && !winner) return TEXT.result.none(moves.length)[language];
  return TEXT.result.sentence(outcomeName(game, language), how, moves.length)[language];
}

function outcomeName(game: Game, language: Language): Localized {
  const { winner, ending } = game;
  if (winner) return TEXT.result.won(sideName(game, winner, language));
  if (ending === 'interrupted') return TEXT.result.interrupted;
  return ending && DRAWS.includes(ending) ? TEXT.result.drawn : TEXT.result.ended;
}
