import { Command } from 'commander';
import { blendFeatures, NATURAL_FILE } from '../../src/play/opponents/natural.ts';
import { candidatesFor } from '../../src/play/opponents/selection.ts';
import { itemAt } from '../../src/shared/arrays.ts';
import { run } from '../support/command.ts';
import { type AmateurGame, amateurGames, clubGames } from './games.ts';
import { type Choice, fitChoices } from './natural/choices.ts';
import { FITTED_MOVES, ratedDecisions, readingsOf } from './natural/decisions.ts';
import { writeAtomically } from './support.ts';

async function choicesIn(games: readonly AmateurGame[]): Promise<Choice[]> {
  const decisions = ratedDecisions(games, 'fitting', FITTED_MOVES);
  return (await readingsOf(decisions)).map((reading, index) => {
    const decision = itemAt(decisions, index);
    const candidates = candidatesFor(decision, decision.person);
    return {
      features: blendFeatures(candidates, reading, decision.person.rating),
      chosen: candidates.findIndex(({ usi }) => usi === decision.played),
    };
  });
}

async function main(data: string): Promise<void> {
  // Club 24's games have almost no won positions, which the others supply.
  const club = await choicesIn(clubGames(data));
  const others = await choicesIn(amateurGames(data));
  const mixed = club.flatMap((choice, index) => [choice, ...others.slice(index, index + 1)]);
  const weights = fitChoices(mixed, 30, 0.1).map((weight) => Number(weight.toFixed(5)));
  writeAtomically(NATURAL_FILE, `${JSON.stringify({ weights })}\n`);
}

await run(
  new Command('natural')
    .description('Fits how people of each rating blend the natural-move network with a search.')
    .argument('<data>', 'the folder with club24.jsonl and amateur.jsonl')
    .action(main),
);
