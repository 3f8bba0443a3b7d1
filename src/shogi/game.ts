import { createHash } from 'node:crypto';
import type { Localized } from '../locales/index.ts';

export const SIDES = ['black', 'white'] as const;
export type Side = (typeof SIDES)[number];

export const MAX_RECORD_BYTES = 2 * 1024 * 1024;
export const MAX_PLIES = 1000;

export const START_SFEN = 'lnsgkgsnl/1r5b1/ppppppppp/9/9/9/PPPPPPPPP/1B5R1/LNSGKGSNL b - 1';

export const ENDINGS = [
  'resignation',
  'mate',
  'time',
  'disconnection',
  'illegal-move',
  'perpetual-check',
  'declaration',
  'try',
  'forfeit',
  'repetition',
  'impasse',
  'move-limit',
  'draw',
  'interrupted',
] as const;
export type Ending = (typeof ENDINGS)[number];

export interface Player {
  /** Untrusted text, without any rank or rating. */
  name: string | null;
  /** As the record wrote it, such as 三段. */
  rank?: string;
  rating?: number;
  /** The record says that a program played this side. */
  isEngine?: boolean;
  /** This side had a hint or took a move back. */
  isAssisted?: boolean;
}

export interface GameMove {
  usi: string;
  /** The time that this move took. */
  seconds?: number;
  /** Untrusted text; lines are joined by \n. A CSA comment keeps all but its leading `'*`. */
  comment?: string;
}

export interface TimeControl {
  mainSeconds: number;
  byoyomiSeconds: number;
  incrementSeconds: number;
}

/** Says how a record was read, where it could have been meant otherwise. The text may quote the record. */
export interface Warning {
  code: 'no-ending' | 'words-skipped';
  text: Localized;
}

/** A game whose every move has been replayed and found legal. It is plain JSON, so it can be stored and queued. */
export interface Game {
  initialSfen: string;
  /** The main line. An illegal move that lost the game is not among them. */
  moves: GameMove[];
  black: Player;
  white: Player;
  winner: Side | null;
  ending: Ending | null;
  timeControl?: TimeControl;
  /** ISO 8601. A record that names no zone is taken to be in Japan's. */
  startedAt?: string;
  event?: string;
  site?: string;
  /** For whoever sent the record. They are not stored. */
  warnings?: Warning[];
}

export const opponentOf = (side: Side): Side => (side === 'black' ? 'white' : 'black');

/** Who is to move after `plies` moves. White starts a handicap game. */
export function sideToMove(initialSfen: string, plies: number): Side {
  const first: Side = initialSfen.split(' ')[1] === 'w' ? 'white' : 'black';
  return plies % 2 === 0 ? first : opponentOf(first);
}

const digest = (text: string): string => createHash('sha256').update(text).digest('base64url');

/**
 * Identifies a game by its moves alone, whatever its format, names and comments. Each move adds one character of a
 * running hash, so a copy that lacks the last moves has a prefix of the signature.
 */
export function signatureOf({ initialSfen, moves }: Pick<Game, 'initialSfen' | 'moves'>): string {
  let state = initialSfen.split(' ').slice(0, 3).join(' ');
  let signature = '';
  for (const { usi } of moves) {
    state = digest(state + usi);
    signature += state.charAt(0);
  }
  return signature;
}

/** Compares signatures. Use it only on games longer than an opening, which many games share. */
export const isSameGame = (one: string, other: string): boolean => one.startsWith(other) || other.startsWith(one);

/** Short enough for a button's custom_id. */
export const gameIdOf = (signature: string): string => digest(signature).slice(0, 10);
