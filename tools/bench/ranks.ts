// Whether the ranked opponents stand in order, and err as people of their rank do. docs/research/opponents.md has the method.
import { Command } from 'commander';
import { LABEL_LOSS } from '../../src/analysis/game/evaluation.ts';
import { rankOf } from '../../src/analysis/strength/scales.ts';
import { OFFERED_RANKS, rankedId } from '../../src/play/opponents/index.ts';
import { chanceToWin } from '../../src/play/opponents/natural.ts';
import { ranked } from '../../src/play/opponents/ranked.ts';
import { candidatesFor, scorerFor } from '../../src/play/opponents/selection.ts';
import { groupBy, itemAt } from '../../src/shared/arrays.ts';
import { run, wholeNumber } from '../support/command.ts';
import { localEngine, TICKET } from '../support/local-engine.ts';
import { GIFT, simulate } from '../support/simulated.ts';
import { clusteredMean, formatInterval, shareOf } from '../support/statistics.ts';
import { amateurGames, clubGames } from '../training/games.ts';
import { ratedDecisions } from '../training/natural/decisions.ts';

const STEP = 3;

async function climb({ games }: { games: number }): Promise<void> {
  const searcher = localEngine();
  for (const rank of OFFERED_RANKS.slice(STEP)) {
    let [wins, draws] = [0, 0];
    for (let index = 0; index < games; index++) {
      const number = 1000 * OFFERED_RANKS.indexOf(rank) + index;
      const pairing = { member: ranked(rank), bot: ranked(rank - STEP), number, book: false };
      const { game, side } = await simulate(searcher, pairing);
      wins += Number(game.winner === side);
      draws += Number(game.winner === null);
    }
    const share = shareOf(wins, games);
    const title = `${rankedId(rank)} v ${rankedId(rank - STEP)}`;
    console.log(`${title}: won ${wins} and drew ${draws} of ${games}${share ? `, ${formatInterval(share, 2)}` : ''}`);
  }
}

/** Before this ply nobody errs, and beyond this lead nothing can be lost. */
const OPEN = { ply: 20, points: 1500 };
const BANDS = [
  { name: 'Kyu', below: 0.5 },
  { name: '1 and 2 dan', below: 2.5 },
  { name: '3 to 5 dan', below: 5.5 },
];

async function compare(data: string, { positions }: { positions: number }): Promise<void> {
  const searcher = localEngine();
  for (const [site, games] of Object.entries({ 'Club 24': clubGames(data), 'Shogi Wars': amateurGames(data) })) {
    const trials = [];
    for (const [seed, decision] of ratedDecisions(games, 'test', positions).entries()) {
      const rank = rankOf(decision.person.rating);
      const band = BANDS.find(({ below }) => rank < below);
      if (!band || decision.moves.length < OPEN.ply) continue;
      const turn = { ...decision, seed, book: false };
      const scorer = scorerFor(turn, searcher, TICKET);
      const best = itemAt(await scorer.top(1, 1), 0);
      if (Math.abs(best.points) > OPEN.points) continue;
      const bestChance = chanceToWin(await scorer.after(best.usi));
      const choices = candidatesFor(turn, decision.person);
      async function judge(usi: string) {
        const errs = 100 * (bestChance - chanceToWin(await scorer.after(usi))) >= LABEL_LOSS.mistake;
        return { errs, gives: errs && choices.some((choice) => choice.usi === usi && choice.sacrifice >= GIFT) };
      }
      const { move } = await ranked(rank)(turn, searcher, TICKET);
      trials.push({ band, cluster: decision.by.player, person: await judge(decision.played), bot: await judge(move) });
    }
    for (const [{ name }, own] of groupBy(trials, ({ band }) => band)) {
      const cells = (['errs', 'gives'] as const).flatMap((fault) =>
        (['person', 'bot'] as const).map((who) =>
          formatInterval(clusteredMean(own.map((trial) => ({ ...trial, value: 100 * Number(trial[who][fault]) }))), 1),
        ),
      );
      console.log(`| ${site}, ${name} | ${own.length} | ${cells.join(' | ')} |`);
    }
  }
}

const command = new Command('ranks').description('Measures the ranked opponents. Intervals are 95%.');
command
  .command('ladder')
  .description('plays each against the one three ranks below')
  .option('--games <n>', 'games a pairing', wholeNumber, 20)
  .action(climb);
command
  .command('errors')
  .description("the percentage of mistakes, and of gifts, by people and by their rank's opponent in the same positions")
  .argument('<data>', 'the folder with club24.jsonl and amateur.jsonl')
  .option('--positions <n>', 'moves to draw from each collection', wholeNumber, 6000)
  .action(compare);
await run(command);
