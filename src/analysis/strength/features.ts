// What each move of a game says about the strength of whoever played it.
import { logShares, POLICY_UNITS, type PolicyOutput, sharedPolicy } from '../../engine/policy.ts';
import { itemAt } from '../../shared/arrays.ts';
import { type Game, START_SFEN } from '../../shogi/game.ts';
import { type Evaluation, withHindsight } from '../game/evaluation.ts';
import { type Linear, momentsOf, predict, solveRidge } from './ridge.ts';

/** Later moves are rare, and those of a long impasse say little. */
const MAX_PLIES = 256;
const NEGLIGIBLE_CHANCE = 0.001;
/** A mate counts as this many points, and so does any larger lead. */
const DECIDED = 4000;
const SHORT_MATE = 7;

export interface MoveStats {
  /** From 1. */
  ply: number;
  /** Points for the mover before the move, with a pawn at 100. */
  lead: number;
  /** Points lost, by the searches on either side of the move, and as the rest of the game showed it. */
  apparentLoss: number;
  loss: number;
  isBest: boolean;
  missesMate: boolean;
  /** The logarithm of the move's probability for an amateur, and for a professional. */
  logChance: number;
  professionalLogChance: number;
  /** How open the choice was, and how likely an amateur is to find the engine's move. */
  entropy: number;
  chanceOfBest: number;
  /** How this kind of move differs from what amateurs play here: the slope of its likelihood in each hidden unit. */
  leaning: Float32Array;
}

function pointsOf({ score }: Evaluation): number {
  if (score.kind === 'mate') return score.plies > 0 ? DECIDED : -DECIDED;
  return Math.max(-DECIDED, Math.min(DECIDED, score.cp));
}

const lossAt = (evaluations: readonly Evaluation[], index: number): number =>
  Math.max(0, pointsOf(itemAt(evaluations, index)) + pointsOf(itemAt(evaluations, index + 1)));

function leaningOf({ units }: PolicyOutput, chances: readonly number[], played: number): Float32Array {
  const leaning = units.slice(played * POLICY_UNITS, (played + 1) * POLICY_UNITS);
  for (const [index, chance] of chances.entries()) {
    if (chance < NEGLIGIBLE_CHANCE) continue;
    for (let unit = 0; unit < POLICY_UNITS; unit++) {
      leaning[unit] = (leaning[unit] ?? 0) - chance * (units[index * POLICY_UNITS + unit] ?? 0);
    }
  }
  return leaning;
}

/** For a game from the even position. `quickSearches` has the quick search of each position. */
export function moveStatsOf(game: Game, quickSearches: readonly Evaluation[], scale: number): MoveStats[] {
  const policy = sharedPolicy();
  const board = policy.board.set(START_SFEN);
  const corrected = withHindsight(game, quickSearches, scale);
  return game.moves.slice(0, MAX_PLIES).map(({ usi }, index) => {
    const weighing = policy.weigh();
    board.play(usi);
    const played = weighing.moves.indexOf(usi);
    const logChances = logShares([...weighing.logits]);
    const chances = logChances.map(Math.exp);
    const before = itemAt(quickSearches, index);
    const { score } = before;
    const hadShortMate = score.kind === 'mate' && score.plies > 0 && score.plies <= SHORT_MATE;
    const best = before.line[0] ?? usi;
    return {
      ply: index + 1,
      lead: pointsOf(before),
      apparentLoss: usi === best ? 0 : lossAt(quickSearches, index),
      loss: lossAt(corrected, index),
      isBest: usi === best,
      missesMate: hadShortMate && usi !== best && itemAt(quickSearches, index + 1).score.kind !== 'mate',
      logChance: itemAt(logChances, played),
      professionalLogChance: itemAt(logShares([...weighing.professionalLogits]), played),
      entropy: logChances.reduce((sum, logChance) => sum - logChance * Math.exp(logChance), 0),
      chanceOfBest: chances[weighing.moves.indexOf(best)] ?? 0,
      leaning: leaningOf(weighing, chances, played),
    };
  });
}

// Each move is measured against par: how the training data's players do in positions that are as hard.

/** Small losses count, and one huge loss does not drown the rest. */
const sizeOf = (points: number): number => Math.log1p(points / 60);
const clamp = (value: number, limit: number): number => Math.max(-limit, Math.min(limit, value));

type PerMove = (move: MoveStats) => number;

const MEASURES = {
  loss: ({ loss }) => sizeOf(loss),
  apparentLoss: ({ apparentLoss }) => sizeOf(apparentLoss),
  blunder: ({ loss }) => Number(loss > 500),
  best: ({ isBest }) => Number(isBest),
  missedMate: ({ missesMate }) => Number(missesMate),
  professional: ({ professionalLogChance }) => clamp(professionalLogChance, 8),
  moreProfessional: ({ professionalLogChance, logChance }) => clamp(professionalLogChance - logChance, 2),
  oddAndBad: ({ loss, logChance }) => sizeOf(loss) * clamp(-logChance, 6),
  oddButGood: ({ loss, logChance }) => Number(loss < 40) * clamp(-logChance, 5),
} satisfies Record<string, PerMove>;

