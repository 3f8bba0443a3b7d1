import { join } from 'node:path';
import { Command } from 'commander';
import { POLICY_FILE, PROFESSIONAL } from '../../src/engine/policy.ts';
import { run, wholeNumber } from '../support/command.ts';
import { type AmateurGame, amateurGames, appearancesOf, clubGames, paceOf, professionalGames } from './games.ts';
import { PolicyTrainer } from './policy/trainer.ts';
import { CACHE, compileTrainer, type Run, train } from './support.ts';

const FIRST_PLIES = [0, 1] as const;
/** Nearly all the amateurs with no rank are from Shogi Wars events, where 5 dan is usual. */
const UNRANKED_RATING = 2200;

const lessonsOf = (games: readonly AmateurGame[]) =>
  appearancesOf(games, 'policy').map(({ game, first, rating = UNRANKED_RATING }) => ({
    moves: game.moves,
    first,
    person: { rating, pace: paceOf(game) },
  }));

async function main(data: string, options: Run): Promise<void> {
  const professionals = professionalGames(data).flatMap(({ moves }) =>
    FIRST_PLIES.map((first) => ({ moves, first, person: PROFESSIONAL })),
  );
  const courses = [
    { lessons: lessonsOf(clubGames(data)), visits: 76 },
    { lessons: lessonsOf(amateurGames(data)), visits: 26 },
    { lessons: professionals, visits: 72 },
  ];
  const plan = { rounds: options.rounds, batches: 100, rate: 0.005 };
  await train('Policy', new PolicyTrainer(await compileTrainer('policy'), courses, plan), options);
}

await run(
  new Command('policy')
    .description('Trains the natural-move network from random weights. Run it again to resume.')
    .argument('<data>', 'the folder with club24.jsonl, amateur.jsonl and professional.jsonl')
    .option('--rounds <n>', 'rounds of about 100,000 positions', wholeNumber, 90)
    .option('--out <file>', 'the model to write', POLICY_FILE)
    .option('--checkpoint <file>', 'where to keep the state', join(CACHE, 'policy.checkpoint'))
    .action(main),
);
