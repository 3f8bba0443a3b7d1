import { fold } from '../characters.ts';
import { MAX_PLIES, START_SFEN } from '../game.ts';
import { type Headers, MAX_HEADER_LENGTH } from '../headers.ts';
import { checkPartCount, moveAfterEnd, type Source, severalGames, tooLong, unreadable } from '../refusals.ts';
import type { RecordedMove } from '../replay.ts';
import type { SetupStep } from '../start-position.ts';
import { parseVerdict, type Verdict } from '../verdict.ts';
import type { Entry, MoveEntry } from './entry.ts';
import { checkNumbering } from './numbering.ts';

/** All that a record says, before the rules of shogi are applied to it. */
export interface Draft {
  /** It has moves, a position, or a line that only a record has. */
  isRecord: boolean;
  headers: Headers;
  setup: (SetupStep & Source)[];
  moves: (MoveEntry & RecordedMove)[];
  verdicts: Verdict[];
}

interface Reading extends Draft {
  /** The words and verdicts since the latest move. */
  rest: Extract<Entry, { kind: 'words' | 'verdict' }>[];
  hasEnded: boolean;
  /** An ending that a comment on the latest move gives. */
  commented?: Verdict;
  /** Where something that belongs above a game came below the moves. */
  nextGame?: Source;
}

/**
 * Accounts for every entry. Words may stand before and after the game, but not among its moves, where they could be
 * hiding one.
 */
export function draftOf(entries: Iterable<Entry>): Draft {
  const state: Reading = {
    isRecord: false,
    headers: {},
    setup: [],
    moves: [],
    verdicts: [],
    rest: [],
    hasEnded: false,
  };
  let parts = 0;
  for (const entry of entries) {
    if (entry.kind !== 'comment') checkPartCount(++parts);
    take(state, entry);
  }

  const { isRecord, headers, setup, moves, rest } = state;
  const verdictAt = rest.findIndex(({ kind }) => kind === 'verdict');
  const damaged = rest.slice(0, verdictAt < 0 ? undefined : verdictAt).find((e) => e.kind === 'words' && e.damaged);
  if (damaged && isRecord) throw unreadable(damaged, moves.length + 1);
  const startsMidGame = setup.some((item) => (item.step === 'sfen' ? item.sfen !== START_SFEN : item.step === 'row'));
  if (isRecord) checkNumbering(moves, rest, startsMidGame);
  // Commentary speaks of what might have been, so it counts only where the record gives no result.
  const isDecided = state.verdicts.some(({ ending }) => ending && ending !== 'interrupted');
  const verdicts = state.commented && !isDecided ? [...state.verdicts, state.commented] : state.verdicts;
  return { isRecord, headers, setup, moves, verdicts };
}

function take(state: Reading, entry: Entry): void {
  const latest = state.hasEnded ? undefined : state.moves.at(-1);
  switch (entry.kind) {
    case 'move':
      takeMove(state, entry);
      break;
    case 'time':
      if (latest) latest.seconds ??= entry.seconds;
      break;
    case 'comment':
      if (latest) latest.comment = latest.comment === undefined ? entry.text : `${latest.comment}\n${entry.text}`;
      if (state.moves.length > 0) state.commented = commentVerdict(entry.text) ?? state.commented;
      break;
    case 'verdict':
      state.verdicts.push(entry.verdict);
      state.rest.push(entry);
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
      state.isRecord = true;
  }
}

/** Called at the top of a game. Moves that came before it were either just talk, or another game. */
function isAboveMoves(state: Reading, entry: Entry): boolean {
  if (state.moves.length <= 2 && state.moves.every(({ inTalk }) => inTalk) && !state.hasEnded) state.moves = [];
  if (state.moves.length > 0 || state.hasEnded) state.nextGame ??= entry;
  return !state.nextGame;
}

function takeMove(state: Reading, move: MoveEntry): void {
  if (state.hasEnded && move.inTalk) return;
  if (state.nextGame) throw severalGames(state.nextGame);
  if (state.hasEnded) throw move.number === 1 ? severalGames(move) : moveAfterEnd(move);

  const [first, second] = state.moves;
  const words = state.rest.filter((entry) => entry.kind === 'words');
  // Were the move in that sentence the game's first, dropping it would leave the wrong side to move, which is refused.
  if (first?.inTalk && !second && !move.inTalk && words.length > 0 && first.line !== move.line) state.moves = [];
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

/** 81Dojo and lishogi give some endings only as a last comment. A bare 「詰み」 there may be just a remark. */
function commentVerdict(comment: string): Verdict | undefined {
  const isFormal = /にて終局|手の.{0,6}(?:勝ち|負け)。?$|^ ?(?:sente|gote|black|white|shitate|uwate|draw)\b/i.test(
    comment,
  );
  return isFormal ? parseVerdict(fold(comment)) : undefined;
}
