import { join } from 'node:path';
import { Command } from 'commander';
import { POLICY_FILE } from '../../src/engine/policy.ts';
import { run, wholeNumber } from '../support/command.ts';
import { amateurGames, appearancesOf, professionalGames } from './games.ts';
import { PolicyTrainer } from './policy/trainer.ts';
import { CACHE, compileTrainer, type Run, train } from './support.ts';

const FIRST_PLIES = [0, 1] as const;

async function main(data: string, options: Run): Promise<void> {
  const amateurs = appearancesOf(amateurGames(data), 'unlabelled').map(({ game, first }) => ({ ...game, first }));
  const professionals = professionalGames(data).flatMap(({ moves }) => FIRST_PLIES.map((first) => ({ moves, first })));
  const plan = { rounds: options.rounds, batches: 100, rate: 0.005 };
  await train('Policy', new PolicyTrainer(await compileTrainer('policy'), amateurs, professionals, plan), options);
}

await run(
  new Command('policy')
    .description('Trains the natural-move network from random weights. Run it again to resume.')
    .argument('<data>', 'the folder with amateur.jsonl and professional.jsonl')
    .option('--rounds <n>', 'rounds of about 100,000 positions', wholeNumber, 30)
    .option('--out <file>', 'the model to write', POLICY_FILE)
    .option('--checkpoint <file>', 'where to keep the state', join(CACHE, 'policy.checkpoint'))
    .action(main),
);
