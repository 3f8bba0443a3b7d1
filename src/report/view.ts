import type { Side } from '../kifu/game.ts';
import type { Notation } from '../kifu/notation.ts';
import type { Language, Localized } from '../language.ts';

export const PIECE_STYLES = ['kanji', 'letters'] as const;
export type PieceStyle = (typeof PIECE_STYLES)[number];

/** How one reader likes to see a game. */
export interface View {
  language: Language;
  notation: Notation;
  pieces: PieceStyle;
  /** The side at the bottom of the board. */
  viewpoint: Side;
}

export const USUAL_NOTATION: Localized<Notation> = { en: 'western', ja: 'japanese' };
