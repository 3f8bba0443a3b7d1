import { fold } from '../characters.ts';
import { type Game, MAX_RECORD_BYTES } from '../game.ts';
import { readRecord } from '../read.ts';
import { findLink, withoutLinks } from './find-link.ts';
import { withoutPlayerSecrets } from './sites/lishogi.ts';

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
  const words = lines.map(withoutLinks);
  if (words.some((line) => RECORD_MARK.test(line))) return true;
  if ((words.join(' ').match(MOVE)?.length ?? 0) >= MOVES_OF_A_RECORD) return true;
  const onlyMentionsLinks = lines.every((line, index) => line === words[index] || HEADER_OR_COMMENT.test(line));
  return onlyMentionsLinks && words.some((line) => LINE_OF_MOVES.test(line));
}

/**
 * The game that a text records, or else the link that it offers. Its look decides, not whether it can be read: a
 * broken record is refused for its own fault, and a move quoted beside a link is not taken for the game.
 */
export function recordOrLink(input: string): Game | URL {
  if (input.length > MAX_RECORD_BYTES) return readRecord(input);
  const text = withoutPlayerSecrets(input);
  const link = findLink(text);
  return link && !isRecord(text) ? link : readRecord(text);
}
