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

function quote({ text, line }: Source): Localized {
  const shown = text.length > MAX_QUOTE_LENGTH ? `${text.slice(0, MAX_QUOTE_LENGTH).replace(/\p{Cs}/gu, '')}…` : text;
  if (line === undefined) return TEXT.record.quote(shown);
  return TEXT.record.quoteOnLine(shown, line);
}

export function notARecord(code: keyof typeof TEXT.record.nonRecords): Refusal {
  return new Refusal(code, TEXT.record.notARecord(TEXT.record.nonRecords[code]));
}

export function tooLarge(): Refusal {
  const megabytes = MAX_RECORD_BYTES / 2 ** 20;
  return new Refusal('too-large', TEXT.record.tooLarge(megabytes));
}

export function tooLong(): Refusal {
  const limit = MAX_PLIES.toLocaleString('en');
  return new Refusal('too-long', TEXT.record.tooLong(limit));
}

/** More than 2 MB of a real record holds. It bounds the work that a file of tiny scraps can cause. */
const MAX_PARTS = 100_000;

export function checkPartCount(count: number): void {
  if (count <= MAX_PARTS) return;
  const limit = MAX_PARTS.toLocaleString('en');
  throw new Refusal('too-many-parts', TEXT.record.tooManyParts(limit));
}

export function unreadable(source: Source, ply?: number): Refusal {
  return new Refusal('unreadable', TEXT.record.unreadable(quote(source), ply));
}

export function illegalMove(source: Source, ply: number, why: Localized, isLast: boolean): Refusal {
  return new Refusal('illegal-move', TEXT.record.illegalMove(ply, quote(source), why, isLast));
}

export function ambiguousMove(source: Source, ply: number, choices: Localized<string[]>): Refusal {
  return new Refusal('ambiguous-move', TEXT.record.ambiguousMove(ply, quote(source), choices));
}

export function missingMoves(source: Source, plies: number): Refusal {
  return new Refusal('missing-moves', TEXT.record.missingMoves(quote(source), plies));
}

export function moveAfterEnd(source: Source): Refusal {
  return new Refusal('move-after-end', TEXT.record.moveAfterEnd(quote(source)));
}

export function severalGames(source: Source): Refusal {
  return new Refusal('several-games', TEXT.record.severalGames(quote(source)));
}

export function lostLineBreaks(): Refusal {
  return new Refusal('lost-line-breaks', TEXT.record.lostLineBreaks);
}

export function badPosition(why: Localized): Refusal {
  return new Refusal('bad-position', TEXT.record.badPosition(why));
}

export function unknownHandicap(name: string): Refusal {
  return new Refusal('unknown-handicap', TEXT.record.unknownHandicap(quote({ text: name })));
}

export function otherVariant(name: Localized): Refusal {
  // A player may know the game only by its Japanese name.

  return new Refusal('variant', TEXT.record.otherVariant(name, name.ja));
}

export function badJkf(detail: string): Refusal {
  return new Refusal('bad-jkf', TEXT.record.badJkf(detail));
}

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
