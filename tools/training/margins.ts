// Tunes the search's margins by self-play. In each pair of games one side has the high value of a random half of the
// margins and the other side the rest, so every game tells of every margin.
import { createHash } from 'node:crypto';
import { Command, InvalidArgumentError } from 'commander';
import { Matrix, solve } from 'ml-matrix';
import { sampleStandardDeviation } from 'simple-statistics';
import { run, wholeNumber } from '../support/command.ts';
import { levelOpenings, playPair, SelfPlayer } from '../support/self-play.ts';

/** The slope of Elo by score, near an even one. */
const ELO_PER_SCORE = 695;
/** About what twice the time is worth in searches this short. */
const ELO_PER_DOUBLING = 200;

interface Trial {
  name: string;
  low: number;
  high: number;
}

function addTrial(text: string, trials: Trial[] = []): Trial[] {
  const [, name, low, high] = /^(\w+)=(-?\d+):(-?\d+)$/.exec(text) ?? [];
  if (!name) throw new InvalidArgumentError('Write it as NAME=LOW:HIGH.');
  return [...trials, { name, low: Number(low), high: Number(high) }];
}

function playerWith(trials: readonly Trial[], signs: readonly number[], player: SelfPlayer): SelfPlayer {
  for (const [index, { name, low, high }] of trials.entries()) {
    const margin: { value?: number } | undefined = Reflect.get(player.engine.board.wasm, name);
    if (margin?.value === undefined) throw new RangeError(`There is no margin ${name}`);
    margin.value = signs[index] === 1 ? high : low;
  }
  Object.assign(player.spent, { time: 0, nodes: 0 });
  return player;
}

function main(
  path: string,
  trials: Trial[],
  { nodes, pairs, seed }: { nodes: number; pairs: number; seed: number },
): void {
  const [first, second] = [new SelfPlayer(), new SelfPlayer()];
  const designs: number[][] = [];
  const gains: number[] = [];
  for (const opening of levelOpenings(path, pairs, seed)) {
    const bytes = createHash('shake128', { outputLength: trials.length }).update(opening.join()).digest();
    const signs = [...bytes].map((byte) => (byte % 2 === 0 ? 1 : -1));
    const opposite = signs.map((sign) => -sign);
    const score = playPair(playerWith(trials, signs, first), playerWith(trials, opposite, second), opening, nodes);
    const slowness = Math.log2(first.spent.time / first.spent.nodes / (second.spent.time / second.spent.nodes));
    designs.push(signs);
    gains.push(ELO_PER_SCORE * (score - 0.5) - ELO_PER_DOUBLING * slowness);
  }
  const effects = solve(new Matrix(designs), Matrix.columnVector(gains), true).to1DArray();
  const error = (1.96 * sampleStandardDeviation(gains)) / Math.sqrt(gains.length);
  console.log(`The Elo of the high value over the low, at equal time, each ±${error.toFixed(0)}:`);
  for (const [index, { name, low, high }] of trials.entries()) {
    console.log(`${name} ${low} to ${high}: ${effects[index]?.toFixed(0)}`);
  }
}

await run(
  new Command('margins')
    .description('Compares two values of each of some margins in engines/builtin/margins.ts.')
    .argument('<games>', 'a file of games to take openings from, such as professional.jsonl')
    .argument('<trials...>', 'NAME=LOW:HIGH for each margin', addTrial)
    .option('--nodes <n>', 'nodes a move', wholeNumber, 10_000)
    .option('--pairs <n>', 'pairs of games', wholeNumber, 400)
    .option('--seed <n>', 'picks the openings', wholeNumber, 1)
    .action(main),
);
