import type { Localized } from '../language.ts';
import { TEXT } from '../language.ts';
import { fold } from './characters.ts';
import { otherVariant } from './refusals.ts';

interface Variant {
  name: Localized;
  names: RegExp;
  /** Given where the board's height tells the game. */
  ranks?: number;
}

const VARIANTS: readonly Variant[] = [
  { name: TEXT.variants.minishogi, names: /[5五][5五々]将棋|ミニ将棋|mini ?shogi/i, ranks: 5 },
  { name: TEXT.variants.chushogi, names: /中将棋|chu ?shogi/i, ranks: 12 },
  { name: TEXT.variants.dobutsu, names: /どうぶつ|動物将棋|dou?butsu/i, ranks: 4 },
  { name: TEXT.variants.kyoto, names: /京都将棋|kyoto/i },
  { name: TEXT.variants.annan, names: /安南|annan/i },
  { name: TEXT.variants.checkshogi, names: /王手将棋|check ?shogi/i },
  { name: TEXT.variants.goroGoro, names: /ゴロゴロ|ごろごろ|goro ?goro/i },
  { name: TEXT.variants.tsuitate, names: /ついたて|衝立|tsuitate/i },
  { name: TEXT.variants.tori, names: /禽将棋|tori ?shogi/i, ranks: 7 },
  { name: TEXT.variants.chess, names: /^chess/i },
];

export function refuseVariantNamed(name: string): void {
  const variant = VARIANTS.find(({ names }) => names.test(fold(name)));
  if (variant) throw otherVariant(variant.name);
}

/** A board that is short of ranks but nine files wide is a damaged shogi board, not another game's. */
export function refuseVariantSized(files: number, ranks: number): void {
  const variant = files === 9 ? undefined : VARIANTS.find((candidate) => candidate.ranks === ranks);
  if (variant) throw otherVariant(variant.name);
  if (files === 8 && ranks === 8) refuseVariantNamed('chess');
}
