// A side's clues, summed up as the numbers that the estimator weighs.
import { POLICY_UNITS } from '../../engine/policy.ts';
import { type Clue, DECIDED } from './clues.ts';
import { difficultyOf, MEASURES, type Measure, type Par } from './measures.ts';
import { predict } from './ridge.ts';

type Feature = (clues: readonly Clue[], par: Par) => number;

const bump = (ply: number, centre: number): number => Math.exp(-(((ply - centre) / 20) ** 2));

/** How much a move belongs to each. Once a game is decided, people stop trying. */
const STAGES: Record<string, (clue: Clue) => number> = {
  opening: ({ ply }) => bump(ply, 10),
  middle: ({ ply }) => bump(ply, 45),
  end: ({ ply, lead }) => (Math.abs(lead) === DECIDED ? 0 : bump(Math.min(ply, 75), 75)),
};

/** Every mean starts with this many moves at par, so that a stage with few moves says little. */
const PADDING = 5;

function meanOf(clues: readonly Clue[], value: (clue: Clue) => number, weightOf: (clue: Clue) => number = () => 1) {
  const total = (of: (clue: Clue) => number) => clues.reduce((sum, clue) => sum + of(clue), 0);
  return total((clue) => weightOf(clue) * value(clue)) / (PADDING + total(weightOf));
}

function againstPar(measure: Measure, weightOf?: (clue: Clue) => number): Feature {
  return (clues, { [measure]: usual }) =>
    meanOf(clues, (clue) => MEASURES[measure](clue) - (usual ? predict(usual, difficultyOf(clue)) : 0), weightOf);
}

const byStage = (...measures: Measure[]): Record<string, Feature> =>
  Object.fromEntries(
    measures.flatMap((measure) =>
      Object.entries(STAGES).map(([stage, weightOf]) => [`${measure} ${stage}`, againstPar(measure, weightOf)]),
    ),
  );

/** Habits show most in the opening. */
const LEANINGS: Record<string, Feature> = Object.fromEntries(
  Array.from({ length: POLICY_UNITS }, (_, unit) => [
    `leaning ${unit}`,
    (clues: readonly Clue[]) =>
      meanOf(
        clues,
        ({ leaning }) => leaning[unit] ?? 0,
        ({ ply }) => Math.exp(-ply / 40),
      ),
  ]),
);

/** The many leanings would find chance patterns, so they are held back harder. */
export const FEATURE_GROUPS = [
  { name: 'losses', penalty: 1, features: byStage('loss', 'apparentLoss', 'blunder') },
  {
    name: "the engine's moves and mates",
    penalty: 1,
    features: { ...byStage('best'), mate: againstPar('missedMate') },
  },
  { name: 'likelihood', penalty: 1, features: byStage('professional', 'moreProfessional') },
  { name: 'losses by likelihood', penalty: 1, features: byStage('oddAndBad', 'oddButGood') },
  { name: 'kinds of move', penalty: 5, features: LEANINGS },
];

const FEATURES = FEATURE_GROUPS.flatMap(({ features, penalty }) =>
  Object.entries(features).map(([name, feature]) => ({ name, feature, penalty })),
);

export const FEATURE_NAMES = FEATURES.map(({ name }) => name);
export const PENALTIES = FEATURES.map(({ penalty }) => penalty);

export const featuresOf = (clues: readonly Clue[], par: Par): number[] =>
  FEATURES.map(({ feature }) => feature(clues, par));
