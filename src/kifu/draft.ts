// Collects the entries of any format into one draft of a game, and checks that nothing in it is missing or misplaced.
import { Square } from 'tsshogi';
import { TEXT } from '../locales/index.ts';
import { Refusal } from '../shared/refusal.ts';
import { fold } from '../shared/text.ts';
import { MAX_PLIES, opponentOf, START_SFEN } from '../shogi/game.ts';
import { parseVerdict, sideNamed, type Verdict } from './ending.ts';
import type { Entry, MoveEntry } from './entry.ts';
import { type Headers, MAX_HEADER_LENGTH } from './headers.ts';
import type { WrittenMove } from './moves.ts';
import { quote, type Source, tooLong, unreadable } from './refusals.ts';
import { isClearlyChat, isPleasantry, mayBeLastMove, withoutRemarks } from './remarks.ts';
import type { RecordedMove, SetupStep } from './replay.ts';

const severalGames = (source: Source) => new Refusal('several-games', TEXT.record.severalGames(quote(source)));

const missingMoves = (source: Source, plies: number) =>
  new Refusal('missing-moves', TEXT.record.missingMoves(quote(source), plies));

const unreadableEnd = (source: Source, ply: number) =>
  new Refusal('unreadable', TEXT.record.unreadableEnd(quote(source), ply));

/** All that a record says, before the rules of shogi are applied to it. */
export interface Draft {
  /** It has moves, a position, or a line that only a record has. */
  isRecord: boolean;
  headers: Headers;
  setup: (SetupStep & Source)[];
  moves: (MoveEntry & RecordedMove)[];
  verdicts: Verdict[];
  /** It has the heading or the times of a record that a program wrote. */
  isExported: boolean;
  /** An ending or a winner follows the moves. */
  isClosed: boolean;
  /** Words straight after the last move, which were taken for chat. */
  skipped?: Source;
}

interface DraftState extends Omit<Draft, 'isClosed' | 'skipped'> {
  beforeDiagram?: WrittenMove;
  /** The words and verdicts since the latest move. */
  rest: Extract<Entry, { kind: 'words' | 'verdict' }>[];
  hasEnded: boolean;
  /** An ending that a comment on the latest move gives. */
  commented?: Verdict;
  /** The first header or setup found after the moves. It starts a second game. */
  nextGame?: Source;
}

/** Unknown words are allowed before and after the game, but not among its moves, where they could be a mistyped one. */
export function draftOf(entries: Iterable<Entry>): Draft {
  const state: DraftState = {
    isRecord: false,
    isExported: false,
    headers: {},
    setup: [],
    moves: [],
    verdicts: [],
    rest: [],
    hasEnded: false,
  };
  for (const entry of withoutRemarks(entries)) addEntry(state, entry);

  const { isRecord, isExported, headers, setup, moves, rest } = state;
  const verdictAt = rest.findIndex(({ kind }) => kind === 'verdict');
  const trailing = rest.slice(0, verdictAt < 0 ? undefined : verdictAt).filter((entry) => entry.kind === 'words');
  const [first] = trailing;
  const last = moves.at(-1);
  const isMistyped = first && last && mayBeLastMove(first, last, rest[1]);
  const damaged = isMistyped ? first : trailing.find((words) => words.damaged && !isClearlyChat(words));
  if (damaged && isRecord) throw unreadableEnd(damaged, moves.length + 1);
  const startsMidGame = setup.some((item) => (item.step === 'sfen' ? item.sfen !== START_SFEN : item.step === 'row'));
  if (isRecord) checkNumbering(moves, rest, startsMidGame);
  // A comment may describe a variation, so it counts only where the record gives no result.
  const isDecided = state.verdicts.some(({ ending }) => ending && ending !== 'interrupted');
  const verdicts = state.commented && !isDecided ? [...state.verdicts, state.commented] : state.verdicts;
  const isClosed = verdicts.some(({ ending, winner, winnerName }) => ending || winner || winnerName);
  const skipped = trailing.find((words) => !isPleasantry(words));
  return { isRecord, headers, setup, moves, verdicts, isExported, isClosed, skipped };
}

