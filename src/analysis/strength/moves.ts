// What each move of a game says about the strength of whoever played it.
import { type Person, type Policy, PROFESSIONAL, sharedPolicy } from '../../engine/policy.ts';
import { itemAt } from '../../shared/arrays.ts';
import { type Game, type Side, START_SFEN } from '../../shogi/game.ts';
import { type Evaluation, withHindsight } from '../game/evaluation.ts';

/** Later moves are rare, and those of a long impasse say little. */
const MAX_PLIES = 256;
/** A mate counts as this many points, and so does any larger lead. */
export const DECIDED = 4000;
const SHORT_MATE = 7;

const PEOPLE = {
  weak: { rating: 0 },
  middling: { rating: 1500 },
  strong: { rating: 3000 },
  online: { rating: 2200, pace: 'blitz' },
  professional: PROFESSIONAL,
} satisfies Record<string, Person>;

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
  allowsMate: boolean;
  /** Pawns' worth that the engine's move would have won on its square, and that its reply to the move wins. */
  bestWins: number;
  replyWins: number;
  /** The logarithm of the move's probability, for each kind of person. */
  logChances: Record<keyof typeof PEOPLE, number>;
  /** How open the choice was, and how likely an online dan player is to find the engine's move. */
  entropy: number;
  chanceOfBest: number;
}

function pointsOf({ score }: Evaluation): number {
  if (score.kind === 'mate') return score.plies > 0 ? DECIDED : -DECIDED;
  return Math.max(-DECIDED, Math.min(DECIDED, score.cp));
}

const lossAt = (evaluations: readonly Evaluation[], index: number): number =>
  Math.max(0, pointsOf(itemAt(evaluations, index)) + pointsOf(itemAt(evaluations, index + 1)));

const hasShortMate = ({ score }: Evaluation) => score.kind === 'mate' && score.plies > 0 && score.plies <= SHORT_MATE;

function likelihoodsOf(policy: Policy, played: string, best: string) {
  const moves = policy.describe();
  const all = Object.entries(PEOPLE).map(([name, person]) => [name, policy.logChances(person)] as const);
  const { online } = Object.fromEntries(all) as Record<keyof typeof PEOPLE, number[]>;
  const own = all.map(([name, logChances]) => [name, itemAt(logChances, moves.indexOf(played))]);
  return {
    logChances: Object.fromEntries(own) as MoveStats['logChances'],
    entropy: online.reduce((sum, logChance) => sum - logChance * Math.exp(logChance), 0),
    chanceOfBest: Math.exp(online[moves.indexOf(best)] ?? -Infinity),
  };
}

/** One side's moves in a game from the even position. `quickSearches` has the quick search of each position. */
export function moveStatsOf(game: Game, side: Side, quickSearches: readonly Evaluation[], scale: number): MoveStats[] {
  const policy = sharedPolicy();
  const board = policy.board.set(START_SFEN);
  const corrected = withHindsight(game, quickSearches, scale);
  const winnings = ({ line: [usi] }: Evaluation) => (usi ? Math.max(0, board.gainOf(usi)) : 0);
  return game.moves.slice(0, MAX_PLIES).flatMap(({ usi }, index) => {
    if ((index % 2 === 0) !== (side === 'black')) {
      board.play(usi);
      return [];
    }
    const [before, after] = [itemAt(quickSearches, index), itemAt(quickSearches, index + 1)];
    const best = before.line[0] ?? usi;
    const likelihoods = likelihoodsOf(policy, usi, best);
    const bestWins = winnings(before);
    board.play(usi);
    return {
      ply: index + 1,
      lead: pointsOf(before),
      apparentLoss: usi === best ? 0 : lossAt(quickSearches, index),
      loss: lossAt(corrected, index),
      isBest: usi === best,
      missesMate: hasShortMate(before) && usi !== best && after.score.kind !== 'mate',
      allowsMate: hasShortMate(after) && before.score.kind !== 'mate',
      bestWins,
      replyWins: winnings(after),
      ...likelihoods,
    };
  });
}
