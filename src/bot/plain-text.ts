import { printable } from '../shared/text.ts';

const ZERO_WIDTH_SPACE = '\u200b';

/** Inline marks, an emoji's :name:, and a list's marker. */
const MARKUP = /[\\*_~`|<>[\]#]|:(?=[\w+-]+:)|^-|(?<=^\d+)\./g;

/** Discord finds links and invites whatever the backslashes, but not across an invisible space. */
const LINK_SLASH = /(?<=[\w:./])\//g;

/** Text that Discord shows as it is written: it cannot format, link, invite or ping. */
export function plainText(text: string): string {
  const escapeLine = (line: string) =>
    printable(line)
      .replace(LINK_SLASH, `${ZERO_WIDTH_SPACE}/${ZERO_WIDTH_SPACE}`)
      .replace(MARKUP, '\\$&')
      .replaceAll('@', `@${ZERO_WIDTH_SPACE}`);
  return text.split('\n').map(escapeLine).join('\n');
}

/** As much of `text` as fits in `maxLength` once it is escaped. */
export function plainTextWithin(text: string, maxLength: number): string {
  const characters = [...text.slice(0, maxLength + 1)];
  let escaped = plainText(characters.join(''));
  while (escaped.length > maxLength || characters.join('').length > maxLength) {
    characters.length = Math.floor(characters.length * 0.9);
    escaped = `${plainText(characters.join(''))}…`;
  }
  return escaped;
}
