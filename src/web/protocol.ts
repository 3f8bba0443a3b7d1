// What the server tells the page. The page knows no rules and makes no sentences, so all of that is here, ready made.
import type { Label } from '../analysis/game/report.ts';
import type { Catalogue } from '../locales/en.ts';
import type { Language } from '../locales/index.ts';
import type { Side } from '../shogi/game.ts';
import type { PieceStyle, View } from '../shogi/notation.ts';

export type { Language, PieceStyle, Side };

export interface Arrow {
  kind: 'played' | 'reply' | 'better';
  usi: string;
  side: Side;
  /** For the key under the board, unless the text already names the move. */
  name?: string;
}

/** What is drawn over a position. `targets` are the USI squares that a tactic aims at. */
export interface Marks {
  arrows?: Arrow[];
  targets?: string[];
}

/** A position, and the move that led to it. */
export interface Frame extends Marks {
  sfen: string;
  usi?: string;
  /** The move in the reader's notation. */
  text?: string;
  isCheck?: boolean;
  /** The USI moves that the reader may play here. Without it, the board is only looked at. */
  legal?: readonly string[];
}

/** In seconds. `main` and `byoyomi` are what the side had at the start of its turn. */
export interface Clock {
  main: number;
  byoyomi: number;
  spent: number;
  isRunning: boolean;
}

export type Players = Record<Side, { name: string; clock?: Clock }>;

/** A button. It either opens another `link`, or sends its `id` back. */
export interface Action {
  id: string;
  label: string;
  link?: string;
  /** Asked before it is sent. */
  question?: string;
  isPrimary?: boolean;
  isDisabled?: boolean;
}

/** What the page sends: an action's id, or `move`. */
export interface Act {
  id: string;
  usi?: string;
  revision: number;
}

/** A match or a puzzle. */
export interface PlayScreen extends View {
  kind: 'play';
  players: Players;
  frames: Frame[];
  /** The frame to show first. */
  shown: number;
  heading: string;
  lines: string[];
  smallPrint: string;
  actions: Action[];
  /** Sent back with an action, so that one meant for an earlier position is refused. */
  revision: number;
  /** Set while it may change by itself. The page asks for whatever comes after this version. */
  version?: string;
  /** Replaces the page's link, when it has gone on to another puzzle. */
  link?: string;
}

/** Moves that the game did not take. Each frame is the position after one of them. */
export interface Variation {
  kind: 'played' | 'better';
  name: string;
  frames: Frame[];
}

/** The verdict on a move. Its marks belong on the position before the move. */
export interface Note extends Marks {
  title: string;
  label: Label | 'missed-mate' | null;
  lines: string[];
  variations: Variation[];
}

export interface ReviewMove extends Frame {
  /** Black's, 0 to 100. */
  winRate: number;
  /** Which move it is, and how the game stands after it. A note says more, and replaces them. */
  title: string;
  standing: string;
  note?: Note;
  /** From the record. */
  comment?: string;
}

export interface ReviewScreen extends View {
  kind: 'review';
  players: Players;
  /** The start, and then each move. */
  frames: ReviewMove[];
  /** The move to show first. */
  shown: number;
  heading: string;
  graph: { description: string; ahead: Record<Side, string> };
  sections: { heading: string; lines: string[] }[];
  smallPrint: string;
}

export interface Choice {
  name: string;
  label: string;
  options: { value: string; label: string }[];
}

/** The first page of `kiryoku serve`. */
export interface HomeScreen extends View {
  kind: 'home';
  choices: Choice[];
  /** A browser that is refused in mid-upload shows no answer, so the page itself refuses a larger record. */
  limit: { bytes: number; message: string };
  /** The match under way, and the latest reports. */
  recent: Action[];
}

export type Screen = PlayScreen | ReviewScreen | HomeScreen;

/** Answers can overtake each other, so each says when it was made. */
export type Answer = Screen & { madeAt: number };

export interface Failure {
  code: string;
  message: string;
}

/** The page's own texts in one language. */
export type Words = Catalogue['web']['page'] &
  Pick<Catalogue, 'sides' | 'pieceSets' | 'labels'> & {
    language: string;
    flip: string;
    target: string;
    /** By shogiground's name for the piece. */
    roles: Record<string, string>;
  };

/** What the document itself carries. */
export interface Embedded {
  words: Record<Language, Words>;
  /** The address of each style's sheet of pieces. A saved file has only its own, inside it. */
  sheets?: Record<Language, Record<PieceStyle, string>>;
  hasHome?: boolean;
  /** In a saved file, which asks no server. */
  saved?: ReviewScreen;
}
