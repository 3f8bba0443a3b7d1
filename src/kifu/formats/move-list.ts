// Moves that are written on a line: typed lists in any notation, USI commands and USEN.
import { PieceType, Square } from 'tsshogi';
import { MAX_PLIES, START_SFEN } from '../../shogi/game.ts';
import { csaVerdict, parseVerdict, type Verdict } from '../ending.ts';
import type { Entry } from '../entry.ts';
import { collapseSpaces, MOVE_PATTERN, parseWrittenMove, type WrittenMove } from '../moves.ts';
import { checkPartCount, type Source, tooLong, unreadable } from '../refusals.ts';
import type { Line } from './lines.ts';

const TOKEN = new RegExp(
  [
    '(?<link>https?://\\S+)',
    '(?<![\\w/+])(?:position )?(?:sfen )?(?<board>(?:[a-z\\d+]{1,30}/){3,11}[a-z\\d+]{1,30})[ _](?<turn>[bw])' +
      '(?:[ _](?<hands>-|(?!moves)(?:\\d{0,2}[a-z]){1,40})(?![a-z\\d*]))?(?:[ _]\\d{1,4}(?![^\\s"\'`]))?(?:[ _]moves\\b:?)?',
    // Skipping a damaged position would replay the moves from the wrong start.
    '(?<![\\w/+])(?<badSfen>(?:[a-z\\d+]{1,18}/){7,9}[a-z\\d+]{1,18}|position sfen(?! [^ /]{1,30}/))',
    '\\b(?<startpos>(?:position )?startpos(?: moves\\b:?)?)',
    `(?<move>${MOVE_PATTERN})`,
    // ( 0:07/00:01:30), (0:7/), the same as two columns, and CSA's T7
    '\\( ?(?<clock>\\d{1,4}(?:: ?\\d{1,2}){1,2}(?:\\.\\d{1,3})?) ?(?:/[\\d:. ]{0,16})?\\)',
    '(?<![\\d:])(?<columns>\\d\\d:\\d\\d:\\d\\d) \\d\\d:\\d\\d:\\d\\d',
    '(?:(?<![a-z])|(?<=\\d{4}[a-z]{2}))T(?<seconds>\\d{1,6}(?:\\.\\d{1,3})?)\\b',
    '\\((?<spent>\\d{1,5}) ?(?:秒|s)\\)',
    '%(?<special>[+-]?[A-Z_]{3,20})',
    '\\{(?<comment>[^{}]{0,2000})\\}',
  ].join('|'),
  'gi',
);

/** A variation or a note, such as (第1図). One that opens the line may be the whole game, so it is not skipped. */
const BRACKETS = /^[ !?]{0,4}\((?![\d ]*\))[^()]{1,500}\)/;
const TRAILING_NUMBER = /(?<![a-z\d/])第?(\d{1,4})(?: ?手目)?[ .:)\],、。…-]{0,8}$/i;
const LEADING_NUMBER = /^(\d{1,4})(?:手目)?(?:[.:)] ?| |$|(?=[^ -~手]))/;
const SIGNIFICANT = /[\p{L}\d½▲△☗☖\uFFFD]/u;
/** What is left of a move that was mistyped or cut short: 7g7, G6-5b, Sx, -6152XX, △３四, 銀打. */
const DAMAGED = new RegExp(
  `^(?:${[
    '[▲△☗☖] ?(?:[\\d同]|$)',
    '\\d[a-z](?:\\d|$)',
    "[a-z][\\da-i]{0,2}[-*x']\\d",
    '[plnsgbrk][-*x\\d](?: |$)',
    '\\d{4}[a-z]{1,2}\\b',
    '\\d[一二三四五六七八九]',
    '同(?![じ時様])',
    '[▲△☗☖]?[\\d一二三四五六七八九]{0,2}成?[歩香桂銀金角飛玉馬龍竜][左右直上引寄打不成]{0,4}(?: |$)',
    '\\d?\\uFFFD',
  ].join('|')})`,
  'i',
);