function addEntry(state: DraftState, entry: Entry): void {
  const latest = state.hasEnded ? undefined : state.moves.at(-1);
  switch (entry.kind) {
    case 'move':
      addMove(state, inContext(state, withOwnNumber(state, withOwnSide(state, entry))));
      break;
    case 'time':
      if (latest) latest.seconds ??= entry.seconds;
      state.isExported = true;
      break;
    case 'last-move':
      state.beforeDiagram = entry.written;
      break;
    case 'comment':
      if (latest) latest.comment = latest.comment === undefined ? entry.text : `${latest.comment}\n${entry.text}`;
      if (state.moves.length > 0) state.commented = commentVerdict(entry.text) ?? state.commented;
      break;
    case 'verdict':
      state.verdicts.push(entry.verdict);
      state.rest.push(withOwnNumber(state, entry));
      state.hasEnded ||= state.moves.length > 0 || entry.number === 1 || entry.text.startsWith('%');
      break;
    case 'words':
      state.rest.push(entry);
      break;
    case 'header': {
      const value = entry.value.trim().slice(0, MAX_HEADER_LENGTH);
      const opensGame = /^(?:black|white|handicap|startedAt)$/.test(entry.field);
      if (opensGame && !isAboveMoves(state, entry) && state.headers[entry.field]) break;
      if (value) state.headers[entry.field] ??= value;
      state.isRecord ||= entry.field === 'handicap';
      break;
    }
    default:
      if (isAboveMoves(state, entry) && entry.kind === 'setup') state.setup.push(entry);
      state.isExported ||= entry.kind === 'heading';
      state.isRecord = true;
  }
}

/** Called for a line that starts a game. Any earlier moves were only mentioned in a sentence, or are another game. */
function isAboveMoves(state: DraftState, entry: Entry): boolean {
  if (state.moves.length <= 2 && state.moves.every(({ inProse }) => inProse) && !state.hasEnded) state.moves = [];
  if (state.moves.length > 0 || state.hasEnded) state.nextGame ??= entry;
  return !state.nextGame;
}

/** Takes a move's side from the line above, if it stands alone there. */
function withOwnSide({ rest }: DraftState, move: MoveEntry): MoveEntry {
  const above = rest.at(-1);
  const side =
    above?.kind === 'words' && above.line !== move.line && !above.damaged ? sideNamed(above.text) : undefined;
  if (!side) return move;
  rest.pop();
  return { ...move, written: { side, ...move.written } };
}

/** Takes a move's or an ending's number from the line above, if it stands alone there. */
function withOwnNumber<T extends Entry & { number?: number }>(state: DraftState, entry: T): T {
  const above = state.rest.at(-1);
  if (above?.kind !== 'words' || entry.number !== undefined || above.line === entry.line) return entry;
  const number = Number(/^(?:第|move |no\.? ?)?(\d{1,4}) ?(?:手目?)?[ .:)\]、。…]*$/i.exec(above.text)?.[1]);
  const { length } = state.moves;
  // Above the first move a number may be anything, and above an ending it may be what is left of a move.
  const fits =
    entry.kind === 'move'
      ? length > 0 || number === 1 || state.setup.length > 0
      : state.moves.some((move) => move.number);
  if (!number || !fits) return entry;
  state.rest.pop();
  return { ...entry, number };
}

/** Settles what only the rest of the record can: a first 同, and whether the 24 of 「24同歩」 is a square or a number. */
function inContext({ moves, setup, beforeDiagram }: DraftState, move: MoveEntry): MoveEntry {
  const { written, number } = move;
  const { to } = written;
  if (moves.length === 0 && beforeDiagram) {
    const hasTurn = setup.some(({ step }) => step === 'turn' || step === 'sfen') || setup.length === 0;
    const side = written.side ?? (hasTurn || !beforeDiagram.side ? undefined : opponentOf(beforeDiagram.side));
    return { ...move, written: { ...written, side, to: to === 'same' ? beforeDiagram.to : to } };
  }
  if (to !== 'same' && !written.isSameToo) return move;
  const lastNumber = moves.findLast((each) => each.number !== undefined)?.number;
  if (to !== 'same') {
    const digits = to.file * 10 + to.rank;
    const isNumber = number === undefined && lastNumber === digits - 1 && /^\d\d/.test(move.text);
    return isNumber ? { ...move, number: digits, written: { ...written, to: 'same' } } : move;
  }
  const isSquare =
    lastNumber === undefined && moves.length > 0 && number !== moves.length + 1 && /^[1-9]{2} /.test(move.text);
  if (!number || !isSquare) return move;
  const square = new Square(Math.floor(number / 10), number % 10);
  return { ...move, number: undefined, written: { ...written, to: square, isSameToo: true } };
}

