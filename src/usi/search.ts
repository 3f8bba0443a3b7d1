import type { Calibration } from './calibration.ts';

/** A score for the side to move. `plies` is positive when that side mates, and zero or less when it is mated. */
export type Score = { kind: 'cp'; cp: number } | { kind: 'mate'; plies: number };

export interface SearchLimit {
  nodes?: number;
  depth?: number;
  milliseconds?: number;
}

/** Plain JSON: equal requests to the same engine give equal results, so they can be cached and sent to a worker. */
export interface SearchRequest {
  initialSfen: string;
  moves: readonly string[];
  limit: SearchLimit;
  multiPv?: number;
  searchMoves?: readonly string[];
  /** USI options for this search alone. */
  options?: Readonly<Record<string, string | number | boolean>>;
}

export interface Line {
  score: Score;
  pv: string[];
}

export interface SearchResult {
  /** A USI move, `resign` or `win`. */
  bestMove: string;
  /** Best first. */
  lines: Line[];
}

/** The most urgent first: moves in matches, then reports, then work that nobody is waiting for. */
export const PRIORITIES = ['match', 'report', 'background'] as const;

/** Who is waiting. Within a priority, owners take turns. */
export interface Ticket {
  owner: string;
  priority: (typeof PRIORITIES)[number];
  signal?: AbortSignal;
}

/** What analysis and play need to know of an engine. */
export interface EngineTraits {
  name: string;
  /** The win rate is 1 / (1 + exp(−cp / scale)). */
  scale: number;
  /** For every position of a game. */
  quick: SearchLimit;
  /** For the positions around a suspected mistake. Without it, they get the deep search. */
  middle?: SearchLimit;
  /** For the positions around a verdict that is still in doubt. */
  deep: SearchLimit;
  /** Whether it supports `go searchmoves`. */
  searchMoves?: boolean;
  /** Without it, no rank is estimated. */
  calibration?: Calibration;
}

export interface Searcher {
  readonly engine: EngineTraits;
  /** How many engines can search at once just now. Without it, one. */
  readonly size?: number;
  search(request: SearchRequest, ticket: Ticket): Promise<SearchResult>;
}