/** Cuts a line into moves in any notation, and what people and programs write among them. */
export function moveListEntries({ folded, line, isAlone }: Line): Entry[] {
  let text = collapseSpaces(folded);
  let comment: Entry | undefined;
  const entries: Entry[] = [];
  let end = 0;
  let moves = 0;
  let tokens = 0;
  TOKEN.lastIndex = 0;
  for (let match = TOKEN.exec(text); match; match = TOKEN.exec(text)) {
    checkPartCount(++tokens);
    const gap = text.slice(end, match.index);
    const token = tokenEntry(match.groups ?? {}, { text: match[0], line });
    if (!token || (token.kind === 'move' && isPlainNumber(match[0], gap, text.slice(TOKEN.lastIndex)))) continue;
    const gapStart = end;
    end = TOKEN.lastIndex;

    const number = token.kind === 'move' ? TRAILING_NUMBER.exec(gap.slice(-20)) : null;
    const before = gapEntries(number ? gap.slice(0, -number[0].length) : gap, line, moves > 0, text.slice(gapStart));
    token.onward = text.slice(match.index);
    // "game 5 7g7f" does not number its first move.
    if (token.kind === 'move' && number && before.length === 0) {
      entries.push({ ...token, number: Number(number[1]), text: number[0] + token.text });
    } else {
      entries.push(...before, token);
    }
    const remark = token.kind === 'move' || token.kind === 'time' ? commentAt(text.slice(end), isAlone) : undefined;
    if (remark !== undefined) {
      comment = { kind: 'comment', text: remark, line };
      text = text.slice(0, end);
    }
    if (token.kind !== 'move') continue;
    if (++moves > MAX_PLIES + 1) throw tooLong();
    const note = BRACKETS.exec(text.slice(end, end + 510));
    if (note && !/^[ !?]*\( ?\d+(?::| ?秒\)| ?s\))/.test(note[0]) && !parseVerdict(note[0])) {
      end += note[0].length;
      TOKEN.lastIndex = end;
    }
  }
  const tail = gapEntries(text.slice(end), line, moves > 0, text.slice(end));
  // A USI command comes from a program, so a stray word after it is a damaged move, not a remark.
  const isStray = entries[0]?.kind === 'setup' && /^ (?!thanks|thx|please|pls)\w+$/i.test(text.slice(end));
  entries.push(...tail.map((entry) => (isStray ? { ...entry, damaged: true } : entry)));
  if (comment) entries.push(comment);
  return isProse(entries, text) ? entries.map((entry) => ({ ...entry, inProse: true })) : entries;
}

