import type { Ending, Game } from '../kifu/game.ts';
import type { Language, Localized } from '../language.ts';
import { sideName } from './names.ts';
import { plural } from './text.ts';

/** The English follows "won" or "Drawn"; the Japanese stands alone. */
const ENDING_WORDS: Record<Exclude<Ending, 'draw' | 'interrupted'>, Localized> = {
  resignation: { en: 'by resignation', ja: '投了' },
  mate: { en: 'by checkmate', ja: '詰み' },
  time: { en: 'on time', ja: '時間切れ' },
  disconnection: { en: 'by disconnection', ja: '接続切れ' },
  'illegal-move': { en: "by the opponent's illegal move", ja: '反則' },
  'perpetual-check': { en: "by the opponent's perpetual check", ja: '連続王手の千日手' },
  declaration: { en: 'by entering-king declaration', ja: '入玉宣言' },
  try: { en: 'by the try rule', ja: 'トライ' },
  forfeit: { en: 'by forfeit', ja: '不戦' },
  repetition: { en: 'by repetition', ja: '千日手' },
  impasse: { en: 'by impasse', ja: '持将棋' },
  'move-limit': { en: 'at the move limit', ja: '手数上限' },
};

const DRAWS: readonly Ending[] = ['repetition', 'impasse', 'move-limit', 'draw'];

/** Such as "Black won by resignation after 87 moves". It names sides, never players. */
export function describeResult(game: Game, language: Language): string {
  const { winner, ending, moves } = game;
  const how = ending === null || ending === 'draw' || ending === 'interrupted' ? null : ENDING_WORDS[ending];
  const en = `${how ? ` ${how.en}` : ''} after ${plural(moves.length, 'move')}`;
  const ja = (outcome: string) => `${moves.length}手で${outcome}${how ? `（${how.ja}）` : ''}`;

  if (winner) {
    const side = sideName(game, winner, language);
    return { en: `${side} won${en}`, ja: ja(`${side}の勝ち`) }[language];
  }
  if (ending === null) {
    return { en: `${plural(moves.length, 'move')}, no result recorded`, ja: `${moves.length}手まで（勝敗の記録なし）` }[
      language
    ];
  }
  if (ending === 'interrupted') return { en: `Interrupted${en}`, ja: ja('中断') }[language];
  if (DRAWS.includes(ending)) return { en: `Drawn${en}`, ja: ja('引き分け') }[language];
  return { en: `Ended${en}`, ja: ja('終局') }[language];
}
