// What `kiryoku calibrate` has fitted for an engine. It is kept beside the engine's profile.
import { z } from 'zod';

const LINEAR = z.object({ offset: z.number(), weights: z.array(z.number()) });

export const CALIBRATION = z.object({
  version: z.literal(1),
  /** The engine settings that it was fitted for: see `budgetOf`. */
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

/** Rounds the fitted numbers to six digits. The budget is not rounded, as it is compared with the profile's. */
export function formatCalibration({ par, estimator, ...rest }: Calibration): string {
  const fitted = JSON.parse(JSON.stringify({ par, estimator }), (_, value) =>
    typeof value === 'number' ? Number(value.toPrecision(6)) : value,
  );
  return `${JSON.stringify({ ...rest, ...fitted })}\n`;
}
