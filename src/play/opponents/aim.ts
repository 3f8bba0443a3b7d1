// The one way in which the close opponent and the fixed levels choose: the most natural move whose score is wanted.
import { gumbel } from './chance.ts';
import { ideasFor } from './instinct.ts';
import type { Turn } from './opponent.ts';
import type { Outlook, Scored } from './outlook.ts';

export interface Aim {
  /** The scores that are wanted. */
  low: number;
  high: number;
  /** Whose instinct to borrow, as a Shogi Wars rank. */
  rank: number;
  /** 0 always takes the most natural move, and 1 varies as much as people do. */
  whim: number;
  /** How deeply a move is checked, in quick searches. */
  care: number;
}

/** When this many natural moves have all missed, every move is scored roughly to find ones that fit. */
const CHECKS_BEFORE_SURVEY = 3;
const MAX_CHECKS = 9;
const SURVEY_EFFORT = 3;

// Costs are in the unit of log-probability: a cost of 2.3 makes a move a tenth as attractive.
const COST_A_POINT_SHORT = 1 / 25;
const COST_A_PAWN_GIVEN = 0.5;

/** The cost of being too far ahead levels off. A lead is then returned a little at a time, not with a rook at once. */
function costOfMissing({ low, high }: Aim, points: number): number {
  if (points < low) return (low - points) * COST_A_POINT_SHORT;
  return points > high ? 4 * Math.log1p((points - high) / 80) : 0;
}

/** Searches only the moves that could still be the choice. `best` is the engine's move, whose score is known. */
export async function chooseByAim(turn: Turn, outlook: Outlook, best: Scored, aim: Aim): Promise<string> {
  const ideas = ideasFor(turn, aim.rank);
  const fresh = ideas.filter(({ repeats }) => !repeats);
  const candidates = (fresh.length > 0 ? fresh : ideas).map(({ usi, logChance, sacrifice }) => ({
    usi,
    appeal: logChance + aim.whim * gumbel(turn, usi) - (usi === best.usi ? 0 : COST_A_PAWN_GIVEN * sacrifice),
    cost: usi === best.usi ? costOfMissing(aim, best.points) : 0,
    isChecked: usi === best.usi,
  }));

  for (let checks = 0; ; checks++) {
    const [first] = candidates
      .filter(({ isChecked }) => isChecked || checks < MAX_CHECKS)
      .sort((a, b) => b.appeal - b.cost - (a.appeal - a.cost));
    if (!first || first.isChecked) return first?.usi ?? best.usi;
    // A shallow search can flatter a move, but no move is better than the best.
    first.cost = costOfMissing(aim, Math.min(best.points, await outlook.after(first.usi, aim.care)));
    first.isChecked = true;
    if (checks + 1 !== CHECKS_BEFORE_SURVEY) continue;
    const survey = new Map(
      (await outlook.top(ideas.length, SURVEY_EFFORT * aim.care)).map(({ usi, points }) => [usi, points]),
    );
    for (const candidate of candidates.filter(({ isChecked }) => !isChecked)) {
      candidate.cost = costOfMissing(aim, Math.min(best.points, survey.get(candidate.usi) ?? best.points));
    }
  }
}
