// One move in any notation: parsing its text, then finding the legal move that it means.
import {
  Color,
  handPieceTypes,
  type ImmutablePosition,
  Move,
  Piece,
  PieceType,
  promotedPieceType,
  Square,
  stringToNumber,
  unpromotedPieceType,
} from 'tsshogi';
import { type Localized, TEXT } from '../locales/index.ts';
import { fold, withoutInvisibles } from '../shared/text.ts';
import type { Side } from '../shogi/game.ts';
import { canPromote, destinationOf } from '../shogi/notation.ts';

/** What a move's text says, before any position is consulted. */
export interface WrittenMove {
  /** `same` is 同: the square that the previous move went to. */
  to: Square | 'same';
  /** 同 is written beside the square, as in ２四同歩. */
  isSameToo?: boolean;
  from?: Square | 'hand';
  piece?: PieceType;
  /** Absent when the text leaves it open. */
  promote?: boolean;
  /** Some of 左右直上引寄, which choose among pieces of one kind. */
  relative?: string;
  side?: Side;
}

/** Each piece's CSA code, then its Japanese names. */
const PIECE_NAMES: Record<PieceType, string> = {
  pawn: 'FU 歩 歩兵 步 ふ',
  lance: 'KY 香 香車 きょう きょうしゃ',
  knight: 'KE 桂 桂馬 けい けいま',
  silver: 'GI 銀 銀将 ぎん',
  gold: 'KI 金 金将 きん',
  bishop: 'KA 角 かく',
  rook: 'HI 飛 飛車 ひ ひしゃ',
  king: 'OU 玉 王 玉将 王将 ぎょく おう',
  promPawn: 'TO と と金 个 成歩 ときん',
  promLance: 'NY 成香 成り香 杏 なりきょう',
  promKnight: 'NK 成桂 成り桂 圭 なりけい',
  promSilver: 'NG 成銀 成り銀 全 なりぎん',
  horse: 'UM 馬 龍馬 竜馬 うま',
  dragon: 'RY 龍 竜 龍王 竜王 りゅう',
};

const PIECES = new Map<string, PieceType>([
  ...Object.values(PieceType).flatMap((type) => PIECE_NAMES[type].split(' ').map((name) => [name, type] as const)),
  ['T', PieceType.PROM_PAWN],
  ['H', PieceType.HORSE],
  ['D', PieceType.DRAGON],
]);

/** The piece with this Japanese name, CSA code or Western letter. */
export function pieceNamed(name: string): PieceType | undefined {
  const upper = name.toUpperCase();
  return PIECES.get(upper) ?? (/^\+?[PLNSGBRK]$/.test(upper) ? Piece.newBySFEN(upper)?.type : undefined);
}

const longestFirst = (names: string[]) => names.sort((a, b) => b.length - a.length).join('|');
const CSA_PIECE = longestFirst([...PIECES.keys()].filter((name) => /^[A-Z]{2}$/.test(name)));
const JAPANESE_PIECE = longestFirst([...PIECES.keys()].filter((name) => !/^[A-Z]/.test(name)));

const KANA_RELATIVES = { ひだり: '左', みぎ: '右', すぐ: '直', あがる: '上', ひく: '引', よる: '寄' };
const RELATIVES = { ...KANA_RELATIVES, 行: '上', 入: '上', 下: '引' };
const RELATIVE = `上が?る|引く|寄る|[左右直引寄]|[上下](?!手)|入(?!玉)|行|${Object.keys(KANA_RELATIVES).join('|')}`;
const DECLINES = '不成|成らず|ならず|ふなり|生|=';
const PROMOTES = '成[るり]?|なる|なり';
const DROPS = '打[つち]?|うつ|うち';

const MARK = '(?:(?<mark>[▲△▼▽☗☖⛊⛉]) ?)?';
const SAME = '同じく|おなじく|同|仝|どう';
// Katakana ニ and ー are what a keyboard often gives for 二 and 一.
const JAPANESE_SQUARE = '[1-9一二三四五六七八九] ?[1-9一二三四五六七八九ニー]';
const SQUARE = '[1-9][1-9a-i]';
const WORD_START = '(?<![a-z0-9])';
const WORD_END = '(?![a-z0-9])';

