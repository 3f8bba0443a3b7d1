/** Control characters, line breaks, and the marks that reorder or hide the text around them. */
export const UNPRINTABLE = /[\p{Cc}\p{Cs}\p{Zl}\p{Zp}\p{Bidi_Control}\u200b\u2060\ufeff]/gu;

/** Untrusted text as one line that cannot steer a terminal or a text layout. */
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
