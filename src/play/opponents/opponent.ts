import { createHash } from 'node:crypto';
import type { Searcher, Ticket } from '../../usi/search.ts';
import type { Shape, Vote } from './council-votes.ts';

/** A position in which the opponent is to move and has a legal move. */
export interface Turn {
  initialSfen: string;
  moves: readonly string[];
  /** Fixed for a match. The same seed and moves give the same reply, even after a restart. */
  seed: number;
  /** Whether to follow the opening book. */
  book: boolean;
  /** The Shogi Wars rank of the member who is playing it, if they have one. */
  memberRank?: number;
}

interface Reply {
  /** A USI move, or `win` to declare. No opponent resigns: members like to give the mate. */
  move: string;
  /** How a council came to it. */
  vote?: Vote;
}

/** What the operator has arranged for the council and the classic. */
export interface ExtraEngines {
  /** The built-in engine, where the main one is another. No other has noise or the classic evaluation. */
  builtIn?: Searcher;
  shape?: Shape;
  /** Hosted engines that vote in the council. */
  guests?: readonly Searcher[];
}

/** Opponents keep nothing between moves. Their searches are sized from the engine's quick limit. */
export type Opponent = (turn: Turn, searcher: Searcher, ticket: Ticket, extraEngines?: ExtraEngines) => Promise<Reply>;

/** A number strictly between 0 and 1 that depends only on the match, the ply and the purpose. */
export function draw({ seed, moves }: Turn, purpose: string): number {
  return (createHash('sha1').update(`${seed} ${moves.length} ${purpose}`).digest().readUInt32BE() + 0.5) / 2 ** 32;
}

/** Adding this to each log-probability and taking the largest is a draw from those probabilities. */
export const gumbel = (turn: Turn, usi: string): number => -Math.log(-Math.log(draw(turn, usi)));

/** One of the moves, drawn in proportion to the exponential of its `logWeight`. */
export function drawMove(turn: Turn, moves: readonly { usi: string; logWeight: number }[]): string | undefined {
  const drawn = moves.map(({ usi, logWeight }) => ({ usi, weight: logWeight + gumbel(turn, usi) }));
  return drawn.sort((a, b) => b.weight - a.weight)[0]?.usi;
}
