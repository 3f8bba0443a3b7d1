// What each kind of evidence adds, by cross-validation over the players that the design was chosen on.
import { FEATURE_GROUPS, FEATURE_NAMES } from '../../../src/analysis/strength/features.ts';
import { formatInterval } from '../../support/statistics.ts';
import { clubSides, fitModel, warsSides } from '../../training/rating/models.ts';
import type { LabelledSide } from '../../training/rating/sides.ts';
import { estimateOf } from './errors.ts';
import { deviationOf, errorOf, foldsOf, overPlayers, row } from './trials.ts';

function printDesign(title: string, sides: readonly LabelledSide[], groups: readonly string[]): void {
  const names = new Set(
    FEATURE_GROUPS.filter(({ name }) => groups.includes(name)).flatMap(({ features }) => Object.keys(features)),
  );
  const kept = <T>(values: readonly T[]) => values.filter((_, index) => names.has(FEATURE_NAMES[index] ?? ''));
  const trials = foldsOf(sides.map((side) => ({ ...side, features: kept(side.features) }))).flatMap(
    ({ fitted, judged }) => {
      const model = fitModel(fitted);
      return judged.map((side) => ({ ...side, estimate: estimateOf(model, [side]) }));
    },
  );
  const estimates = new Map(trials.map(({ stats, estimate }) => [stats, estimate]));
  const cells = (
    [
      ['club24', clubSides(trials)],
      ['wars', warsSides(trials)],
    ] as const
  ).map(([scale, own]) => {
    const guessed = own.map(({ player, label, stats }) => ({
      player,
      label,
      guess: estimates.get(stats)?.[scale].value ?? Number.NaN,
    }));
    return formatInterval(
      overPlayers(guessed, (some) => errorOf(some, ({ guess }) => guess) / deviationOf(some)),
      2,
    );
  });
  row(title, ...cells);
}

export function printDesigns(sides: readonly LabelledSide[]): void {
  const groups = FEATURE_GROUPS.map(({ name }) => name);
  console.log("\nOne game's RMSE ÷ the SD");
  row('Evidence', 'Club 24', 'Shogi Wars');
  for (const group of groups)
    printDesign(
      `all but ${group}`,
      sides,
      groups.filter((other) => other !== group),
    );
  printDesign('all', sides, groups);
}
