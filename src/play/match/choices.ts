// The legal moves, arranged for picking from menus and for completing what is being typed.
import { LRUCache } from 'lru-cache';
import { type ImmutablePosition, Piece, PieceType, pieceTypeToSFEN, Square, stringToNumber } from 'tsshogi';
import { collapseSpaces, parseMove, parseWrittenMove } from '../../kifu/moves.ts';
import { fold } from '../../shared/text.ts';
import { formatMove } from '../../shogi/notation.ts';
import { legalMoves, positionAfter } from '../../shogi/rules.ts';

/** Cached, because every menu step and every keystroke needs them. */
const cache = new LRUCache<string, readonly string[]>({
  max: 10_000,
  memoMethod: (initialSfen) => legalMoves(positionAfter({ initialSfen, moves: [] })).sort(),
});

export const legalMovesAt = (sfen: string): readonly string[] => cache.memo(sfen);

/** Such as `7g`, or `P*` for a pawn in hand. */
export const originOf = (usi: string): string => usi.slice(0, 2);

/** A move without its promotion. */
export const pathOf = (usi: string): string => usi.slice(0, 4);

/** The distinct keys of the legal moves that begin with `start`. */
export function stepsFrom(sfen: string, start: string, keyOf: (usi: string) => string): string[] {
  const moves = legalMovesAt(sfen).filter((usi) => usi.startsWith(start));
  return [...new Set(moves.map(keyOf))];
}

/** The squares that a piece, or a drop such as `P*`, can legally go to. */
export const targetsOf = (sfen: string, origin: string): string[] => stepsFrom(sfen, origin, (usi) => usi.slice(2, 4));

/** Leaves ニ, which is typed for 二. */
const toHiragana = (text: string): string =>
  text.replace(/[ァ-ナヌ-ン]/g, (kana) => String.fromCharCode(kana.charCodeAt(0) - 0x60));

/** The mover's piece that an illegal move was probably about: its square, or a drop such as `P*`. */
export function originMeant(position: ImmutablePosition, text: string): string | undefined {
  const plain = toHiragana(collapseSpaces(fold(text).normalize('NFKC'))).replace(/[\s`"「」!?.。]/g, '');
  const { from, to, piece } = parseWrittenMove(plain) ?? {};
  const { board, color } = position;
  if (from instanceof Square) return board.at(from)?.color === color ? from.usi : undefined;
  if (!piece) return undefined;
  const drop = position.hand(color).count(piece) > 0 ? `${pieceTypeToSFEN(piece)}*` : undefined;
  if (from === 'hand') return drop;

  const own = Square.all.filter((square) => board.at(square)?.equals(new Piece(color, piece)));
  if (!(to instanceof Square)) return own.length > 1 ? undefined : (own[0]?.usi ?? drop);
  const [able] = position.listAttackersByPiece(to, new Piece(color, piece));
  // As when the move is refused: if no piece on the board reaches the square, it is taken for a drop.
  if (able || drop) return able?.usi ?? drop;
  const fileWeight = piece === PieceType.PAWN || piece === PieceType.LANCE ? 9 : 1;
  const distance = ({ file, rank }: Square) => Math.hypot(fileWeight * (file - to.file), rank - to.rank);
  return own.sort((a, b) => distance(a) - distance(b))[0]?.usi;
}

/** Whether a move takes the piece that has just moved. */
export const isRecapture = (usi: string, previousUsi?: string): boolean => usi.slice(2, 4) === previousUsi?.slice(2, 4);

/** What is typed for each kanji, finished or not. A longer reading comes before one that starts it. */
const READINGS = Object.entries({
  左: /ひだり?/g,
  右: /みぎ?/g,
  直: /すぐ?/g,
  引: /ひく/g,
  寄: /よる?/g,
  上: /あ(?:がる?)?/g,
  打: /う[ちつ]/g,
  不成: /ふなり?|ならず?/g,
  成: /な[りる]?/g,
  同: /どう?/g,
  玉: /ぎょく?|おう?|王/g,
  と: /と(?:きん?|金)/g,
  香: /きょう?(?:しゃ?)?|香車/g,
  桂: /けい?ま?|桂馬/g,
  銀: /ぎん?/g,
  金: /きん?/g,
  角: /かく?/g,
  飛: /ひ(?:しゃ?)?|飛車/g,
  龍: /り(?:ゅう?)?|竜/g,
  馬: /うま?/g,
  歩: /ふ/g,
});

const inKanji = (text: string): string =>
  READINGS.reduce((result, [kanji, reading]) => result.replace(reading, kanji), toHiragana(text));

/** Writes every square as two digits and every piece in kanji, and drops optional marks. */
const searchKey = (text: string): string =>
  inKanji(text.normalize('NFKC'))
    .toLowerCase()
    .replace(/[一二三四五六七八九]/g, (numeral) => String(stringToNumber(numeral)))
    .replace(/(?<=[1-9])[a-i]/g, (rank) => String('abcdefghi'.indexOf(rank) + 1))
    .replace(/[▲△☗☖\sx-]/g, '');

/** Exact matches for `typed`, then the moves that start with it, then those that contain it. */
export function completeMove(position: ImmutablePosition, typed: string, previousUsi?: string): readonly string[] {
  const legal = legalMovesAt(position.sfen);
  const part = searchKey(typed);
  if (part === '') return [...new Set([...legal.filter((usi) => isRecapture(usi, previousUsi)), ...legal])];
  const parsed = parseMove(position, typed, previousUsi);
  const meant = parsed.kind === 'move' ? [parsed.usi] : parsed.kind === 'ambiguous' ? parsed.choices : [];
  const written = legal.map((usi) => {
    const japanese = formatMove(position, usi, 'japanese', part.startsWith('同') ? previousUsi : undefined);
    return { usi, forms: [japanese, formatMove(position, usi, 'western')].map(searchKey) };
  });
  const begun = written.filter(({ usi, forms }) => [...forms, searchKey(usi)].some((form) => form.startsWith(part)));
  const within = written.filter(({ forms }) => forms.some((form) => form.includes(part)));
  return [...new Set([...meant, ...[...begun, ...within].map(({ usi }) => usi)])];
}