type Fields = Partial<Record<string, string>>;

/** Every pattern has a bounded length, so searching a long text stays linear. */
const NOTATIONS: readonly { pattern: string; read?: (fields: Fields) => Partial<WrittenMove> }[] = [
  {
    // CSA names the piece as it stands after the move, so the board decides whether a promoted one promotes now.
    pattern: `(?:(?<mark>[+-])|${WORD_START})(?<from>00|[1-9]{2})(?<to>[1-9]{2})(?<piece>${CSA_PIECE})(?![a-su-z])`,
    read: ({ piece = '' }) => {
      const type = pieceNamed(piece);
      return type && unpromotedPieceType(type) === type ? { promote: false } : {};
    },
  },
  {
    // ▲７六歩, 同銀, ２二角成(88), 58きんみぎ. The guards keep out a date such as 11/22 金曜.
    pattern:
      `(?:(?<mark>[▲△▼▽☗☖⛊⛉]|[先後上下]手) ?)?(?<!\\d/\\d?)` +
      `(?:(?:(?:${SAME}) ?)?(?<to>${JAPANESE_SQUARE})(?<same>(?<!\\d{3}|\\d \\d)(?:${SAME})|(?<!\\d) 同|(?<=[▲△☗☖] ?\\d\\d) 同)?|${SAME}) ?(?<piece>${JAPANESE_PIECE})(?![曜ん])` +
      `(?<relative>(?:${RELATIVE}){0,2})(?<action>${DECLINES}|${PROMOTES}|${DROPS}|\\+)?` +
      `(?: ?\\( ?(?<from>00|[1-9]{2}) ?\\)(?<late>不?成)?)?`,
    // KIF gives the origin, and writes nothing when a piece declines to promote.
    read: ({ from, action, late }) => (from && !action && !late ? { promote: false } : {}),
  },
  {
    // P-7f, Px76, G6i-5h, P*5e, P'55, P7f, 歩-76
    pattern:
      `${MARK}(?:${WORD_START}|(?<=\\d[a-i])(?=.\\*))(?<piece>\\+?[PLNSGBRK](?![1-9]{4})|[THD](?!\\d\\d)|(?:${JAPANESE_PIECE})(?=[-x*(]))` +
      `(?:\\(?(?<from>${SQUARE})\\)?)?(?:[-x:]|(?<drop>\\\\?[*'@]))?(?<to>${SQUARE})(?<action>[+=])?` +
      `(?:(?<=[+=])|${WORD_END}|(?=[1-9][a-i][1-9]|[PLNSGBR]\\*))`,
  },
  {
    // USI, also with its moves run together
    pattern:
      `${MARK}(?:${WORD_START}|(?<=\\d[a-i]))(?<from>[1-9][a-i])[-x]?(?<to>[1-9][a-i])(?<action>[+=成])?` +
      `(?:(?<=\\+)|${WORD_END}|(?=[1-9][a-i][1-9]|[PLNSGBR]\\*))`,
    read: ({ action }) => (action ? {} : { promote: false }),
  },
  {
    // 7776, 88x22+
    pattern: `${MARK}(?<![\\w/:#@])(?<from>[1-9]{2})[-x]?(?<to>[1-9]{2})(?<action>[+=]|不?成)?(?![\\w/:年点]|-\\d)`,
    read: ({ action }) => (action ? {} : { promote: false }),
  },
];

const WHOLE = NOTATIONS.map(({ pattern, read }) => ({ pattern: new RegExp(`^(?:${pattern})$`, 'i'), read }));

