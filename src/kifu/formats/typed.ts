// What people write across the lines of a typed game: variations in brackets, a side before each move, and both players at once.
import type { Side } from '../../shogi/game.ts';
import { parseVerdict, sideNamed } from '../ending.ts';
import type { Entry } from '../entry.ts';
import { MOVE_PATTERN } from '../moves.ts';
import { recordCut } from '../refusals.ts';
import { looksLikeMove } from '../remarks.ts';
import { isComment, type Line } from './lines.ts';

const HAS_MOVE = new RegExp(MOVE_PATTERN, 'i');
const OPENS_WITH_MOVE = new RegExp(`^(?:\\d{1,4}(?:手目)?[ .:)]{0,6})?(?:${MOVE_PATTERN})`, 'i');

/** Puts `replacement` over a part of a line, padded so that the indexes of the rest stay. */
function overwrite(line: Line, start: number, end: number, replacement = ''): Line {
  const change = (text: string) => text.slice(0, start) + replacement.padStart(end - start) + text.slice(end);
  return { ...line, text: change(line.text), folded: change(line.folded) };
}

const trimmed = (lines: readonly Line[]): Line[] =>
  lines.map((line) => ({ ...line, text: line.text.trim(), folded: line.folded.trim() })).filter(({ text }) => text);

// Each change copies its line, so these bound the work. Both are far above what a club's night of games needs.
const MAX_CHANGES = 10_000;
const MAX_LINE_LENGTH = 20_000;

const isTyped = (lines: readonly Line[]) =>
  lines.every((line) => line.text.length <= MAX_LINE_LENGTH || isComment(line));

