import { decodeHTMLStrict } from 'entities';
import { gameSiteOf, KNOWN_DOMAINS } from './sites/index.ts';
import { RECORD_EXTENSION } from './sites/site.ts';

/** How many of a text's links are looked at. */
const MAX_LINKS = 20;

const SCHEME = /https?:\/\/(?:\[[\da-f:.]+\])?|piyoshogi:\/\//;
const DOMAINS = KNOWN_DOMAINS.map((domain) => domain.replaceAll('.', '\\.')).join('|');
const BARE_DOMAIN = new RegExp(String.raw`(?<![\w.@/-])(?:[a-z\d-]{1,63}\.){0,3}(?:${DOMAINS})(?=[/?])`);
/** Japanese is written with no spaces, so a link ends where its ASCII does. */
const LINK = new RegExp(String.raw`(?:(${SCHEME.source})|${BARE_DOMAIN.source})[\w!#$%&'()*+,./:;=?@~-]*`, 'gi');
/** The rest of a link whose file or folder has a Japanese name. */
const JAPANESE_PATH = new RegExp(
  String.raw`^[^\s\p{ASCII}、。][^\s:<>、。]{0,200}?${RECORD_EXTENSION.source}(?:\?[\w%&=.-]*)?`,
  'iu',
);

/** Cuts at the bracket that closes a Markdown link or an aside, and keeps those of a name like game(1).kif. */
function beforeClosingBracket(link: string): string {
  let depth = 0;
  for (const { 0: bracket, index } of link.matchAll(/[()]/g)) {
    depth += bracket === '(' ? 1 : -1;
    if (depth < 0) return link.slice(0, index);
  }
  return link;
}

function withoutPunctuation(link: string, before: string): string {
  // An underscore can end an id, so it counts as Markdown only if one was opened.
  const punctuation = `.,:;!?'*~#(${/(?:^|\s)_/.test(before) ? '_' : ''}`;
  let end = link.length;
  while (end > 0 && punctuation.includes(link.charAt(end - 1))) end--;
  return link.slice(0, end);
}

function parseMatch({ 0: ascii, 1: scheme, index, input }: RegExpExecArray): URL | null {
  const start = scheme ? '' : 'https://';
  const link = beforeClosingBracket(ascii);
  const url = URL.parse(start + withoutPunctuation(link, input.slice(0, index)));
  if (!url || gameSiteOf(url) || url.search || RECORD_EXTENSION.test(url.pathname)) return url;
  const rest = JAPANESE_PATH.exec(input.slice(index + link.length))?.[0];
  return rest ? URL.parse(start + link + rest) : url;
}

/** The link in a message: the first to a shogi site, or else to a record's file, or else the first of all. */
export function findLink(text: string): URL | null {
  const links: URL[] = [];
  let seen = 0;
  // Text copied from a web page or an app's share sheet may still have &amp; in its links.
  for (const match of decodeHTMLStrict(text).matchAll(LINK)) {
    const url = parseMatch(match);
    if (url) links.push(url);
    if (++seen === MAX_LINKS) break;
  }
  return links.find(gameSiteOf) ?? links.find((url) => RECORD_EXTENSION.test(url.pathname)) ?? links[0] ?? null;
}

export const withoutLinks = (text: string): string => text.replace(LINK, ' ');
