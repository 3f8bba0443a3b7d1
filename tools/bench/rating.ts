// The figures of docs/research/rating.md.
import { Command } from 'commander';
import { run, wholeNumber } from '../support/command.ts';
import { warsSides } from '../training/rating/models.ts';
import { labelledSides } from '../training/rating/sides.ts';
import { printDesigns } from './rating/designs.ts';
import { printErrors } from './rating/errors.ts';
import { printPaper } from './rating/paper.ts';
import { printSimulated } from './rating/simulated.ts';

const command = new Command('rating').description('Measures the rank estimator. Intervals are 95%.');
command
  .command('people')
  .description("errors on players it was not fitted on, the designs compared, and the paper's tables")
  .argument('<data>', 'the folder with club24.jsonl and amateur.jsonl')
  .action(async (data: string) => {
    const { sides } = await labelledSides(data);
    printErrors(sides);
    printDesigns(sides.filter(({ group }) => group === 'fitting'));
    printPaper(warsSides(sides));
  });
command
  .command('simulated')
  .description('estimates for programs from random moves to full strength, in ordinary and in close games')
  .option('--games <n>', 'games of each kind for each', wholeNumber, 8)
  .action(printSimulated);
await run(command);
