import { sharedPolicy, stepsFrom, tiltFeatures } from '../../../src/engine/policy.ts';
import { parseRank } from '../../../src/shogi/ranks.ts';
import { type Choice, fitChoices } from './choices.ts';
import type { Decision } from './decisions.ts';

/** The choice is taken to be among this many moves, and left out if it fell on another. */
const LIKELIEST = 24;
/** The few players below this would each outweigh dozens of others. */
const LOWEST_RANK = -5;

function choiceOf({ initialSfen, moves, played }: Decision, rank: number): Choice {
  const policy = sharedPolicy();
  policy.board.set(initialSfen, moves);
  const weighing = policy.weigh();
  const logitOf = (index: number): number => weighing.logits[index] ?? 0;
  const likeliest = [...weighing.moves.keys()].sort((a, b) => logitOf(b) - logitOf(a)).slice(0, LIKELIEST);
  const chosen = likeliest.indexOf(weighing.moves.indexOf(played));
  const steps = stepsFrom(Math.max(LOWEST_RANK, rank));
  return {
    features: likeliest.map((index) => tiltFeatures(weighing, index).map((feature) => steps * feature)),
    offsets: likeliest.map(logitOf),
    chosen,
  };
}

/** How the policy's logits tilt with the player's Shogi Wars rank. */
export function fitStrength(decisions: readonly Decision[]): number[] {
  const choices = decisions.flatMap((decision) => {
    const rank = parseRank(decision.by.rank ?? '');
    return rank === undefined ? [] : choiceOf(decision, rank);
  });
  return fitChoices(
    choices.filter(({ chosen }) => chosen >= 0),
    4,
    100,
  );
}
