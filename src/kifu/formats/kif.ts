import { Color, handPieceTypes, kakinokiToMetadataKey, Piece, stringToNumber } from 'tsshogi';
import { handicapSfen } from '../../shogi/handicaps.ts';
import { parseVerdict } from '../ending.ts';
import type { Entry } from '../entry.ts';
import { fieldOf } from '../headers.ts';
import { collapseSpaces, MOVE_PATTERN, parseWrittenMove, pieceNamed } from '../moves.ts';
import { unreadable } from '../refusals.ts';
import type { SetupStep } from '../replay.ts';
import { cutAt, type Line } from './lines.ts';
import { moveListEntries, usenEntries } from './move-list.ts';
import { pairingEntries, withoutAsides, withSideMarks } from './typed.ts';

const MOVE_HEADING = /手数 ?[-ー─]{2,40} ?指し?手/;
const HEADING_ALONE = new RegExp(`^${MOVE_HEADING.source}[-ー─ ]*(?:消費時間[-ー─ ]*)?$`);
const VARIATION = /^変化 ?: *\d/;
/** Words may come before the key, as when a record is pasted straight after a greeting. */
const HEADER = /^(?:[^:]{0,200}[^\p{L}\p{N}:])?(\p{L}[\p{L}\p{N}]{0,20})( *:)/u;
const TAG = /^\[(\w{1,20}) +"(.*)"\]$/;
/** 手数＝9 ▲２四歩 まで, 【図は▲２四歩まで】, 最終手：▲２四歩 */
const LAST_MOVE = new RegExp(
  `^(?:手数 ?= ?\\d+|[(【]?(?:第?.{1,2})?図は(?=.*(?:まで|迄|局面))(?:\\d+手目)?|(?:最終手|直前の?指?し?手|前の?手|last move) ?:) *(${MOVE_PATTERN})`,
  'i',
);
const TIME_ALONE = /^(?:(\d{1,2}):(\d\d)|(\d{1,4})秒)$/;

export const hasMoveHeading = (lines: readonly Line[]): boolean =>
  lines.some(({ folded }) => MOVE_HEADING.test(folded));

/** KIF, KI2, and moves typed with or without headers: people mix them, so they are one format here. */
export function* kifEntries(input: readonly Line[]): Generator<Entry> {
  const hasLineBreaks = input.some(({ folded }) => HEADING_ALONE.test(folded));
  const lines = hasLineBreaks
    ? input
    : withoutAsides(withSideMarks(input)).flatMap((line) => restoreLineBreaks(line, input.length === 1));
  const heading = lines.findIndex(({ folded }) => HEADING_ALONE.test(folded));
  // Where each player has a line, one that seems to name both holds an odd name.
  const mayPair = ![/^[先下]手 ?:/, /^[後上]手 ?:/].every((key) => lines.some(({ folded }) => key.test(folded)));
  let inVariation = false;
  for (const [index, line] of lines.entries()) {
    inVariation ||= VARIATION.test(line.folded);
    // Variations run to the end of the record, so only the top of another game ends them.
    if (inVariation && !/^(?:手数 ?-|手合割|開始日時|[先下]手 ?:)/.test(line.folded)) continue;
    inVariation = false;
    yield* kifLineEntries(line, index < heading, mayPair);
  }
}

