// How often each way of choosing a move matches people whom none of the models has seen.
import { Command } from 'commander';
import { dot } from '../../src/engine/policy.ts';
import { blend, chanceToWin } from '../../src/play/opponents/natural.ts';
import { candidatesFor } from '../../src/play/opponents/selection.ts';
import { itemAt } from '../../src/shared/arrays.ts';
import { run, wholeNumber } from '../support/command.ts';
import { clusteredMean, formatInterval } from '../support/statistics.ts';
import { amateurGames, appearancesOf, clubGames } from '../training/games.ts';
import { decisionsOf, FITTED_MOVES, ratedDecisions, readingsOf } from '../training/natural/decisions.ts';
import { fitPlainSvm, fitRankingSvm, TransitionModel } from '../training/natural/paper.ts';

const TRANSITION_POSITIONS = 60_000;

async function examine(decisions: ReturnType<typeof ratedDecisions>, transitions: TransitionModel) {
  return (await readingsOf(decisions)).map((reading, index) => {
    const decision = itemAt(decisions, index);
    const { rating } = decision.person;
    const choices = candidatesFor(decision, { rating });
    const otherEnd = rating < 1500 ? 3000 : 0;
    const points = new Map(reading.survey.map(({ usi, points }) => [usi, points]));
    const chances = transitions.chances(decision);
    return {
      player: decision.by.player,
      chosen: choices.findIndex(({ usi }) => usi === decision.played),
      features: choices.map(({ usi }, move) => [itemAt(chances, move), chanceToWin(points.get(usi) ?? 0)]),
      engine: choices.map(({ usi }) => (usi === reading.best ? Infinity : (points.get(usi) ?? 0))),
      policy: choices.map(({ logChance }) => logChance),
      natural: blend(choices, reading, rating),
      misled: blend(candidatesFor(decision, { rating: otherEnd }), reading, otherEnd),
    };
  });
}

type Case = Awaited<ReturnType<typeof examine>>[number];

/** The chance that the move played is in the top `places`, when ties fall at random. */
function hit(scores: readonly number[], chosen: number, places: number): number {
  const own = itemAt(scores, chosen);
  const ahead = scores.filter((score) => score > own).length;
  return Math.max(0, Math.min(1, (places - ahead) / scores.filter((score) => score === own).length));
}

function printTable(title: string, test: readonly Case[], fitting: readonly Case[]): void {
  const linear =
    (weights: number[]) =>
    ({ features }: Case) =>
      features.map((move) => dot(move, weights));
  const methods: Record<string, (one: Case) => number[]> = {
    'Evaluation alone': ({ engine }) => engine,
    'Transition probability alone': linear([1, 0]),
    'Plain SVM on both': linear(fitPlainSvm(fitting)),
    'RankingSVM on both': linear(fitRankingSvm(fitting)),
    'Policy network alone': ({ policy }) => policy,
    'Natural style': ({ natural }) => natural,
    'Natural style, told the other end of the scale': ({ misled }) => misled,
  };
  const percent = (share: (one: Case) => number) =>
    formatInterval(clusteredMean(test.map((one) => ({ cluster: one.player, value: 100 * share(one) }))), 1);
  console.log(
    `${title}: ${test.length} moves by ${new Set(test.map(({ player }) => player)).size} players; top 1, 3 and 5`,
  );
  for (const [name, scoresOf] of Object.entries(methods)) {
    const cells = [1, 3, 5].map((places) => percent((one) => hit(scoresOf(one), one.chosen, places)));
    console.log(`| ${name} | ${cells.join(' | ')} |`);
  }
  const gain = percent(({ natural, engine, chosen }) => hit(natural, chosen, 1) - hit(engine, chosen, 1));
  const told = percent(({ natural, misled, chosen }) => hit(natural, chosen, 1) - hit(misled, chosen, 1));
  console.log(`Points over the plain engine: ${gain}. Over the other end: ${told}. Intervals are 95%, over players.`);
}

async function main(data: string, { positions }: { positions: number }): Promise<void> {
  const [club, amateurs] = [clubGames(data), amateurGames(data)];
  const transitions = new TransitionModel();
  for (const decision of decisionsOf(appearancesOf(club, 'policy', 1), TRANSITION_POSITIONS))
    transitions.learn(decision);
  const fitting = await examine(ratedDecisions(club, 'fitting', FITTED_MOVES), transitions);
  printTable('Club 24', await examine(ratedDecisions(club, 'test', positions), transitions), fitting);
  printTable('Shogi Wars', await examine(ratedDecisions(amateurs, 'test', positions), transitions), fitting);
}

await run(
  new Command('natural')
    .description("Reproduces the natural-move paper's table, and adds the policy network and the natural style.")
    .argument('<data>', 'the folder with club24.jsonl and amateur.jsonl')
    .option('--positions <n>', 'moves to test on, from each collection', wholeNumber, 4000)
    .action(main),
);
