// Reads the evaluations that engines wrote into a record, and counts each side's bad and good moves by them. The method is
// Takeuchi's, from "Blunder Based on Game Records of Floodgate and Relationship to Ratings": see docs/research/floodgate.md.
import type { ImmutablePosition } from 'tsshogi';
import { parseWrittenMove, resolveMove } from '../../kifu/moves.ts';
import { positionsOf } from '../../kifu/replay.ts';
import { itemAt } from '../../shared/arrays.ts';
import { fold } from '../../shared/text.ts';
import { type Game, opponentOf, SIDES, type Side, sideToMove } from '../../shogi/game.ts';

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

/** GPS Shogi writes a pass where its search found that the opponent had no useful move. */
const PASS = /^[%+-]PASS$/;
/** Japanese moves may be run together, and 同 may have a space after it. */
const BETWEEN_MOVES = /(?<![同▲△☗☖]) +|(?=[▲△☗☖])/;
const TWO_MOVES_LENGTH = 64;

/**
 * The reply, in USI or as `pass`, that a line written on the move at `ply` expects. There is none if the line stops
 * short, cannot be read, or follows from another move than the one played.
 */
export function expectedReply(
  { moves }: Game,
  positions: readonly ImmutablePosition[],
  ply: number,
  line: string,
): string | undefined {
  function usiAfter(plies: number, word = ''): string | undefined {
    if (PASS.test(word)) return 'pass';
    const written = parseWrittenMove(word);
    const resolved = written && resolveMove(itemAt(positions, plies), written, moves[plies - 1]?.usi);
    return resolved?.kind === 'move' ? resolved.usi : undefined;
  }
  const [first, second] = line.slice(0, TWO_MOVES_LENGTH).trim().split(BETWEEN_MOVES, 2);
  const startsWithOwnMove = usiAfter(ply - 1, first) === itemAt(moves, ply - 1).usi;
  return usiAfter(ply, startsWithOwnMove ? second : first);
}

export const FIRST_PLY = 40;
export const PAWN_CP = 100;
/** A move counts when the judge's evaluation before it is nearer to level than this. */
export const LIMIT_CP = { plain: 50 * PAWN_CP, weighted: 10 * PAWN_CP } as const;

export const VARIANTS = ['plain', 'weighted'] as const;
export type Variant = (typeof VARIANTS)[number];
export const VERDICTS = ['bad', 'good'] as const;
export type Verdict = (typeof VERDICTS)[number];

/** Sums, so that games add up. `bad` and `good` are moves in the plain variant, and centipawns in the weighted one. */
export type Counts = Record<Variant, Record<Verdict | 'moves', number>>;

/** One side of one game, as its opponent judged it. */
export interface JudgedSide {
  side: Side;
  engine: string | null;
  rating?: number;
  judge: string | null;
  counts: Counts;
}

export function sumCounts(all: readonly Counts[]): Counts {
  const sumOf = (variant: Variant) => {
    const total = (key: Verdict | 'moves') => all.reduce((sum, counts) => sum + counts[variant][key], 0);
    return { moves: total('moves'), bad: total('bad'), good: total('good') };
  };
  return { plain: sumOf('plain'), weighted: sumOf('weighted') };
}

/** A share of the counted moves in the plain variant, and pawns a counted move in the weighted one. */
export function rateOf(counts: Counts, variant: Variant, verdict: Verdict): number | null {
  const { moves, [verdict]: total } = counts[variant];
  return moves === 0 ? null : total / moves / (variant === 'weighted' ? PAWN_CP : 1);
}

/** Engines write mate as any large number that they like, so no evaluation is taken to be beyond the wider limit. */
const capped = (cp: number): number => Math.max(-LIMIT_CP.plain, Math.min(LIMIT_CP.plain, cp));

/** The notes that come from a search, by ply. A book move has a 0 with no line. */
export function evaluationsOf(game: Game, side: Side): Map<number, Note> {
  const searched = [...notesOf(game, side)].filter(
    ([, { cp, line }]) => cp !== 0 || /^[^#]*?(?:\d|PASS|同)/.test(line),
  );
  return new Map(searched.map(([ply, { cp, line }]) => [ply, { cp: capped(cp), line }]));
}

/** `gain` is the judge's. It is 0 after the move that the judge expected, whatever the evaluation did. */
function countMove(beforeCp: number, gain: number): Counts {
  const within = (variant: Variant, size: number) =>
    Math.abs(beforeCp) < LIMIT_CP[variant]
      ? { moves: 1, bad: gain > 0 ? size : 0, good: gain < 0 ? size : 0 }
      : { moves: 0, bad: 0, good: 0 };
  return { plain: within('plain', 1), weighted: within('weighted', Math.abs(gain)) };
}

/** Each side whose opponent wrote evaluations, Black first. */
export function judgeGame(game: Game): JudgedSide[] {
  let positions: ReturnType<typeof positionsOf> | undefined;
  return SIDES.flatMap((side) => {
    const judge = opponentOf(side);
    const evaluations = evaluationsOf(game, judge);
    if (evaluations.size === 0) return [];

    const counted = [...evaluations].flatMap(([ply, before]) => {
      const after = evaluations.get(ply + 2);
      if (!after || ply + 1 < FIRST_PLY) return [];
      positions ??= positionsOf(game);
      const expected = expectedReply(game, positions, ply, before.line);
      if (!expected) return [];
      const gain = (after.cp - before.cp) * (judge === 'black' ? 1 : -1);
      return [countMove(before.cp, expected === game.moves[ply]?.usi ? 0 : gain)];
    });
    const { name: engine, rating } = game[side];
    return [{ side, engine, rating, judge: game[judge].name, counts: sumCounts(counted) }];
  });
}
