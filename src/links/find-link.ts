import { decodeHTMLStrict } from 'entities';
import { type Games, readRecords } from '../kifu/games.ts';
import { fold } from '../shared/text.ts';
import { MAX_RECORD_BYTES } from '../shogi/game.ts';
import { APP_SCHEMES, isShogiSite, KNOWN_DOMAINS } from './sites/index.ts';
import { withoutPlayerSecrets } from './sites/lishogi.ts';
import { RECORD_EXTENSION } from './sites/site.ts';

/** How many of a text's links are looked at. */
const MAX_LINKS = 20;

const SCHEME = new RegExp(String.raw`https?://(?:\[[\da-f:.]+\])?|(?:${APP_SCHEMES.join('|')})//`);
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
  if (!url || isShogiSite(url) || url.search || RECORD_EXTENSION.test(url.pathname)) return url;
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
  return links.find(isShogiSite) ?? links.find((url) => RECORD_EXTENSION.test(url.pathname)) ?? links[0] ?? null;
}

/** What only a record has: KIF's move heading or a numbered move, a CSA move, JKF's moves, a USI position. */
const RECORD_MARK =
  /^手数-{2}|^ *\d+ +[1-9][一二三四五六七八九].{1,3}\(\d\d\)|^[+-]\d{4}[A-Z]{2}|"moves" ?:|\b(?:startpos|sfen .{1,120}) moves /;
const MOVE =
  /[1-9][1-9一二三四五六七八九][歩香桂銀金角飛玉王と馬龍竜成]|\b[1-9][a-i][1-9][a-i]|[PLNSGBRK][-x*][1-9][1-9a-i]/g;
/** A line that starts with a move and has no hiragana but the と of a promoted pawn, so is no sentence. */
const LINE_OF_MOVES = new RegExp(`^[▲△☗☖\\d. ]{0,12}(?:${MOVE.source})[^ぁ-でど-ん?]*$`);
const HEADER_OR_COMMENT = /^ *[*#'$]|^[^ :]{1,12}:(?!\/\/)/;
/** A remark beside a link may quote a few moves, but not this many. */
const MOVES_OF_A_RECORD = 12;

function isRecord(text: string): boolean {
  const lines = text.split(/[\r\n]+/).map(fold);
  const words = lines.map((line) => line.replace(LINK, ' '));
  if (words.some((line) => RECORD_MARK.test(line))) return true;
  if ((words.join(' ').match(MOVE)?.length ?? 0) >= MOVES_OF_A_RECORD) return true;
  const onlyMentionsLinks = lines.every((line, index) => line === words[index] || HEADER_OR_COMMENT.test(line));
  return onlyMentionsLinks && words.some((line) => LINE_OF_MOVES.test(line));
}

/**
 * The games that a text records, or else the link that it offers. What it looks like decides, not whether
 * it can be read: so a broken record gets its own error, and a move quoted beside a link is not taken for the game.
 */
export function recordOrLink(input: string): Games | URL {
  if (input.length > MAX_RECORD_BYTES) return readRecords(input);
  const text = withoutPlayerSecrets(input);
  const link = findLink(text);
  return link && !isRecord(text) ? link : readRecords(text);
}
