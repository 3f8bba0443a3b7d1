import { Command } from 'commander';
import { CENTRE_RANK, STRENGTH_FILE } from '../../src/engine/policy.ts';
import { blendFeatures, NATURAL_FILE } from '../../src/play/opponents/natural.ts';
import { candidatesFor } from '../../src/play/opponents/selection.ts';
import { itemAt } from '../../src/shared/arrays.ts';
import { run } from '../support/command.ts';
import { amateurGames, appearancesOf } from './games.ts';
import { fitChoices } from './natural/choices.ts';
import { decisionsOf, GAMES_A_PLAYER, readingsOf, SEARCHED_FOR_FITTING } from './natural/decisions.ts';
import { fitStrength } from './natural/strength.ts';
import { writeAtomically } from './support.ts';

function save(path: string, weights: number[]): void {
  writeAtomically(path, `${JSON.stringify({ weights: weights.map((weight) => Number(weight.toFixed(5))) })}\n`);
}

async function main(data: string): Promise<void> {
  const decisions = decisionsOf(appearancesOf(amateurGames(data), 'fitting', GAMES_A_PLAYER));
  save(STRENGTH_FILE, fitStrength(decisions));

  const searched = decisions.slice(0, SEARCHED_FOR_FITTING);
  const choices = (await readingsOf(searched)).map((reading, index) => {
    const decision = itemAt(searched, index);
    const choices = candidatesFor(decision, CENTRE_RANK);
    return {
      features: blendFeatures(choices, reading),
      chosen: choices.findIndex(({ usi }) => usi === decision.played),
    };
  });
  save(NATURAL_FILE, fitChoices(choices, 30, 0.1));
}

await run(
  new Command('natural')
    .description("Fits how the policy tilts with a player's rank, and how the natural style blends it with a search.")
    .argument('<data>', 'the folder with amateur.jsonl')
    .action(main),
);
