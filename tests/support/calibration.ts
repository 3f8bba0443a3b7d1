import { writeFileSync } from 'node:fs';
import { FEATURE_NAMES } from '../../src/analysis/strength/features.ts';
import { calibrationPath } from '../../src/usi/calibration.ts';
import { loadProfile } from '../../src/usi/profile.ts';

/** Gives a profile a made-up model, in which every feature has the same weight. */
export function calibrate(path: string, { offset = 0, weight = 0 }) {
  const estimator = { offset, weights: FEATURE_NAMES.map(() => weight), gameVariance: 4, playerVariance: 1 };
  const engine = loadProfile(path).budget;
  const calibration = { version: 1, engine, players: 1, features: FEATURE_NAMES, par: {}, estimator };
  writeFileSync(calibrationPath(path), JSON.stringify(calibration));
}
