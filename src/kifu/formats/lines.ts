import { fold, LINE_BREAK } from '../../shared/text.ts';
import { checkPartCount } from '../refusals.ts';

export interface Line {
  /** Its number in the input. */
  line: number;
  /** As written, trimmed. */
  text: string;
  /** `fold(text)`, which has the same indexes. */
  folded: string;
  /** The message has code fences, and this line is not inside them. */
  isOutsideFence?: boolean;
  /** It is the whole input, which may have lost its line breaks. */
  isAlone?: boolean;
}

/** In KIF or CSA. */
export const isComment = ({ folded }: Line): boolean => /^[*#&']/.test(folded);

const FENCE = '```';
const QUOTE_MARK = /^\s{0,8}(?:[>＞] ?){1,8}/;
/** Markdown list marks. They look like KIF comments, so they are removed only if every line has one. */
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
      lines.push({ line: index + 1, text: trimmed, folded: fold(trimmed), isOutsideFence: fences % 2 === 0 });
    }
  }
  if (fences < 2) for (const line of lines) line.isOutsideFence = false;
  if (lines[0] && lines.length === 1) lines[0].isAlone = true;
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
