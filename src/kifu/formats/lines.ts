import { fold, LINE_BREAK } from '../../shared/text.ts';
import { parseVerdict } from '../ending.ts';
import { fieldOf } from '../headers.ts';
import { MOVE_PATTERN } from '../moves.ts';
import { checkPartCount, lostLineBreaks } from '../refusals.ts';

export interface Line {
  /** Its number in the input. */
  line: number;
  /** As written, trimmed. */
  text: string;
  /** `text` with plain characters, index for index. */
  folded: string;
  /** It lies outside the code fences of a message that has some. */
  isAside?: boolean;
}

const FENCE = '```';
const QUOTE_MARK = /^\s{0,8}(?:[>＞] ?){1,8}/;
/** KIF would take these for comments, but not every line of a record is a comment. */
const LIST_MARK = /^(?:\* |#(?=\d))/;
const WRAPPERS = ['""', "''", '``', '“”', '‘’', '「」', '『』', '||||', '****'];

/** Comments and names may hold anything, fences included. */
const FREE_TEXT = /^(?:[*'#$]|N[+-]|(?:[先後上下]手.{0,6}|棋戦|場所)：)/;

/** The lines that are not blank, without the quotation marks, `>` and code fences that a chat puts around them. */
export function linesOf(input: string): Line[] {
  const text = unwrap(input);
  // A record copied out of JSON or a program's source has its line breaks spelt out.
  const isEscaped = !LINE_BREAK.test(text) && !text.includes('{');
  const rows = text.split(isEscaped ? /(?:\\r)?\\n/ : LINE_BREAK);
  const isList = rows.length > 1 && rows.every((row) => row === '' || LIST_MARK.test(row));
  const lines: Line[] = [];
  let fences = 0;
  let uncommented = 0;
  for (const [index, row] of rows.entries()) {
    const parts = splitAtFences(row.replace(isList ? LIST_MARK : QUOTE_MARK, '').trim(), rows.length === 1);
    for (const [nth, part] of parts.entries()) {
      if (nth > 0) fences++;
      const isLanguageTag = nth > 0 && fences % 2 === 1 && /^(?!startpos)[a-z]+2?$/i.test(part);
      const trimmed = part.trim();
      if (trimmed === '' || isLanguageTag) continue;
      if (!/^'?\*/.test(trimmed)) checkPartCount(++uncommented);
      lines.push({ line: index + 1, text: trimmed, folded: fold(trimmed), isAside: fences % 2 === 0 });
    }
  }
  if (fences < 2) for (const line of lines) line.isAside = false;
  return lines;
}

function splitAtFences(row: string, isOnlyRow: boolean): string[] {
  if (isOnlyRow || !FREE_TEXT.test(row)) return row.split(FENCE);
  return row.endsWith(FENCE) ? [row.slice(0, -FENCE.length), ''] : [row];
}

function unwrap(text: string): string {
  if (text.startsWith(FENCE)) return text;
  for (const pair of WRAPPERS) {
    const half = pair.length / 2;
    if (text.startsWith(pair.slice(0, half)) && text.endsWith(pair.slice(half))) return text.slice(half, -half);
  }
  return text;
}

/** Cuts a line before each index, which must ascend. */
export function cutAt(line: Line, indexes: readonly number[]): Line[] {
  checkPartCount(indexes.length);
  return [0, ...indexes]
    .map((start, nth) => ({
      ...line,
      text: line.text.slice(start, indexes[nth]).trim(),
      folded: line.folded.slice(start, indexes[nth]).trim(),
    }))
    .filter(({ text }) => text !== '');
}

// A slash command's option is a single line, so a record pasted into one arrives with spaces for its line breaks.

const KIF_SIGN = /手数 ?--|[一-龠] ?:|\b(?:sente|black) ?:|\[\w{1,20} "|[一-龠と]\(\d\d\)|[▲△].{2,6} {1,12}\*/i;
const RUN_ON_HEADER = /^(?:[先後上下]手|手合割|sente|gote|black|white) ?:/i;
const NUMBERED_MOVE =
  '(?<number>\\d{1,4}) {1,8}(?=[▲△]?(?:[1-9][1-9一二三四五六七八九]|同 {0,2})[^ (]{1,4}(?:\\(\\d\\d\\)|打))';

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

/** Puts the line breaks back into a KIF or KI2 record. Any other line comes back whole. */
export function unflattenKif(line: Line, isOnlyLine: boolean): Line[] {
  const { folded } = line;
  const hasHeading = /手数 ?--/.test(folded);
  if (!(isOnlyLine ? KIF_SIGN.test(folded) : hasHeading || RUN_ON_HEADER.test(folded))) return [line];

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
    if (move && (isNumbered || (inMoves && !inComment))) continue;
    cuts.push(index);
    inComment = comment !== undefined;
    inMoves ||= number !== undefined || move !== undefined;
    if (number) lastNumber = Number(number);
  }
  return cutAt(line, cuts);
}

const CSA_LINE_START =
  /(?<= )(?:(?<move>[+-]\d{4}[A-Z]{2}(?<timed>[ ,]{1,4}T\d)?)|(?<comment>')|V[23]\b|N[+-]|I[+-]\d|\$[A-Z_+-]{1,20}:|PI|P[1-9+-]|[+-](?= |$)|[%#][A-Z+-]|To_Move)/g;

/** Puts the line breaks back into a CSA record that is all on one line. */
export function unflattenCsa(line: Line): Line[] {
  const isTimed = /\d{4}[A-Z]{2}[ ,]{1,4}T\d/.test(line.folded);
  // An engine's expected line looks just like the game's moves, except that it has no times.
  if (!isTimed && /'\*\*? -?\d{1,10} [+-]\d{4}/.test(line.folded)) throw lostLineBreaks();
  const starts = [...line.folded.matchAll(CSA_LINE_START)];
  const lastMove = starts.findLast(({ groups }) => groups?.timed)?.index ?? 0;
  const cuts: number[] = [];
  let inEvaluation = false;
  for (const { index, groups = {} } of starts) {
    const isExpected = groups.move ? !groups.timed : !groups.comment && index < lastMove;
    if (inEvaluation && isTimed && isExpected) continue;
    cuts.push(index);
    inEvaluation = line.folded.startsWith("'*", index);
  }
  return cutAt(line, cuts);
}
