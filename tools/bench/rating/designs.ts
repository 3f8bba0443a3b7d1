// What each kind of evidence adds, by cross-validation over the players that the design was chosen on.
import { estimateFrom } from '../../../src/analysis/strength/estimate.ts';
import { FEATURE_GROUPS, FEATURE_NAMES, PENALTIES } from '../../../src/analysis/strength/features.ts';
import { formatInterval } from '../../support/statistics.ts';
import { evidenceOf, type RankedSide } from '../../training/rating/models.ts';
import { mustFit } from './errors.ts';
import { deviationOf, errorOf, foldsOf, overPlayers, row } from './trials.ts';

function printDesign(title: string, sides: readonly RankedSide[], groups: readonly string[]): void {
  const names = new Set(
    FEATURE_GROUPS.filter(({ name }) => groups.includes(name)).flatMap(({ features }) => Object.keys(features)),
  );
  const kept = <T>(values: readonly T[]) => values.filter((_, index) => names.has(FEATURE_NAMES[index] ?? ''));
  const trials = foldsOf(sides.map((side) => ({ ...side, features: kept(side.features) }))).flatMap(
    ({ fitted, judged }) => {
      const estimator = mustFit(fitted, kept(PENALTIES));
      return judged.map((side) => ({
        player: side.player,
        rank: side.rank,
        guess: estimateFrom([evidenceOf(estimator, side)])?.wars.value ?? Number.NaN,
      }));
    },
  );
  row(
    title,
    formatInterval(
      overPlayers(trials, (some) => errorOf(some, ({ guess }) => guess) / deviationOf(some)),
      2,
    ),
  );
}

export function printDesigns(sides: readonly RankedSide[]): void {
  const fitting = sides.filter(({ group }) => group === 'fitting');
  const groups = FEATURE_GROUPS.map(({ name }) => name);
  row('Evidence', "One game's RMSE ÷ SD");
  for (const group of groups) printDesign(`${group} alone`, fitting, [group]);
  for (const group of groups)
    printDesign(
      `all but ${group}`,
      fitting,
      groups.filter((other) => other !== group),
    );
  printDesign('all', fitting, groups);
}
