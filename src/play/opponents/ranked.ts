// Opponents who play like a person of a Shogi Wars rank: they draw each move as such people would.
import { ratingOf } from '../../analysis/strength/scales.ts';
import { logShares } from '../../engine/policy.ts';
import { itemAt } from '../../shared/arrays.ts';
import { blend, readPosition } from './natural.ts';
import { drawMove, type Opponent } from './opponent.ts';
import { candidatesFor, scorerFor, withoutRepeats } from './selection.ts';

/** The weakest people that the model has seen are about 3 kyu. Below that, looking ahead fades, to nothing at 20 kyu. */
const LOOKS_AHEAD = { fully: -2, never: -19 };
/** The model's search is short, so its draws err more often than strong people do. Higher ranks favour its likelier moves. */
const SHARPER_A_RANK = 0.08;
/** The model cannot tell which of the rare moves a person would find, so it plays none that is less likely than this. */
const RAREST = Math.log(0.004);

/** `rank` is 1 for 1 dan and 0 for 1 kyu. */
export function ranked(rank: number): Opponent {
  const { fully, never } = LOOKS_AHEAD;
  const care = Math.min(1, (rank - never) / (fully - never));
  const sharpness = 1 + SHARPER_A_RANK * Math.max(0, rank - fully);
  return async (turn, searcher, ticket) => {
    const person = { rating: ratingOf(rank) };
    const choices = candidatesFor(turn, person);
    const reading = await readPosition(scorerFor(turn, searcher, ticket), choices.length);
    const considered = blend(choices, reading, person.rating);
    const chances = logShares(
      choices.map(({ logChance }, index) => care * itemAt(considered, index) + (1 - care) * logChance),
    );
    const moves = withoutRepeats(choices.map((choice, index) => ({ ...choice, logChance: itemAt(chances, index) })));
    const least = Math.min(RAREST, Math.max(...moves.map(({ logChance }) => logChance)));
    const usual = moves
      .filter(({ logChance }) => logChance >= least)
      .map(({ usi, logChance }) => ({ usi, logWeight: sharpness * logChance }));
    return { move: drawMove(turn, usual) ?? itemAt(moves, 0).usi };
  };
}