/** Removes (variations), which may nest, and {comments} that run over several lines, as in PSN. */
export function withoutAsides(input: readonly Line[]): readonly Line[] {
  const first = input.findIndex(({ folded }) => OPENS_WITH_MOVE.test(folded));
  if (first < 0 || !isTyped(input)) return input;
  const lines = [...input];
  let open: { row: number; at: number; bracket: string; depth: number } | undefined;
  let asides = 0;
  const insideUpTo = (row: number, end: number) =>
    lines
      .slice(open?.row, row + 1)
      .map(({ folded }, nth, all) => folded.slice(nth === 0 ? open?.at : 0, nth === all.length - 1 ? end : undefined))
      .join(' ');

  for (const [row, line] of input.entries()) {
    if (row < first || (!open && isComment(line)) || line.isOutsideFence) continue;
    for (const { 0: bracket, index } of line.folded.matchAll(/[(){}]/g)) {
      if (!open) {
        // Not an origin, a clock, a face, or a bracket in a comment after a move.
        const mayOpen = /^(?:\((?![\d :./]*(?:\)|$))|\($|\{)/.test(line.folded.slice(index, index + 40));
        const before = line.folded.slice(Math.max(0, index - 200), index);
        if (mayOpen && !/[:;]$|#|\/\//.test(before)) open = { row, at: index, bracket, depth: 1 };
        continue;
      }
      if (bracket === open.bracket) open.depth += bracket === '(' ? 1 : 0;
      else if (bracket === (open.bracket === '(' ? ')' : '}')) open.depth--;
      if (open.depth > 0) continue;
      const isAside = open.bracket === '{' ? row > open.row : HAS_MOVE.test(insideUpTo(row, index));
      for (let each = open.row; isAside && each <= row && asides < MAX_CHANGES; each++) {
        const inner = lines[each] as Line;
        lines[each] = overwrite(inner, each === open.row ? open.at : 0, each === row ? index + 1 : inner.text.length);
      }
      if (isAside) asides++;
      open = undefined;
    }
  }
  const unclosed = open && input[open.row];
  // With no closing bracket, the moves of a variation would be taken for the game's.
  if (unclosed && open?.at === 0 && OPENS_WITH_MOVE.test(unclosed.folded.slice(1).trim())) throw recordCut(unclosed);
  return asides > 0 ? trimmed(lines) : input;
}

const SIDE_WORD = '[先後上下]手番?|(?<![a-z])(?:sente|gote|black|white|shitate|uwate)(?![a-z])';
/** 先手： 【後手】 (Black) ▲先手 */
const LABEL = `[▲△☗☖]? ?[(\\[【<]?(?<side>${SIDE_WORD})[)\\]】>]?`;
const MOVE_LABEL = new RegExp(
  `(?:${LABEL}|(?<![^ .)])(?<initial>[先後▲△☗☖]|[BW](?=:)))(?:[ :=、,.→-]{1,5}|(?<=[)\\]】>])|(?=[▲△☗☖]))`,
  'gi',
);
const WHOLE_MOVE = new RegExp(`^(?:\\d{1,4}\\.? +)?(?:${MOVE_PATTERN})(?=$|[ ,、。/!?(#]|[先後上下]手)`, 'i');

/** Turns the side that is named before each move into ▲ or △, so that 「先手：７六歩」 is not taken for a player's name. */
export function withSideMarks(lines: readonly Line[]): readonly Line[] {
  if (!isTyped(lines)) return lines;
  const labels = lines
    .flatMap((line, row) =>
      (isComment(line) ? [] : [...line.folded.matchAll(MOVE_LABEL)]).map((match) => {
        const end = match.index + match[0].length;
        const after = line.folded.slice(end, end + 40);
        const { side = '', initial = '' } = match.groups ?? {};
        const isBlack = sideNamed(side) === 'black' || /[先▲☗b]/i.test(initial);
        return {
          row,
          start: match.index,
          end,
          after,
          isBlack,
          isMove: WHOLE_MOVE.test(after),
          isMark: /^[▲△☗☖] *$/.test(match[0]),
        };
      }),
    )
    .filter(({ isMark }) => !isMark);
  const moves = labels.filter(({ isMove }) => isMove);
  const [first] = moves;
  if (!first) return lines;
  // One or two such lines above other moves are players with odd names.
  const isOtherMove = ({ folded }: Line, row: number) =>
    row > first.row && OPENS_WITH_MOVE.test(folded) && !moves.some((move) => move.row === row);
  if (moves.length <= 2 && lines.some(isOtherMove)) return lines;

  const marked = [...lines];
  for (const { row, start, end, after, isBlack, isMove } of labels.slice(labels.indexOf(first), MAX_CHANGES)) {
    if (
      !isMove &&
      !looksLikeMove(after) &&
      !/^[▲△☗☖]?同/.test(after) &&
      !(parseVerdict(after) && marked[row]?.folded.slice(start, end).includes(':'))
    )
      continue;
    const hasOwnMark = /^(?:[▲△☗☖]|[+-]?\d{4}[a-z]{2}|\d+\.? +\S{3})/i.test(after);
    marked[row] = overwrite(marked[row] as Line, start, end, hasOwnMark ? '' : isBlack ? '▲' : '△');
  }
  return trimmed(marked);
}

const NAME = '[^ :▲△☗☖][^:▲△☗☖]{0,60}?';
const BETWEEN = '(?: ?[,、/|;] ?| (?:vs?\\.?|対|-|・|x) | ?)';
const sideOf = (nth: number) => LABEL.replace('<side>', `<side${nth}>`);
const PAIRINGS = [
  // [Sente "aoi"] [Gote "ren"]
  `\\[(?<side1>${SIDE_WORD}) "(?<name1>[^"]{0,60})"\\] ?\\[(?<side2>${SIDE_WORD}) "(?<name2>[^"]{0,60})"\\]`,
  // 先手: aoi / 後手: ren
  `${sideOf(1)} ?[:=] ?(?<name1>${NAME})${BETWEEN}${sideOf(2)} ?[:=] ?(?<name2>${NAME})`,
  // 先手 aoi 後手 ren, 【先手】aoi【後手】ren
  `${sideOf(1)}(?: |(?<=[)\\]】]))(?!(?:is|was|to|has|had|wins?|won) )(?<name1>${NAME})${BETWEEN}${sideOf(2)}(?: |(?<=[)\\]】]))(?<name2>${NAME})`,
  // aoi (sente) vs ren (gote)
  `(?<name1>${NAME}) ?\\((?<side1>${SIDE_WORD})\\)(?:対|vs\\.?|${BETWEEN})(?<name2>${NAME}) ?\\((?<side2>${SIDE_WORD})\\)`,
  // ▲aoi △ren
  `(?<side1>[▲△☗☖]) ?:? ?(?<name1>(?![\\d同])${NAME})${BETWEEN}(?<side2>[▲△☗☖]) ?:? ?(?<name2>(?![\\d同])${NAME})`,
].map((pattern) => new RegExp(`^(?:(?:対局者|対局|players?) ?: ?)?${pattern}$`, 'di'));
const MAX_PAIRING_LENGTH = 160;

/** The two players, if the line names both and has no moves. */
export function pairingEntries(line: Line): Entry[] | undefined {
  if (line.folded.length > MAX_PAIRING_LENGTH) return undefined;
  const match = PAIRINGS.map((pattern) => pattern.exec(line.folded)).find(Boolean);
  if (!match) return undefined;
  const players = [1, 2].map((nth) => {
    const place = match.indices?.groups?.[`name${nth}`] ?? [0, 0];
    const side = sideNamed(match.groups?.[`side${nth}`] ?? '') as Side;
    return { side, name: line.text.slice(...place).trim(), folded: line.folded.slice(...place).trim() };
  });
  // A rating has the shape of a move in digits.
  const isGame = ({ folded }: { folded: string }) =>
    HAS_MOVE.test(folded.replace(/(?<=\p{L}.{0,3})\d{4}(?![a-z])/giu, '')) || parseVerdict(folded);
  if (players[0]?.side === players[1]?.side || players.some(isGame)) return undefined;
  return players.map(({ side, name }) => ({ ...line, kind: 'header', field: side, value: name }));
}
