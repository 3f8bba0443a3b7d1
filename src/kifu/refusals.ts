// The refusals that several parts of the reader share.
import { type Localized, TEXT } from '../locales/index.ts';
import { Refusal } from '../shared/refusal.ts';
import { fold } from '../shared/text.ts';
import { MAX_PLIES, MAX_RECORD_BYTES } from '../shogi/game.ts';

/** A piece of the input, to be quoted back. */
export interface Source {
  text: string;
  line?: number;
}

const MAX_QUOTE_LENGTH = 60;

export function quote({ text, line }: Source): Localized {
  const shown = text.length > MAX_QUOTE_LENGTH ? `${text.slice(0, MAX_QUOTE_LENGTH).replace(/\p{Cs}/gu, '')}…` : text;
  return line === undefined ? TEXT.record.quote(shown) : TEXT.record.quoteOnLine(shown, line);
}

export const unreadable = (source: Source, ply?: number) =>
  new Refusal('unreadable', TEXT.record.unreadable(quote(source), ply));

export const recordCut = (source: Source) => new Refusal('record-cut', TEXT.record.cut(quote(source)));

export const tooLarge = () => new Refusal('too-large', TEXT.record.tooLarge(MAX_RECORD_BYTES / 2 ** 20));

export const tooLong = () => new Refusal('too-long', TEXT.record.tooLong(MAX_PLIES.toLocaleString('en')));

/** More lines or tokens than any real record of 2 MB has. It bounds the work that a file of tiny ones can cause. */
const MAX_PARTS = 100_000;

export function checkPartCount(count: number): void {
  if (count > MAX_PARTS) throw new Refusal('too-many-parts', TEXT.record.tooManyParts(MAX_PARTS.toLocaleString('en')));
}

/** The Japanese name is given too, as a player may know the game by no other. */
export const otherVariant = (name: Localized) => new Refusal('variant', TEXT.record.otherVariant(name, name.ja));

/** `ranks` is given where the board's height identifies the game. */
const VARIANTS: readonly { name: Localized; names: RegExp; ranks?: number }[] = [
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
