// A side's moves, summed up as the numbers that the estimator weighs.
import { itemAt } from '../../shared/arrays.ts';
import { winRate } from '../game/evaluation.ts';
import { DECIDED, type MoveStats } from './moves.ts';
import { type Linear, momentsOf, predict, solveRidge } from './ridge.ts';

// Each move is measured against par: how the training data's players do at that stage of a game.

/** Small losses count, and one huge loss does not drown the rest. */
const sizeOf = (points: number): number => Math.log1p(points / 60);
const clamp = (value: number, limit: number): number => Math.max(-limit, Math.min(limit, value));

const winRateOf = (points: number): number => winRate({ kind: 'cp', cp: points }, 600);
/** A piece is worth at least this many pawns, and losing it at least this many points. */
const PIECE = { pawns: 2, points: 200 };

type PerMove = (move: MoveStats) => number;

const MEASURES = {
  loss: ({ loss }) => sizeOf(loss),
  apparentLoss: ({ apparentLoss }) => sizeOf(apparentLoss),
  blunder: ({ loss }) => Number(loss > 500),
  winRateLoss: ({ lead, loss }) => Math.sqrt(winRateOf(lead) - winRateOf(lead - loss)),
  hangs: ({ loss, replyWins }) => Number(loss > PIECE.points && replyWins >= PIECE.pawns),
  missedCapture: ({ loss, bestWins }) => Number(loss > PIECE.points && bestWins >= PIECE.pawns),
  mateError: ({ missesMate, allowsMate }) => Number(missesMate || allowsMate),
  /** With the next, this is the log-likelihood of a move as a parabola in the player's rating. */
  stronger: ({ logChances: { weak, strong } }) => clamp(strong - weak, 3),
  extreme: ({ logChances: { weak, middling, strong } }) => clamp(strong + weak - 2 * middling, 2),
  best: ({ isBest }) => Number(isBest),
  missedMate: ({ missesMate }) => Number(missesMate),
  professional: ({ logChances }) => clamp(logChances.professional, 8),
  moreProfessional: ({ logChances }) => clamp(logChances.professional - logChances.online, 2),
  oddAndBad: ({ loss, logChances }) => sizeOf(loss) * clamp(-logChances.online, 6),
  oddButGood: ({ loss, logChances }) => Number(loss < 40) * clamp(-logChances.online, 5),
} satisfies Record<string, PerMove>;

type Measure = keyof typeof MEASURES;

/** For each measure, its usual value as a function of `difficultyOf`. */
export type Par = Record<string, Linear>;

const stageOf = ({ ply }: MoveStats): number[] => [1, 2, 3].map((power) => (Math.min(ply, 120) / 60) ** power);

/** Calibrations by older releases have weights for all of these. Newer ones have them for the stage alone, which does better. */
function difficultyOf(move: MoveStats): number[] {
  const { lead, entropy, chanceOfBest: ease } = move;
  const stage = stageOf(move);
  const progress = itemAt(stage, 0);
  const gap = Math.abs(lead) / 1000;
  return [
    ...stage,
    ...[gap, gap ** 2, lead / 1000, Number(Math.abs(lead) === DECIDED)],
    ...[entropy, entropy ** 2, entropy * progress],
    ...[ease, ease ** 2, ease * progress, ease * gap],
  ];
}

const MOST_MOVES = 40_000;

/** Needs no ranks. */
export function fitPar(stats: readonly MoveStats[]): Par {
  const stride = Math.ceil(stats.length / MOST_MOVES);
  const moves = stats.flatMap((move, index) => (index % stride === 0 ? { move, features: stageOf(move) } : []));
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

const overall = (...measures: Measure[]): Record<string, Feature> =>
  Object.fromEntries(measures.map((measure) => [measure, againstPar(measure)]));

export const FEATURE_GROUPS = [
  { name: 'the likeliest level', features: byPhase('stronger', 'extreme') },
  { name: 'losses', features: byPhase('loss', 'apparentLoss', 'blunder', 'winRateLoss') },
  { name: "the engine's moves", features: byPhase('best') },
  { name: 'kinds of mistake', features: overall('hangs', 'missedCapture', 'mateError') },
  { name: "professionals' moves", features: byPhase('professional', 'moreProfessional') },
  { name: 'losses by likelihood', features: byPhase('oddAndBad', 'oddButGood') },
];

const FEATURES = FEATURE_GROUPS.flatMap(({ features }) => Object.entries(features));

export const FEATURE_NAMES = FEATURES.map(([name]) => name);

/** Only calibrations by older releases use `mate`. */
const BY_NAME = new Map([...FEATURES, ['mate', againstPar('missedMate')]]);

/** They also weigh units of a network that is gone. Those were zero on average, and now always are. */
export const isFeature = (name: string): boolean => BY_NAME.has(name) || /^leaning \d+$/.test(name);

export const featuresOf = (stats: readonly MoveStats[], par: Par, names = FEATURE_NAMES): number[] =>
  names.map((name) => BY_NAME.get(name)?.(stats, par) ?? 0);
