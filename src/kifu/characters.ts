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
