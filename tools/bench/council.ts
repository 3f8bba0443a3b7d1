// Plays Yoshida and Itoh's councils against each other. docs/research/council.md describes the method.
import { Argument, Command } from 'commander';
import { sizeOf } from '../../src/play/opponents/council-votes.ts';
import { run, wholeNumber, withProgress } from '../support/command.ts';
import { percent } from '../support/percent.ts';
import { type MatchGame, playMatch, summarise, tally } from '../support/play-match.ts';
import { readOpenings } from '../support/records.ts';
import { councilPlayer, meteredEngine, plainPlayer, shapeOf } from './council/players.ts';

/** No council, but one search with as many nodes as all of the other side's members. */
const ONE_SEARCH = 'one search';
const RECOMMENDED = '11x9 optimistic then majority';
const TWO_STAGES = [
  '5x3 majority then optimistic',
  '5x3 optimistic then majority',
  '3x3 optimistic + 2x3 majority then majority',
  '3x3 optimistic + 2x3 majority then optimistic',
];

const PAIRINGS = {
  paper: TWO_STAGES.flatMap((first) => ['15 majority', '15 optimistic'].map((second) => [first, second] as const)),
  default: ['1 majority', ONE_SEARCH].map((second) => [RECOMMENDED, second] as const),
  sizes: ['3x3', '3x4', '3x5', '3x9', '4x3', '9x3'].map(
    (size) => [`${size} optimistic then majority`, '15 optimistic'] as const,
  ),
};

const OPENING_PLIES = 30;
/** More than any council's size, so that no two members of a match have the same noise. */
const SEEDS_A_SIDE = 1000;

interface Options {
  nodes: number;
  pairs: number;
}

function scoreAs(side: MatchGame['firstSide'], games: readonly MatchGame[]): string {
  const { wins, draws, losses } = tally(games.filter(({ firstSide }) => firstSide === side));
  return ((100 * (wins + draws / 2)) / (wins + draws + losses)).toFixed(1);
}

async function playPairing(first: string, second: string, openings: string[][], nodes: number): Promise<string> {
  const [ours, theirs] = [meteredEngine(), meteredEngine()];
  let played = 0;
  const seed = (side: number) => () => (2 * played + side) * SEEDS_A_SIDE;
  const table = {
    first: councilPlayer(ours, shapeOf(first), nodes, seed(0)),
    second:
      second === ONE_SEARCH
        ? plainPlayer(theirs, nodes * sizeOf(shapeOf(first)))
        : councilPlayer(theirs, shapeOf(second), nodes, seed(1)),
  };
  const games = await withProgress('Games', 2 * openings.length, (step) => {
    function onGame(): void {
      played++;
      step();
    }
    return playMatch([table], openings, { onGame });
  });
  const { wins, draws, losses, score } = summarise(games);
  const turns = games.reduce((sum, { thinking }) => sum + thinking.black.turns + thinking.white.turns, 0) / 2;
  const cells = [
    ...[first, second, `${wins}-${draws}-${losses}`, percent(score)],
    `${scoreAs('black', games)} / ${scoreAs('white', games)}`,
    `${Math.round(ours.nodes / turns)} / ${Math.round(theirs.nodes / turns)}`,
  ];
  return `| ${cells.join(' | ')} |`;
}

async function main(path: string, part: keyof typeof PAIRINGS, { nodes, pairs }: Options): Promise<void> {
  const openings = readOpenings(path, pairs, OPENING_PLIES, 1);
  console.log('| Council | Against | Won-drawn-lost | Score, % (95% interval) | As Black / White | Nodes a move |');
  for (const [first, second] of PAIRINGS[part]) console.log(await playPairing(first, second, openings, nodes));
}

await run(
  new Command('council')
    .description('Plays councils against each other, from paired openings with the colours swapped.')
    .argument('<games>', 'a file of games to take openings from, such as professional.jsonl')
    .addArgument(new Argument('<part>', 'which pairings').choices(Object.keys(PAIRINGS)))
    .option('--nodes <n>', 'nodes a member', wholeNumber, 300)
    .option('--pairs <n>', 'pairs of games in each pairing', wholeNumber, 100)
    .action(main),
);
