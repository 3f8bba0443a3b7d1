// What each move of a game says about the strength of whoever played it.
import { logShares } from '../../engine/likelihood.ts';
import { POLICY_UNITS, sharedPolicy, type Weighing } from '../../engine/policy.ts';
import { type Game, START_SFEN } from '../../kifu/game.ts';
import { type Evaluation, itemAt } from '../evaluation.ts';
import { withHindsight } from '../hindsight.ts';

/** Later moves are rare, and those of a long impasse say little. */
const MAX_PLIES = 256;
const NEGLIGIBLE_CHANCE = 0.001;
/** A mate counts as this many points, and so does any larger lead. */
export const DECIDED = 4000;
const SHORT_MATE = 7;

export interface Clue {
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

function leaningOf({ units }: Weighing, chances: readonly number[], played: number): Float32Array {
  const leaning = units.slice(played * POLICY_UNITS, (played + 1) * POLICY_UNITS);
  for (const [index, chance] of chances.entries()) {
    if (chance < NEGLIGIBLE_CHANCE) continue;
    for (let unit = 0; unit < POLICY_UNITS; unit++) {
      leaning[unit] = (leaning[unit] ?? 0) - chance * (units[index * POLICY_UNITS + unit] ?? 0);
    }
  }
  return leaning;
}

/** For a game from the even position. `skim` has the quick search of each position. */
export function cluesOf(game: Game, skim: readonly Evaluation[], scale: number): Clue[] {
  const policy = sharedPolicy();
  const board = policy.board.set(START_SFEN);
  const corrected = withHindsight(game, skim, scale);
  return game.moves.slice(0, MAX_PLIES).map(({ usi }, index) => {
    const weighing = policy.weigh();
    board.play(usi);
    const played = weighing.moves.indexOf(usi);
    const logChances = logShares([...weighing.logits]);
    const chances = logChances.map(Math.exp);
    const before = itemAt(skim, index);
    const { score } = before;
    const best = before.line[0] ?? usi;
    const apparentLoss = usi === best ? 0 : lossAt(skim, index);
    return {
      ply: index + 1,
      lead: pointsOf(before),
      apparentLoss,
      loss: lossAt(corrected, index),
      isBest: usi === best,
      missesMate:
        score.kind === 'mate' &&
        score.plies > 0 &&
        score.plies <= SHORT_MATE &&
        usi !== best &&
        itemAt(skim, index + 1).score.kind !== 'mate',
      logChance: itemAt(logChances, played),
      professionalLogChance: itemAt(logShares([...weighing.professionalLogits]), played),
      entropy: logChances.reduce((sum, logChance) => sum - logChance * Math.exp(logChance), 0),
      chanceOfBest: chances[weighing.moves.indexOf(best)] ?? 0,
      leaning: leaningOf(weighing, chances, played),
    };
  });
}