export function kifLineEntries(line: Line, isAboveMoves = false, mayPair = true): Entry[] {
  const { folded, text } = line;
  if (folded.startsWith('*')) return [{ kind: 'comment', text: text.slice(1), line: line.line }];
  if (/^[#&]/.test(folded)) return [];
  if (HEADING_ALONE.test(folded)) return [{ ...line, kind: 'heading' }];
  const lastMove = lastMoveEntries(line);
  if (lastMove) return lastMove;
  const steps = diagramSteps(line);
  if (steps) return steps.map((step) => ({ ...line, kind: 'setup', ...step }));
  return (
    (mayPair ? pairingEntries(line) : undefined) ??
    tagEntries(line) ??
    headerEntries(line, isAboveMoves) ??
    timeEntries(line) ??
    gameEntries(line)
  );
}

/** [Sente "aoi"], as above a game in Western notation. */
function tagEntries(line: Line): Entry[] | undefined {
  const [, key, value = ''] = TAG.exec(line.text) ?? [];
  if (!key) return undefined;
  if (/^s?fen$/i.test(key)) return moveListEntries({ ...line, folded: value });
  const field = fieldOf(key);
  return field ? [{ ...line, kind: 'header', field, value }] : [];
}

function headerEntries(line: Line, isAboveMoves: boolean): Entry[] | undefined {
  const [prefix, key] = HEADER.exec(line.folded) ?? [];
  // In K:b4 the letter is a piece.
  if (!prefix || !key || /^[plnsgbrk]:\S/i.test(line.folded)) return undefined;
  const field = fieldOf(key);
  const isOnlyKey = prefix.startsWith(key);
  if (isOnlyKey && !field && (isAboveMoves || kakinokiToMetadataKey(key) || /^[先後上下]手./.test(key))) return [];
  // "My game: 7g7f 3c3d" is no header, and neither is a line of moves that ends in "result: 1-0".
  const scanned = field && isOnlyKey ? [] : gameEntries(line);
  const moves = scanned.filter(({ kind }) => kind === 'move').length;
  const opensOrEndsWithMove = scanned[0]?.kind === 'move' || scanned.at(-1)?.kind === 'move';
  if (moves > 1 || opensOrEndsWithMove || scanned.some(({ kind }) => kind === 'setup')) return scanned;
  if (field) return [{ ...line, kind: 'header', field, value: line.text.slice(prefix.length) }];
  return isOnlyKey ? [] : scanned;
}

function lastMoveEntries(line: Line): Entry[] | undefined {
  const [caption = '', move = ''] = LAST_MOVE.exec(line.folded) ?? [];
  const written = parseWrittenMove(collapseSpaces(move));
  if (!written) return undefined;
  const after = line.folded.slice(caption.length).replace(/^ *(?:まで|迄)?(?:の局面)?/, '');
  return [{ ...line, kind: 'last-move', written }, ...moveListEntries({ ...line, folded: after })];
}

/** A table that is copied from a web page has a line for each cell. */
function timeEntries(line: Line): Entry[] | undefined {
  const [time, minutes = 0, rest, seconds = rest] = TIME_ALONE.exec(line.folded) ?? [];
  return time ? [{ ...line, kind: 'time', seconds: Number(minutes) * 60 + Number(seconds) }] : undefined;
}

function gameEntries(line: Line): Entry[] {
  const entries = usenEntries(line) ?? moveListEntries(line);
  const [first, ...rest] = entries;
  const isProse = entries.some((entry) => entry.kind === 'move' && entry.inProse);
  if (line.isOutsideFence && isProse) return [];
  const handicap = first?.kind === 'words' ? /^[^ :]{1,5}落ち?/.exec(first.text)?.[0] : undefined;
  if (handicap && handicapSfen(handicap))
    return [{ ...line, kind: 'header', field: 'handicap', value: handicap }, ...rest];
  return line.isOutsideFence ? entries.filter(({ kind }) => kind !== 'words') : entries;
}

const DIAGRAM_FRAME = /^(?:\+-{5,}\+|(?:\d{1,2} +){2,11}1|盤面(?:反転|回転)|手数 ?=.*)$/;
const ROW = /^\|([^|]{3,120})(?:\| ?[一二三四五六七八九十\d]{0,2})?$/;
const HAND = /^[▲△☗☖]?([先後上下])手の?持ち?駒 ?:(.*)/;
const MAX_HAND_LENGTH = 80;
const TURN = /^(?:手番 ?: ?([先後上下])手番?|([先後上下])手番)$/;

const colorOf = (initial = '') => (/[先下]/.test(initial) ? Color.BLACK : Color.WHITE);

/** What a line of a KIF board diagram says, or `undefined` if it is not one. */
function diagramSteps(line: Line): SetupStep[] | undefined {
  const { folded } = line;
  if (DIAGRAM_FRAME.test(folded)) return [];
  const row = ROW.exec(folded)?.[1];
  if (row && !/\d/.test(row)) return [{ step: 'row', cells: (row.match(/[vV^]? ?成?[^ ]/g) ?? []).map(cellOf) }];
  const hand = HAND.exec(folded);
  if (hand) return handSteps(colorOf(hand[1]), hand[2] ?? '', line);
  const turn = TURN.exec(folded);
  return turn ? [{ step: 'turn', color: colorOf(turn[1] ?? turn[2]) }] : undefined;
}

function cellOf(cell: string): Piece | null | undefined {
  const name = cell.replace(/^[vV^]? ?/, '');
  if (/^[・.*□]$/.test(name)) return null;
  const type = pieceNamed(name);
  return type && new Piece(/^v/i.test(cell) ? Color.WHITE : Color.BLACK, type);
}

function handSteps(color: Color, written: string, line: Line): SetupStep[] {
  const text = written.replace(/[ ,、・]|なし|無し|ナシ|枚/g, '');
  if (text.length > MAX_HAND_LENGTH) throw unreadable(line);
  if (/^残り?駒?(?:全部|全て|すべて)?$/.test(text)) return [{ step: 'rest-in-hand', color }];
  return [...text.matchAll(/(.)(\d{1,2}|十?[一二三四五六七八九]?)/g)].map(([, name = '', numeral]) => {
    const type = handPieceTypes.find((candidate) => candidate === pieceNamed(name));
    const count = numeral ? stringToNumber(numeral) || Number(numeral) : 1;
    if (!type || Number.isNaN(count)) throw unreadable(line);
    return { step: 'hand', color, type, count };
  });
}

const KIF_SIGN = /手数 ?--|[一-龠] ?:|\b(?:sente|black) ?:|\[\w{1,20} "|[一-龠と]\(\d\d\)|[▲△].{2,6} {1,12}\*/i;
const RUN_ON_HEADER = /^(?:[先後上下]手|手合割|sente|gote|black|white) ?:/i;
const NUMBERED_MOVE =
  '(?<!= ?\\d{0,3})(?<number>\\d{1,4}) {1,8}(?=[▲△]?(?:[1-9][1-9一二三四五六七八九]|同 {0,2})[^ (]{1,4}(?:\\(\\d\\d\\)|打))';

const KIF_LINE_START = new RegExp(
  `(?<= )(?:${[
    '(?<comment>[*#&])',
    '(?<fixed>手数 ?[-=]|まで[、,]? ?\\d|\\+-{5}|\\|(?! ?[一二三四五六七八九])|9 +8 +7 |[先後上下]手番(?= |$)|盤面反転|\\[\\w{1,20} ")',
    '(?<key>\\p{L}[\\p{L}\\d]{0,20}) ?:(?!//)',
    NUMBERED_MOVE,
    '(?<closing>\\d{1,4} {1,8})(?=\\D)',
    `(?:\\d{1,4}\\. ?)?(?<move>${MOVE_PATTERN})`,
    '(?:position )?(?<position>startpos|sfen )',
  ].join('|')})`,
  'giu',
);

/** A record pasted into a slash command's option has spaces for its line breaks. Any other line comes back whole. */
function restoreLineBreaks(line: Line, isOnlyLine: boolean): Line[] {
  const { folded } = line;
  const hasHeading = /手数 ?--/.test(folded);
  if (!(isOnlyLine ? KIF_SIGN.test(folded) : hasHeading || RUN_ON_HEADER.test(folded)) || pairingEntries(line))
    return [line];

  const isNumbered = hasHeading || new RegExp(NUMBERED_MOVE).test(folded);
  const cuts: number[] = [];
  let inComment = /^[*#]/.test(folded);
  let inMoves = false;
  let lastNumber = 0;
  for (const { index, 0: text, groups = {} } of folded.matchAll(KIF_LINE_START)) {
    const { comment, key, number, closing, move } = groups;
    // A comment may quote moves and hold colons; only the next move of the game is sure to end it.
    if (key && inMoves && !/^(?:変化|勝者|結末)$/.test(key) && (inComment || !fieldOf(key))) continue;
    if (number && inComment && inMoves && Number(number) !== lastNumber + 1) continue;
    if (closing && (Number(closing) !== lastNumber + 1 || !parseVerdict(folded.slice(index + text.length)))) continue;
    if (move && /手数 ?= ?\d+ +$/.test(folded.slice(Math.max(0, index - 16), index))) continue;
    if (move && (isNumbered || (inMoves && !inComment))) continue;
    cuts.push(index);
    inComment = comment !== undefined;
    inMoves ||= number !== undefined || move !== undefined;
    if (number) lastNumber = Number(number);
  }
  return cutAt(line, cuts);
}
