import type { Localized } from '../language.ts';
import { fold } from './characters.ts';
import { otherVariant } from './refusals.ts';

interface Variant extends Localized {
  names: RegExp;
  /** Given where the board's height tells the game. */
  ranks?: number;
}

const VARIANTS: readonly Variant[] = [
  { en: 'minishogi', ja: '5五将棋', names: /[5五][5五々]将棋|ミニ将棋|mini ?shogi/i, ranks: 5 },
  { en: 'chushogi', ja: '中将棋', names: /中将棋|chu ?shogi/i, ranks: 12 },
  { en: 'dobutsu shogi', ja: 'どうぶつしょうぎ', names: /どうぶつ|動物将棋|dou?butsu/i, ranks: 4 },
  { en: 'Kyoto shogi', ja: '京都将棋', names: /京都将棋|kyoto/i },
  { en: 'Annan shogi', ja: '安南将棋', names: /安南|annan/i },
  { en: 'checkshogi', ja: '王手将棋', names: /王手将棋|check ?shogi/i },
  { en: 'Goro Goro shogi', ja: 'ゴロゴロ将棋', names: /ゴロゴロ|ごろごろ|goro ?goro/i },
  { en: 'tsuitate shogi', ja: 'ついたて将棋', names: /ついたて|衝立|tsuitate/i },
  { en: 'tori shogi', ja: '禽将棋', names: /禽将棋|tori ?shogi/i, ranks: 7 },
  { en: 'chess', ja: 'チェス', names: /^chess/i },
];

export function refuseVariantNamed(name: string): void {
  const variant = VARIANTS.find(({ names }) => names.test(fold(name)));
  if (variant) throw otherVariant(variant);
}

/** A board that is short of ranks but nine files wide is a damaged shogi board, not another game's. */
export function refuseVariantSized(files: number, ranks: number): void {
  const variant = files === 9 ? undefined : VARIANTS.find((candidate) => candidate.ranks === ranks);
  if (variant) throw otherVariant(variant);
  if (files === 8 && ranks === 8) refuseVariantNamed('chess');
}
