// How good a move was, against par: what the players of the data make of positions as hard as this one.
import { type Clue, DECIDED } from './clues.ts';
import { type Linear, momentsOf, solveRidge } from './ridge.ts';

/** Small losses count, and one huge loss does not drown the rest. */
const sizeOf = (points: number): number => Math.log1p(points / 60);
const clamp = (value: number, limit: number): number => Math.max(-limit, Math.min(limit, value));

export const MEASURES = {
  loss: ({ loss }) => sizeOf(loss),
  apparentLoss: ({ apparentLoss }) => sizeOf(apparentLoss),
  blunder: ({ loss }) => Number(loss > 500),
  best: ({ isBest }) => Number(isBest),
  missedMate: ({ missesMate }) => Number(missesMate),
  professional: ({ professionalLogChance }) => clamp(professionalLogChance, 8),
  moreProfessional: ({ professionalLogChance, logChance }) => clamp(professionalLogChance - logChance, 2),
  oddAndBad: ({ loss, logChance }) => sizeOf(loss) * clamp(-logChance, 6),
  oddButGood: ({ loss, logChance }) => Number(loss < 40) * clamp(-logChance, 5),
} satisfies Record<string, (clue: Clue) => number>;

export type Measure = keyof typeof MEASURES;

/** For each measure, its usual value as a function of `difficultyOf`. */
export type Par = Record<string, Linear>;

/** The position alone: nothing here depends on the move that was then played. */
export function difficultyOf({ ply, lead, entropy, chanceOfBest: ease }: Clue): number[] {
  const stage = Math.min(ply, 120) / 60;
  const gap = Math.abs(lead) / 1000;
  return [
    ...[stage, stage ** 2, stage ** 3],
    ...[gap, gap ** 2, lead / 1000, Number(Math.abs(lead) === DECIDED)],
    ...[entropy, entropy ** 2, entropy * stage],
    ...[ease, ease ** 2, ease * stage, ease * gap],
  ];
}

const MOST_MOVES = 40_000;

/** Needs no ranks. */
export function fitPar(clues: readonly Clue[]): Par {
  const stride = Math.ceil(clues.length / MOST_MOVES);
  const moves = clues.flatMap((clue, index) => (index % stride === 0 ? { clue, features: difficultyOf(clue) } : []));
  const penalties = (moves[0]?.features ?? []).map(() => 1e-4);
  return Object.fromEntries(
    Object.entries(MEASURES).map(([name, measure]) => {
      const rows = moves.map(({ clue, features }) => ({ features, target: measure(clue), weight: 1 }));
      return [name, solveRidge(momentsOf(rows), penalties)];
    }),
  );
}
