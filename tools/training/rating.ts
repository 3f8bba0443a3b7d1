import { Command } from 'commander';
import { QUEST_FILE } from '../../src/analysis/strength/estimate.ts';
import { calibrationFor } from '../../src/analysis/strength/fit.ts';
import { calibrationPath, formatCalibration } from '../../src/usi/calibration.ts';
import { DEFAULT_ENGINE, loadProfile } from '../../src/usi/profile.ts';
import { run } from '../support/command.ts';
import { fitQuest, rankedOf } from './rating/models.ts';
import { labelledSides } from './rating/sides.ts';
import { writeAtomically } from './support.ts';

async function main(data: string): Promise<void> {
  const sides = await labelledSides(data);
  const { path, budget } = loadProfile(DEFAULT_ENGINE);
  const calibration = calibrationFor(budget, rankedOf(sides));
  if (!calibration) throw new Error('The moves say nothing about the ranks.');
  writeAtomically(calibrationPath(path), formatCalibration(calibration));
  writeAtomically(QUEST_FILE, `${JSON.stringify(fitQuest(calibration.estimator, sides))}\n`);
  console.log(`Fitted on ${calibration.players} players.`);
}

await run(
  new Command('rating')
    .description("Fits the built-in engine's rank estimator, and the scale from ranks to Shogi Quest ratings.")
    .argument('<data>', 'the folder with amateur.jsonl')
    .action(main),
);
