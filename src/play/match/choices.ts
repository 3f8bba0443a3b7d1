// The legal moves, arranged for picking from menus and for completing what is being typed.
import { LRUCache } from 'lru-cache';
import { type ImmutablePosition, stringToNumber } from 'tsshogi';
import { parseMove } from '../../kifu/moves.ts';
import { formatMove } from '../../shogi/notation.ts';
import { legalMoves, positionAfter } from '../../shogi/rules.ts';

/** Every step through a menu and every keystroke asks again, and must be answered at once. */
const known = new LRUCache<string, readonly string[]>({
  max: 2000,
  memoMethod: (initialSfen) => legalMoves(positionAfter({ initialSfen, moves: [] })).sort(),
});

export const legalMovesAt = (sfen: string): readonly string[] => known.memo(sfen);

/** Such as `7g`, or `P*` for a pawn in hand. */
export const originOf = (usi: string): string => usi.slice(0, 2);

/** A move without its promotion. */
export const pathOf = (usi: string): string => usi.slice(0, 4);

/** What `keyOf` makes of the legal moves that begin with `start`, each once. */
export function stepsFrom(sfen: string, start: string, keyOf: (usi: string) => string): string[] {
  const moves = legalMovesAt(sfen).filter((usi) => usi.startsWith(start));
  return [...new Set(moves.map(keyOf))];
}

/** Every way of writing a square becomes two digits, and whatever a person may leave out is left out. */
const skeleton = (text: string): string =>
  text
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[一二三四五六七八九]/g, (numeral) => String(stringToNumber(numeral)))
    .replace(/(?<=[1-9])[a-i]/g, (rank) => String('abcdefghi'.indexOf(rank) + 1))
    .replace(/[▲△☗☖\sx-]/g, '');

/** The moves that `typed` means, then those that it begins, then those that it is a part of. */
export function completeMove(position: ImmutablePosition, typed: string, previousUsi?: string): readonly string[] {
  const legal = legalMovesAt(position.sfen);
  const part = skeleton(typed);
  if (part === '') return legal;
  const parsed = parseMove(position, typed, previousUsi);
  const meant = parsed.kind === 'move' ? [parsed.usi] : parsed.kind === 'ambiguous' ? parsed.choices : [];
  const written = legal.map((usi) => {
    const japanese = formatMove(position, usi, 'japanese', part.startsWith('同') ? previousUsi : undefined);
    return { usi, forms: [japanese, formatMove(position, usi, 'western')].map(skeleton) };
  });
  const begun = written.filter(({ usi, forms }) => [...forms, skeleton(usi)].some((form) => form.startsWith(part)));
  const within = written.filter(({ forms }) => forms.some((form) => form.includes(part)));
  return [...new Set([...meant, ...[...begun, ...within].map(({ usi }) => usi)])];
}
