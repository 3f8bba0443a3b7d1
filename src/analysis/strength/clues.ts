// What each move of a game says about the strength of whoever played it.
import { logShares } from '../../engine/likelihood.ts';
import { POLICY_UNITS, sharedPolicy, type Weighing } from '../../engine/policy.ts';
import { type Game, START_SFEN } from '../../kifu/game.ts';
import type { Score } from '../../usi/search.ts';
import { type Evaluation, itemAt } from '../evaluation.ts';
import { winRate } from '../win-rate.ts';

/** Later moves are rare, and those of a long impasse say little. */
const MAX_PLIES = 256;
const NEGLIGIBLE_CHANCE = 0.001;

export interface Clue {
  /** From 1. */
  ply: number;
  /** The engine's scores on either side of the move, for the mover and then the opponent. */
  before: Score;
  after: Score;
  /** The mover's, 0 to 1, and how much of it the move lost. A gain is negative. */
  chanceToWin: number;
  lost: number;
  isBest: boolean;
  /** The logarithm of the move's probability for an amateur, and for a professional. */
  logChance: number;
  professionalLogChance: number;
  /** How open the choice was, and how likely an amateur is to find the engine's move. */
  entropy: number;
  chanceOfBest: number;
  /** How this kind of move differs from what amateurs play here: the slope of its likelihood in each hidden unit. */
  leaning: Float32Array;
}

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
export function cluesOf({ moves }: Game, skim: readonly Evaluation[], scale: number): Clue[] {
  const policy = sharedPolicy();
  const board = policy.board.set(START_SFEN);
  return moves.slice(0, MAX_PLIES).map(({ usi }, index) => {
    const weighing = policy.weigh();
    board.play(usi);
    const played = weighing.moves.indexOf(usi);
    const logChances = logShares([...weighing.logits]);
    const chances = logChances.map(Math.exp);
    const {
      score: before,
      line: [best = usi],
    } = itemAt(skim, index);
    const after = itemAt(skim, index + 1).score;
    return {
      ply: index + 1,
      before,
      after,
      chanceToWin: winRate(before, scale) / 100,
      lost: (winRate(before, scale) + winRate(after, scale)) / 100 - 1,
      isBest: usi === best,
      logChance: itemAt(logChances, played),
      professionalLogChance: itemAt(logShares([...weighing.professionalLogits]), played),
      entropy: logChances.reduce((sum, logChance) => sum - logChance * Math.exp(logChance), 0),
      chanceOfBest: chances[weighing.moves.indexOf(best)] ?? 0,
      leaning: leaningOf(weighing, chances, played),
    };
  });
}
