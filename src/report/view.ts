import type { Side } from '../kifu/game.ts';
import type { Notation } from '../kifu/notation.ts';
import type { Language, Localized } from '../language.ts';
import { TEXT } from '../language.ts';

export const PIECE_STYLES = ['kanji', 'letters'] as const;
export type PieceStyle = (typeof PIECE_STYLES)[number];

/** How one reader likes to see games. */
export interface Reader {
  language: Language;
  notation: Notation;
  pieces: PieceStyle;
}

export interface View extends Reader {
  /** The side at the bottom of the board. */
  viewpoint: Side;
}

export const USUAL_NOTATION: Localized<Notation> = TEXT.language.notation;

/** What a member has chosen, and for the rest what is usual in their language. */
export function readerOf(chosen: Partial<Reader>, usual: Language): Reader {
  const { language = usual, notation = USUAL_NOTATION[language], pieces = 'kanji' } = chosen;
  return { language, notation, pieces };
}
