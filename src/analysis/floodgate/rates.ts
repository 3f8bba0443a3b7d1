// Takeuchi, "Blunder Based on Game Records of Floodgate and Relationship to Ratings". docs/floodgate.md has our reading.
import { type Game, opponentOf, SIDES, type Side } from '../../kifu/game.ts';
import { positionsOf } from '../../kifu/replay.ts';
import { type Note, notesOf } from './comments.ts';
import { expectedReply } from './expected.ts';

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
