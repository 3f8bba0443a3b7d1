const LOOKALIKES: readonly (readonly [RegExp, string])[] = [
  [/[^\S ]/g, ' '],
  [/[‐-―−]/g, '-'],
  [/[‘’′´]/g, "'"],
  [/[“”]/g, '"'],
  [/[×✕]/g, 'x'],
  [/[∗✱]/g, '*'],
  [/[･·]/g, '・'],
];

const FULL_WIDTH_OFFSET = 0xfee0;

/**
 * Turns full-width letters, odd spaces and typographic marks into ASCII. Unlike NFKC it keeps every character in its
 * place, so an index into the result also cuts the original, and names and comments stay as they were written.
 */
export function fold(text: string): string {
  if (!/[^ -~]/.test(text)) return text;
  const narrow = text.replace(/[！-～]/g, (wide) => String.fromCharCode(wide.charCodeAt(0) - FULL_WIDTH_OFFSET));
  return LOOKALIKES.reduce((result, [pattern, plain]) => result.replace(pattern, plain), narrow);
}

export const LINE_BREAK = /\r\n|[\n\r\v\f\u0085\u2028\u2029]/;

// A joiner or variation selector stays where it is a part of an emoji.
const INVISIBLE =
  /(?![\t\n\r\v\f\u0085\u200d])[\p{Cc}\p{Cf}]|\u200d(?!\p{Emoji_Presentation}|[♀♂])|(?<=[▲△▼▽☗☖])\p{VS}/gu;

export const withoutInvisibles = (text: string): string => text.replace(INVISIBLE, '');

/** Control characters, line breaks, and the marks that reorder or hide the text around them. */
export const UNPRINTABLE = /[\p{Cc}\p{Cs}\p{Zl}\p{Zp}\p{Bidi_Control}\u200b\u2060\ufeff]/gu;

/** Untrusted text as one line that has no control characters to affect a terminal or a text layout. */
export const printable = (text: string): string => text.replace(UNPRINTABLE, ' ').replace(/ {2,}/g, ' ').trim();

const graphemes = new Intl.Segmenter();

/** At most `length` characters as a reader counts them, the last being an ellipsis if any were cut. */
export function shorten(text: string, length: number): string {
  const kept: string[] = [];
  // The slice bounds the work on a huge text, and on one letter under thousands of combining marks.
  const head = text.slice(0, length * 8);
  for (const { segment } of graphemes.segment(head)) kept.push(segment);
  if (head === text && kept.length <= length) return text;
  return `${kept.slice(0, Math.min(length, kept.length) - 1).join('')}…`;
}
