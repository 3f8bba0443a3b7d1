import { fold } from '../../kifu/characters.ts';
import { type Game, SIDES, type Side, sideToMove } from '../../kifu/game.ts';

/** What an engine wrote about its own move. */
export interface Note {
  /** From Black's side, on the engine's own scale. A pawn is taken to be 100. */
  cp: number;
  /** The line that it expected, as written. It may be empty, and may start with the move itself. */
  line: string;
}

/** What Floodgate's clients commonly send for a forced mate. */
export const MATE_CP = 30_000;
/** Fewer notes than this on a side's moves are somebody's remarks. Engines may be silent while in their book. */
const ENOUGH = { notes: 2, share: 1 / 4 };

const NUMBER = '([+-]?\\d{1,12}(?:\\.\\d+)?)';
/** Nothing, a move in any engine's spelling, a node count or a status word. A person's "** 30 seconds left" has none. */
const AFTER_SCORE = '$|[!-~]{0,3}\\d[\\da-i]|[%+-]PASS|#\\d|\\(?(?:joseki|book|resign|win|rep_\\w+)\\)?$';
const FLOODGATE = new RegExp(`^'?\\*{1,2} *${NUMBER}(?: +|$)(?=${AFTER_SCORE})(.*)`, 'm');
// These two programs mark an analysis differently, with # and 解析.
const SHOGIHOME = {
  score: new RegExp(`^\\*(?:評価値=${NUMBER}|詰み=([先後])手勝ち)`, 'm'),
  line: /^\*読み筋=(.*)/m,
};
const SHOGIGUI = new RegExp(`^\\*対局 (?:.{0,200}? )?評価値 (?:${NUMBER}|([+-])詰)(?:.{0,20}? 読み筋 (.*))?`, 'm');

const HUMAN_VENUE = /ウォーズ|クエスト|倶楽部24|81dojo|lishogi|shogi ?(?:wars|quest)/i;

const scoreOf = (number: string | undefined, blackMates: boolean): number =>
  number === undefined ? (blackMates ? MATE_CP : -MATE_CP) : Number(number);

function labelledNote(comment: string): Note | undefined {
  const home = SHOGIHOME.score.exec(comment);
  if (home) return { cp: scoreOf(home[1], home[2] === '先'), line: SHOGIHOME.line.exec(comment)?.[1] ?? '' };
  const gui = SHOGIGUI.exec(comment);
  return gui ? { cp: scoreOf(gui[1], gui[2] === '+'), line: gui[3] ?? '' } : undefined;
}

function floodgateNote(comment: string): Note | undefined {
  const [, number, line = ''] = FLOODGATE.exec(comment) ?? [];
  return number === undefined ? undefined : { cp: Number(number), line };
}

/** Floodgate's form does not say who wrote it, and analysis can be saved in it too. Then the headers must decide. */
function isPerson(game: Game, side: Side): boolean {
  const { isEngine, rank } = game[side];
  return !isEngine && (rank !== undefined || HUMAN_VENUE.test(fold(`${game.event} ${game.site}`)));
}

/** A side's notes on its own moves, by ply from 1. It is empty unless an engine played that side and wrote them. */
export function notesOf(game: Game, side: Side): Map<number, Note> {
  const notes = new Map<number, Note>();
  const trustsUnlabelled = !isPerson(game, side);
  let moves = 0;
  for (const [index, { comment = '' }] of game.moves.entries()) {
    if (sideToMove(game.initialSfen, index) !== side) continue;
    moves++;
    const text = comment.split('\n').map(fold).join('\n');
    const note = labelledNote(text) ?? (trustsUnlabelled ? floodgateNote(text) : undefined);
    if (note) notes.set(index + 1, note);
  }
  return notes.size >= Math.max(ENOUGH.notes, moves * ENOUGH.share) ? notes : new Map();
}

/** Whether an engine wrote its own evaluations on this side's moves, or with no side, on either's. It replays nothing. */
export function carriesEvaluations(game: Game, side?: Side): boolean {
  return (side ? [side] : SIDES).some((each) => notesOf(game, each).size > 0);
}