type Measure = keyof typeof MEASURES;

/** For each measure, its usual value as a function of `difficultyOf`. */
export type Par = Record<string, Linear>;

/** The position alone: nothing here depends on the move that was then played. */
function difficultyOf({ ply, lead, entropy, chanceOfBest: ease }: MoveStats): number[] {
  const progress = Math.min(ply, 120) / 60;
  const gap = Math.abs(lead) / 1000;
  return [
    ...[progress, progress ** 2, progress ** 3],
    ...[gap, gap ** 2, lead / 1000, Number(Math.abs(lead) === DECIDED)],
    ...[entropy, entropy ** 2, entropy * progress],
    ...[ease, ease ** 2, ease * progress, ease * gap],
  ];
}

const MOST_MOVES = 40_000;

/** Needs no ranks. */
export function fitPar(stats: readonly MoveStats[]): Par {
  const stride = Math.ceil(stats.length / MOST_MOVES);
  const moves = stats.flatMap((move, index) => (index % stride === 0 ? { move, features: difficultyOf(move) } : []));
  const penalties = (moves[0]?.features ?? []).map(() => 1e-4);
  return Object.fromEntries(
    Object.entries(MEASURES).map(([name, measure]) => {
      const rows = moves.map(({ move, features }) => ({ features, target: measure(move), weight: 1 }));
      return [name, solveRidge(momentsOf(rows), penalties)];
    }),
  );
}

// A side's stats, summed up as the numbers that the estimator weighs.

type Feature = (stats: readonly MoveStats[], par: Par) => number;

const bump = (ply: number, centre: number): number => Math.exp(-(((ply - centre) / 20) ** 2));

/** A move's weight in each phase. Once a game is decided, people stop trying. */
const PHASES: Record<string, PerMove> = {
  opening: ({ ply }) => bump(ply, 10),
  middle: ({ ply }) => bump(ply, 45),
  end: ({ ply, lead }) => (Math.abs(lead) === DECIDED ? 0 : bump(Math.min(ply, 75), 75)),
};

/** Every mean starts with this many moves at par, so that a phase with few moves says little. */
const PADDING = 5;

function meanOf(stats: readonly MoveStats[], value: PerMove, weightOf: PerMove = () => 1) {
  const total = (of: PerMove) => stats.reduce((sum, move) => sum + of(move), 0);
  return total((move) => weightOf(move) * value(move)) / (PADDING + total(weightOf));
}

function againstPar(measure: Measure, weightOf?: PerMove): Feature {
  return (stats, { [measure]: usual }) => {
    const excess: PerMove = (move) => MEASURES[measure](move) - (usual ? predict(usual, difficultyOf(move)) : 0);
    return meanOf(stats, excess, weightOf);
  };
}

const byPhase = (...measures: Measure[]): Record<string, Feature> =>
  Object.fromEntries(
    measures.flatMap((measure) =>
      Object.entries(PHASES).map(([phase, weightOf]) => [`${measure} ${phase}`, againstPar(measure, weightOf)]),
    ),
  );

/** Habits show most in the opening. */
const earlyWeight: PerMove = ({ ply }) => Math.exp(-ply / 40);

const LEANINGS: Record<string, Feature> = Object.fromEntries(
  Array.from({ length: POLICY_UNITS }, (_, unit) => [
    `leaning ${unit}`,
    (stats: readonly MoveStats[]) => meanOf(stats, ({ leaning }) => leaning[unit] ?? 0, earlyWeight),
  ]),
);

/** The leanings are many and would overfit, so they have a larger penalty. */
export const FEATURE_GROUPS = [
  { name: 'losses', penalty: 1, features: byPhase('loss', 'apparentLoss', 'blunder') },
  {
    name: "the engine's moves and mates",
    penalty: 1,
    features: { ...byPhase('best'), mate: againstPar('missedMate') },
  },
  { name: 'likelihood', penalty: 1, features: byPhase('professional', 'moreProfessional') },
  { name: 'losses by likelihood', penalty: 1, features: byPhase('oddAndBad', 'oddButGood') },
  { name: 'kinds of move', penalty: 5, features: LEANINGS },
];

const FEATURES = FEATURE_GROUPS.flatMap(({ features, penalty }) =>
  Object.entries(features).map(([name, feature]) => ({ name, feature, penalty })),
);

export const FEATURE_NAMES = FEATURES.map(({ name }) => name);
export const PENALTIES = FEATURES.map(({ penalty }) => penalty);

export const featuresOf = (stats: readonly MoveStats[], par: Par): number[] =>
  FEATURES.map(({ feature }) => feature(stats, par));
