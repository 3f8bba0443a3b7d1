import { Color, handPieceTypes, Piece, Square } from 'tsshogi';
import { TEXT } from '../../locales/index.ts';
import { Refusal } from '../../shared/refusal.ts';
import { START_SFEN } from '../../shogi/game.ts';
import { parseVerdict } from '../ending.ts';
import type { Entry } from '../entry.ts';
import { type Field, fieldOf } from '../headers.ts';
import { pieceNamed } from '../moves.ts';
import { unreadable } from '../refusals.ts';
import type { SetupStep } from '../replay.ts';
import { kifLineEntries } from './kif.ts';
import { cutAt, type Line } from './lines.ts';
import { withSideMarks } from './typed.ts';

// A name line is no sign of CSA: N-7g is a knight's move.
const CSA_SIGN =
  /[+-]\d{4}[A-Z]{2}|(?:^|[ ,])(?:PI(?:\d\d[A-Z]{2}|$|[ ,][+-])|P1 {0,2}(?:\* |[+-][A-Z]{2})|P[+-]\d\d[A-Z]{2})|^V[23](?:\.\d)?$/;

export const isCsa = (lines: readonly Line[]): boolean =>
  lines.some(({ folded }) => !/^[*#]/.test(folded) && CSA_SIGN.test(folded));

export function* csaEntries(input: readonly Line[]): Generator<Entry> {
  const lines = withSideMarks(input);
  const isOneLine = lines.filter(({ folded }) => /^[A-Z$%'+-]/.test(folded) || CSA_SIGN.test(folded)).length <= 2;
  for (const line of isOneLine ? lines.flatMap(restoreLineBreaks) : lines) {
    for (const statement of statementsOf(line)) yield* statementEntries(statement);
  }
}

/** Commas separate statements, until one that runs to the end of the line. */
function statementsOf(line: Line): Line[] {
  if (/^['$NI]/.test(line.folded)) return [line];
  const freeText = line.folded.search(/,(?:'|\$|N[+-])/);
  const commas = line.folded.slice(0, freeText < 0 ? undefined : freeText + 1).matchAll(/,/g);
  const cuts = [...commas].flatMap(({ index }) => [index, index + 1]);
  return cutAt(line, cuts).filter(({ folded }) => folded !== ',');
}

const colorOf = (sign = '') => (sign === '+' ? Color.BLACK : Color.WHITE);
const header = (line: Line, field: Field, value: string): Entry => ({ ...line, kind: 'header', field, value });

function statementEntries(line: Line): Entry[] {
  const { folded, text } = line;
  if (folded.startsWith("'*")) return [{ kind: 'comment', text: text.slice(2), line: line.line }];
  if (folded.startsWith("'")) return serverNoteEntries(line);
  if (/^(?:V\d(?:\.\d)?|\/)$/.test(folded)) return [{ ...line, kind: 'heading' }];

  const name = /^N([+-])|^Name([+-]):/.exec(folded);
  if (name) return [header(line, colorOf(name[1] ?? name[2]), text.slice(name[0].length))];
  // 81Dojo's additions: I+1500, and #RESIGN or #SENTE_WIN
  const [, sign, rating] = /^I([+-])(\d*)/.exec(folded) ?? [];
  if (sign) return [header(line, `${colorOf(sign)}Rating`, rating ?? '')];
  if (folded.startsWith('#')) {
    const verdict = parseVerdict(folded.slice(1));
    return verdict ? [{ ...line, kind: 'verdict', verdict }] : [];
  }
  if (folded.startsWith('$')) {
    const colon = folded.indexOf(':');
    const field = fieldOf(folded.slice(0, colon));
    return field ? [header(line, field, text.slice(colon + 1))] : [];
  }
  const steps = positionSteps(line);
  if (steps) return steps.map((step) => ({ ...line, kind: 'setup', ...step }));
  const entries = kifLineEntries(line);
  const isDamaged = /^[+-]\d/.test(folded) && entries[0]?.kind !== 'move';
  return isDamaged ? [{ ...line, kind: 'words', damaged: true }] : entries;
}

/** Floodgate's server writes ratings and the result as comments. */
function serverNoteEntries(line: Line): Entry[] {
  const [key, ...values] = line.text.slice(1).split(':', 5);
  if (key === 'black_rate') return [header(line, 'blackRating', values.at(-1) ?? '')];
  if (key === 'white_rate') return [header(line, 'whiteRating', values.at(-1) ?? '')];
  if (key !== 'summary') return [];
  const winner = values.find((value) => value.endsWith(' win'))?.slice(0, -' win'.length);
  const isDrawn = values.some((value) => value.endsWith(' draw'));
  return [
    header(line, 'ending', values[0] ?? ''),
    isDrawn ? header(line, 'result', 'draw') : header(line, 'winner', winner ?? ''),
  ];
}

function positionSteps(line: Line): SetupStep[] | undefined {
  const turn = /^(?:To_Move: ?)?([+-])$/.exec(line.folded);
  if (turn) return [{ step: 'turn', color: colorOf(turn[1]) }];
  if (!/^P(?:[1-9] *[*+-]|[I+-] *(?:\d|$))/.test(line.folded)) return undefined;
  const kind = line.folded[1];
  const body = line.folded.slice(2).replaceAll(' ', '');
  if (/\d/.test(kind ?? '')) return [{ step: 'row', cells: (body.match(/\*|.{1,3}/g) ?? []).map(cellOf) }];

  const steps = (body.match(/.{1,4}/g) ?? []).map((item): SetupStep => {
    const color = colorOf(kind);
    if (item === '00AL') return { step: 'rest-in-hand', color };
    const type = pieceNamed(item.slice(2));
    const square = new Square(Number(item[0]), Number(item[1]));
    if (type && square.valid) return { step: 'put', square, piece: kind === 'I' ? null : new Piece(color, type) };
    if (!type || !item.startsWith('00') || !handPieceTypes.includes(type)) throw unreadable(line);
    return { step: 'hand', color, type, count: 1 };
  });
  return kind === 'I' ? [{ step: 'sfen', sfen: START_SFEN }, ...steps] : steps;
}

function cellOf(cell: string): Piece | null | undefined {
  if (cell === '*') return null;
  const type = /^[+-]/.test(cell) ? pieceNamed(cell.slice(1)) : undefined;
  return type && new Piece(colorOf(cell[0]), type);
}

const CSA_LINE_START =
  /(?<= )(?:(?<move>[+-]\d{4}[A-Z]{2}(?<timed>[ ,]{1,4}T\d)?)|(?<comment>')|V[23]\b|N[+-]|I[+-]\d|\$[A-Z_+-]{1,20}:|PI|P[1-9+-]|[+-](?= |$)|[%#][A-Z+-]|To_Move)/g;

/** For a record that is all on one line, as it is when pasted into a slash command's option. */
function restoreLineBreaks(line: Line): Line[] {
  const isTimed = /\d{4}[A-Z]{2}[ ,]{1,4}T\d/.test(line.folded);
  // An engine's expected line looks just like the game's moves, except that it has no times.
  const hasExpectedLine = /'\*\*? -?\d{1,10} [+-]\d{4}/.test(line.folded);
  if (hasExpectedLine && !isTimed) throw new Refusal('lost-line-breaks', TEXT.record.lostLineBreaks);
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