const HAS_MOVE = new RegExp(MOVE_PATTERN, 'i');
/** Not the # of "#2 3c3d", nor the stars of Markdown. */
const COMMENT_MARK = /^[!?+ ]{0,4}(?:#(?!\d+[ .:])|\/\/|※|(?<= )(?:\*(?!.*\*)|'(?!.*')))/;

/** The comment that follows a move to the end of its line. Where line breaks were lost, its end cannot be known. */
function commentAt(rest: string, isOnlyLine = false): string | undefined {
  const mark = COMMENT_MARK.exec(rest)?.[0];
  if (mark === undefined) return undefined;
  const comment = rest.slice(mark.length).trim();
  // In "G*5b# 1-0" the mark is for checkmate.
  const isEnding = rest.startsWith('#') && parseVerdict(comment);
  return isEnding || (isOnlyLine && HAS_MOVE.test(comment)) ? undefined : comment;
}

function tokenEntry(fields: Partial<Record<string, string>>, source: Source): Entry | undefined {
  const { board, turn, hands = '-', startpos, move, clock, spent, seconds = spent, special, comment } = fields;
  const written = move && parseWrittenMove(move);
  if (written) return { ...source, kind: 'move', written };
  if (board) return { ...source, kind: 'setup', step: 'sfen', sfen: `${board} ${turn} ${hands} 1` };
  if (fields.badSfen) throw unreadable(source);
  if (startpos) return { ...source, kind: 'setup', step: 'sfen', sfen: START_SFEN };
  const time = (clock ?? fields.columns ?? seconds)?.split(':').reduce((sum, part) => sum * 60 + Number(part), 0);
  if (time !== undefined) return { ...source, kind: 'time', seconds: time };
  if (special) return { ...source, kind: 'verdict', verdict: csaVerdict(special.toUpperCase()) };
  if (comment !== undefined) return { ...source, kind: 'comment', text: comment.trim() };
  return undefined;
}

/** 7776 is a move, but a rating or an id when it stands alone among words. */
function isPlainNumber(token: string, before: string, after: string): boolean {
  if (!/^[\d-]+$/.test(token) || /^[ ,]{1,2}(?:\d\.? )?\d\d-?\d\d/.test(after)) return false;
  return /\p{L}/u.test(before.slice(-20)) || (before === '' && /^ ?\p{L}{3}/u.test(after));
}

function gapEntries(gap: string, line: number, followsMove: boolean, fromGap: string): Entry[] {
  const start = gap.search(SIGNIFICANT);
  if (start < 0) return [];
  const text = gap.slice(start).trim();
  const numbered = LEADING_NUMBER.exec(text);
  const number = numbered ? Number(numbered[1]) : undefined;
  const verdict = parseVerdict(text.slice(numbered?.[0].length));
  if (verdict) return [{ kind: 'verdict', verdict, number, text, line }];
  const isCutOrigin = followsMove && /^ ?\( ?\d{1,2}[^:\d]?\)?$/.test(gap.trimEnd());
  return [
    { kind: 'words', damaged: isCutOrigin || DAMAGED.test(text), number, text, line, onward: fromGap.slice(start) },
  ];
}

/** A sentence that mentions a move, such as "Was 2g2f bad?" or 「▲２二角成が悪手でした」 */
function isProse(entries: readonly Entry[], text: string): boolean {
  const moves = entries.filter((entry) => entry.kind === 'move');
  const [first, second] = entries;
  if (moves.length === 0 || moves.length > 2 || moves.some(({ number }) => number !== undefined)) return false;
  return first?.kind === 'words' || (second?.kind === 'words' && text.includes(`${first?.text}${second.text[0]}`));
}

/** USEN: the position (none for an even game), then the main line and its ending. Variations follow another `~`. */
const USEN =
  /(?<![\w.-])(?:((?:\w{1,20}_){3,11}\w{1,20}\.[bw]\.[\w-]{1,40})~\d{1,4}|~0)\.(?=\w{3}|\.)([^\s.~&"'`]*)\.?([a-z]?)/;

/** Origins from 90 up are pieces in hand. */
const FIRST_DROP = 90;
const { GOLD, PAWN, LANCE, KNIGHT, SILVER, BISHOP, ROOK } = PieceType;
const DROPS = [GOLD, PAWN, LANCE, KNIGHT, SILVER, BISHOP, ROOK];

const VERDICTS: Partial<Record<string, Verdict>> = {
  r: { ending: 'resignation' },
  t: { ending: 'time' },
  j: { ending: 'impasse' },
  p: { ending: 'interrupted' },
  i: { ending: 'illegal-move' },
};

/** The game on a line that holds USEN, the compact form in ShogiHome's and Shogi Playground's links. */
export function usenEntries({ folded, line }: Line): Entry[] | undefined {
  const match = folded.includes('~') ? USEN.exec(folded) : null;
  if (!match) return undefined;
  const [text, position, codes = '', ending = ''] = match;
  if (codes.length > 3 * (MAX_PLIES + 1)) throw tooLong();
  const sfen = position ? `${position.replaceAll('_', '/').replaceAll('.', ' ').replaceAll('z', '+')} 1` : START_SFEN;
  const moves = (codes.match(/.{1,3}/g) ?? []).map((code, index): Entry => {
    const written = decodeMove(code);
    if (!written) throw unreadable({ text: code, line }, index + 1);
    return { kind: 'move', written, text: code, line };
  });
  const verdict = VERDICTS[ending];
  const closing: Entry[] = verdict ? [{ kind: 'verdict', verdict, text: ending, line }] : [];
  return [{ kind: 'setup', step: 'sfen', sfen, text, line }, ...moves, ...closing];
}

function decodeMove(code: string): WrittenMove | undefined {
  if (!/^[0-9a-z]{3}$/.test(code)) return undefined;
  const value = Number.parseInt(code, 36);
  const squareAt = (index: number) => new Square((index % 9) + 1, Math.floor(index / 9) + 1);
  const origin = Math.floor(value / 162);
  const move = { to: squareAt((value >> 1) % 81), promote: value % 2 === 1 };
  if (origin < 81) return { ...move, from: squareAt(origin) };
  const piece = DROPS[origin - FIRST_DROP];
  return piece && { ...move, from: 'hand', piece };
}
