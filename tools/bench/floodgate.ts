// How well the Floodgate rates follow Elo, for our engine at several node counts. docs/research/floodgate.md has the method.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Command } from 'commander';
import { quantile, sum } from 'simple-statistics';
import { type Counts, judgeGame, sumCounts, VARIANTS, VERDICTS } from '../../src/analysis/floodgate/rates.ts';
import { type Fit, fitLines, PAPER_LINES } from '../../src/analysis/floodgate/tally.ts';
import { survey, surveyLines } from '../../src/cli/floodgate.ts';
import { readRecord } from '../../src/kifu/read.ts';
import { TEXT } from '../../src/locales/index.ts';
import { itemAt } from '../../src/shared/arrays.ts';
import { PACKAGE_ROOT } from '../../src/shared/package.ts';
import { SIDES, type Side } from '../../src/shogi/game.ts';
import { playAnnotated, withRatings } from '../support/annotated-game.ts';
import { run, wholeNumber, withProgress } from '../support/command.ts';
import { localEngine } from '../support/local-engine.ts';
import { readOpenings } from '../support/records.ts';
import { eloOf, formatInterval } from '../support/statistics.ts';

const JUDGE = 'judge';
const OPENING_PLIES = 16;
const RESAMPLES = 1000;
/** Resampling fewer openings than this would understate the doubt. */
const MIN_OPENINGS = 10;

interface Options {
  nodes: number[];
  judge: number;
  openings: number;
  seed: number;
  out: string;
}

interface Fixture {
  name: string;
  nodes: number;
  opening: number;
  side: Side;
  path: string;
}

type Result = Fixture & { score: number; counts: Counts };

const digest = (...parts: (string | Buffer)[]): Buffer =>
  parts.reduce((hash, part) => hash.update(part), createHash('sha256')).digest();
const shortDigest = (...parts: (string | Buffer)[]) => digest(...parts).toString('hex', 0, 4);

/** It changes with the search or its weights, so that a run never resumes another engine's games. */
function engineFingerprint(): string {
  const files = ['builtin', 'models']
    .flatMap((name) => readdirSync(join(PACKAGE_ROOT, 'engines', name), { recursive: true, withFileTypes: true }))
    .flatMap((entry) => (/\.(?:ts|bin)$/.test(entry.name) ? [join(entry.parentPath, entry.name)] : []));
  return shortDigest(...files.sort().map((path) => readFileSync(path)));
}

/** Whole or not at all, as a run may be stopped at any time. */
function save(path: string, csa: string): void {
  writeFileSync(`${path}.part`, csa);
  renameSync(`${path}.part`, path);
}

const seated = <T>(side: Side, own: T, judge: T): Record<Side, T> =>
  side === 'black' ? { black: own, white: judge } : { black: judge, white: own };

function resultOf(fixture: Fixture): Result {
  const game = readRecord(readFileSync(fixture.path));
  const counts = sumCounts(judgeGame(game).flatMap(({ side, counts }) => (side === fixture.side ? [counts] : [])));
  return { ...fixture, counts, score: game.winner === null ? 0.5 : Number(game.winner === fixture.side) };
}

/** One level's Elo above the judge. One more draw keeps a clean sweep finite. */
function ratingOf(results: readonly Result[]): number {
  const value = (sum(results.map(({ score }) => score)) + 0.5) / (results.length + 1);
  return eloOf({ value, low: value, high: value }).value;
}

/** Draws openings again with replacement, each with all its games, and takes both Elo and rates from the draw. */
function resampledFits(levels: readonly Result[][], { openings, seed }: Options): Fit[] {
  if (openings < MIN_OPENINGS) return [];
  return Array.from({ length: RESAMPLES }, (_, round) => {
    const drawn = Array.from(
      { length: openings },
      (_, nth) => digest(`${seed} ${round} ${nth}`).readUInt32BE() % openings,
    );
    const groups = levels.map((level) => drawn.flatMap((pick) => level.filter(({ opening }) => opening === pick)));
    return fitLines(
      groups.map((games) => ({ rating: ratingOf(games), counts: sumCounts(games.map((g) => g.counts)) })),
    );
  }).flat();
}

