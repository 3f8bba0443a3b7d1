// Baba and Ito's tables, with our engine and our data.
import { mean, sampleCorrelation } from 'simple-statistics';
import { countedChanges, PAPER_RULE } from '../../../src/analysis/game/mean-loss.ts';
import { bandOf } from '../../../src/analysis/strength/fit.ts';
import { fitLine, predict } from '../../../src/analysis/strength/ridge.ts';
import { groupBy, itemAt } from '../../../src/shared/arrays.ts';
import { formatInterval, resample } from '../../support/statistics.ts';
import type { RankedSide } from '../../training/rating/models.ts';
import type { LabelledSide } from '../../training/rating/sides.ts';
import { chunksOf, deviationOf, errorOf, evenMean, evenWeights, overPlayers, row } from './trials.ts';

type Rule = Partial<typeof PAPER_RULE>;

const changesOf = ({ game, quickSearches, side }: LabelledSide, rule: Rule = {}): number[] =>
  countedChanges(
    game,
    quickSearches.map(({ score }) => score),
    side,
    { ...PAPER_RULE, ...rule },
  );

/** As in the paper, the moves of all the players of a band are pooled. */
const bandsOf = (sides: readonly RankedSide[], rule?: Rule) =>
  [...groupBy(sides, ({ rank }) => bandOf(rank)).values()].map((band) => ({
    rank: mean(band.map(({ rank }) => rank)),
    changes: band.flatMap((side) => changesOf(side, rule)),
  }));

const DRAWS = 200;

/** For each band, the mean loss of `moves` of its counted moves, drawn many times. */
function drawsOf(bands: ReturnType<typeof bandsOf>) {
  const drawn = bands.map(({ changes }) => resample(changes, DRAWS));
  return (moves: number) =>
    Array.from({ length: DRAWS }, (_, draw) => drawn.map((band) => mean(itemAt(band, draw).slice(0, moves))));
}

function printThresholds(sides: readonly RankedSide[], counts: readonly number[]): void {
  console.log("\nCorrelation of the bands' ranks with the mean loss of some of their moves, by threshold and moves");
  row('Threshold', ...counts, 'Moves a game');
  for (const levelCp of [100, 200, 400, 600, 1000]) {
    const bands = bandsOf(sides, { levelCp });
    const draws = drawsOf(bands);
    const ranks = bands.map(({ rank }) => rank);
    const cells = counts.map((moves) =>
      mean(draws(moves).map((losses) => sampleCorrelation(ranks, losses))).toFixed(2),
    );
    row(levelCp, ...cells, (bands.flatMap(({ changes }) => changes).length / sides.length).toFixed(1));
  }
}

function printFormula(sides: readonly RankedSide[], counts: readonly number[]): void {
  const bands = bandsOf(sides);
  const losses = bands.map(({ changes }) => mean(changes));
  const { offset, weights } = fitLine(
    bands.map(({ rank }, index) => ({ features: [itemAt(losses, index)], target: rank, weight: 1 })),
  );
  const slope = itemAt(weights, 0);
  const r = sampleCorrelation(
    bands.map(({ rank }) => rank),
    losses,
  );
  console.log(
    `\nOver ${bands.length} bands: rank = ${slope.toFixed(4)} × mean loss + ${offset.toFixed(2)}, r = ${r.toFixed(2)}`,
  );
  const draws = drawsOf(bands);
  const errorAt = (moves: number) =>
    Math.sqrt(
      mean(
        draws(moves).flatMap((drawn) =>
          drawn.map((loss, index) => (offset + slope * loss - itemAt(bands, index).rank) ** 2),
        ),
      ),
    );
  row('Counted moves', ...counts);
  row('RMSE, ranks', ...counts.map((moves) => errorAt(moves).toFixed(1)));
}

function printRule(name: string, sides: readonly RankedSide[], rule: Rule): void {
  const counted = sides.map((side) => ({ player: side.player, label: side.rank, changes: changesOf(side, rule) }));
  const trials = counted.flatMap(({ changes, ...trial }) =>
    changes.length > 0 ? { ...trial, loss: mean(changes) } : [],
  );
  const r = overPlayers(trials, (some) =>
    sampleCorrelation(
      some.map(({ label }) => label),
      some.map(({ loss }) => loss),
    ),
  );
  row(name, formatInterval(r, 2), mean(counted.map(({ changes }) => changes.length)).toFixed(1));
}

/** A line from the mean loss to a rank, for one game. With no counted move, it guesses the mean. */
function printError(sides: readonly RankedSide[]): void {
  const [fitting = [], test = []] = ['fitting', 'test'].map((wanted) =>
    chunksOf(
      sides.filter(({ group }) => group === wanted),
      1,
    ).map(({ sides, ...trial }) => {
      const changes = sides.flatMap((side) => changesOf(side));
      return { ...trial, features: changes.length > 0 ? [mean(changes)] : [] };
    }),
  );
  const counted = evenWeights(fitting).filter(({ features }) => features.length > 0);
  const line = fitLine(counted.map((trial) => ({ ...trial, target: trial.label })));
  const centre = evenMean(fitting, ({ label }) => label);
  const guess = ({ features }: { features: number[] }) => (features.length > 0 ? predict(line, features) : centre);
  const ratio = overPlayers(test, (some) => errorOf(some, guess) / deviationOf(some));
  console.log(`\nThe paper's estimator, refitted: from one game, RMSE ÷ SD is ${formatInterval(ratio, 2)}`);
}

export function printPaper(sides: readonly RankedSide[]): void {
  const counts = [10, 20, 50, 100];
  printError(sides);
  printThresholds(sides, counts);
  printFormula(sides, counts);
  console.log("\nCorrelation of one game's mean loss with rank, and the counted moves a game");
  for (const firstPly of [1, 20, 40, 44, 60]) printRule(`From ply ${firstPly}`, sides, { firstPly });
  const timed = sides.filter(({ game }) => game.timeControl);
  printRule(`${timed.length} sides with times, with the clock rule`, timed, {});
  printRule('The same, without it', timed, { heedsClock: false });
}
