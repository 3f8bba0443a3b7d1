import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Command } from 'commander';
import { NETWORK_FILE } from '../../src/engine/wasm.ts';
import { run, wholeNumber } from '../support/command.ts';
import { amateurGames, clubGames, isForVerdicts, professionalGames } from './games.ts';
import { NetworkTrainer } from './network/trainer.ts';
import { CACHE, compileTrainer, type Run, train } from './support.ts';

async function main(data: string, options: Run): Promise<void> {
  const teacher = readFileSync(join(data, 'teacher-kp256.bin'));
  const games = [amateurGames(data).filter((game) => !isForVerdicts(game)), professionalGames(data), clubGames(data)];
  const plan = { rounds: options.rounds, positions: 500_000, rate: 0.002 };
  await train('Network', new NetworkTrainer(await compileTrainer('network'), teacher, games, plan), options);
}

await run(
  new Command('network')
    .description('Trains the evaluation network from random weights. Run it again to resume.')
    .argument('<data>', 'the folder with amateur.jsonl, professional.jsonl, club24.jsonl and teacher-kp256.bin')
    .option('--rounds <n>', 'rounds of half a million fresh positions', wholeNumber, 460)
    .option('--out <file>', 'the model to write', NETWORK_FILE)
    .option('--checkpoint <file>', 'where to keep the state', join(CACHE, 'network.checkpoint'))
    .action(main),
);
