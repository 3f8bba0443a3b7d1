// What `kiryoku calibrate` has fitted for an engine. It is kept beside the engine's profile.
import { isDeepStrictEqual } from 'node:util';
import { z } from 'zod';

const LINEAR = z.object({ offset: z.number(), weights: z.array(z.number()) });

export const CALIBRATION = z.object({
  version: z.literal(1),
  /** Whose numbers it was fitted on: see `budgetOf`. */
  engine: z.unknown(),
  players: z.int(),
  features: z.array(z.string()),
  par: z.record(z.string(), LINEAR),
  estimator: LINEAR.extend({
    gameVariance: z.number().positive(),
    playerVariance: z.number().nonnegative(),
  }),
});

export type Calibration = z.output<typeof CALIBRATION>;

export const calibrationPath = (profilePath: string): string =>
  `${profilePath.replace(/\.json$/, '')}.calibration.json`;

const BUDGET = ['name', 'options', 'quick', 'scale', 'pawnValue'] as const;
type Budget = Record<(typeof BUDGET)[number], unknown>;

/** The parts of a profile, as it is written, that decide what a quick search says. */
export const budgetOf = (profile: Budget) => Object.fromEntries(BUDGET.map((key) => [key, profile[key]]));

export const belongsTo = ({ engine }: Calibration, budget: unknown): boolean => isDeepStrictEqual(engine, budget);

/** Six digits are more than any fit deserves. The budget stays exact, as it is compared. */
export function formatCalibration({ par, estimator, ...rest }: Calibration): string {
  const fitted = JSON.parse(JSON.stringify({ par, estimator }), (_, value) =>
    typeof value === 'number' ? Number(value.toPrecision(6)) : value,
  );
  return `${JSON.stringify({ ...rest, ...fitted })}\n`;
}