function describeFit({ rSquared: value, slope }: Fit, resampled: number[]): string {
  const figure =
    resampled.length === 0
      ? `${value.toFixed(2)} (an interval needs ${MIN_OPENINGS} openings)`
      : formatInterval({ value, low: quantile(resampled, 0.025), high: quantile(resampled, 0.975) }, 2);
  return `${figure}, ${slope < 0 ? 'falls' : 'rises'} with Elo`;
}

function printFits(fits: readonly Fit[], resampled: readonly Fit[]): void {
  console.log('\nR² of Elo on each rate, with a 95% interval');
  for (const variant of VARIANTS) {
    for (const verdict of VERDICTS) {
      const isThis = (line: Pick<Fit, 'variant' | 'verdict'>) => line.variant === variant && line.verdict === verdict;
      const fit = fits.find(isThis);
      const values = resampled.filter(isThis).map(({ rSquared }) => rSquared);
      const ours = fit ? describeFit(fit, values) : 'no line';
      const paper = PAPER_LINES.filter(isThis).map(({ judge, rSquared }) => `${rSquared.toFixed(2)} by ${judge}`);
      console.log(
        `${TEXT.floodgate.rates[variant][verdict].en}: ${ours}; the paper: ${paper.join(', ') || 'no useful line'}`,
      );
    }
  }
}

async function main(games: string, options: Options): Promise<void> {
  const openings = readOpenings(games, options.openings, OPENING_PLIES, options.seed);
  const folder = join(options.out, `${engineFingerprint()}-judge-${options.judge}`);
  mkdirSync(folder, { recursive: true });
  const nodeCounts = [...new Set(options.nodes)];
  const fixtures = openings.flatMap((moves, opening) =>
    nodeCounts.flatMap((nodes) =>
      SIDES.map((side): Fixture => {
        const name = `nodes_${nodes}`;
        return { name, nodes, opening, side, path: join(folder, `${name}-${shortDigest(...moves)}-${side}.csa`) };
      }),
    ),
  );

  const searcher = localEngine();
  const unplayed = fixtures.filter(({ path }) => !existsSync(path));
  await withProgress('Games', unplayed.length, async (step) => {
    for (const { name, nodes, opening, side, path } of unplayed) {
      const entrants = seated(side, { name, nodes }, { name: JUDGE, nodes: options.judge });
      save(path, await playAnnotated(searcher, entrants, itemAt(openings, opening)));
      step();
      // The search never yields, and the bar is drawn by a timer.
      await new Promise(setImmediate);
    }
  });

  const levels = nodeCounts.map((nodes) => fixtures.filter((fixture) => fixture.nodes === nodes).map(resultOf));
  for (const level of levels) {
    const rating = ratingOf(level);
    for (const { name, side, path } of level) {
      save(path, withRatings(readFileSync(path, 'utf8'), seated(side, { name, rating }, { name: JUDGE, rating: 0 })));
    }
  }
  const all = await survey(
    fixtures.map(({ path }) => path),
    {},
    'en',
  );
  const tables = all.tables.filter(({ judge }) => judge === JUDGE);
  console.log(surveyLines({ ...all, tables }, {}, 'en').join('\n'));
  printFits(tables[0]?.fits ?? [], resampledFits(levels, options));
  console.log(`\nThe records are in ${folder}`);
}

await run(
  new Command('floodgate')
    .description('Plays several node counts against one judge, and fits Elo to the Floodgate rates.')
    .argument('<games>', 'a file of games to take openings from, such as professional.jsonl')
    .option(
      '--nodes <n,...>',
      'nodes a move of each level',
      (list) => list.split(',').map(wholeNumber),
      [500, 1000, 2000, 4000, 8000, 16_000],
    )
    .option('--judge <n>', "the judge's nodes a move", wholeNumber, 3000)
    .option('--openings <n>', 'openings that each level plays with both colours', wholeNumber, 24)
    .option('--seed <n>', 'picks the openings and the resamples', wholeNumber, 1)
    .option('--out <folder>', 'where the records are kept', '.cache/floodgate')
    .action(main),
);
