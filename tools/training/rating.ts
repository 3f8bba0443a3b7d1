import { Command } from 'commander';
import { FEATURE_NAMES } from '../../src/analysis/strength/features.ts';
import { SCALES_FILE } from '../../src/analysis/strength/scales.ts';
import { calibrationPath, formatCalibration } from '../../src/usi/calibration.ts';
import { DEFAULT_ENGINE, loadProfile } from '../../src/usi/profile.ts';
import { run } from '../support/command.ts';
import { fitModel } from './rating/models.ts';
import { labelledSides } from './rating/sides.ts';
import { writeAtomically } from './support.ts';

async function main(data: string): Promise<void> {
  const { sides, par } = await labelledSides(data);
  // The test players stay out, so that the published errors are those of the shipped model.
  const fitting = sides.filter(({ group }) => group === 'fitting');
  const { estimator, scales } = fitModel(fitting);
  const { path, budget: engine } = loadProfile(DEFAULT_ENGINE);
  const players = new Set(fitting.map(({ player }) => player)).size;
  const calibration = formatCalibration({ version: 1, engine, players, features: FEATURE_NAMES, par, estimator });
  writeAtomically(calibrationPath(path), calibration);
  writeAtomically(SCALES_FILE, `${JSON.stringify(scales)}\n`);
  console.log(`Fitted on ${players} players.`);
}

await run(
  new Command('rating')
    .description("Fits the built-in engine's rank estimator, and the scales from ranks to other sites' ratings.")
    .argument('<data>', 'the folder with club24.jsonl and amateur.jsonl')
    .action(main),
);
