import { damagedLink } from '../refusals.ts';

/** Undoes percent escapes and leaves + alone: in a game's link it is a promotion, a side or part of an id. */
export function unescaped(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    throw damagedLink();
  }
}

function rawParameter(url: URL, name: string): string {
  const pair = url.search.split(/[?&]/).find((part) => part.startsWith(`${name}=`));
  return pair?.slice(name.length + 1) ?? '';
}

/** A parameter that never holds a space, or '' if it is missing. */
export const parameter = (url: URL, name: string): string => unescaped(rawParameter(url, name));

/** A parameter that holds spaces. Sites write them as %20 or as +, never both, which tells what a + means. */
export function spacedParameter(url: URL, name: string): string {
  const raw = rawParameter(url, name);
  return unescaped(raw.includes('%20') ? raw : raw.replaceAll('+', ' ')).trim();
}