/** The source of a case-insensitive pattern, without groups, for a move in any notation within folded text. */
export const MOVE_PATTERN = NOTATIONS.map(({ pattern }) => pattern.replace(/\(\?<\w+>/g, '(?:')).join('|');

/** Removes the space before a suffix, as in 「２二角 成」, and reduces other runs of spaces to one. */
export function collapseSpaces(folded: string): string {
  return folded
    .replace(/ {2,}/g, ' ')
    .replace(/ (?=(?:[左右直上引寄打不成]{1,4}|な[るり]|ならず|うつ)(?!\p{L}))/gu, '');
}

/** Reads folded text that is exactly one move. */
export function parseWrittenMove(text: string): WrittenMove | undefined {
  for (const { pattern, read } of WHOLE) {
    const fields = pattern.exec(text)?.groups;
    if (fields) return { ...commonParts(fields), ...read?.(fields) };
  }
  return undefined;
}

const IS_DROP = new RegExp(`^(?:${DROPS})`);
const IS_DECLINED = new RegExp(`^(?:${DECLINES})`);
const RELATIVE_WORD = new RegExp(Object.keys(RELATIVES).join('|'), 'g');

function commonParts({ mark, from, to, same, piece, relative, drop, late, action = late }: Fields): WrittenMove {
  const move: WrittenMove = { to: to ? squareOf(to) : 'same' };
  if (same) move.isSameToo = true;
  if (drop || from === '00' || IS_DROP.test(action ?? '')) move.from = 'hand';
  else if (from) move.from = squareOf(from);
  if (action && !IS_DROP.test(action)) move.promote = !IS_DECLINED.test(action);
  if (piece) move.piece = pieceNamed(piece);
  if (relative) move.relative = relative.replace(RELATIVE_WORD, (word) => RELATIVES[word as keyof typeof RELATIVES]);
  if (mark) move.side = /[▲▼☗⛊先下+]/.test(mark) ? 'black' : 'white';
  return move;
}

function squareOf(text: string): Square {
  const [file = '', rank = ''] = text.replace(' ', '').replace('ニ', '二').replace('ー', '一').toLowerCase();
  return new Square(stringToNumber(file), 'abcdefghi'.indexOf(rank) + 1 || stringToNumber(rank));
}

type IllegalReason = keyof typeof TEXT.illegal;

export type ResolvedMove =
  | { kind: 'move'; usi: string }
  /** The legal moves that the text could mean, in USI. */
  | { kind: 'ambiguous'; choices: string[] }
  | { kind: 'illegal'; reason: IllegalReason; explanation: Localized };

export type ParsedMove = ResolvedMove | { kind: 'unreadable' };

const MAX_TYPED_LENGTH = 64;
const KATAKANA_OFFSET = 0x60;

/**
 * One move as a person types it, in any notation. A move that could promote and does not say is ambiguous, unless it
 * is in a notation where that means no promotion (USI, 7776, CSA, KIF with its origin).
 */
export function parseMove(position: ImmutablePosition, text: string, previousUsi?: string): ParsedMove {
  if (text.length > MAX_TYPED_LENGTH) return { kind: 'unreadable' };
  const plain = collapseSpaces(fold(withoutInvisibles(text)).normalize('NFKC'))
    .replace(/[ァ-ナヌ-ン]/g, (kana) => String.fromCharCode(kana.charCodeAt(0) - KATAKANA_OFFSET))
    .replace(/^[ `"「]+|[ `"」!?.。]+$/g, '');
  const written = parseWrittenMove(plain) ?? parseWrittenMove(plain.replaceAll(' ', ''));
  if (!written) return { kind: 'unreadable' };
  // A dark theme shows ☗ as white, so a typed mark says little about whose move is meant.
  return resolveMove(position, { ...written, side: undefined }, previousUsi);
}

/** Finds the legal move that a written one means. */
export function resolveMove(position: ImmutablePosition, written: WrittenMove, previousUsi?: string): ResolvedMove {
  if (written.side && written.side !== position.color) return illegal('wrong-turn');
  const to = written.to === 'same' ? destinationOf(previousUsi) : written.to;
  if (!to) return illegal('no-previous-move');
  if (written.isSameToo && previousUsi && !to.equals(destinationOf(previousUsi))) return illegal('not-same-square');
  // tsshogi would let a king or a promoted piece be dropped.
  if (written.from === 'hand' && !handPieceTypes.some((type) => type === written.piece)) return illegal('not-in-hand');

  const onBoard = boardMoves(position, written, to);
  const dropped = drops(position, written, to);
  // 打 may be left out only when no piece on the board can make the move.
  for (const moves of [onBoard, dropped]) {
    const [usi, ...others] = moves.filter((move) => position.isValidMove(move)).map((move) => move.usi);
    if (usi) return others.length === 0 ? { kind: 'move', usi } : { kind: 'ambiguous', choices: [usi, ...others] };
  }
  const meant = onBoard[0] ?? dropped[0];
  if (meant) return illegal(whyIllegal(position, meant));
  return illegal(position.board.at(to)?.color === position.color ? 'own-piece' : 'unreachable');
}

const illegal = (reason: IllegalReason): ResolvedMove => ({
  kind: 'illegal',
  reason,
  explanation: TEXT.illegal[reason],
});

function boardMoves(position: ImmutablePosition, written: WrittenMove, to: Square): Move[] {
  return origins(position, written, to).flatMap((from) => {
    const move = position.createMove(from, to);
    if (!move) return [];
    if (written.piece && written.piece !== move.pieceType) {
      const namedAsPromoted = written.promote === undefined && written.piece === promotedPieceType(move.pieceType);
      return namedAsPromoted ? [move.withPromote()] : [];
    }
    if (written.promote === undefined && canPromote(move)) return [move.withPromote(), move];
    return [written.promote ? move.withPromote() : move];
  });
}

function drops(position: ImmutablePosition, { from, piece, promote, relative }: WrittenMove, to: Square): Move[] {
  if (!piece) return [];
  const couldBeDrop = !from && !relative && promote === undefined && position.hand(position.color).count(piece) > 0;
  return from === 'hand' || couldBeDrop ? [new Move(piece, to, promote ?? false, position.color, piece, null)] : [];
}

function origins(position: ImmutablePosition, { from, piece, relative = '' }: WrittenMove, to: Square): Square[] {
  if (from instanceof Square) return [from];
  if (from === 'hand' || !piece) return [];

  const facing = position.color === Color.BLACK ? 1 : -1;
  const advance = (square: Square) => Math.sign(square.rank - to.rank) * facing;
  const squares = position
    .listAttackersByPiece(to, new Piece(position.color, piece))
    .filter((square) => !/[上直]/.test(relative) || advance(square) > 0)
    .filter((square) => !relative.includes('引') || advance(square) < 0)
    .filter((square) => !relative.includes('寄') || advance(square) === 0)
    .filter((square) => !relative.includes('直') || square.file === to.file);
  if (!/[左右]/.test(relative)) return squares;

  // 左 and 右 compare the pieces with each other: a dragon that moves straight up may still be the left one.
  const offset = (square: Square) => (square.file - to.file) * facing * (relative.includes('左') ? 1 : -1);
  const furthest = Math.max(0, ...squares.map(offset));
  return squares.filter((square) => offset(square) === furthest);
}

/** Names the rule that a move breaks, once tsshogi has found that it breaks one. */
function whyIllegal(position: ImmutablePosition, move: Move): IllegalReason {
  const { from, to, color, pieceType } = move;
  const target = position.board.at(to);
  if (target?.color === color) return 'own-piece';
  if (from instanceof Square) {
    const able = position.listAttackersByPiece(to, new Piece(color, pieceType));
    if (!able.some((square) => square.equals(from))) return 'unreachable';
  } else {
    if (position.hand(color).count(from) === 0) return 'not-in-hand';
    if (target) return 'occupied';
  }
  if (move.promote && !canPromote(move)) return 'cannot-promote';
  if (!move.promote && couldNeverMove(move)) return 'dead-piece';
  if (from === PieceType.PAWN) {
    const pawn = new Piece(color, from);
    const hasPawn = (square: Square) => square.file === to.file && position.board.at(square)?.equals(pawn);
    if (Square.all.some(hasPawn)) return 'two-pawns';
    if (!position.board.isChecked(color, { filled: to })) return 'pawn-drop-mate';
  }
  return 'king-in-check';
}

function couldNeverMove({ to, color, pieceType }: Move): boolean {
  const ranksAhead = color === Color.BLACK ? to.rank - 1 : 9 - to.rank;
  if (pieceType === PieceType.KNIGHT) return ranksAhead < 2;
  return ranksAhead === 0 && (pieceType === PieceType.PAWN || pieceType === PieceType.LANCE);
}
