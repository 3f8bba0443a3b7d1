// A slash command's option is a single line, so a record pasted into one arrives with spaces for its line breaks.
import { fieldOf } from '../headers.ts';
import { lostLineBreaks } from '../refusals.ts';
import { parseVerdict } from '../verdict.ts';
import { MOVE_PATTERN } from '../written-move.ts';
import { cutAt, type Line } from './lines.ts';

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