function addMove(state: DraftState, move: MoveEntry): void {
  if (state.hasEnded && move.inProse) return;
  if (state.nextGame) throw severalGames(state.nextGame);
  if (state.hasEnded && move.number === 1) throw severalGames(move);
  if (state.hasEnded) throw new Refusal('move-after-end', TEXT.record.moveAfterEnd(quote(move)));

  const [first, second] = state.moves;
  const words = state.rest.filter((entry) => entry.kind === 'words');
  // Drop a move that a sentence only mentioned. If it was really the first move, the replay finds the wrong side to move.
  if (first?.inProse && !second && !move.inProse && words.length > 0 && first.line !== move.line) state.moves = [];
  const lostFirstMove = words.slice(-1).find(({ damaged }) => move.number === 2 || (damaged && move.number !== 1));
  const fault = state.moves.length > 0 ? words[0] : lostFirstMove;
  if (fault) throw unreadable(fault, state.moves.length + 1);
  // One more is let through, as it may be the illegal move that ended the game.
  if (state.moves.length > MAX_PLIES) throw tooLong();
  state.moves.push({ ...move });
  state.isRecord = true;
  state.rest = [];
  state.commented = undefined;
}

const FORMAL_ENDING = /にて終局|手の.{0,6}(?:勝ち|負け)。?$|^ ?(?:sente|gote|black|white|shitate|uwate|draw)\b/i;

/** 81Dojo and lishogi give some endings only as a last comment. A bare 「詰み」 there may be just a remark. */
function commentVerdict(comment: string): Verdict | undefined {
  return FORMAL_ENDING.test(comment) ? parseVerdict(fold(comment)) : undefined;
}

/** From a move's index to its number: one for each move, or for each pair as in chess, where White may start alone. */
const NUMBERINGS: readonly ((index: number) => number)[] = [
  (index) => index + 1,
  (index) => (index >> 1) + 1,
  (index) => ((index + 1) >> 1) + 1,
];

/**
 * Losing two moves often leaves a legal game, so only the record's own numbers can show it. `startsMidGame` lets them
 * begin anywhere. `rest` is the words and verdicts after the last move.
 */
function checkNumbering(moves: readonly MoveEntry[], rest: readonly Entry[], startsMidGame: boolean): void {
  const skipped = startsMidGame ? (moves[0]?.number ?? 1) - 1 : 0;
  let numberings = NUMBERINGS;
  for (const [index, move] of moves.entries()) {
    const { number } = move;
    if (number === undefined) continue;
    numberings = numberings.filter((numberAt) => numberAt(index) + skipped === number);
    if (numberings.length === 0) throw number === 1 && index > 1 ? severalGames(move) : missingMoves(move, index);
  }
  const next = numberings.map((numberAt) => numberAt(moves.length) + skipped);
  const isNumbered = moves.some(({ number }) => number !== undefined);
  const [first] = rest;
  if (isNumbered && first?.kind === 'words' && !isClearlyChat(first) && next.includes(first.number ?? 0))
    throw unreadableEnd(first, moves.length + 1);

  const isOpenEnded = startsMidGame && moves[0]?.number === undefined;
  const closing = rest.filter((entry) => entry.kind === 'verdict');
  for (const [nth, entry] of isOpenEnded ? [] : closing.entries()) {
    // Some programs count the ending itself as a move.
    const highest = moves.length + skipped + 1;
    if ((entry.number ?? 0) > highest + nth || (entry.verdict.plies ?? 0) > highest)
      throw missingMoves(entry, moves.length);
  }
}
